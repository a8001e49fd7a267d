//! The condition *triggers*: instantiation watches exactly the literals that resolution selected.

use super::{Selected, Theory};
use crate::prelude::*;

/// The classical route has no model, and nothing is instantiated. So it has no triggers.
pub(super) fn check(terms: &Terms, theory: &Theory, is_classical: bool) -> Result {
    for clause in theory {
        let (Selected { triggers, selection, .. }, shown) = (clause.claimed, || clause.show(terms));
        require!(is_classical || triggers == selection, Triggers, "the triggers of {} are not its selection", shown());
        require!(!is_classical || triggers.is_empty(), Triggers, "{} has triggers on the classical route", shown());
    }
    Ok(())
}
