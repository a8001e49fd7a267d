//! The rules `Propagation` and `Congruence`. Assume that the clause is false, let the hints force literals one by one,
//! and reach a contradiction. Variables count as constants, so the step holds for every value of them.

use super::Derived;
use crate::certificate::StepNumber;
use crate::equality::{closure, oriented};
use crate::error::{Result, rejection, require};
use crate::show;
use crate::terms::{Literal, LiteralSet, Terms};

/// Where the contradiction may come from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// A hint whose literals are all false.
    Conflict,
    /// That, or the congruence closure of what was assumed.
    Congruence,
}

/// Holds the clause of each step so far, with its equations oriented.
#[derive(Default)]
pub(super) struct Propagator {
    literals: Vec<Literal>,
    spans: Vec<(usize, usize)>,
    assumed: LiteralSet,
}

impl Propagator {
    pub(super) fn add(&mut self, terms: &Terms, clause: &[Literal]) {
        self.spans.push((self.literals.len(), self.literals.len() + clause.len()));
        self.literals.extend(clause.iter().map(|&literal| oriented(terms, literal)));
    }

    /// Checks the clause that was added last.
    pub(super) fn check(&mut self, terms: &mut Terms, derived: &Derived, hints: &[StepNumber], end: Ending) -> Result {
        let clause = |step: usize| &self.literals[self.spans[step].0..self.spans[step].1];
        if let Some(&latest) = hints.iter().max() {
            derived.get(latest)?;
        }
        if !self.assumed.assume(clause(self.spans.len() - 1).iter().map(|&literal| !literal)) {
            return Ok(());
        }
        for &step in hints {
            terms.budget.tick()?;
            let hint = clause(step as usize);
            let mut not_false = hint.iter().copied().filter(|&literal| !self.assumed.contains(!literal));
            let Some(unit) = not_false.next() else { return Ok(()) };
            if not_false.all(|other| other == unit) {
                self.assumed.insert(unit);
            } else if !self.assumed.satisfies(hint) {
                let hint = show::clause(terms, derived.get(step)?);
                return Err(rejection!(Derivation, "its hint {step}, {hint}, has two literals that are not false"));
            }
        }
        require!(end == Ending::Congruence, Derivation, "its hints run out before one is false");
        let refuted = closure::refutes(terms, self.assumed.list())?;
        require!(refuted, Derivation, "it does not follow from its hints by congruence closure");
        Ok(())
    }
}
