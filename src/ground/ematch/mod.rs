//! Refutation by instantiation modulo equality. See `spec/congruence.md`.
//!
//! ```text
//! C
//! --  θ is ground, and the model does not make Cθ true
//! Cθ
//! ```
//!
//! Each round finds a model of the ground clauses, and adds the cheapest instances that it does not satisfy.

mod flat;
mod join;
mod plan;
mod quantifier;
mod relevancy;
mod rounds;
mod snapshot;
#[cfg(test)]
mod tests;
mod triggers;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::logic::{ClauseSet, Lit, Terms};
use crate::verdict::Verdict;
use rounds::Rounds;
use triggers::Nesting;

/// What the user's patterns mean for the clauses that have them.
#[derive(Clone, Copy, PartialEq)]
enum Patterns {
    Only,
    /// Chosen term triggers are a fallback.
    First,
    /// They stand beside the chosen triggers.
    Also,
}

#[derive(Clone, Copy)]
struct Tactic {
    patterns: Patterns,
    nesting: Nesting,
}

const BROAD: Tactic = Tactic { patterns: Patterns::First, nesting: Nesting::Inner };

/// Prefers the user's patterns, and triggers that match often.
pub(crate) fn broad(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    refute(terms, input, BROAD, budget)
}

/// Prefers triggers that bring in few new terms, and so gets deeper.
pub(crate) fn deep(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    refute(terms, input, Tactic { patterns: Patterns::Also, nesting: Nesting::Outer }, budget)
}

/// Instantiates a clause that has patterns or pinned triggers by those alone.
pub(crate) fn pinned(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    refute(terms, input, Tactic { patterns: Patterns::Only, nesting: Nesting::Inner }, budget)
}

/// The true literals of the ground clauses, in a model of them and of the instances that this much work finds.
pub(crate) fn sketch(
    terms: &mut Terms,
    input: &ClauseSet,
    work: u64,
    budget: &mut Budget,
) -> Result<Option<FxHashSet<Lit>>, Stop> {
    let mut rounds = Rounds::new(terms, input, BROAD, budget)?;
    budget.within(work, |budget| rounds.run(budget))?;
    rounds.true_facts(budget)
}

/// Gives `None` once a model satisfies every instance that the tactic can make.
fn refute(terms: &mut Terms, input: &ClauseSet, tactic: Tactic, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    let mut rounds = Rounds::new(terms, input, tactic, budget)?;
    let refutation = rounds.run(budget);
    if !matches!(refutation, Ok(Some(_))) {
        budget.blame(rounds.instance_counts());
    }
    Ok(refutation?.map(Verdict::Unsat))
}
