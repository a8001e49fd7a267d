//! The clauses that need no justification: those that are trivial, as they stand or after rewriting.

use super::{Inference, Rules};
use crate::prelude::*;

pub(super) struct Evident<'a> {
    pub(super) rules: Rules<'a>,
    /// The theory and the lemmas. Once no inference is left to check, the consequences too.
    pub(super) subsumers: Subsumers,
}

impl Evident<'_> {
    /// Whether the clause is evident. If it is the conclusion `of` an inference, only premises which that
    /// admits are used.
    pub(super) fn holds(&mut self, terms: &mut Terms, clause: &[Literal], of: Option<Inference>) -> Result<bool> {
        if self.is_trivial(terms, clause)? {
            return Ok(true);
        }
        let normal = clause.iter().try_map(|&literal| {
            let args = terms.args(literal.atom()).to_vec().into_iter().try_map(|arg| match of {
                Some(inference) if !self.may_rewrite(terms, inference, literal, arg)? => Ok(arg),
                _ => self.rules.normalise(terms, arg),
            })?;
            Ok(literal.with_atom(terms.apply(terms.head(literal.atom()), &args)?))
        })?;
        // The terms of an inference are soon forgotten, and so must their normal forms be.
        if of.is_some() {
            self.rules.normal_forms = Substitution::default();
        }
        Ok(normal != clause && self.is_trivial(terms, &normal)?)
    }

    /// A step from s to s' uses the premise `s = s'`. That is below the literal, unless it rewrites a whole side of a
    /// positive equation. Once the side has become smaller, all further premises are below the literal too.
    fn may_rewrite(&mut self, terms: &mut Terms, inference: Inference, literal: Literal, side: Term) -> Result<bool> {
        let is_side = literal.is_positive() && terms.sides(literal.atom()).is_some();
        let args = terms.args(side).to_vec().into_iter();
        if !is_side || args.try_any(|arg| Ok(self.rules.normalise(terms, arg)? != arg))? {
            return Ok(true);
        }
        let Some(result) = self.rules.step(terms, side)? else { return Ok(false) };
        let premise = terms.equation(side, result)?;
        inference.admits(terms, self.rules.order, &[premise])
    }

    /// Whether the clause is a tautology or is subsumed, with each equation read either way round.
    fn is_trivial(&mut self, terms: &mut Terms, clause: &[Literal]) -> Result<bool> {
        let mut mirrors = Vec::new();
        for (position, &literal) in clause.iter().enumerate() {
            match terms.sides(literal.atom()) {
                Some((s, t)) if s == t && literal.is_positive() => return Ok(true),
                Some((s, t)) if s != t => mirrors.push((position, literal.with_atom(terms.equation(t, s)?.atom()))),
                _ => {}
            }
        }
        self.subsumers.cover(terms, clause, &mirrors)
    }
}
