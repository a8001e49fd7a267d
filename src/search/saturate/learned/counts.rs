//! The features that need no walk over a clause's terms: those of its literals, its birth and its problem.

use crate::logic::inference::{ClauseId, Inference};
use crate::logic::{ClauseSet, Lit, Terms, VariableSet};
use crate::search::saturate::settings::{Loop, Settings, Splitting};
use crate::search::saturate::store::{Origin, Store};

/// Of the problem and the strategy.
pub(crate) type Context = [u16; 12];

pub(super) fn capped(count: impl TryInto<u16>) -> u16 {
    count.try_into().unwrap_or(u16::MAX)
}

#[derive(Default)]
pub(super) struct LiteralCounts {
    pub variables: VariableSet,
    /// The negative and the positive ones.
    pub signs: [u32; 2],
    pub equations: [u32; 2],
    pub ground: u32,
    pub largest: u32,
    pub positive_size: u32,
    /// Of the equations: the symbols in their smaller sides, how many have a variable for a side, and how many have a
    /// variable in the smaller side that the larger one lacks.
    pub smaller_sides: u32,
    pub variable_sides: u32,
    pub unbalanced: u32,
}

impl LiteralCounts {
    pub(super) fn of(terms: &Terms, clause: &[Lit]) -> LiteralCounts {
        let mut counts = LiteralCounts::default();
        for literal in clause {
            let (atom, sign) = (literal.atom(), usize::from(literal.is_positive()));
            counts.variables |= terms.variable_set(atom);
            counts.signs[sign] += 1;
            counts.ground += u32::from(terms.is_ground(atom));
            counts.largest = counts.largest.max(terms.size(atom));
            counts.positive_size += if literal.is_positive() { terms.size(atom) } else { 0 };
            if let Some((s, t)) = terms.as_equation(atom) {
                let (smaller, larger) = if terms.size(s) < terms.size(t) { (s, t) } else { (t, s) };
                counts.equations[sign] += 1;
                counts.smaller_sides += terms.size(smaller);
                counts.variable_sides += u32::from(terms.is_variable(s) || terms.is_variable(t));
                counts.unbalanced += u32::from(terms.variable_set(smaller) & !terms.variable_set(larger) != 0);
            }
        }
        counts
    }
}

/// The clause as it was before it was simplified, and the inference that made it, if one did.
#[derive(Default)]
pub(super) struct Birth {
    pub size: u32,
    /// The steps of rewriting since then.
    pub rewrites: u32,
    /// The greater of the premises' own.
    pub fertility: u32,
    pub goal_share: u8,
    /// The smaller first.
    pub premise_sizes: [u32; 2],
    pub unit_premises: u32,
    pub input_premises: u32,
    pub is_superposition: bool,
}

impl Birth {
    pub(super) fn of(terms: &Terms, store: &Store, mut id: ClauseId) -> Birth {
        let mut rewrites = 0;
        while let Origin::Rewritten(parent, _) | Origin::Cleaned(parent) | Origin::Shortened(parent, ..) =
            store[id].origin
        {
            if let Origin::Rewritten(_, steps) = &store[id].origin {
                rewrites += steps.len() as u32;
            }
            id = parent;
        }
        let size = |id: ClauseId| terms.clause_size(&store[id].literals).min(u32::MAX.into()) as u32;
        let (Origin::Inferred(inference) | Origin::Resolved(inference)) = store[id].origin else {
            return Birth { size: size(id), rewrites, ..Birth::default() };
        };
        let premises = inference.pair();
        let [left, right] = premises.map(size);
        Birth {
            size: size(id),
            rewrites,
            fertility: store[premises[0]].fertility.max(store[premises[1]].fertility),
            goal_share: store[premises[0]].ancestry.goal_share.max(store[premises[1]].ancestry.goal_share),
            premise_sizes: [left.min(right), left.max(right)],
            unit_premises: premises.iter().map(|&premise| u32::from(store[premise].literals.len() == 1)).sum(),
            input_premises: premises.iter().map(|&premise| u32::from(store[premise].depth == 0)).sum(),
            is_superposition: matches!(inference, Inference::Superposition(..)),
        }
    }
}

pub(super) fn context(
    terms: &Terms,
    input: &ClauseSet,
    settings: &Settings,
    symbols: u32,
    goal_symbols: u32,
) -> Context {
    let clauses = |test: &dyn Fn(&[Lit]) -> bool| capped(input.clauses.iter().filter(|clause| test(clause)).count());
    let goal_size: u64 = input.goals.iter().map(|&goal| terms.clause_size(&input.clauses[goal])).sum();
    let size: u64 = input.clauses.iter().map(|clause| terms.clause_size(clause)).sum();
    [
        capped(input.clauses.len()),
        clauses(&|clause| clause.len() > 1),
        clauses(&|clause| clause.iter().filter(|literal| literal.is_positive()).count() > 1),
        clauses(&|clause| terms.has_equality(clause)),
        capped(size / input.clauses.len().max(1) as u64),
        capped(symbols),
        capped(input.goals.len()),
        capped(goal_size),
        capped(goal_symbols),
        (settings.splitting != Splitting::Off).into(),
        (settings.simplifiers == Loop::Otter).into(),
        settings.selector.is_complete().into(),
    ]
}
