//! Most general unifiers, with the occurs check.
//!
//! Premises are never copied to rename them apart: each term is read on a [`Side`], and the same variable on two
//! sides is two variables. Applying the unifier numbers the surviving variables by first occurrence.

use smallvec::SmallVec;

use super::term::variable_bit;
use super::{Lit, Term, Terms, VariableSet};

/// Applying a unifier recurses down to this depth, and goes on with a stack of its own.
const SHALLOW: u32 = 48;

/// Which premise a term belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

type Sided = (Term, Side);

#[derive(Clone, Copy, Default)]
struct Slot {
    binding: Option<Sided>,
    /// What applying the unifier made of this variable.
    image: Option<Term>,
    /// The last occurs check that passed through this variable.
    visited: u64,
}

/// A term whose arguments are being rebuilt.
#[derive(Clone, Copy)]
struct Frame {
    term: Sided,
    /// The slot of the variable that is bound to it, which is to remember the result.
    value_of: Option<usize>,
    /// Where the images of its arguments start.
    start: usize,
}

#[derive(Default)]
pub(crate) struct Unifier {
    slots: Vec<Slot>,
    touched: Vec<usize>,
    pending: Vec<(Sided, Sided)>,
    /// By side: the variables that have a binding.
    bound: [VariableSet; 2],
    checks: u64,
    survivors: usize,
}

fn slot_of(number: usize, side: Side) -> usize {
    number * 2 + side as usize
}

impl Unifier {
    /// Starts again from the empty substitution.
    pub(crate) fn clear(&mut self) {
        for slot in self.touched.drain(..) {
            self.slots[slot] = Slot::default();
        }
        (self.survivors, self.bound) = (0, [0; 2]);
    }

    /// Replaces the substitution by the most general unifier of two terms of one sort, if they have one.
    pub(crate) fn unify(&mut self, terms: &Terms, a: Sided, b: Sided) -> bool {
        self.clear();
        self.extend(terms, a, b)
    }

    /// Unifies one more pair, before anything is applied. After a failure the substitution means nothing.
    pub(crate) fn extend(&mut self, terms: &Terms, a: Sided, b: Sided) -> bool {
        self.pending.clear();
        self.pending.push((a, b));
        while let Some((a, b)) = self.pending.pop() {
            let (a, b) = (self.resolve(terms, a), self.resolve(terms, b));
            if a.0 == b.0 && (a.1 == b.1 || terms.is_ground(a.0)) {
                continue;
            }
            let agrees = match (terms.as_variable(a.0), terms.as_variable(b.0)) {
                (Some(number), _) => self.bind(terms, slot_of(number, a.1), b),
                (_, Some(number)) => self.bind(terms, slot_of(number, b.1), a),
                _ if terms.head(a.0) != terms.head(b.0) || terms.is_ground(a.0) && terms.is_ground(b.0) => false,
                _ => {
                    let pairs = terms.args(a.0).iter().zip(terms.args(b.0));
                    pairs.for_each(|(&x, &y)| self.pending.push(((x, a.1), (y, b.1))));
                    true
                }
            };
            if !agrees {
                return false;
            }
        }
        true
    }

    #[inline]
    fn resolve(&self, terms: &Terms, mut term: Sided) -> Sided {
        while let Some(number) = terms.as_variable(term.0)
            && let Some(&Slot { binding: Some(value), .. }) = self.slots.get(slot_of(number, term.1))
        {
            term = value;
        }
        term
    }

    #[inline]
    fn touch(&mut self, slot: usize) -> &mut Slot {
        if slot >= self.slots.len() {
            self.slots.resize(slot + 1, Slot::default());
        }
        self.touched.push(slot);
        &mut self.slots[slot]
    }

    fn bind(&mut self, terms: &Terms, slot: usize, value: Sided) -> bool {
        // An occurs check has to enter only the terms that hold a bound variable, such as this one is about to be.
        self.bound[slot % 2] |= variable_bit(slot / 2);
        if self.has_bound_variable(terms, value) && !terms.is_variable(value.0) && self.occurs(terms, slot, value) {
            return false;
        }
        self.touch(slot).binding = Some(value);
        true
    }

    #[inline]
    fn has_bound_variable(&self, terms: &Terms, (term, side): Sided) -> bool {
        terms.variable_set(term) & self.bound[side as usize] != 0
    }

    fn occurs(&mut self, terms: &Terms, wanted: usize, term: Sided) -> bool {
        self.checks += 1;
        let mut stack: SmallVec<[Sided; 16]> = SmallVec::new();
        stack.push(term);
        while let Some((part, side)) = stack.pop() {
            let Some(number) = terms.as_variable(part) else {
                let arguments = terms.args(part).iter().map(|&argument| (argument, side));
                arguments.filter(|&next| self.has_bound_variable(terms, next)).for_each(|next| stack.push(next));
                continue;
            };
            if slot_of(number, side) == wanted {
                return true;
            }
            if let Some(slot) = self.slots.get_mut(slot_of(number, side))
                && slot.visited != self.checks
                && let Some(value) = slot.binding
            {
                slot.visited = self.checks;
                stack.push(value);
            }
        }
        false
    }

