//! Explanations: the true literals from which an equality of the E-graph follows.
//!
//! Two equal nodes are joined by one path in the proof forest, and later merges do not change it. Its edges are
//! literals, or rest on earlier equalities, which are explained in turn. Where a true equation spans two edges it
//! stands for both, so that learned clauses speak of the atoms that `transitivity` makes.

use rustc_hash::FxHashSet;

use super::checkpoints::{Checkpoints, SHORT_PATH};
use super::graph::{Clash, Edge, Graph, Node, Reason};
use super::roles::Roles;
use super::transitivity::Transitivity;
use crate::sat::Literal;

/// What an explanation may rest on.
#[derive(Clone, Copy)]
pub(super) struct Evidence<'a> {
    pub graph: &'a Graph,
    pub roles: &'a Roles,
    /// The part of the trail that came before what is explained.
    pub earlier: &'a [Literal],
    /// By variable: where it last stood on the trail.
    pub positions: &'a [u32],
    /// A clash may also rest on the literal that led to it.
    pub is_clash: bool,
}

impl Evidence<'_> {
    pub(super) fn true_equation(&self, left: Node, right: Node) -> Option<Literal> {
        Some(self.roles.equation(left, right)?.literal(true)).filter(|&literal| self.is_earlier(literal))
    }

    pub(super) fn is_earlier(&self, literal: Literal) -> bool {
        self.positions.get(literal.var().index()).is_some_and(|&at| self.earlier.get(at as usize) == Some(&literal))
    }
}

#[derive(Default)]
pub(super) struct Explainer {
    pub transitivity: Transitivity,
    pub checkpoints: Checkpoints,
    pub work: u64,
    /// The complements of the literals found so far.
    clause: Vec<Literal>,
    /// Pairs of equal nodes that are yet to be explained.
    open: Vec<(Node, Node)>,
    path: Vec<Edge>,
    /// By node: the last search for a common ancestor that passed it.
    passed: Vec<u64>,
    /// By node: the last explanation that expanded its link.
    expanded: Vec<u64>,
    /// The congruences that this explanation has expanded, and that stand for several links.
    spans: FxHashSet<(Node, Node)>,
    searches: u64,
    explanations: u64,
}

impl Explainer {
    /// The complements of literals that make two nodes equal.
    pub(super) fn equality(&mut self, evidence: Evidence, left: Node, right: Node) -> &[Literal] {
        self.clause.clear();
        self.open.push((left, right));
        self.finish(evidence)
    }

    /// A false clause that holds in every interpretation.
    pub(super) fn clash(&mut self, evidence: Evidence, clash: &Clash) -> &[Literal] {
        let groups = &evidence.graph.groups;
        let [first, second] = clash.members.map(|member| groups.node(member));
        self.clause.clear();
        self.clause.extend(groups.condition(clash.members[0]).map(|literal| !literal));
        match clash.edge {
            Some(edge) => {
                self.open.extend([(first, edge.0), (edge.1, second)]);
                self.expand(evidence.graph, edge);
            }
            None => self.open.push((first, second)),
        }
        self.finish(evidence)
    }

    fn finish(&mut self, evidence: Evidence) -> &[Literal] {
        let graph = evidence.graph;
        self.explanations += 1;
        self.spans.clear();
        self.passed.resize(graph.len(), 0);
        self.expanded.resize(graph.len(), 0);
        while let Some((left, right)) = self.open.pop() {
            if left != right {
                self.trace(evidence, left, right);
                self.transitivity.observe(&self.path);
                self.expand_path(graph);
            }
        }
        self.clause.sort_unstable();
        self.clause.dedup();
        &self.clause
    }

