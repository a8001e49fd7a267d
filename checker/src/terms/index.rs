//! A fingerprint index, which finds the few stored literals that might match or unify with a given one.
//!
//! A fingerprint lists features of a literal at fixed places. A substitution can settle an `Open` feature, and never
//! changes another. So literals whose settled features differ have no common instance, and only those are passed over.
//! A term is filed as if it were a positive literal.
//!
//! Ground literals are found by hashing, and never through one with variables. That keeps a large ground part linear.

use crate::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Feature {
    Open,
    SignAndSort(bool, Sort),
    Head(Head),
    Ground(Term),
}

/// The heads of this many arguments are features, and the first few are looked into along these paths.
const WIDE: usize = 32;
const DEEP: usize = 4;
const PATHS: [&[usize]; 3] = [&[0], &[1], &[0, 0]];
const BYTES_PER_ENTRY: usize = 64;
const BYTES_PER_NODE: usize = 256;

pub(super) fn fingerprint(terms: &Terms, literal: Literal) -> Vec<Feature> {
    // A path that leaves the term stops at its last symbol.
    let head_at = |arg: Term, path: &[usize]| {
        let end = path.iter().fold(arg, |term, &step| *terms.args(term).get(step).unwrap_or(&term));
        if terms.is_variable(end) { Feature::Open } else { Feature::Head(terms.head(end)) }
    };
    let (atom, mut features) = (literal.atom(), Vec::with_capacity(24));
    features.extend([Feature::SignAndSort(literal.is_positive(), terms.sort(atom)), head_at(atom, &[])]);
    features.extend(terms.args(atom).iter().take(WIDE).map(|&arg| head_at(arg, &[])));
    for &arg in terms.args(atom).iter().take(DEEP) {
        features.extend(PATHS.map(|path| head_at(arg, path)));
        features.push(if terms.is_ground(arg) { Feature::Ground(arg) } else { Feature::Open });
    }
    while features.pop_if(|feature| *feature == Feature::Open).is_some() {}
    features
}

/// Numbers, each filed under a literal.
#[derive(Default)]
pub(crate) struct Index {
    ground: FxHashMap<Literal, Vec<usize>>,
    root: Node,
}

/// A trie of fingerprints. Those are short, so it is never deep.
#[derive(Default)]
struct Node {
    numbers: Vec<usize>,
    children: FxHashMap<Feature, Node>,
}

impl Index {
    pub(crate) fn insert(&mut self, terms: &Terms, literal: Literal, number: usize) -> Result {
        let (mut node, mut bytes) = (&mut self.root, BYTES_PER_ENTRY);
        if terms.is_ground(literal.atom()) {
            self.ground.entry(literal).or_default().push(number);
        } else {
            for feature in fingerprint(terms, literal) {
                bytes += if node.children.contains_key(&feature) { 0 } else { BYTES_PER_NODE };
                node = node.children.entry(feature).or_default();
            }
            node.numbers.push(number);
        }
        terms.budget.reserve(bytes)
    }

    /// The numbers of all stored literals that have this one as an instance, and of some more of its sort.
    pub(crate) fn generalisations(&self, terms: &Terms, literal: Literal) -> Result<Vec<usize>> {
        self.candidates(terms, literal, false)
    }

    /// If it `may_bind` the variables of the literal, it also finds all that have variables and unify with it.
    fn candidates(&self, terms: &Terms, literal: Literal, may_bind: bool) -> Result<Vec<usize>> {
        let mut found = self.ground.get(&literal).cloned().unwrap_or_default();
        let (features, mut stack) = (fingerprint(terms, literal), vec![(&self.root, 0)]);
        while let Some((node, depth)) = stack.pop() {
            terms.budget.tick()?;
            found.extend(&node.numbers);
            let child = |feature| node.children.get(&feature).map(|child| (child, depth + 1));
            match *features.get(depth).unwrap_or(&Feature::Open) {
                Feature::Open if may_bind => stack.extend(node.children.values().map(|child| (child, depth + 1))),
                Feature::Open => stack.extend(child(Feature::Open)),
                settled => stack.extend(child(settled).into_iter().chain(child(Feature::Open))),
            }
        }
        Ok(found)
    }
}

/// Things, each under a term.
pub(crate) type Filed<T> = [(Term, T)];
/// Is given two things whose terms unify, and their most general unifier. No term that it makes is kept.
type Visit<'a, T> = &'a mut dyn FnMut(&mut Terms, &T, &T, &mut Substitution) -> Result;

/// Visits each pair of a left and a right thing whose terms unify, once.
pub(crate) fn for_unifiable<T>(terms: &mut Terms, lefts: &Filed<T>, rights: &Filed<T>, visit: Visit<T>) -> Result {
    let mut try_pair = |terms: &mut Terms, (s, left): &(Term, T), (t, right): &(Term, T)| {
        terms.scratch(|terms| unify(terms, &[(*s, *t)])?.map_or(Ok(()), |mut mgu| visit(terms, left, right, &mut mgu)))
    };
    let (mut all_rights, mut open_lefts) = (Index::default(), Index::default());
    for (number, right) in rights.iter().enumerate() {
        all_rights.insert(terms, Literal::new(right.0, true), number)?;
    }
    for (number, left) in lefts.iter().enumerate() {
        for right in all_rights.candidates(terms, Literal::new(left.0, true), true)? {
            try_pair(terms, left, &rights[right])?;
        }
        if !terms.is_ground(left.0) {
            open_lefts.insert(terms, Literal::new(left.0, true), number)?;
        }
    }
    // That leaves a ground right term with a left one that has variables, of which it must then be an instance.
    for right in Vec::from_iter(rights.iter().filter(|right| terms.is_ground(right.0))) {
        for left in open_lefts.generalisations(terms, Literal::new(right.0, true))? {
            try_pair(terms, &lefts[left], right)?;
        }
    }
    Ok(())
}