    pub(crate) fn apply_literal(&mut self, terms: &mut Terms, literal: Lit, side: Side) -> Lit {
        literal.with_atom(self.apply(terms, literal.atom(), side))
    }

    /// Applies the unifier. All terms applied since the last [`Unifier::clear`] share one numbering of variables.
    pub(crate) fn apply(&mut self, terms: &mut Terms, term: Term, side: Side) -> Term {
        self.image(terms, (term, side), 0)
    }

    #[inline(always)]
    fn image(&mut self, terms: &mut Terms, term: Sided, depth: u32) -> Term {
        self.known_image(terms, term).unwrap_or_else(|(open, value_of)| {
            let built = self.rebuild(terms, open, depth);
            if let Some(slot) = value_of {
                self.slots[slot].image = Some(built);
            }
            built
        })
    }

    fn rebuild(&mut self, terms: &mut Terms, (term, side): Sided, depth: u32) -> Term {
        if depth == SHALLOW {
            return self.rebuild_deep(terms, term, side);
        }
        terms.map_arguments(term, |terms, argument| self.image(terms, (argument, side), depth + 1))
    }

    #[cold]
    fn rebuild_deep(&mut self, terms: &mut Terms, term: Term, side: Side) -> Term {
        let (mut open, mut done) = (Vec::new(), Vec::new());
        let mut next = (term, side);
        loop {
            match self.known_image(terms, next) {
                Ok(image) => done.push(image),
                Err((term, value_of)) => open.push(Frame { term, value_of, start: done.len() }),
            }
            next = loop {
                let Some(&Frame { term: (parent, side), value_of, start }) = open.last() else { return done[0] };
                if let Some(&argument) = terms.args(parent).get(done.len() - start) {
                    break (argument, side);
                }
                let is_unchanged = terms.args(parent).iter().eq(&done[start..]);
                let built = if is_unchanged { parent } else { terms.apply(terms.head(parent), &done[start..]) };
                if let Some(slot) = value_of {
                    self.slots[slot].image = Some(built);
                }
                open.pop();
                done.truncate(start);
                done.push(built);
            };
        }
    }

    /// The image of a term, or else the term that has to be rebuilt for it, with the slot whose value that is.
    #[inline(always)]
    fn known_image(&mut self, terms: &mut Terms, (mut term, mut side): Sided) -> Result<Term, (Sided, Option<usize>)> {
        let mut value_of = None;
        while let Some(slot) = terms.as_variable(term).map(|number| slot_of(number, side)) {
            match self.slots.get(slot) {
                Some(&Slot { image: Some(image), .. }) => return Ok(image),
                Some(&Slot { binding: Some(value), .. }) => ((term, side), value_of) = (value, Some(slot)),
                _ => return Ok(self.rename(terms, term, slot)),
            }
        }
        if terms.is_ground(term) { Ok(term) } else { Err(((term, side), value_of)) }
    }

    /// Gives a variable without a binding the next number.
    fn rename(&mut self, terms: &mut Terms, variable: Term, slot: usize) -> Term {
        let renamed = terms.variable(self.survivors, terms.sort(variable));
        self.survivors += 1;
        self.touch(slot).image = Some(renamed);
        renamed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unified(left: &str, right: &str) -> Option<String> {
        let mut terms = Terms::default();
        let (left, right) = (terms.parse_clause(left)[0].atom(), terms.parse_clause(right)[0].atom());
        let mut unifier = Unifier::default();
        unifier.unify(&terms, (left, Side::Left), (right, Side::Right)).then(|| {
            let image = unifier.apply(&mut terms, left, Side::Left);
            assert_eq!(image, unifier.apply(&mut terms, right, Side::Right));
            terms.show(image)
        })
    }

    #[test]
    fn premises_are_apart_and_cycles_fail() {
        assert_eq!(unified("p(X,a)", "p(b,X)").as_deref(), Some("p(b,a)"));
        assert_eq!(unified("p(X,f(Y),Y)", "p(g(X),X,Y)").as_deref(), Some("p(g(f(X)),f(X),X)"));
        assert_eq!(unified("p(X,f(X))", "p(Y,Y)"), None);
        assert_eq!(unified("p(X,X)", "p(a,b)"), None);
    }

    #[test]
    fn a_unifier_is_applied_below_the_depth_of_recursion_too() {
        let tower = |base: &str| format!("{}{base}{}", "f(".repeat(SHALLOW as usize), ")".repeat(SHALLOW as usize));
        let found = unified(&format!("p({},X)", tower("g(X,Z)")), "p(Y,h(Z))");
        assert_eq!(found, Some(format!("p({},h(X))", tower("g(h(X),Y)"))));
    }
}
