//! A discrimination tree: a trie over the symbols of terms, read from left to right.
//!
//! Variables are keyed by first occurrence, so the search for generalisations also sees repeated variables. Only
//! a prefix of each term is stored, which bounds the recursion. So every search is a filter: it may give too much,
//! and the caller confirms each entry by matching or unifying.
//!
//! Most of a trie is paths that do not branch. Each of those is one node here, which lists its keys.

mod search;

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;

use super::{Term, Terms};

/// How many symbols of a term are stored.
const PREFIX: usize = 48;

/// A variable by its rank, or else a symbol with its arity. Variables are the least keys.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u32);

impl Key {
    /// A prefix ends before the arguments of a symbol with more than `PREFIX` of them do, so all greater arities are alike.
    const ARITY_BITS: u32 = 6;
    const MOST_ARGUMENTS: u32 = (1 << Key::ARITY_BITS) - 1;
    /// Symbols beyond this code share it, which only makes the filter coarser.
    const LAST_CODE: usize = (1 << (32 - Key::ARITY_BITS)) - 2;
    /// A variable of a query. No stored key equals it.
    const WILD: Key = Key(u32::MAX);

    fn variable(rank: usize) -> Key {
        Key((rank as u32) << Key::ARITY_BITS)
    }

    #[inline]
    fn of(terms: &Terms, term: Term) -> Key {
        let code = (PREFIX + terms.head(term).index()).min(Key::LAST_CODE) as u32;
        let key = Key(code << Key::ARITY_BITS | terms.arity(term).min(Key::MOST_ARGUMENTS as usize) as u32);
        if terms.is_variable(term) { Key::WILD } else { key }
    }

    #[inline]
    fn rank(self) -> Option<usize> {
        Some((self.0 >> Key::ARITY_BITS) as usize).filter(|&code| code < PREFIX)
    }

    #[inline]
    fn arity(self) -> u32 {
        self.0 & Key::MOST_ARGUMENTS
    }
}

#[derive(Clone, Copy)]
struct Edge {
    key: Key,
    child: u32,
    /// No term stored below has fewer symbols, or more. Substitution never shrinks a term, so these prune matching.
    smallest: u16,
    largest: u16,
}

#[derive(Clone)]
struct Node<E> {
    /// The keys that follow that of the edge to this node.
    stem: SmallVec<[Key; 6]>,
    /// Rising by key. Below the root, a node has either several edges or else entries.
    edges: SmallVec<[Edge; 2]>,
    entries: SmallVec<[E; 1]>,
}

impl<E> Default for Node<E> {
    fn default() -> Node<E> {
        Node { stem: SmallVec::new(), edges: SmallVec::new(), entries: SmallVec::new() }
    }
}

impl<E> Node<E> {
    #[inline]
    fn find(&self, key: Key) -> Result<usize, usize> {
        self.edges.binary_search_by_key(&key, |edge| edge.key)
    }
}

#[derive(Clone)]
pub(crate) struct Tree<E> {
    /// The root is the first.
    nodes: Vec<Node<E>>,
    unused: Vec<u32>,
    work: Cell<u64>,
    /// For one search at a time, so a visitor may not search the same tree.
    scratch: RefCell<search::Scratch>,
}

impl<E> Default for Tree<E> {
    fn default() -> Self {
        Tree { nodes: vec![Node::default()], unused: Vec::new(), work: Cell::new(0), scratch: RefCell::default() }
    }
}

/// The keys of a term's stored prefix. They say where the term ends, so no path is the beginning of another.
fn path(terms: &Terms, term: Term) -> SmallVec<[Key; PREFIX]> {
    let (mut path, mut variables) = (SmallVec::new(), SmallVec::<[Term; 16]>::new());
    let mut pending: SmallVec<[Term; 24]> = SmallVec::new();
    pending.push(term);
    while let Some(part) = pending.pop().filter(|_| path.len() < PREFIX) {
        if terms.is_variable(part) {
            let known = variables.iter().position(|&seen| seen == part);
            path.push(Key::variable(known.unwrap_or(variables.len())));
            if known.is_none() {
                variables.push(part);
            }
        } else {
            path.push(Key::of(terms, part));
            terms.args(part).iter().take(PREFIX).rev().for_each(|&argument| pending.push(argument));
        }
    }
    path
}

fn capped_size(terms: &Terms, term: Term) -> u16 {
    terms.size(term).try_into().unwrap_or(u16::MAX)
}

/// Whether an entry goes into an index or comes out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Insert,
    Remove,
}

impl<E: Copy + PartialEq> Tree<E> {
    /// Whether the whole term is stored. The search for generalisations gives such a term only if it matches.
    pub(crate) fn holds_in_full(terms: &Terms, term: Term) -> bool {
        terms.size(term) as usize <= PREFIX
    }

    pub(crate) fn update(&mut self, terms: &Terms, term: Term, entry: E, change: Change) {
        let path = path(terms, term);
        *self.work.get_mut() += 12 + path.len() as u64;
        match change {
            Change::Insert => self.insert(&path, capped_size(terms, term), entry),
            Change::Remove => _ = self.remove(&path, entry),
        }
    }

