//! Walking over terms, and replacing their variables.

use rustc_hash::FxBuildHasher;

use super::{OBJECT, VARIABLE};
use crate::prelude::*;

/// Terms for variables. Applying it also records in it what each subterm became, so that none is rebuilt.
pub(crate) type Substitution = FxHashMap<Term, Term>;

/// A term that has no entry is its own image.
pub(super) fn image(substitution: &Substitution, term: Term) -> Term {
    *substitution.get(&term).unwrap_or(&term)
}

/// The terms that a walk starts from.
pub(crate) trait Roots: IntoIterator<Item = Term> {}

impl<I: IntoIterator<Item = Term>> Roots for I {}

impl Terms {
    /// The subterms of `roots`, each once, from left to right, arguments before their term. One that `wanted` turns
    /// down is left out, and not entered. Neither `roots` nor `wanted` may start a walk of its own.
    pub(crate) fn subterms(&self, roots: impl Roots, wanted: impl Fn(Term) -> bool) -> Result<Vec<Term>> {
        let (walk, mut found, mut stack) = (self.walks.get() + 1, Vec::new(), Vec::new());
        self.walks.set(walk);
        let enters = |term: Term| wanted(term) && self.nodes[term.index()].last_walk.replace(walk) != walk;
        for root in roots {
            stack.extend(enters(root).then_some((root, 0)));
            while let Some((term, next)) = stack.pop() {
                self.budget.tick()?;
                match self.args(term).get(next) {
                    Some(&arg) if enters(arg) => stack.extend([(term, next + 1), (arg, 0)]),
                    Some(_) => stack.push((term, next + 1)),
                    None => found.push(term),
                }
            }
        }
        debug_assert_eq!(self.walks.get(), walk, "another walk has overwritten the marks");
        Ok(found)
    }

    /// The variables of `roots`, in order of first occurrence.
    pub(crate) fn variables(&self, roots: impl Roots) -> Result<Vec<Term>> {
        self.leaves(roots, VARIABLE)
    }

    /// The distinct objects of `roots`, in order of first occurrence.
    pub(crate) fn objects(&self, roots: impl Roots) -> Result<Vec<Term>> {
        self.leaves(roots, OBJECT)
    }

    fn leaves(&self, roots: impl Roots, kind: u8) -> Result<Vec<Term>> {
        let mut found = self.subterms(roots, |term| self.nodes[term.index()].holds & kind != 0)?;
        found.retain(|&term| self.args(term).is_empty());
        Ok(found)
    }

    /// Replaces variables, all at once. Binders are not special, so a bound variable may only become a variable.
    pub(crate) fn substitute(&mut self, root: Term, substitution: &mut Substitution) -> Result<Term> {
        for term in self.subterms([root], |term| !self.is_ground(term) && !substitution.contains_key(&term))? {
            substitution.insert(term, self.on_images(term, substitution)?);
        }
        Ok(image(substitution, root))
    }

    /// The head of `term` on the images of its arguments.
    pub(crate) fn on_images(&mut self, term: Term, images: &Substitution) -> Result<Term> {
        let args = Vec::from_iter(self.args(term).iter().map(|&arg| image(images, arg)));
        self.apply(self.head(term), &args)
    }

    /// The clause under a substitution, literal by literal.
    pub(crate) fn instance(&mut self, clause: &[Literal], substitution: &mut Substitution) -> Result<Clause> {
        clause.iter().map(|literal| Ok(literal.with_atom(self.substitute(literal.atom(), substitution)?))).collect()
    }

    /// The clause with its variables numbered from `first`, in order of first occurrence.
    pub(crate) fn renamed(&mut self, clause: &[Literal], first: usize) -> Result<Clause> {
        let mut renaming = Substitution::default();
        for (number, variable) in (first..).zip(self.variables(atoms(clause))?) {
            renaming.insert(variable, self.variable(number, self.sort(variable))?);
        }
        self.instance(clause, &mut renaming)
    }

    /// *Emits* a clause: deletes each literal that repeats an earlier one, and numbers the variables from 0.
    pub(crate) fn emit(&mut self, mut clause: Clause) -> Result<Clause> {
        let mut seen = FxHashSet::with_capacity_and_hasher(clause.len(), FxBuildHasher);
        clause.retain(|&literal| seen.insert(literal));
        if self.is_ground_clause(&clause) { Ok(clause) } else { self.renamed(&clause, 0) }
    }
}
