//! Most general unifiers, with the occurs check.
//!
//! Premises are never copied to rename them apart: each term is read on a [`Side`], and the same variable on two
//! sides is two variables. Applying the unifier numbers the surviving variables by first occurrence.

use smallvec::SmallVec;

use super::{Lit, Term, Terms};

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

#[derive(Default)]
pub(crate) struct Unifier {
    slots: Vec<Slot>,
    touched: Vec<usize>,
    pending: Vec<(Sided, Sided)>,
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
        self.survivors = 0;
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
                _ => {
                    let pairs = terms.args(a.0).iter().zip(terms.args(b.0));
                    self.pending.extend(pairs.map(|(&x, &y)| ((x, a.1), (y, b.1))));
                    terms.head(a.0) == terms.head(b.0) && !(terms.is_ground(a.0) && terms.is_ground(b.0))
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
        let flat = terms.is_ground(value.0) || terms.is_variable(value.0);
        if !flat && self.occurs(terms, slot, value) {
            return false;
        }
        self.touch(slot).binding = Some(value);
        true
    }

    fn occurs(&mut self, terms: &Terms, wanted: usize, term: Sided) -> bool {
        self.checks += 1;
        let mut stack: SmallVec<[Sided; 16]> = SmallVec::new();
        stack.push(term);
        while let Some((part, side)) = stack.pop() {
            let Some(number) = terms.as_variable(part) else {
                stack.extend(terms.args(part).iter().filter(|&&arg| !terms.is_ground(arg)).map(|&arg| (arg, side)));
                continue;
            };
            if slot_of(number, side) == wanted {
                return true;
            }
            if let Some(slot) = self.slots.get_mut(slot_of(number, side))
                && slot.visited != self.checks
            {
                slot.visited = self.checks;
                stack.extend(slot.binding);
            }
        }
        false
    }

    pub(crate) fn apply_literal(&mut self, terms: &mut Terms, literal: Lit, side: Side) -> Lit {
        literal.with_atom(self.apply(terms, literal.atom(), side))
    }

    /// Applies the unifier. All terms applied since the last [`Unifier::clear`] share one numbering of variables.
    pub(crate) fn apply(&mut self, terms: &mut Terms, term: Term, side: Side) -> Term {
        enum Task {
            Visit(Sided),
            Build(Term),
            Remember(usize),
        }
        let mut tasks: SmallVec<[Task; 32]> = SmallVec::new();
        let mut done: SmallVec<[Term; 32]> = SmallVec::new();
        tasks.push(Task::Visit((term, side)));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit((part, _)) if terms.is_ground(part) => done.push(part),
                Task::Visit((part, side)) => {
                    let Some(slot) = terms.as_variable(part).map(|number| slot_of(number, side)) else {
                        tasks.push(Task::Build(part));
                        tasks.extend(terms.args(part).iter().rev().map(|&arg| Task::Visit((arg, side))));
                        continue;
                    };
                    match self.slots.get(slot).copied().unwrap_or_default() {
                        Slot { image: Some(image), .. } => done.push(image),
                        Slot { binding: Some(value), .. } => tasks.extend([Task::Remember(slot), Task::Visit(value)]),
                        _ => {
                            let renamed = terms.variable(self.survivors, terms.sort(part));
                            self.survivors += 1;
                            self.touch(slot).image = Some(renamed);
                            done.push(renamed);
                        }
                    }
                }
                Task::Build(part) => {
                    let start = done.len() - terms.args(part).len();
                    let built = terms.apply(terms.head(part), &done[start..]);
                    done.truncate(start);
                    done.push(built);
                }
                Task::Remember(slot) => self.slots[slot].image = done.last().copied(),
            }
        }
        done[0]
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
}