    fn insert(&mut self, mut path: &[Key], size: u16, entry: E) {
        let mut at = 0;
        while let [key, ref rest @ ..] = *path {
            let position = self.nodes[at].find(key).unwrap_or_else(|gap| {
                let child = self.allocate(Node { stem: SmallVec::from_slice(rest), ..Node::default() });
                self.nodes[at].edges.insert(gap, Edge { key, child, smallest: size, largest: size });
                gap
            });
            let edge = &mut self.nodes[at].edges[position];
            let before = *edge;
            (edge.smallest, edge.largest) = (edge.smallest.min(size), edge.largest.max(size));
            at = before.child as usize;
            let shared = self.nodes[at].stem.iter().zip(rest).take_while(|(own, new)| own == new).count();
            if shared < self.nodes[at].stem.len() {
                self.cut_stem(before, shared);
            }
            path = &rest[shared..];
        }
        debug_assert!(self.nodes[at].edges.is_empty(), "no path is the beginning of another");
        self.nodes[at].entries.push(entry);
    }

    /// Leaves the edge's node so many keys of its stem. All that follows them moves to a new node below it.
    fn cut_stem(&mut self, edge: Edge, kept: usize) {
        let mut lower = std::mem::take(&mut self.nodes[edge.child as usize]);
        let (stem, key) = (SmallVec::from_slice(&lower.stem[..kept]), lower.stem[kept]);
        lower.stem = SmallVec::from_slice(&lower.stem[kept + 1..]);
        let child = self.allocate(lower);
        let upper = &mut self.nodes[edge.child as usize];
        upper.stem = stem;
        upper.edges.push(Edge { key, child, ..edge });
    }

    /// Gives nothing if the entry is not there.
    fn remove(&mut self, mut path: &[Key], entry: E) -> Option<()> {
        let (mut parent, mut position, mut at) = (0, 0, 0);
        while let [key, ref rest @ ..] = *path {
            (parent, position) = (at, self.nodes[at].find(key).ok()?);
            at = self.nodes[parent].edges[position].child as usize;
            path = rest.strip_prefix(&self.nodes[at].stem[..])?;
        }
        let entries = &mut self.nodes[at].entries;
        let found = entries.iter().rposition(|&other| other == entry)?;
        *self.work.get_mut() += (entries.len() - found) as u64 / 8;
        entries.swap_remove(found);
        if entries.is_empty() {
            let leaf = self.nodes[parent].edges.remove(position).child;
            self.release(leaf);
            if parent > 0
                && let [only] = self.nodes[parent].edges[..]
            {
                // The path no longer branches here.
                let (lower, upper) = (self.release(only.child), &mut self.nodes[parent]);
                upper.stem.push(only.key);
                upper.stem.extend_from_slice(&lower.stem);
                (upper.edges, upper.entries) = (lower.edges, lower.entries);
            }
        }
        Some(())
    }

    fn allocate(&mut self, node: Node<E>) -> u32 {
        let Some(place) = self.unused.pop() else {
            self.nodes.push(node);
            return self.nodes.len() as u32 - 1;
        };
        self.nodes[place as usize] = node;
        place
    }

    fn release(&mut self, place: u32) -> Node<E> {
        self.unused.push(place);
        std::mem::take(&mut self.nodes[place as usize])
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.nodes[0].edges.is_empty()
    }

    /// The work done since the last call.
    pub(crate) fn take_work(&self) -> u64 {
        self.work.take()
    }

    /// The first result that `visit` gives for an entry whose term may match `query`.
    pub(crate) fn generalisations<R>(
        &self,
        terms: &Terms,
        query: Term,
        mut visit: impl FnMut(E) -> Option<R>,
    ) -> Option<R> {
        self.matches(terms, query, |entry, _| visit(entry))
    }

    /// The same, with the values of the stored prefix's variables, in the order of their first occurrences.
    pub(crate) fn matches<R>(
        &self,
        terms: &Terms,
        query: Term,
        visit: impl FnMut(E, &[Term]) -> Option<R>,
    ) -> Option<R> {
        self.search::<R, true, false>(terms, query, visit)
    }

    /// Visits the entries whose terms `query` may match.
    pub(crate) fn instances(&self, terms: &Terms, query: Term, mut visit: impl FnMut(E)) {
        self.search::<(), false, true>(terms, query, |entry, _| {
            visit(entry);
            None
        });
    }

    /// Visits the entries whose terms may unify with `query`.
    pub(crate) fn unifiable(&self, terms: &Terms, query: Term, mut visit: impl FnMut(E)) {
        self.find_unifiable::<()>(terms, query, |entry| {
            visit(entry);
            None
        });
    }

    /// The same, until `visit` gives a result.
    pub(crate) fn find_unifiable<R>(
        &self,
        terms: &Terms,
        query: Term,
        mut visit: impl FnMut(E) -> Option<R>,
    ) -> Option<R> {
        self.search::<R, true, true>(terms, query, |entry, _| visit(entry))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_search_finds_its_own_kind() {
        let mut terms = Terms::default();
        let stored = terms.parse_clauses("p(X,X). p(X,Y). p(f(a),b). p(f(X),f(a)). p(a,a). q(X,Y)");
        let mut tree = Tree::default();
        for (number, clause) in stored.iter().enumerate() {
            tree.update(&terms, clause[0].atom(), number, Change::Insert);
        }
        tree.update(&terms, stored[4][0].atom(), 4, Change::Remove);
        let query = terms.parse_clause("p(f(Z),b)")[0].atom();
        let mut found = [Vec::new(), Vec::new(), Vec::new()];
        tree.generalisations(&terms, query, |number| {
            found[0].push(number);
            None::<()>
        });
        tree.instances(&terms, query, |number| found[1].push(number));
        tree.unifiable(&terms, query, |number| found[2].push(number));
        assert_eq!(found, [vec![1], vec![2], vec![0, 1, 2]]);
    }
}
