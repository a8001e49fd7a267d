//! Answers the queries of one problem, one at a time, and gathers their certificate.
//!
//! The quantified formulas are clausified apart from the others. Their clauses, and any saturation of them, are kept
//! for as long as those formulas stay the same.

use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stats, Stop};
use crate::certify::{Certificate, WriteError};
use crate::clausify::{Naming, Origin, Plain, Run, clausify};
use crate::logic::{ClauseSet, Lit, Rule, Term, Terms};
use crate::read::{Annotations, Assertion};
use crate::schedule::{self, Outcome, Settings, Unknown};
use crate::verdict::{Theory, Verdict};

/// The answer to one query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The formulas have a model.
    Sat,
    /// The formulas have no model.
    Unsat,
    /// The search ended without an answer.
    Unknown,
}

impl std::fmt::Display for Answer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown => "unknown",
        })
    }
}

#[derive(Default)]
pub(crate) struct Session {
    pub terms: Terms,
    pub annotations: Annotations,
    pub settings: Settings,
    /// The time from [`Session::restart_clock`] to the deadline.
    pub timeout: Option<Duration>,
    /// Set this before the first query to have the answers recorded.
    pub certificate: Option<Certificate>,
    plain: Plain,
    axioms: Axioms,
}

/// What is known about the quantified formulas of the last query.
#[derive(Default)]
struct Axioms {
    /// Each with whether it is a goal.
    formulas: Vec<(Term, bool)>,
    /// That of the annotations which the run saw.
    revision: usize,
    run: Run,
    theory: Option<Theory>,
}

/// What became of one query.
pub(crate) struct Solved {
    pub outcome: Outcome,
    pub clauses: ClauseSet,
    /// One for each clause.
    pub origins: Vec<Origin>,
    /// That of the ground run.
    naming: Naming,
}

impl Session {
    pub(crate) fn restart_clock(&mut self) {
        self.settings.cutoff.deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    }

    /// For work outside the search, such as reading, that the user's limits must cover.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.settings.cutoff)
    }

    /// Answers a query of the problem, and adds it to the certificate. An answer that cannot be added is withdrawn.
    pub(crate) fn solve(&mut self, assertions: &[Assertion]) -> Solved {
        let Some(mut certificate) = self.certificate.take() else { return self.probe(assertions) };
        certificate.open_query(&self.terms, &assertions.iter().map(|assertion| assertion.term).collect::<Vec<_>>());
        let mut solved = self.probe(assertions);
        if let Ok(verdict) = &solved.outcome.verdict
            && let Err(error) =
                certificate.answer(&self.terms, [&self.axioms.run.naming, &solved.naming], verdict, &mut self.budget())
        {
            solved.outcome.verdict = Err(match error {
                WriteError::Stopped(stop) => unknown(stop),
                WriteError::InvalidSelection(clause) => {
                    Unknown::GaveUp(format!("the selection in {clause} is not valid"))
                }
            });
        }
        solved.reason().into_iter().for_each(|reason| certificate.unknown(reason));
        self.certificate = Some(certificate);
        solved
    }

    /// Answers a query that is not the problem's, and leaves the certificate alone.
    pub(crate) fn probe(&mut self, assertions: &[Assertion]) -> Solved {
        match self.clausify(assertions) {
            Ok(Run { clauses, origins, naming }) => {
                let outcome = schedule::solve(&mut self.terms, &clauses, &mut self.axioms.theory, &self.settings);
                Solved { outcome, clauses, origins, naming }
            }
            Err(stop) => Solved::stopped(stop),
        }
    }

    /// The clauses of both runs, with the naming of the ground one.
    pub(crate) fn clausify(&mut self, assertions: &[Assertion]) -> Result<Run, Stop> {
        let (ground, quantified): (Vec<u32>, Vec<u32>) =
            (0..assertions.len() as u32).partition(|&index| self.terms.is_ground(assertions[index as usize].term));
        let pick = |indices: &[u32]| indices.iter().map(|&index| &assertions[index as usize]).collect::<Vec<_>>();
        let formulas: Vec<_> = pick(&quantified).iter().map(|assertion| (assertion.term, assertion.goal)).collect();
        let revision = self.annotations.revision();
        if (&formulas, revision) != (&self.axioms.formulas, self.axioms.revision) {
            self.axioms = Axioms { formulas, revision, run: self.run(&pick(&quantified))?, theory: None };
        }
        let (facts, mut clauses) = (self.run(&pick(&ground))?, self.axioms.run.clauses.clone());
        clauses.goals.extend(facts.clauses.goals.iter().map(|index| clauses.clauses.len() + index));
        clauses.clauses.extend(facts.clauses.clauses);
        let origins = self.axioms.run.origins.iter().map(|origin| origin.among(&quantified));
        let origins = origins.chain(facts.origins.iter().map(|origin| origin.among(&ground))).collect();
        Ok(Run { clauses, origins, naming: facts.naming })
    }

    fn run(&mut self, assertions: &[&Assertion]) -> Result<Run, Stop> {
        let budget = &mut self.budget();
        clausify(&mut self.terms, &mut self.plain, assertions, &self.annotations, budget)
    }
}

fn unknown(stop: Stop) -> Unknown {
    match stop {
        Stop::Timeout => Unknown::Timeout,
        Stop::MemoryOut => Unknown::MemoryOut,
        Stop::OutOfWork | Stop::Overtaken => {
            Unknown::GaveUp("the clauses would be far larger than the formulas".into())
        }
    }
}

impl Solved {
    /// A query that was cut off before its search began.
    pub(crate) fn stopped(stop: Stop) -> Solved {
        let outcome =
            Outcome { verdict: Err(unknown(stop)), strategy: "none", stats: Stats::default(), busiest: Vec::new() };
        Solved { outcome, clauses: ClauseSet::default(), origins: Vec::new(), naming: Naming::default() }
    }

    pub(crate) fn answer(&self) -> Answer {
        match self.outcome.verdict {
            Ok(Verdict::Unsat(_)) => Answer::Unsat,
            Ok(_) => Answer::Sat,
            Err(_) => Answer::Unknown,
        }
    }

    /// Why there is no answer, if there is none.
    pub(crate) fn reason(&self) -> Option<&str> {
        Some(match self.outcome.verdict.as_ref().err()? {
            Unknown::Timeout => "the time limit was reached",
            Unknown::MemoryOut => "the memory limit was reached",
            Unknown::GaveUp(reason) => reason,
        })
    }

    /// The indices of the assertions that a refutation uses, rising. They are unsatisfiable by themselves, since
    /// any model of them extends to the definitions of new symbols.
    pub(crate) fn core(&self) -> Vec<usize> {
        let Ok(Verdict::Unsat(refutation)) = &self.outcome.verdict else { return Vec::new() };
        let inputs = refutation.steps.iter().filter(|step| step.rule == Rule::Input);
        let mut used: FxHashSet<&[Lit]> = inputs.map(|step| &step.clause[..]).collect();
        let origins = self.clauses.clauses.iter().zip(&self.origins).filter(|(clause, _)| used.remove(&clause[..]));
        let asserted = origins.filter(|(_, origin)| matches!(origin, Origin::Formula(_)));
        let mut core: Vec<usize> = asserted.filter_map(|(_, origin)| origin.assertion()).collect();
        core.sort_unstable();
        core.dedup();
        core
    }
}
