//! The E-graph: ground terms in classes that are closed under congruence, with an undo log.
//!
//! Atoms are nodes too, and join the class of `True` or `False`. An equation's sides are unordered, so congruence
//! also carries `a ≠ b` over to every equation between the same two classes.
//!
//! A node's lists of parents never change on a merge, which walks the members of the losing class. So a node can be
//! added at any time. Only its entry in the table of signatures is undone, and made again after a backjump.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::distinct::{Groups, Member};
use crate::logic::{Op, Symbol, Term, Terms, index};
use crate::sat::Literal;

index!(
    /// A ground term of one [`Graph`]. Its arguments have smaller indices.
    Node
);

impl Node {
    pub(crate) const TRUE: Node = Node::new(0);
    pub(crate) const FALSE: Node = Node::new(1);

    pub(crate) fn truth(value: bool) -> Node {
        if value { Node::TRUE } else { Node::FALSE }
    }

    pub(crate) fn as_truth(self) -> Option<bool> {
        (self <= Node::FALSE).then_some(self == Node::TRUE)
    }
}

/// Why two nodes are equal.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// They are the sides of this true equation.
    Equation(Literal),
    /// They are the atom of this true literal, and its truth value.
    Atom(Literal),
    /// Their arguments are equal, position by position.
    Congruent,
    /// They are equations, and the left side of each equals the right side of the other.
    Crossed,
    /// They are an equation with equal sides, and `True`.
    EqualSides,
    /// They are an equation whose sides equal these members of one group, and `False`.
    ApartSides(Member, Member),
}

pub(super) type Edge = (Node, Node, Reason);

/// Two members of one group have become equal, or would by an edge from the first one's class to the second's.
pub(super) struct Clash {
    pub members: [Member; 2],
    pub edge: Option<Edge>,
}

/// Two classes have become one, which the winner names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Merge {
    pub loser: Node,
    pub winner: Node,
    /// The members of the losing class run from this one to the loser.
    pub(super) first: Node,
    /// The ends of its edge in the proof forest. The first was in the losing class.
    pub(super) edge: [Node; 2],
}

pub(super) enum Undo {
    Attach,
    Signature(Node, u32),
    Redundant(Node),
    Merge,
    Enrol(Member),
    Seat(Member, Node),
    Label(Node),
}

pub(super) struct Entry {
    term: Term,
    symbol: Symbol,
    arguments: SmallVec<[Node; 4]>,
    pub parents: SmallVec<[Node; 4]>,
    /// The members of a class form a cycle.
    pub next: Node,
    /// Of a root: the number of members.
    pub size: u32,
    /// Of a root: how often its members are arguments of attached nodes.
    pub uses: u32,
    /// The edge towards the root of the node's tree in the proof forest.
    pub link: Option<(Node, Reason)>,
    /// The symbol of its equations, if it is a side of one.
    pub equality: Option<Symbol>,
    pub is_equation: bool,
    /// Whether a congruent node stands for it in the table.
    pub is_redundant: bool,
}

#[derive(Default)]
pub(crate) struct Graph {
    pub(super) entries: Vec<Entry>,
    pub(super) roots: Vec<Node>,
    /// By term.
    nodes: Vec<Option<Node>>,
    /// Nodes with the hash of their signature. An entry stays when its signature goes stale, and is right again
    /// after the merge is undone.
    pub(super) table: HashTable<(Node, u32)>,
    /// The nodes below this index take part in the closure.
    pub(super) attached: usize,
    pub(super) groups: Groups,
    pub(super) pending: Vec<Edge>,
    /// Members of classes that a merge has put in a group, and whose equations have yet to learn of it.
    pub(super) newly_labelled: Vec<Node>,
    pub(super) log: Vec<Undo>,
    /// Those in force, oldest first.
    pub(super) merges: Vec<Merge>,
    /// The nodes that have joined the class of `True` or `False` since this was last emptied.
    pub(super) decided: Vec<Node>,
    pub(super) work: u64,
}

impl Graph {
    pub(super) fn new(terms: &Terms) -> Graph {
        let mut graph = Graph::default();
        graph.add(terms, Term::TRUE);
        graph.add(terms, Term::FALSE);
        graph
    }

    /// The node of a ground term. A new one is alone in its class until the next [`Graph::attach`].
    pub(in crate::search::ground) fn add(&mut self, terms: &Terms, term: Term) -> Node {
        let mut open: SmallVec<[(Term, usize); 16]> = SmallVec::new();
        if self.node(term).is_none() {
            open.push((term, 0));
        }
        while let Some((part, position)) = open.pop() {
            match terms.args(part).get(position) {
                Some(&argument) => {
                    open.push((part, position + 1));
                    if self.node(argument).is_none() {
                        open.push((argument, 0));
                    }
                }
                None => self.push(terms, part),
            }
        }
        self.node(term).expect("the term was added")
    }

