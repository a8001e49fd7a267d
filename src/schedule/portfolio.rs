//! Which strategies run on which kind of problem, and with what share of the work.
//!
//! The choice rests on the clauses' shape alone: equality, size, and whether the theory is already saturated.

use super::equality;
use super::strategy::Strategy;
use crate::budget::SECOND;
use crate::finite;
use crate::ground::ematch;
use crate::logic::OrderKind::{KnuthBendix, Path};
use crate::logic::{ClauseSet, Terms};
use crate::saturate::Levels::{Flat, Ranked};
use crate::saturate::Precedence::{Arity, Rare, Unary};
use crate::saturate::Selector::{Guarded, Lookahead, Maximal, Negative};
use crate::saturate::{Calculus, Loop, Picks, Recipe, Selector, Settings};
use crate::verdict::Theory;

/// A strategy's place in the race.
pub(super) struct Slot<'a> {
    pub strategy: Strategy<'a>,
    pub share: u64,
    pub start: u64,
}

/// A saturated theory has this share, and runs alone at first.
const THEORY_SHARE: u64 = 16;

pub(super) fn choose<'a>(terms: &Terms, input: &ClauseSet, theory: Option<&'a Theory>) -> Vec<Slot<'a>> {
    let size: u64 = input.clauses.iter().map(|clause| terms.clause_size(clause)).sum();
    let others = if input.has_equality(terms) { with_equality() } else { equality_free() };
    let start = theory.map_or(0, |_| (SECOND / 50 + 1000 * size) / THEORY_SHARE);
    let first = theory.map(|theory| Slot { strategy: Strategy::Instantiate(theory), share: THEORY_SHARE, start: 0 });
    first.into_iter().chain(others.into_iter().map(|(share, strategy)| Slot { strategy, share, start })).collect()
}

fn equality_free() -> Vec<(u64, Strategy<'static>)> {
    let with = |selector: Selector| Settings { splitting: true, ..Settings::new(Calculus::Classical, selector) };
    vec![
        (2, Strategy::Saturate(Recipe(KnuthBendix, Arity, Flat), with(Guarded))),
        (2, Strategy::Saturate(Recipe(KnuthBendix, Rare, Ranked), with(Maximal))),
        (2, Strategy::Triggers(Recipe(KnuthBendix, Arity, Flat), Negative)),
        (3, Strategy::Named("finite model", finite::search)),
        (1, Strategy::Named("E-matching", ematch::broad)),
        (
            1,
            Strategy::Saturate(
                Recipe(KnuthBendix, Arity, Flat),
                Settings { simplifiers: Loop::Discount, ..with(Lookahead) },
            ),
        ),
    ]
}

fn with_equality() -> Vec<(u64, Strategy<'static>)> {
    let picks = Picks { oldest: 1, lightest: 2, nearest_goal: 3 };
    let with =
        |selector: Selector| Settings { splitting: true, picks, ..Settings::new(Calculus::Superposition, selector) };
    vec![
        (
            2,
            Strategy::Saturate(
                Recipe(KnuthBendix, Unary, Flat),
                Settings { simplifiers: Loop::Discount, ..with(Guarded) },
            ),
        ),
        (1, Strategy::Saturate(Recipe(Path, Rare, Flat), with(Lookahead))),
        (1, Strategy::Focus(150, 3, Recipe(KnuthBendix, Rare, Flat), with(Guarded))),
        (2, Strategy::Named("finite model", finite::search)),
        (2, Strategy::Named("E-matching", ematch::broad)),
        (1, Strategy::Named("deep E-matching", ematch::deep)),
        (1, Strategy::Named("identity of terms", equality::identity)),
        (1, Strategy::Named("equality axioms", equality::axioms)),
    ]
}
