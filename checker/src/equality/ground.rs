//! `sat` by a ground model: literals that satisfy the input, and are consistent under congruence closure.
//!
//! The classes of the closure are then the domain of a model with true equality.

use super::closure::{ALL, clash};
use crate::prelude::*;

pub(crate) fn check(terms: &mut Terms, input: &[Clause], literals: &[Literal]) -> Result<Counts> {
    let mut model = LiteralSet::default();
    for &literal in literals {
        // Which two arguments of a false `Distinct` are equal, the closure cannot say.
        let fits = terms.is_ground(literal.atom()) && (literal.is_positive() || !terms.is_distinct(literal.atom()));
        require!(fits, Model, "{} is not ground, or denies a `Distinct`", show::clause(terms, &[literal]));
        model.insert(terms.oriented(literal));
    }
    if let Some((s, t)) = clash(terms, model.list(), ALL)? {
        let (s, t) = (show::term(terms, s), show::term(terms, t));
        return Err(rejection!(Model, "the model makes {s} equal to {t}, and they must differ"));
    }
    for clause in input {
        let is_ground = terms.is_ground_clause(clause);
        require!(is_ground, Equality, "the input clause {} is not ground", show::clause(terms, clause));
        let holds = clause.iter().any(|&literal| model.contains(terms.oriented(literal)));
        require!(holds, Coverage, "the input clause {} has no literal in the model", show::clause(terms, clause));
    }
    Ok(vec![("model literals", model.list().len())])
}
