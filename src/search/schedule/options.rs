//! The options of strategies, as `NAME:OPTION=VALUE,...` spells them. `spec/schedule.md` says what each does.

use std::ops::RangeInclusive;

use crate::logic::OrderKind;
use crate::search::preprocess::{Grain, Preprocessing};
use crate::search::saturate::{
    Calculus, Levels, Loop, Precedence, Queue, Recipe, Selector, Settings, Splitting, Support, Weights,
};

/// The values of all options. A strategy reads those that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Options {
    pub recipe: Recipe,
    pub weights: Weights,
    /// Its calculus is for the strategy to set.
    pub settings: Settings,
    pub preprocessing: Preprocessing,
}

impl Options {
    pub(super) const DEFAULT: Options = Options {
        recipe: Recipe(OrderKind::KnuthBendix, Precedence::Arity, Levels::Flat),
        weights: Weights::Uniform,
        settings: Settings::new(Calculus::Classical, Selector::Maximal),
        preprocessing: Preprocessing::NONE,
    };
}

/// Which options a strategy takes. Each scope but `Preprocessing` holds those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Scope {
    Nothing,
    /// The order and the selection.
    Calculus,
    /// Also the workings of the given-clause loop.
    Loop,
    /// The changes that are made to the clauses first.
    Preprocessing,
    /// Also what gives up completeness.
    Refutation,
}

impl Scope {
    pub(super) fn holds(self, other: Scope) -> bool {
        other == self || other < self && self != Scope::Preprocessing
    }
}

pub(super) struct Knob {
    pub name: &'static str,
    pub scope: Scope,
    pub get: fn(&Options) -> String,
    /// An error says which values there are.
    pub set: fn(&mut Options, &str) -> Result<(), String>,
}

/// The values that an option can have, and their spellings.
trait Domain<T> {
    fn read(&self, text: &str) -> Result<T, String>;
    fn write(&self, value: T) -> String;
}

impl<T: Copy + PartialEq> Domain<T> for &[(&str, T)] {
    fn read(&self, text: &str) -> Result<T, String> {
        let found = self.iter().find(|(word, _)| *word == text).map(|&(_, value)| value);
        found.ok_or_else(|| format!("one of {}", self.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(", ")))
    }

    fn write(&self, value: T) -> String {
        self.iter().find(|(_, other)| *other == value).expect("every value has a word").0.into()
    }
}

impl Domain<u32> for RangeInclusive<u32> {
    fn read(&self, text: &str) -> Result<u32, String> {
        let number = text.parse().ok().filter(|number| self.contains(number));
        number.ok_or_else(|| format!("a number from {} to {}", self.start(), self.end()))
    }

    fn write(&self, value: u32) -> String {
        value.to_string()
    }
}

type Words<T> = &'static [(&'static str, T)];

const SWITCH: Words<bool> = &[("off", false), ("on", true)];
const ORDERS: Words<OrderKind> = &[("kbo", OrderKind::KnuthBendix), ("lpo", OrderKind::Path)];
const PRECEDENCES: Words<Precedence> = &[
    ("arity", Precedence::Arity),
    ("rare", Precedence::Rare),
    ("frequent", Precedence::Frequent),
    ("unary", Precedence::Unary),
    ("first", Precedence::First),
    ("last", Precedence::Last),
];
const LEVELS: Words<Levels> = &[("flat", Levels::Flat), ("ranked", Levels::Ranked)];
const WEIGHTS: Words<Weights> =
    &[("uniform", Weights::Uniform), ("inverse", Weights::Inverse), ("arity", Weights::Arity), ("rare", Weights::Rare)];
const SELECTORS: Words<Selector> = &[
    ("maximal", Selector::Maximal),
    ("negative", Selector::Negative),
    ("guarded", Selector::Guarded),
    ("lookahead", Selector::Lookahead),
    ("ground", Selector::Ground),
    ("largest", Selector::Largest),
    ("disequation", Selector::Disequation),
    ("specific", Selector::Specific),
    ("fewest", Selector::Fewest),
];
const LOOPS: Words<Loop> = &[("otter", Loop::Otter), ("discount", Loop::Discount)];
const SPLITTINGS: Words<Splitting> = &[("off", Splitting::Off), ("on", Splitting::On), ("early", Splitting::Early)];
const SUPPORTS: Words<Support> = &[("off", Support::Off), ("on", Support::On), ("all", Support::AllLiterals)];
const GRAINS: Words<Grain> = &[("clauses", Grain::Clause), ("formulas", Grain::Formula)];
const PICKS: RangeInclusive<u32> = 0..=1000;

/// One option: its name, its scope, its values, and the field of [`Options`] that holds it.
macro_rules! knob {
    ($name:literal, $scope:ident, $domain:expr, $($field:tt)+) => {
        Knob {
            name: $name,
            scope: Scope::$scope,
            get: |options| Domain::write(&$domain, options.$($field)+),
            set: |options, text| Domain::read(&$domain, text).map(|value| options.$($field)+ = value),
        }
    };
}

pub(super) const KNOBS: &[Knob] = &[
    knob!("order", Calculus, ORDERS, recipe.0),
    knob!("precedence", Calculus, PRECEDENCES, recipe.1),
    knob!("levels", Calculus, LEVELS, recipe.2),
    knob!("select", Calculus, SELECTORS, settings.selector),
    knob!("weights", Loop, WEIGHTS, weights),
    knob!("loop", Loop, LOOPS, settings.simplifiers),
    knob!("split", Loop, SPLITTINGS, settings.splitting),
    knob!("oldest", Loop, PICKS, settings.picks[Queue::Oldest as usize]),
    knob!("lightest", Loop, PICKS, settings.picks[Queue::Lightest as usize]),
    knob!("goal", Loop, PICKS, settings.picks[Queue::NearestGoal as usize]),
    knob!("relevant", Loop, PICKS, settings.picks[Queue::Relevant as usize]),
    knob!("definite", Loop, PICKS, settings.picks[Queue::Definite as usize]),
    knob!("shared", Loop, PICKS, settings.picks[Queue::Shared as usize]),
    knob!("learned", Loop, PICKS, settings.picks[Queue::Learned as usize]),
    knob!("variable", Loop, 0..=100, settings.variable_weight),
    knob!("complete", Refutation, SWITCH, settings.keeps_complete),
    knob!("horizon", Refutation, 0..=1000, settings.horizon),
    knob!("growth", Refutation, 0..=10_000, settings.growth),
    knob!("support", Refutation, SUPPORTS, settings.support),
    knob!("units", Refutation, SWITCH, settings.unit_resulting),
    knob!("extensionality", Refutation, SWITCH, settings.extensionality),
    knob!("joinability", Refutation, SWITCH, settings.joinability),
    knob!("depth", Preprocessing, 0..=1000, preprocessing.depth),
    knob!("tolerance", Preprocessing, 100..=100_000, preprocessing.tolerance),
    knob!("axioms", Preprocessing, GRAINS, preprocessing.grain),
    knob!("unfold", Preprocessing, SWITCH, preprocessing.unfolds_definitions),
    knob!("eliminate", Preprocessing, SWITCH, preprocessing.eliminates_predicates),
    knob!("names", Preprocessing, SWITCH, preprocessing.names_goal_terms),
    knob!("trace", Refutation, SWITCH, settings.traces),
];
