//! Refutation by instantiation modulo equality. See `spec/congruence.md`.
//!
//! ```text
//! C
//! --  θ is ground, and the model does not make Cθ true
//! Cθ
//! ```
//!
//! Instances come in two ways. *Eagerly*, during the search, a term that has just become relevant or changed its class
//! is matched against the term triggers that it could complete. At a full assignment, a *round* looks at all triggers,
//! and adds the cheapest instances that the assignment does not satisfy.

mod eager;
mod flat;
mod index;
mod join;
mod plan;
mod quantifier;
mod relevancy;
mod sandbox;
mod scan;
mod select;
mod tables;
#[cfg(test)]
mod tests;
mod theory;
mod triggers;

use rustc_hash::FxHashSet;

use crate::logic::budget::{Budget, Stop};
use crate::logic::{ClauseSet, Lit, Terms};
use crate::sat::Outcome;
use crate::search::ground::Engine;
use index::Generation;
pub(crate) use sandbox::{Match, Pattern, Sandbox};
use theory::EMatching;
use triggers::Nesting;

/// What the user's patterns mean for the clauses that have them.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Patterns {
    Only,
    /// Chosen term triggers are a fallback.
    First,
    /// They stand beside the chosen triggers.
    Also,
}

/// Which literal triggers are preferred.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Literals {
    None,
    Conflict,
    Propagate,
    /// All negative literals are false. It takes the place of the term triggers.
    Forward,
}

/// How instances are chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tactic {
    patterns: Patterns,
    literals: Literals,
    nesting: Nesting,
    /// It takes this many triggers to fill a round.
    spread: usize,
    /// The cost of an instance that neither conflicts nor propagates.
    novelty_cost: u32,
    /// The latest generation from which an eager instance may make new terms. With `None` no instance is eager.
    eagerness: Option<Generation>,
    /// A clause without the user's patterns is eager only if it has at most this many variables.
    most_eager_variables: usize,
    /// All terms and all triggers are tried when the preferred ones find nothing, and in one round of this many anyway.
    /// With `None` they never are.
    fallback_period: Option<u64>,
}

impl Tactic {
    /// Prefers the user's patterns, and term triggers that bring in few new terms. It suits large sets of equations.
    pub(crate) const BY_TERMS: Tactic = Tactic {
        patterns: Patterns::First,
        literals: Literals::Conflict,
        nesting: Nesting::Outer,
        spread: 16,
        novelty_cost: 8,
        eagerness: None,
        most_eager_variables: usize::MAX,
        fallback_period: Some(8),
    };
    /// Prefers literal triggers, and term triggers that match often. It suits rules over predicates.
    pub(crate) const BY_LITERALS: Tactic = Tactic {
        patterns: Patterns::Also,
        literals: Literals::Propagate,
        nesting: Nesting::Inner,
        spread: 40,
        novelty_cost: 3,
        ..Tactic::BY_TERMS
    };
    /// Instantiates as soon as a pattern matches, as SMT solvers do. It suits verification conditions.
    pub(crate) const EAGER: Tactic = Tactic { nesting: Nesting::Inner, eagerness: Some(8), ..Tactic::BY_TERMS };
    /// The same for an engine that outlives its queries. It never looks at the terms that earlier ones left behind,
    /// and leaves to the rounds the clauses whose eager instances would be all tuples of the terms.
    pub(crate) const INCREMENTAL: Tactic = Tactic { most_eager_variables: 1, fallback_period: None, ..Tactic::EAGER };
    /// Reads each clause as a rule, and fires it when its premises are true. It suits relations over few elements.
    pub(crate) const FORWARD: Tactic = Tactic {
        literals: Literals::Forward,
        spread: 16,
        novelty_cost: 3,
        fallback_period: Some(64),
        ..Tactic::BY_TERMS
    };
    /// Instantiates only where a pattern matches, be it the user's or a chosen one. Some verifiers' axioms are consistent
    /// only under that rule.
    pub(crate) const BY_PATTERNS: Tactic =
        Tactic { patterns: Patterns::Only, literals: Literals::None, fallback_period: None, ..Tactic::EAGER };
    /// Instantiates a clause that has patterns or pinned triggers by those alone.
    pub(crate) const PINNED: Tactic = Tactic { patterns: Patterns::Only, ..Tactic::BY_TERMS };
}

/// An engine that instantiates the clauses with variables that it is given. It vouches for no model of those.
///
/// When its search ends in `Sat`, the assignment satisfies every instance that the tactic can make.
pub(crate) fn engine(terms: &Terms, tactic: Tactic) -> Engine {
    let mut engine = Engine::new(terms);
    engine.add_theory(EMatching::new(tactic));
    engine
}

/// The same engine, with a clause set in it. [`Engine::verdict`] then runs the search, and can be resumed.
pub(crate) fn load(terms: &mut Terms, input: &ClauseSet, tactic: Tactic, budget: &mut Budget) -> Result<Engine, Stop> {
    let mut engine = engine(terms, tactic);
    engine.add_all(terms, input, budget)?;
    Ok(engine)
}

/// The true literals of the ground clauses, in a model of them and of the instances that this much work finds.
pub(crate) fn sketch(
    terms: &mut Terms,
    input: &ClauseSet,
    tactic: Tactic,
    work: u64,
    budget: &mut Budget,
) -> Result<Option<FxHashSet<Lit>>, Stop> {
    let mut engine = load(terms, input, tactic, budget)?;
    if work > 0 {
        budget.within(work, |budget| engine.check(terms, budget))?;
    }
    engine.theory::<EMatching>().expect("the engine was made with it").is_halted = true;
    if engine.check(terms, budget)? == Outcome::Unsat {
        return Ok(None);
    }
    Ok(Some(input.clauses.iter().flatten().copied().filter(|&literal| engine.holds(literal)).collect()))
}
