//! Answers a query that shares its context with the one before; see `spec/shared-queries.md`.

use super::session::{Session, Solved, withdraw};
use crate::input::read::Assertion;
use crate::logic::{Term, Terms};
use crate::output::certify::{NewFrame, Turn};
use crate::search::schedule::{self, Outcome};

/// Queries stand alone until they have repeated this many symbols. So a small script has a certificate of version 1.
const REPEATS_BEFORE_SHARING: u64 = 2_000;

/// What the queries so far have had in common.
#[derive(Default)]
pub(super) struct History {
    /// The formulas of the last query.
    formulas: Vec<Term>,
    repeated_symbols: u64,
}

impl History {
    /// Takes the next query, whose first `unchanged` formulas are known to be the last one's. Counts all that are.
    pub(super) fn advance(&mut self, terms: &Terms, assertions: &[Assertion], unchanged: usize) -> usize {
        let pairs = self.formulas[unchanged..].iter().zip(&assertions[unchanged..]);
        let kept = unchanged + pairs.take_while(|&(&old, new)| old == new.term).count();
        if !self.is_sharing() {
            self.repeated_symbols += self.formulas[..kept].iter().map(|&kept| u64::from(terms.size(kept))).sum::<u64>();
        }
        self.formulas.truncate(kept);
        self.formulas.extend(assertions[kept..].iter().map(|assertion| assertion.term));
        kept
    }

    pub(super) fn is_sharing(&self) -> bool {
        self.repeated_symbols >= REPEATS_BEFORE_SHARING
    }
}

impl Session {
    /// Answers a query whose first `kept` formulas are the last one's, and adds it to the certificate.
    pub(super) fn take_turn(&mut self, assertions: &[Assertion], kept: usize) -> Solved {
        let ends = self.frames.close_after(kept, assertions.len());
        let kept_frames = self.frames.open.len();
        let opened = self.open_frames(assertions, kept, &ends);
        self.record_turn(assertions, kept, kept_frames);
        let mut solved = match opened {
            Ok(()) => Solved::new(self.search_frames(), self.frames.clauses.clone(), self.frames.origins.clone()),
            Err(stop) => Solved::stopped(stop),
        };
        let budget = &mut self.budget();
        if let Some(certificate) = &mut self.certificate {
            if let Ok(verdict) = &solved.outcome.verdict
                && let Err(error) = certificate.answer_turn(&self.terms, verdict, budget)
            {
                withdraw(&mut solved, error);
            }
            solved.reason().into_iter().for_each(|reason| certificate.give_up_turn(reason));
        }
        solved
    }

    fn record_turn(&mut self, assertions: &[Assertion], kept_formulas: usize, kept_frames: usize) {
        let Some(certificate) = &mut self.certificate else { return };
        let formulas = |part: &[Assertion]| part.iter().map(|assertion| assertion.term).collect();
        let frames = self.frames.open[kept_frames..].iter().map(|frame| NewFrame {
            formulas: formulas(&assertions[frame.formulas.clone()]),
            namings: &frame.namings,
            clauses: self.frames.clauses_of(frame),
        });
        let added = formulas(&assertions[kept_formulas..]);
        certificate.open_turn(&self.terms, Turn { kept_formulas, added, kept_frames, frames: frames.collect() });
    }

    fn search_frames(&mut self) -> Outcome {
        // A user who has chosen the triggers or the strategies gets no others.
        if !self.settings.keep_triggers && !self.settings.only_patterns && self.settings.schedule.is_none() {
            let mut budget = self.settings.budget();
            match self.engines.attempt(&mut self.terms, &self.frames, &mut budget) {
                Ok(Some((strategy, verdict))) => return Outcome::of(strategy, Ok(verdict), budget),
                Err(stop) => return Outcome::of("ground search", Err(stop.into()), budget),
                Ok(None) => {}
            }
        }
        let known = self.engines.known(&self.terms, &self.frames);
        schedule::solve(&mut self.terms, &self.frames.clauses, known, &self.settings)
    }
}
