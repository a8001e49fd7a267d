//! Unit propagation, for the rules `Propagation` and `Congruence`: assume that the clause is false, and let the hints
//! force literals one by one. Variables count as constants, so a contradiction holds for every value of them.

use super::Derivation;
use crate::certificate::StepNumber;
use crate::prelude::*;

impl Derivation {
    /// Whether propagation from the step at hand ends in a conflict. If not, `assumed` has all that it forced.
    pub(super) fn propagates(&mut self, terms: &Terms, hints: &[StepNumber]) -> Result<bool> {
        if !self.assumed.assume(self.oriented[self.clauses.len()].iter().map(|&literal| !literal)) {
            return Ok(true);
        }
        for &step in hints {
            terms.budget.tick()?;
            let hint = &self.oriented[step as usize];
            let mut not_false = hint.iter().copied().filter(|&literal| !self.assumed.contains(!literal));
            let Some(unit) = not_false.next() else { return Ok(true) };
            if not_false.all(|other| other == unit) {
                self.assumed.insert(unit);
            } else if !self.assumed.satisfies(hint) {
                let hint = show::clause(terms, self.get(step)?);
                return Err(rejection!(Derivation, "its hint {step}, {hint}, has two literals that are not false"));
            }
        }
        Ok(false)
    }
}
