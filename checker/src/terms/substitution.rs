//! Walking over terms, and replacing their variables.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Clause, Literal, Term, Terms, atoms};
use crate::error::Result;

/// Terms for variables. Applying it also records in it what each subterm became, so that none is rebuilt.
pub(crate) type Substitution = FxHashMap<Term, Term>;

impl Terms {
    /// The subterms of `roots`, each once, from left to right, arguments before their term. One that `wanted` turns
    /// down is left out, and not entered.
    pub(crate) fn subterms(
        &self,
        roots: impl IntoIterator<Item = Term>,
        wanted: impl Fn(Term) -> bool,
    ) -> Result<Vec<Term>> {
        let (mut seen, mut found, mut stack) = (FxHashSet::default(), Vec::new(), Vec::new());
        for root in roots {
            self.budget.tick()?;
            stack.extend((wanted(root) && seen.insert(root)).then_some((root, 0)));
            while let Some((term, next)) = stack.pop() {
                self.budget.tick()?;
                match self.args(term).get(next) {
                    Some(&arg) if wanted(arg) && seen.insert(arg) => stack.extend([(term, next + 1), (arg, 0)]),
                    Some(_) => stack.push((term, next + 1)),
                    None => found.push(term),
                }
            }
        }
        Ok(found)
    }

    /// The variables of `roots`, in order of first occurrence.
    pub(crate) fn variables(&self, roots: impl IntoIterator<Item = Term>) -> Result<Vec<Term>> {
        let mut found = self.subterms(roots, |term| !self.is_ground(term))?;
        found.retain(|&term| self.is_variable(term));
        Ok(found)
    }

    /// The distinct objects of `roots`, in order of first occurrence.
    pub(crate) fn objects(&self, roots: impl IntoIterator<Item = Term>) -> Result<Vec<Term>> {
        let mut found = self.subterms(roots, |term| self.has_object(term))?;
        found.retain(|&term| self.args(term).is_empty());
        Ok(found)
    }

    /// Replaces variables, all at once. Binders are not special, so a bound variable may only become a variable.
    pub(crate) fn substitute(&mut self, root: Term, substitution: &mut Substitution) -> Result<Term> {
        if self.is_ground(root) {
            return Ok(root);
        }
        let (mut stack, mut done) = (vec![(root, 0)], Vec::new());
        while let Some((term, next)) = stack.pop() {
            if self.is_ground(term) {
                done.push(term);
            } else if let Some(&image) = substitution.get(&term) {
                done.push(image);
            } else if let Some(&arg) = self.args(term).get(next) {
                stack.extend([(term, next + 1), (arg, 0)]);
            } else {
                let image = self.apply(self.head(term), &done[done.len() - next..])?;
                done.truncate(done.len() - next);
                done.push(image);
                substitution.insert(term, image);
            }
        }
        Ok(done[0])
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
        if clause.len() > 1 {
            let mut seen = FxHashSet::with_capacity_and_hasher(clause.len(), FxBuildHasher);
            clause.retain(|&literal| seen.insert(literal));
        }
        if atoms(&clause).all(|atom| self.is_ground(atom)) { Ok(clause) } else { self.renamed(&clause, 0) }
    }
}
