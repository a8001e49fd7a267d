//! What it is for a clause to be *covered*, and the condition *coverage*: every input clause is.

use super::Theory;
use crate::prelude::*;

pub(crate) struct Cover<'a> {
    model: &'a LiteralSet,
    subsumers: Subsumers,
}

impl<'a> Cover<'a> {
    /// The `ground` clauses of a theory file repeat no literal, so one subsumes each clause that holds its literals.
    pub(crate) fn new(terms: &Terms, model: &'a LiteralSet, theory: &Theory, ground: &[Clause]) -> Result<Self> {
        let clauses = theory.iter().map(|clause| clause.literals).chain(ground.iter().map(Vec::as_slice));
        Ok(Cover { model, subsumers: Subsumers::of(terms, clauses)? })
    }

    /// Whether the clause holds a literal of the model, holds an atom with both signs, or is subsumed.
    pub(super) fn covers(&mut self, terms: &Terms, clause: &[Literal]) -> Result<bool> {
        Ok(self.model.satisfies(clause) || self.subsumers.cover(terms, clause, &[])?)
    }
}

pub(super) fn check(terms: &Terms, cover: &mut Cover, input: &[Clause]) -> Result {
    for clause in input {
        let is_covered = cover.covers(terms, clause)?;
        require!(is_covered, Coverage, "the input clause {} is not covered", show::clause(terms, clause));
    }
    Ok(())
}
