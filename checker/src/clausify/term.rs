//! `term(t)`: the environment applied to a term, with a new symbol for each formula or `Ite` inside it.

use super::{Definition, Run};
use crate::prelude::*;

impl Run<'_> {
    /// `p(term(t1), ...)` for the atom `p(t1, ...)`.
    pub(super) fn atom(&mut self, terms: &mut Terms, atom: Term) -> Result<Term> {
        let images = terms.args(atom).to_vec().into_iter().try_map(|arg| self.term(terms, arg))?;
        self.rebuild(terms, atom, &images)
    }

    pub(super) fn term(&mut self, terms: &mut Terms, root: Term) -> Result<Term> {
        let (mut stack, mut done) = (vec![(root, 0)], Vec::new());
        while let Some((term, next)) = stack.pop() {
            self.work.spend(terms, 1)?;
            if let Some(image) = self.known_image(terms, term) {
                done.push(image);
            } else if terms.sort(term) == Sort::BOOL || matches!(terms.top(term), Symbol::Ite(_)) {
                done.push(self.name(terms, Definition::Argument(term))?);
            } else if let Some(&arg) = terms.args(term).get(next) {
                stack.extend([(term, next + 1), (arg, 0)]);
            } else {
                let image = self.rebuild(terms, term, &done[done.len() - next..])?;
                done.truncate(done.len() - next);
                done.push(image);
                self.images.insert(term, (image, self.changes));
            }
        }
        Ok(done[0])
    }

    /// An image that was found before stays right while the environment does, and for ever if the term is ground.
    fn known_image(&self, terms: &Terms, term: Term) -> Option<Term> {
        let is_current = |&&(_, changes): &&(Term, usize)| changes == self.changes || terms.is_ground(term);
        match terms.top(term) {
            Symbol::Variable(..) => Some(self.environment[&term]),
            Symbol::True | Symbol::False => Some(term),
            _ if terms.is_value(term) => Some(term),
            _ => self.images.get(&term).filter(is_current).map(|&(image, _)| image),
        }
    }

    /// The head of `term` on the images of its arguments.
    fn rebuild(&mut self, terms: &mut Terms, term: Term, images: &[Term]) -> Result<Term> {
        let is_boolean_variable = |&arg: &Term| terms.is_variable(arg) && terms.sort(arg) == Sort::BOOL;
        self.passed_boolean |= terms.args(term).iter().any(is_boolean_variable);
        if terms.args(term) == images { Ok(term) } else { terms.apply(terms.head(term), images) }
    }
}