    /// Finds the path between two nodes.
    fn trace(&mut self, evidence: Evidence, left: Node, right: Node) {
        let near = self.common_ancestor(evidence.graph, left, right, SHORT_PATH);
        if near.is_none()
            && let Some(path) = self.checkpoints.path(evidence, left, right)
        {
            self.work += 4 * SHORT_PATH as u64;
            self.path = path;
            return;
        }
        let ancestor = near.or_else(|| self.common_ancestor(evidence.graph, left, right, usize::MAX));
        let climb = |start: Node| {
            let edge = move |node: Node| {
                let link = evidence.graph.entries[node.index()].link.filter(|_| Some(node) != ancestor);
                link.map(|(parent, reason)| (node, parent, reason))
            };
            std::iter::successors(edge(start), move |&(_, parent, _)| edge(parent))
        };
        self.path.clear();
        self.path.extend(climb(left));
        let turn = self.path.len();
        self.path.extend(climb(right).map(|(node, parent, reason)| (parent, node, reason)));
        self.path[turn..].reverse();
        self.work += 4 + 6 * self.path.len() as u64;
        self.shorten(evidence);
    }

    /// Climbs from both nodes by turns, so that the work is linear in the path and not in the tree's depth. Gives up
    /// after so many steps.
    fn common_ancestor(&mut self, graph: &Graph, left: Node, right: Node, steps: usize) -> Option<Node> {
        self.searches += 1;
        let (mut climber, mut other) = (left, Some(right));
        for _ in 0..steps {
            if std::mem::replace(&mut self.passed[climber.index()], self.searches) == self.searches {
                return Some(climber);
            }
            let parent = graph.entries[climber.index()].link.map(|(parent, _)| parent);
            (climber, other) = match other {
                Some(other) => (other, parent),
                None => (parent.expect("equal nodes are in one tree"), None),
            };
        }
        None
    }

    fn shorten(&mut self, evidence: Evidence) {
        let mut kept = 0;
        for position in 0..self.path.len() {
            let mut edge = self.path[position];
            while kept > 0
                && let Some(literal) = evidence.true_equation(self.path[kept - 1].0, edge.1)
            {
                kept -= 1;
                edge = (self.path[kept].0, edge.1, Reason::Equation(literal));
            }
            // Two congruences in a row are one, whose arguments need no detour through those of the middle term.
            // Those arguments were equal before the later of the two links was made, so no explanation rests on itself.
            if let (Reason::Congruent, Some(&(start, _, Reason::Congruent))) = (edge.2, self.path[..kept].last()) {
                kept -= 1;
                edge.0 = start;
            }
            self.path[kept] = edge;
            kept += 1;
        }
        self.path.truncate(kept);
    }

    fn expand_path(&mut self, graph: &Graph) {
        for position in 0..self.path.len() {
            let edge @ (from, to, reason) = self.path[position];
            let links = |node: Node, to: Node| graph.entries[node.index()].link.is_some_and(|(parent, _)| parent == to);
            let mut stamp = |node: Node| std::mem::replace(&mut self.expanded[node.index()], self.explanations);
            // An edge that was expanded before has its literals in the clause already. A link is known by its lower end,
            // and an edge that `shorten` made of several links by both ends.
            let is_new = match reason {
                Reason::Equation(_) => true,
                _ if links(from, to) => stamp(from) != self.explanations,
                _ if links(to, from) => stamp(to) != self.explanations,
                _ => self.spans.insert((from.min(to), from.max(to))),
            };
            if is_new {
                self.expand(graph, edge);
            }
        }
    }

    fn expand(&mut self, graph: &Graph, (from, to, reason): Edge) {
        let (left, right) = (graph.args(from).iter().copied(), graph.args(to).iter().copied());
        // The truth values are the first two nodes, so the other end of an edge to one is the greater.
        let sides = graph.args(from.max(to));
        match reason {
            Reason::Equation(literal) | Reason::Atom(literal) => self.clause.push(!literal),
            Reason::Congruent => self.open.extend(left.zip(right)),
            Reason::Crossed => self.open.extend(left.zip(right.rev())),
            Reason::EqualSides => self.open.push((sides[0], sides[1])),
            Reason::ApartSides(first, second) => {
                self.clause.extend(graph.groups.condition(first).map(|literal| !literal));
                self.open.extend([(sides[0], graph.groups.node(first)), (sides[1], graph.groups.node(second))]);
            }
        }
    }
}
