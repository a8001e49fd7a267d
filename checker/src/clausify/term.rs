//! `term(t)`: the environment applied to a term, with a new symbol for each formula or `Ite` inside it.

use super::{Definition, Run};
use crate::error::Result;
use crate::terms::{Sort, Symbol, Term};

impl Run<'_> {
    /// `p(term(t1), ...)` for the atom `p(t1, ...)`.
    pub(super) fn atom(&mut self, atom: Term) -> Result<Term> {
        let args = self.terms.args(atom).to_vec();
        let images = args.into_iter().map(|arg| self.term(arg)).collect::<Result<Vec<_>>>()?;
        self.rebuild(atom, &images)
    }

    pub(super) fn term(&mut self, root: Term) -> Result<Term> {
        let (mut stack, mut done) = (vec![(root, 0)], Vec::new());
        while let Some((term, next)) = stack.pop() {
            self.spend(1)?;
            if let Some(image) = self.known_image(term) {
                done.push(image);
            } else if self.terms.sort(term) == Sort::BOOL || matches!(self.terms.top(term), Symbol::Ite(_)) {
                done.push(self.name(Definition::Argument(term))?);
            } else if let Some(&arg) = self.terms.args(term).get(next) {
                stack.extend([(term, next + 1), (arg, 0)]);
            } else {
                let image = self.rebuild(term, &done[done.len() - next..])?;
                done.truncate(done.len() - next);
                done.push(image);
                self.images.insert(term, (image, self.changes));
            }
        }
        Ok(done[0])
    }

    /// An image that was found before stays right while the environment does, and for ever if the term is ground.
    fn known_image(&self, term: Term) -> Option<Term> {
        match self.terms.top(term) {
            Symbol::Variable(..) => Some(self.environment[&term]),
            Symbol::True | Symbol::False => Some(term),
            _ if self.terms.is_value(term) => Some(term),
            _ => {
                let &(image, changes) = self.images.get(&term)?;
                (changes == self.changes || self.terms.is_ground(term)).then_some(image)
            }
        }
    }

    /// The head of `term` on the images of its arguments.
    fn rebuild(&mut self, term: Term, images: &[Term]) -> Result<Term> {
        let is_boolean_variable = |&arg: &Term| self.terms.is_variable(arg) && self.terms.sort(arg) == Sort::BOOL;
        self.passed_boolean |= self.terms.args(term).iter().any(is_boolean_variable);
        if self.terms.args(term) == images { Ok(term) } else { self.terms.apply(self.terms.head(term), images) }
    }
}
