//! Matching: making a pattern equal to a target by binding the pattern's variables. Those of the target are constants.
//!
//! Every subterm of the pattern is bound to its image, not only the variables, so a shared one is entered once.

use crate::prelude::*;

/// A substitution that grows by matching, and can be taken back.
#[derive(Default)]
pub(crate) struct Matcher {
    images: Vec<Option<Term>>,
    trail: Vec<Term>,
    pairs: Vec<(Term, Term)>,
}

impl Matcher {
    /// What a subterm of a pattern is bound to. A ground one is its own image.
    pub(crate) fn bound(&self, terms: &Terms, pattern: Term) -> Option<Term> {
        if terms.is_ground(pattern) { Some(pattern) } else { *self.images.get(pattern.index())? }
    }

    pub(crate) fn bind(&mut self, pattern: Term, image: Term) {
        self.images.resize(self.images.len().max(pattern.index() + 1), None);
        self.images[pattern.index()] = Some(image);
        self.trail.push(pattern);
    }

    /// The present state, to return to with `undo`. That of no bindings is 0.
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn undo(&mut self, mark: usize) {
        for pattern in self.trail.drain(mark..) {
            self.images[pattern.index()] = None;
        }
    }

    /// Extends the bindings so that they turn `pattern` into `target`. If that fails, some may be left to undo.
    /// They keep sorts, because they pair only arguments of one symbol.
    pub(crate) fn matches(&mut self, terms: &Terms, pattern: Literal, target: Literal) -> Result<bool> {
        if pattern.is_positive() != target.is_positive() {
            return Ok(false);
        }
        self.pairs.clear();
        self.pairs.push((pattern.atom(), target.atom()));
        while let Some((pattern, target)) = self.pairs.pop() {
            terms.budget.tick()?;
            match self.bound(terms, pattern) {
                Some(image) if image == target => {}
                None if terms.is_variable(pattern) || terms.same_head(pattern, target) => {
                    self.bind(pattern, target);
                    self.pairs.extend(terms.args(pattern).iter().copied().zip(terms.args(target).iter().copied()));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Starts afresh, and says whether `target` is an instance of `pattern`, literal by literal.
    pub(crate) fn is_instance(&mut self, terms: &Terms, pattern: &[Literal], target: &[Literal]) -> Result<bool> {
        self.undo(0);
        let pairs = pattern.iter().zip(target);
        Ok(pattern.len() == target.len()
            && pairs.try_all(|(&pattern, &target)| self.matches(terms, pattern, target))?)
    }

    /// The bindings of these variables, as a substitution.
    pub(crate) fn substitution(&self, terms: &Terms, variables: &[Term]) -> Substitution {
        variables.iter().filter_map(|&variable| Some((variable, self.bound(terms, variable)?))).collect()
    }

    /// A literal under the bindings, or `None` if the store does not hold its atom, which no model then does either.
    pub(crate) fn image(&mut self, terms: &Terms, literal: Literal) -> Result<Option<Literal>> {
        for term in terms.subterms([literal.atom()], |term| self.bound(terms, term).is_none())? {
            let args = Vec::from_iter(terms.args(term).iter().filter_map(|&arg| self.bound(terms, arg)));
            let Some(image) = terms.find(terms.head(term), &args) else { return Ok(None) };
            self.bind(term, image);
        }
        Ok(self.bound(terms, literal.atom()).map(|atom| literal.with_atom(atom)))
    }
}
