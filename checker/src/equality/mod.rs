//! The routes of `spec/equality.md`, one to a module. An equality-free saturation needs only `require_absent`.

pub(crate) mod axioms;
pub(crate) mod closure;
pub(crate) mod finite;
pub(crate) mod ground;
pub(crate) mod identity;

use crate::prelude::*;

/// The theorem takes every predicate as uninterpreted, so it says nothing about an input with equality.
pub(crate) fn require_absent(terms: &Terms, input: &[Clause]) -> Result {
    for clause in input {
        let is_absent = !atoms(clause).any(|atom| terms.is_equation(atom) || terms.is_distinct(atom));
        require!(is_absent, Equality, "the input clause {} holds equality", show::clause(terms, clause));
    }
    Ok(())
}
