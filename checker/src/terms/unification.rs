//! Most general unifiers, by Huet's method: merge the classes of terms that must be equal, then build one term for
//! each class. A class that is needed to build itself fails the occurs check. Shared subterms are met once.

use super::image;
use crate::prelude::*;

/// A union-find structure over terms. Each starts in a class of its own.
#[derive(Default)]
pub(crate) struct Classes {
    /// Two different roots are joined by making one the parent of the other.
    pub(crate) parents: FxHashMap<Term, Term>,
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
}

/// The most general unifier of all the pairs, if they have one. The sides of each pair have one sort.
pub(crate) fn unify(terms: &mut Terms, pairs: &[(Term, Term)]) -> Result<Option<Substitution>> {
    let Some(mut classes) = merge(terms, pairs)? else { return Ok(None) };
    // A term's image is that of its root, and a root's is built from those of its arguments. A term is opened to
    // build what it needs. If it comes up again before that is done, it needs itself.
    let (mut unifier, mut open) = (Substitution::default(), FxHashSet::default());
    let mut stack: Vec<Term> = classes.parents.keys().copied().collect();
    while let Some(&term) = stack.last() {
        let root = classes.root(term);
        let is_built = |term: &Term| terms.is_ground(*term) || unifier.contains_key(term);
        let needed = if root == term { terms.args(term) } else { &[root] };
        if is_built(&term) {
            stack.pop();
        } else if needed.iter().all(is_built) {
            let image = if root == term { terms.on_images(term, &unifier)? } else { image(&unifier, root) };
            unifier.insert(term, image);
        } else if open.insert(term) {
            stack.extend(needed);
        } else {
            return Ok(None);
        }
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
        classes.parents.insert(s, t);
        pending.extend(terms.args(s).iter().copied().zip(terms.args(t).iter().copied()));
    }
    Ok(Some(classes))
}
