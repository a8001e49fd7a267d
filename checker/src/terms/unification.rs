//! Most general unifiers, by Huet's method: merge the classes of terms that must be equal, then build one term for
//! each class. A class that is needed to build itself fails the occurs check. Shared subterms are met once.

use rustc_hash::FxHashMap;

use super::{Substitution, Term, Terms};
use crate::error::Result;

/// A union-find structure over terms. Each starts in a class of its own.
#[derive(Default)]
pub(crate) struct Classes {
    parents: FxHashMap<Term, Term>,
}

impl Classes {
    pub(crate) fn root(&mut self, mut term: Term) -> Term {
        while let Some(&parent) = self.parents.get(&term) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(term, grandparent);
            term = grandparent;
        }
        term
    }

    /// Joins the classes of two different roots. `winner` stays a root.
    pub(crate) fn link(&mut self, loser: Term, winner: Term) {
        self.parents.insert(loser, winner);
    }
}

/// The most general unifier of all the pairs, if they have one. The sides of each pair have one sort.
pub(crate) fn unify(terms: &mut Terms, pairs: &[(Term, Term)]) -> Result<Option<Substitution>> {
    let Some(mut classes) = merge(terms, pairs)? else { return Ok(None) };
    let merged: Vec<Term> = classes.parents.keys().copied().collect();
    let mut built = Built::default();
    let mut unifier = Substitution::default();
    for term in merged {
        let Some(image) = build(terms, &mut classes, &mut built, term)? else { return Ok(None) };
        unifier.insert(term, image);
    }
    Ok(Some(unifier))
}

/// The classes that the pairs force, unless two heads clash. A root is a variable only if its whole class is.
fn merge(terms: &Terms, pairs: &[(Term, Term)]) -> Result<Option<Classes>> {
    let (mut classes, mut pending) = (Classes::default(), pairs.to_vec());
    while let Some((s, t)) = pending.pop() {
        terms.budget.tick()?;
        let (s, t) = (classes.root(s), classes.root(t));
        if s == t {
            continue;
        }
        let (s, t) = if terms.is_variable(t) || terms.is_ground(s) { (t, s) } else { (s, t) };
        // If s is still ground then both are, and they differ.
        if !terms.is_variable(s) && (terms.is_ground(s) || !terms.same_head(s, t)) {
            return Ok(None);
        }
        classes.link(s, t);
        pending.extend(terms.args(s).iter().copied().zip(terms.args(t).iter().copied()));
    }
    Ok(Some(classes))
}

/// The term of each root so far, or `None` while its arguments are being built.
type Built = FxHashMap<Term, Option<Term>>;

/// The term that the class of `start` stands for, unless it would be infinite.
fn build(terms: &mut Terms, classes: &mut Classes, built: &mut Built, start: Term) -> Result<Option<Term>> {
    let (mut stack, mut done) = (vec![(classes.root(start), 0)], Vec::new());
    while let Some((root, next)) = stack.pop() {
        if next == 0 {
            if terms.is_ground(root) || terms.is_variable(root) {
                done.push(root);
                continue;
            }
            if let Some(&image) = built.get(&root) {
                let Some(image) = image else { return Ok(None) };
                done.push(image);
                continue;
            }
            built.insert(root, None);
        }
        if let Some(&arg) = terms.args(root).get(next) {
            stack.extend([(root, next + 1), (classes.root(arg), 0)]);
        } else {
            let image = terms.apply(terms.head(root), &done[done.len() - next..])?;
            done.truncate(done.len() - next);
            done.push(image);
            built.insert(root, Some(image));
        }
    }
    Ok(done.pop())
}
