//! Which schedule runs on which kind of problem. The choice rests on the clauses' shape alone.

use std::borrow::Cow;
use std::sync::LazyLock;

use super::strata::is_stratified;
use super::strategy::{Problem, Strategy};
use super::turns::Schedule;
use crate::logic::budget::SECOND;
use crate::logic::{ClauseSet, Terms};

/// Under a saturated theory, the ground search first runs alone for a fixed time, and this much for each symbol of the input.
const HEAD_START: u64 = SECOND / 50;
const HEAD_START_PER_SYMBOL: u64 = 1000;
const EAGER_START_PER_SYMBOL: u64 = 200;
/// A clause counts as having at most this many symbols, since `let` can make it exponential as a tree.
const COUNTED_SYMBOLS: u64 = 1 << 24;

/// Fewer ground clauses than this are as well saturated together with the axioms.
const LARGE_GROUND_PART: usize = 30;
/// From this many clauses with variables, most axioms have nothing to do with the goal.
const LARGE_THEORY: usize = 400;

/// All that the choice of a schedule knows of a problem.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub is_ground: bool,
    /// The built-in theories bring equality with them.
    pub has_equality: bool,
    pub has_builtins: bool,
    /// Whether each clause is one equation or its negation, or the clauses are few and half of them are such laws with
    /// variables, as in algebra.
    is_unit_equality: bool,
    /// Whether it has several sorts or the user's patterns, as verification conditions do.
    is_annotated: bool,
    is_stratified: bool,
    symbols: u64,
    clauses: usize,
    ground_clauses: usize,
}

impl Shape {
    pub(super) fn of(terms: &Terms, input: &ClauseSet) -> Shape {
        let is_equation = |clause: &Vec<_>| matches!(clause[..], [_]) && terms.has_equality(clause);
        let has_builtins = input.has_builtins(terms);
        let ground_clauses = input.clauses.iter().filter(|clause| terms.is_ground_clause(clause)).count();
        let laws = input.clauses.iter().filter(|clause| is_equation(clause) && !terms.is_ground_clause(clause)).count();
        Shape {
            is_ground: ground_clauses == input.clauses.len(),
            has_equality: has_builtins || input.has_equality(terms),
            has_builtins,
            is_unit_equality: input.clauses.iter().all(is_equation)
                || 2 * laws >= input.clauses.len() && laws < LARGE_THEORY / 2,
            is_annotated: !input.hints.is_empty() || has_several_sorts(terms, input),
            is_stratified: is_stratified(terms, input),
            symbols: input.clauses.iter().map(|clause| terms.clause_size(clause).min(COUNTED_SYMBOLS)).sum(),
            clauses: input.clauses.len(),
            ground_clauses,
        }
    }

    /// Whether it pays to saturate the axioms apart from the ground clauses, and then close a ground model.
    pub(super) fn has_large_ground_part_with_equality(&self) -> bool {
        let is_large = self.ground_clauses >= LARGE_GROUND_PART.max(2 * (self.clauses - self.ground_clauses));
        is_large && self.has_equality && !self.has_builtins
    }
}

fn has_several_sorts(terms: &Terms, input: &ClauseSet) -> bool {
    let arguments = input.clauses.iter().flatten().flat_map(|literal| terms.args(literal.atom()));
    let mut sorts = arguments.map(|&argument| terms.sort(argument));
    sorts.next().is_some_and(|first| sorts.any(|sort| sort != first))
}

/// A schedule from the folder `schedules`, read when it is first needed.
macro_rules! built_in {
    ($name:literal) => {
        LazyLock::new(|| include_str!(concat!("schedules/", $name, ".txt")).parse().expect("a test reads each"))
    };
}

static PLAIN: LazyLock<Schedule> = built_in!("plain");
static UNIT_EQUALITY: LazyLock<Schedule> = built_in!("unit-equality");
static EQUALITY: LazyLock<Schedule> = built_in!("equality");
static LARGE: LazyLock<Schedule> = built_in!("large");
static VERIFICATION: LazyLock<Schedule> = built_in!("verification");
static BUILT_IN: LazyLock<Schedule> = built_in!("built-in");
pub(super) static LEMMA: LazyLock<Schedule> = built_in!("lemma");

#[cfg(test)]
pub(super) fn all() -> [&'static Schedule; 7] {
    [&PLAIN, &UNIT_EQUALITY, &EQUALITY, &LARGE, &VERIFICATION, &BUILT_IN, &LEMMA].map(|schedule| &**schedule)
}

pub(super) fn choose(problem: Problem) -> Cow<'static, Schedule> {
    let schedule: &Schedule = match problem.shape {
        Shape { has_builtins: true, .. } => return Cow::Owned(try_eagerly(BUILT_IN.clone(), problem.shape)),
        Shape { has_equality: false, .. } => &PLAIN,
        Shape { is_annotated: true, .. } => &VERIFICATION,
        Shape { is_unit_equality: true, .. } => &UNIT_EQUALITY,
        Shape { clauses, ground_clauses, .. } if clauses - ground_clauses >= LARGE_THEORY => &LARGE,
        _ => &EQUALITY,
    };
    let suits_instances = problem.shape.is_annotated || problem.shape.has_large_ground_part_with_equality();
    match (problem.theory, problem.shape.has_equality) {
        (None, true) if problem.superposed.is_some() => {
            Cow::Owned(lead_with(schedule, "ground-closure", problem.shape))
        }
        (None, _) if problem.shape.is_stratified => Cow::Owned(lead_with(schedule, "forward-chaining", problem.shape)),
        (None, true) if suits_instances => Cow::Owned(try_eagerly(schedule.clone(), problem.shape)),
        (None, _) => Cow::Borrowed(schedule),
        (Some(_), true) => Cow::Owned(try_eagerly(favour(schedule, Strategy::named("identity")), problem.shape)),
        (Some(_), false) => Cow::Owned(lead_with(schedule, "instantiation", problem.shape)),
    }
}

/// Lets eager E-matching run alone for a moment. It answers most easy queries before the terms are copied for a race.
fn try_eagerly(mut schedule: Schedule, shape: Shape) -> Schedule {
    let work = HEAD_START.saturating_add(EAGER_START_PER_SYMBOL.saturating_mul(shape.symbols));
    schedule.head_start = Some(schedule.turn_of(Strategy::named("eager-e-matching"), work));
    schedule
}

/// Favours a strategy, and lets it run alone at first.
fn lead_with(schedule: &Schedule, name: &str, shape: Shape) -> Schedule {
    let favourite = Strategy::named(name);
    let mut schedule = favour(schedule, favourite);
    let work = HEAD_START.saturating_add(HEAD_START_PER_SYMBOL.saturating_mul(shape.symbols));
    schedule.head_start = Some(schedule.turn_of(favourite, work));
    schedule
}

/// Gives a strategy a third of all work, by a turn before each other turn.
fn favour(schedule: &Schedule, favourite: Strategy) -> Schedule {
    let mut favoured = Schedule::default();
    for turn in &schedule.round {
        favoured.push(favourite, turn.work / 2);
        favoured.push(schedule.strategies[turn.strategy], turn.work);
    }
    favoured
}
