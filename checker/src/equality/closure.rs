//! Congruence closure, which decides whether literals are inconsistent. Variables count as constants.
//!
//! Whenever the class of an argument changes its root, the term is merged with its symbol applied to the roots. The
//! store makes that one term for all that are congruent.

use crate::prelude::*;

/// How many levels of its terms the closure takes in. Leaving terms out can only miss a clash, and most lemmas need
/// just the top few, however large their terms.
const NEAR: usize = 3;
pub(crate) const ALL: usize = usize::MAX;

pub(crate) fn refutes(terms: &mut Terms, literals: &[Literal]) -> Result<bool> {
    Ok(clash(terms, literals, NEAR)?.is_some() || clash(terms, literals, ALL)?.is_some())
}

/// Two terms that the literals make equal, and that must differ.
pub(super) fn clash(terms: &mut Terms, literals: &[Literal], levels: usize) -> Result<Option<(Term, Term)>> {
    let mut closure = Closure::default();
    // Among `Distinct` atoms that are all true, congruence has nothing to add.
    let denies_distinct = literals.iter().any(|literal| !literal.is_positive() && terms.is_distinct(literal.atom()));
    let mut roots = vec![Term::TRUE, Term::FALSE];
    for literal in literals {
        let (atom, args) = (literal.atom(), terms.args(literal.atom()));
        match terms.top(atom) {
            Symbol::Distinct(_) if levels != ALL => {}
            Symbol::Distinct(_) if !denies_distinct => roots.extend(args),
            Symbol::Equal(_) => {
                roots.extend(args);
                closure.pending.extend(literal.is_positive().then(|| (args[0], args[1])));
            }
            _ => {
                roots.push(atom);
                closure.pending.push((atom, if literal.is_positive() { Term::TRUE } else { Term::FALSE }));
            }
        }
    }
    closure.take_in(terms, roots, levels)?;
    terms.scratch(|terms| {
        closure.close(terms)?;
        let mut objects = Vec::from_iter(closure.known.iter().copied());
        objects.retain(|&term| matches!(terms.top(term), Symbol::Object(_)));
        objects.sort_unstable();
        let separates = |atom, is_positive| if is_positive { terms.is_distinct(atom) } else { terms.is_equation(atom) };
        let stated = literals.iter().filter(|l| separates(l.atom(), l.is_positive())).map(|l| terms.args(l.atom()));
        let mut apart = [&[Term::TRUE, Term::FALSE], &objects[..]].into_iter().chain(stated);
        Ok(apart.find_map(|group| closure.two_equal(group)))
    })
}

#[derive(Default)]
pub(crate) struct Closure {
    known: FxHashSet<Term>,
    classes: Classes,
    /// For the root of each class, the terms with an argument in it.
    users: FxHashMap<Term, Vec<Term>>,
    pending: Vec<(Term, Term)>,
}

impl Closure {
    pub(crate) fn equate(&mut self, terms: &mut Terms, s: Term, t: Term) -> Result {
        self.pending.push((s, t));
        self.close(terms)
    }

    pub(crate) fn are_equal(&mut self, s: Term, t: Term) -> bool {
        self.classes.root(s) == self.classes.root(t)
    }

    /// Makes the closure cover these terms, and their subterms down to so many levels. This comes before all else.
    pub(crate) fn take_in(&mut self, terms: &Terms, mut level: Vec<Term>, mut levels: usize) -> Result {
        while levels > 0 && !level.is_empty() {
            levels -= 1;
            for term in std::mem::take(&mut level).into_iter().filter(|&term| self.known.insert(term)) {
                terms.budget.tick()?;
                terms.args(term).iter().for_each(|&arg| self.users.entry(arg).or_default().push(term));
                level.extend(terms.args(term));
            }
        }
        Ok(())
    }

    fn close(&mut self, terms: &mut Terms) -> Result {
        while !self.pending.is_empty() {
            let mut stale = Vec::new();
            while let Some((s, t)) = self.pending.pop() {
                self.merge(s, t, &mut stale);
            }
            stale.sort_unstable();
            stale.dedup();
            for term in stale {
                let roots: Vec<Term> = terms.args(term).iter().map(|&arg| self.classes.root(arg)).collect();
                self.pending.push((term, terms.apply(terms.head(term), &roots)?));
            }
        }
        Ok(())
    }

    /// The class with fewer users loses its root, so a term goes stale only logarithmically often.
    fn merge(&mut self, s: Term, t: Term, stale: &mut Vec<Term>) {
        let mut roots = [self.classes.root(s), self.classes.root(t)];
        roots.sort_by_key(|root| self.users.get(root).map_or(0, Vec::len));
        let [loser, winner] = roots;
        if loser != winner {
            self.classes.parents.insert(loser, winner);
            let users = self.users.remove(&loser).unwrap_or_default();
            stale.extend(&users);
            self.users.entry(winner).or_default().extend(users);
        }
    }

    fn two_equal(&mut self, group: &[Term]) -> Option<(Term, Term)> {
        let mut member_of = FxHashMap::default();
        let mut known = group.iter().filter(|term| self.known.contains(term));
        known.find_map(|&term| Some((member_of.insert(self.classes.root(term), term)?, term)))
    }
}
