//! One search in a [`Tree`], for generalisations, instances or unifiable terms.

use std::ops::ControlFlow::{self, Break, Continue};

use super::{Edge, Key, Node, PREFIX, Tree, capped_size};
use crate::logic::{Term, Terms};

/// A subterm of the query. Its arguments get spots of their own when a search first looks inside it. So a place in the
/// query is one number, and going back in the tree has nothing to undo.
#[derive(Clone, Copy)]
struct Spot {
    term: Term,
    key: Key,
    /// The spot that is read once this whole subterm has been.
    after: u32,
    /// The spot that is read once its symbol has been.
    inside: u32,
}

/// The spot after the query. A stored path ends when the query does, so it is never compared with a key.
const END: u32 = 0;
const WHOLE_QUERY: u32 = 1;
const NOT_YET_OPENED: u32 = u32::MAX;

impl Spot {
    #[inline]
    fn new(terms: &Terms, term: Term, after: u32) -> Spot {
        let inside = if terms.arity(term) == 0 { after } else { NOT_YET_OPENED };
        Spot { term, key: Key::of(terms, term), after, inside }
    }
}

#[derive(Clone)]
pub(super) struct Scratch {
    spots: Vec<Spot>,
    /// By rank: the values of the stored variables, when only those are bound.
    values: [Term; PREFIX],
}

impl Default for Scratch {
    fn default() -> Scratch {
        Scratch { spots: Vec::new(), values: [Term::TRUE; PREFIX] }
    }
}

/// How far the query and a stored path have been read together.
#[derive(Clone, Copy)]
struct Cursor {
    spot: u32,
    /// How many stored subterms are still to be passed over, because a variable of the query stands for them.
    skip: u32,
    /// How many stored variables have a value.
    bound: u32,
}

/// `STORED` and `QUERY` say whose variables may be bound.
struct TreeSearch<'a, E, F, const STORED: bool, const QUERY: bool> {
    nodes: &'a [Node<E>],
    terms: &'a Terms,
    /// That of the query.
    size: u16,
    spots: &'a mut Vec<Spot>,
    values: &'a mut [Term; PREFIX],
    visit: F,
    work: u64,
}

impl<E: Copy + PartialEq> Tree<E> {
    #[inline]
    pub(super) fn search<R, const STORED: bool, const QUERY: bool>(
        &self,
        terms: &Terms,
        query: Term,
        visit: impl FnMut(E, &[Term]) -> Option<R>,
    ) -> Option<R> {
        if self.is_empty() {
            return None;
        }
        let Scratch { spots, values } = &mut *self.scratch.borrow_mut();
        spots.clear();
        spots.extend_from_slice(&[Spot::new(terms, query, END); 2]);
        let (nodes, size) = (&self.nodes[..], capped_size(terms, query));
        let mut search = TreeSearch::<_, _, STORED, QUERY> { nodes, terms, size, spots, values, visit, work: 2 };
        let found = search.descend(0, Cursor { spot: WHOLE_QUERY, skip: 0, bound: 0 });
        self.work.set(self.work.get() + search.work);
        found.break_value()
    }
}

impl<E: Copy, R, F: FnMut(E, &[Term]) -> Option<R>, const STORED: bool, const QUERY: bool>
    TreeSearch<'_, E, F, STORED, QUERY>
{
    /// Goes on from a node, whose edge has been read.
    fn descend(&mut self, mut at: u32, mut cursor: Cursor) -> ControlFlow<R> {
        loop {
            let node = &self.nodes[at as usize];
            self.work += 2;
            for &key in &node.stem {
                let Some(next) = self.read(key, cursor) else { return Continue(()) };
                cursor = next;
            }
            let edges = &node.edges[..];
            if edges.is_empty() {
                self.work += node.entries.len() as u64 / 4;
                let values = &self.values[..cursor.bound as usize];
                return node.entries.iter().find_map(|&entry| (self.visit)(entry, values)).map_or(Continue(()), Break);
            }
            let key = self.spots[cursor.spot as usize].key;
            let takes_all = QUERY && (cursor.skip > 0 || key == Key::WILD);
            for edge in edges.iter().take_while(|edge| takes_all || STORED && edge.key.rank().is_some()) {
                if let Some(next) = self.cross(edge, cursor) {
                    self.descend(edge.child, next)?;
                }
            }
            // Of the edges that are left, only that of the query's own symbol can fit.
            let own = if takes_all { None } else { find(edges, key) };
            let Some((edge, next)) = own.and_then(|edge| Some((edge, self.cross(edge, cursor)?))) else {
                return Continue(());
            };
            (at, cursor) = (edge.child, next);
        }
    }

    #[inline(always)]
    fn cross(&mut self, edge: &Edge, cursor: Cursor) -> Option<Cursor> {
        if !QUERY && edge.smallest > self.size || !STORED && edge.largest < self.size {
            return None;
        }
        self.read(edge.key, cursor)
    }

    /// Reads one stored key, if it fits the query.
    #[inline(always)]
    fn read(&mut self, key: Key, cursor: Cursor) -> Option<Cursor> {
        if QUERY && cursor.skip > 0 {
            return Some(Cursor { skip: cursor.skip - 1 + key.arity(), ..cursor });
        }
        let spot = self.spots[cursor.spot as usize];
        if QUERY && spot.key == Key::WILD {
            return Some(Cursor { spot: spot.after, skip: key.arity(), ..cursor });
        }
        let passed = Cursor { spot: spot.after, ..cursor };
        match key.rank() {
            Some(_) if !STORED => None,
            Some(_) if QUERY => Some(passed),
            // Ranks count first occurrences, so the next unbound one is the only new variable that can come.
            Some(rank) if rank == cursor.bound as usize => {
                self.values[rank] = spot.term;
                Some(Cursor { bound: cursor.bound + 1, ..passed })
            }
            Some(rank) => (self.values[rank] == spot.term).then_some(passed),
            None if key != spot.key => None,
            None if spot.inside == NOT_YET_OPENED => Some(Cursor { spot: self.open(cursor.spot), ..cursor }),
            None => Some(Cursor { spot: spot.inside, ..cursor }),
        }
    }

    /// Gives the arguments of a spot their own spots, and returns the first.
    #[inline]
    fn open(&mut self, at: u32) -> u32 {
        let Spot { term, mut after, .. } = self.spots[at as usize];
        let arguments = self.terms.args(term);
        for &argument in arguments[..arguments.len().min(PREFIX)].iter().rev() {
            self.spots.push(Spot::new(self.terms, argument, after));
            after = self.spots.len() as u32 - 1;
        }
        self.spots[at as usize].inside = after;
        after
    }
}

/// Up to this many edges, scanning them is quicker than halving.
const FEW_EDGES: usize = 8;

#[inline(always)]
fn find(edges: &[Edge], key: Key) -> Option<&Edge> {
    if edges.len() <= FEW_EDGES {
        return edges.iter().rev().find(|edge| edge.key == key);
    }
    edges.binary_search_by_key(&key, |edge| edge.key).ok().map(|position| &edges[position])
}
