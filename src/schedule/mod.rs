//! Chooses strategies from the features of a clause set, and runs them.

use std::sync::Arc;

use crate::budget::{Cutoff, Stats};
use crate::logic::{Clause, ClauseSet, Terms};
use crate::verdict::{Theory, Verdict};

/// Called a few times a second with a running strategy's name and counters.
pub(crate) type Progress = Arc<dyn Fn(&'static str, &Stats) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub cutoff: Cutoff,
    /// How many strategies run at once. The result does not depend on it.
    pub threads: usize,
    /// Use just the pinned triggers on the pinned clauses, and never fall back.
    pub keep_triggers: bool,
    pub progress: Option<Progress>,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    Timeout,
    MemoryOut,
    GaveUp(String),
}

pub(crate) struct Outcome {
    pub verdict: Result<Verdict, Unknown>,
    /// The strategy that answered, or else the first.
    pub strategy: &'static str,
    pub stats: Stats,
    /// With no answer: the clauses that produced the most instances or resolvents, with their counts.
    pub busiest: Vec<(Clause, u64)>,
}

/// Decides a clause set. New terms are added to `terms`, and old ones keep their indices.
///
/// `theory` is a saturation of at least the non-ground clauses, if one is known, and is set if one is found. The
/// caller keeps it for as long as the quantified formulas stay the same.
pub(crate) fn solve(_terms: &mut Terms, _input: &ClauseSet, _theory: &mut Option<Theory>, _: &Settings) -> Outcome {
    let verdict = Err(Unknown::GaveUp("no strategy applies".into()));
    Outcome { verdict, strategy: "none", stats: Stats::default(), busiest: Vec::new() }
}