    fn push(&mut self, terms: &Terms, term: Term) {
        let node = Node::new(self.len());
        let arguments: SmallVec<_> = terms.args(term).iter().filter_map(|&argument| self.node(argument)).collect();
        arguments.iter().for_each(|argument: &Node| self.entries[argument.index()].parents.push(node));
        let is_equation = terms.as_equation(term).is_some();
        for side in arguments.iter().filter(|_| is_equation) {
            self.entries[side.index()].equality = Some(terms.head(term));
        }
        self.work += 12 + 3 * arguments.len() as u64;
        self.entries.push(Entry {
            term,
            symbol: terms.head(term),
            arguments,
            parents: SmallVec::new(),
            next: node,
            size: 1,
            uses: 0,
            link: None,
            equality: None,
            is_equation,
            is_redundant: false,
        });
        self.roots.push(node);
        self.nodes.resize(self.nodes.len().max(term.index() + 1), None);
        self.nodes[term.index()] = Some(node);
        self.groups.add_node();
        match terms.head_op(term) {
            Op::True | Op::False => self.groups.add_truth_value(node),
            Op::Object(..) => self.groups.add_object(node),
            _ => {}
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether every node takes part in the closure.
    pub(crate) fn is_attached(&self) -> bool {
        self.attached == self.len()
    }

    pub(crate) fn merges(&self) -> &[Merge] {
        &self.merges
    }

    /// The members that the losing class had. Later merges join cycles only at roots, so these stay side by side.
    pub(crate) fn merged_members(&self, merge: Merge) -> impl Iterator<Item = Node> {
        let next = move |&member: &Node| (member != merge.loser).then(|| self.entries[member.index()].next);
        std::iter::successors(Some(merge.first), next)
    }

    /// The nodes that have this one as an argument, once for each position.
    #[inline]
    pub(crate) fn parents(&self, node: Node) -> &[Node] {
        &self.entries[node.index()].parents
    }

    /// The number of members of a root's class.
    #[inline]
    pub(crate) fn class_size(&self, root: Node) -> usize {
        self.entries[root.index()].size as usize
    }

    /// The number of parents of all the members of a root's class.
    #[inline]
    pub(crate) fn class_uses(&self, root: Node) -> usize {
        self.entries[root.index()].uses as usize
    }

    #[inline]
    pub(crate) fn node(&self, term: Term) -> Option<Node> {
        self.nodes.get(term.index()).copied().flatten()
    }

    #[inline]
    pub(crate) fn term(&self, node: Node) -> Term {
        self.entries[node.index()].term
    }

    #[inline]
    pub(crate) fn symbol(&self, node: Node) -> Symbol {
        self.entries[node.index()].symbol
    }

    #[inline]
    pub(crate) fn args(&self, node: Node) -> &[Node] {
        &self.entries[node.index()].arguments
    }

    #[inline]
    pub(crate) fn is_equation(&self, node: Node) -> bool {
        self.entries[node.index()].is_equation
    }

    /// The member that names a node's class. `True` and `False` name theirs.
    #[inline]
    pub(crate) fn root(&self, node: Node) -> Node {
        self.roots[node.index()]
    }

    /// The one node that stands for all those that are congruent to this one.
    pub(crate) fn canonical(&self, node: Node) -> Node {
        if !self.entries[node.index()].is_redundant {
            return node;
        }
        self.lookup(self.symbol(node), &self.signature(node)).unwrap_or(node)
    }

    /// A node that applies the symbol to members of these classes. The sides of an equation come in rising order.
    #[inline]
    pub(crate) fn lookup(&self, symbol: Symbol, roots: &[Node]) -> Option<Node> {
        self.find(hash(symbol, roots), symbol, roots)
    }

    #[inline]
    pub(super) fn find(&self, hash: u32, symbol: Symbol, roots: &[Node]) -> Option<Node> {
        let fits = |&(node, its_hash): &(Node, u32)| its_hash == hash && self.has_signature(node, symbol, roots);
        self.table.find(spread(hash), fits).map(|entry| entry.0)
    }

    #[inline]
    fn has_signature(&self, node: Node, symbol: Symbol, roots: &[Node]) -> bool {
        let entry = &self.entries[node.index()];
        let its_roots = entry.arguments.iter().map(|&argument| self.root(argument));
        entry.symbol == symbol
            && !entry.is_redundant
            && (its_roots.clone().eq(roots.iter().copied())
                || entry.is_equation && its_roots.rev().eq(roots.iter().copied()))
    }

    /// The classes of a node's arguments.
    #[inline]
    pub(super) fn signature(&self, node: Node) -> SmallVec<[Node; 8]> {
        let mut roots: SmallVec<[Node; 8]> = self.args(node).iter().map(|&argument| self.root(argument)).collect();
        if self.is_equation(node) && roots[0] > roots[1] {
            roots.swap(0, 1);
        }
        roots
    }

    /// The members of a class, starting with the given one.
    pub(crate) fn class(&self, first: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(first), move |&member| self.next_member(member, first))
    }

    #[inline]
    pub(super) fn next_member(&self, member: Node, first: Node) -> Option<Node> {
        Some(self.entries[member.index()].next).filter(|&next| next != first)
    }
}

#[inline]
pub(super) fn hash(symbol: Symbol, roots: &[Node]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write_usize(symbol.index());
    roots.iter().for_each(|root| hasher.write_usize(root.index()));
    hasher.finish() as u32
}

/// The table reads both the lowest and the highest bits of a hash.
#[inline]
pub(super) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
