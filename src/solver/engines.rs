//! The ground engines that outlive a query. Each follows the frames, so a query costs about as much as it adds.
//!
//! They run alone and before any race, for a counted amount of work. So what they learn, and with it every later
//! answer, does not depend on the number of cores.

use super::frames::Frames;
use crate::logic::budget::{Budget, SECOND, Stop};
use crate::logic::verdict::{Theory, Verdict};
use crate::logic::{Clause, Terms};
use crate::search::ground::Engine;
use crate::search::ground::quantifiers::ematch::{self, Tactic};
use crate::search::ground::quantifiers::instantiate::UnderTheory;
use crate::search::schedule::{Known, is_stratified};

/// The work that a query with quantifiers gets here before the other strategies start, and what each clause adds.
const ALLOWANCE: u64 = SECOND / 10;
const ALLOWANCE_PER_CLAUSE: u64 = 2_000;
/// The work that is enough for an easy query.
const SHORT_ALLOWANCE: u64 = SECOND / 400;

/// What an engine holds of the frames. The first frame is outside every scope, since it seldom changes.
#[derive(Default)]
struct Loaded {
    frames: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Engines {
    /// For ground queries, and for refutations by E-matching. The flag says whether it keeps an E-graph.
    general: Option<(Engine, Loaded, bool)>,
    /// For the paper's method, under the theory that is known.
    triggered: Option<(UnderTheory, Loaded)>,
    /// What is known of the clauses with variables; those clauses; and the newest frame that had one of them.
    known: Known,
    axioms: Vec<Clause>,
    axioms_frame: Option<u64>,
}

impl Engines {
    /// Tries the query whose frames are open. Gives the name of the strategy with its verdict, or `None` if it is
    /// time for the others.
    pub(super) fn attempt(
        &mut self,
        terms: &mut Terms,
        frames: &Frames,
        budget: &mut Budget,
    ) -> Result<Option<(&'static str, Verdict)>, Stop> {
        let shape = frames.shape();
        let allowance = ALLOWANCE + ALLOWANCE_PER_CLAUSE * frames.clauses.clauses.len() as u64;
        let theory = self.known.theory.as_ref().filter(|_| !shape.needs_graph && shape.quantified == self.axioms_frame);
        let result = match (shape.quantified, theory) {
            (None, _) => {
                let engine = general(&mut self.general, terms, frames, budget);
                engine.and_then(|engine| Ok(engine.verdict(terms, budget)?.map(|verdict| ("ground search", verdict))))
            }
            (Some(_), Some(theory)) => {
                triggered(&mut self.triggered, theory, terms, frames, budget).and_then(|search| {
                    let verdict = budget.within(allowance, |budget| search.verdict(terms, budget))?;
                    Ok(verdict.map(|verdict| ("triggers", verdict)))
                })
            }
            (Some(_), None) => general(&mut self.general, terms, frames, budget).and_then(|engine| {
                let mut verdict = budget.within(SHORT_ALLOWANCE, |budget| engine.verdict(terms, budget))?;
                // The schedule is quicker on stratified clauses, since earlier queries have left it no terms to trip over.
                if verdict.is_none() && !is_stratified(terms, &frames.clauses) {
                    verdict = budget.within(allowance, |budget| engine.verdict(terms, budget))?;
                }
                Ok(verdict.flatten().map(|verdict| ("E-matching", verdict)))
            }),
        };
        if !matches!(result, Ok(Some(_))) {
            // A limit may have ended an engine in the middle of a step, and a long search leaves much behind.
            self.triggered = None;
            self.general.take_if(|_| result.is_err());
        }
        result
    }

    /// What is known of the clauses with variables of the open frames, for a search from scratch to use and to add to.
    pub(super) fn known(&mut self, terms: &Terms, frames: &Frames) -> &mut Known {
        if std::mem::replace(&mut self.axioms_frame, frames.shape().quantified) != self.axioms_frame {
            let axioms = frames.clauses.quantified(terms).clauses;
            if axioms != self.axioms {
                (self.known, self.axioms, self.triggered) = (Known::default(), axioms, None);
            }
        }
        &mut self.known
    }
}

fn general<'a>(
    slot: &'a mut Option<(Engine, Loaded, bool)>,
    terms: &mut Terms,
    frames: &Frames,
    budget: &mut Budget,
) -> Result<&'a mut Engine, Stop> {
    let needs_graph = frames.shape().needs_graph || frames.shape().quantified.is_some();
    slot.take_if(|(engine, loaded, has_graph)| needs_graph && !*has_graph || !loaded.pop_closed(engine, frames));
    let (engine, loaded, _) = slot.get_or_insert_with(|| {
        let engine = match needs_graph {
            true => ematch::engine(terms, Tactic::INCREMENTAL),
            false => Engine::without_equality(terms),
        };
        (engine, Loaded::default(), needs_graph)
    });
    loaded.add_opened(engine, terms, frames, |_, _| true, budget)?;
    Ok(engine)
}

fn triggered<'a>(
    slot: &'a mut Option<(UnderTheory, Loaded)>,
    theory: &Theory,
    terms: &mut Terms,
    frames: &Frames,
    budget: &mut Budget,
) -> Result<&'a mut UnderTheory, Stop> {
    slot.take_if(|(search, loaded)| !loaded.pop_closed(&mut search.engine, frames));
    let (search, loaded) = match slot {
        Some(kept) => kept,
        None => slot.insert((UnderTheory::new(terms, theory.clone(), budget)?, Loaded::default())),
    };
    // The theory stands in for the clauses with variables.
    loaded.add_opened(&mut search.engine, terms, frames, |terms, clause| terms.is_ground_clause(clause), budget)?;
    Ok(search)
}

impl Loaded {
    /// Pops the frames that have been closed, and says whether the engine is still worth keeping.
    fn pop_closed(&mut self, engine: &mut Engine, frames: &Frames) -> bool {
        let is_open = |at: usize, number: u64| frames.open.get(at).is_some_and(|frame| frame.number == number);
        while self.frames.last().is_some_and(|&newest| !is_open(self.frames.len() - 1, newest)) {
            self.frames.pop();
        }
        let Some(scopes) = self.frames.len().checked_sub(1) else { return false };
        engine.pop_to(scopes);
        !engine.is_mostly_garbage()
    }

    fn add_opened(
        &mut self,
        engine: &mut Engine,
        terms: &mut Terms,
        frames: &Frames,
        is_wanted: impl Fn(&Terms, &Clause) -> bool,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for (position, frame) in frames.open.iter().enumerate().skip(self.frames.len()) {
            if position > 0 {
                engine.push();
            }
            self.frames.push(frame.number);
            // What a query adds to its context is its goal.
            let is_goal = position > 0 && position + 1 == frames.open.len();
            for (index, clause) in frame.clauses.clone().zip(frames.clauses_of(frame)) {
                if is_wanted(terms, clause) {
                    engine.add_annotated(terms, clause, frames.clauses.hints.get(&index), is_goal, budget)?;
                }
            }
        }
        Ok(())
    }
}
