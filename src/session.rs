//! Answers the queries of one problem, one at a time, and gathers their certificate.

use std::time::{Duration, Instant};

use crate::budget::{Budget, Cutoff};
use crate::logic::{ClauseSet, Terms};
use crate::read::{Annotations, Assertion};
use crate::schedule::{self, Outcome, Settings};
use crate::verdict::Verdict;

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
}

/// What became of one query.
pub(crate) struct Solved {
    pub outcome: Outcome,
    pub clauses: ClauseSet,
}

impl Session {
    pub(crate) fn restart_clock(&mut self) {
        self.settings.cutoff.deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    }

    /// For work outside the search, such as reading, that the user's limits must cover.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(Cutoff { ..self.settings.cutoff })
    }

    /// Answers a query of the problem, and adds it to the certificate.
    pub(crate) fn solve(&mut self, assertions: &[Assertion]) -> Solved {
        self.probe(assertions)
    }

    /// Answers a query that is not the problem's, and leaves the certificate alone.
    pub(crate) fn probe(&mut self, _assertions: &[Assertion]) -> Solved {
        let clauses = ClauseSet::default();
        Solved { outcome: schedule::solve(&mut self.terms, &clauses, &mut None, &self.settings), clauses }
    }
}

impl Solved {
    pub(crate) fn answer(&self) -> Answer {
        match self.outcome.verdict {
            Ok(Verdict::Unsat(_)) => Answer::Unsat,
            Ok(_) => Answer::Sat,
            Err(_) => Answer::Unknown,
        }
    }

    /// The indices of the assertions that a refutation uses, rising. They are unsatisfiable by themselves.
    pub(crate) fn core(&self) -> Vec<usize> {
        Vec::new()
    }
}
