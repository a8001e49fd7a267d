//! Short explanations in a class that grows as a chain, before any decision.
//!
//! If each link of a chain leads to a literal, the path from the start explains each in time that grows with the chain,
//! and all of them in quadratic time. So every few links a *checkpoint* gets a new atom, which says that it equals the
//! class's root. Congruence implies that atom, and later explanations can rest on it in place of the path behind it.

use super::explain::Evidence;
use super::graph::{Edge, Graph, Node, Reason};

/// The links from one checkpoint to the next, and before the first.
const STRIDE: u32 = 8;
const SHORT_CHAIN: u32 = 32;
/// A path with no more edges than this needs no checkpoint, and the way to a checkpoint is no longer.
pub(super) const SHORT_PATH: usize = 48;

#[derive(Default)]
pub(super) struct Checkpoints {
    /// How many merges of the graph have been looked at.
    merges: usize,
    /// By node: how many merges, one after the other, tied it to its class.
    depths: Vec<u32>,
    /// By checkpoint: the other side of its atom.
    hubs: Vec<Option<Node>>,
}

impl Checkpoints {
    /// Looks at the new merges, and gives the sides of the atoms to make.
    pub(super) fn choose(&mut self, graph: &Graph) -> Vec<[Node; 2]> {
        self.depths.resize(graph.len(), 0);
        self.hubs.resize(graph.len(), None);
        let mut chosen = Vec::new();
        let merges = &graph.merges()[std::mem::replace(&mut self.merges, graph.merges().len())..];
        for &merge in merges.iter().filter(|merge| graph.root(merge.winner).as_truth().is_none()) {
            let [from, to] = merge.edge;
            let depth = self.depths[to.index()] + 1;
            graph.merged_members(merge).for_each(|member| self.depths[member.index()] = depth);
            if depth >= SHORT_CHAIN && depth.is_multiple_of(STRIDE) {
                self.hubs[from.index()] = Some(merge.winner);
                chosen.push([from, merge.winner]);
            }
        }
        chosen
    }

    /// Only this many merges still hold.
    pub(super) fn backjump(&mut self, merges: usize) {
        self.merges = self.merges.min(merges);
    }

    /// A short path between two equal nodes by way of checkpoints, if there is one.
    ///
    /// Each of its edges is a true equation that came before what is explained. So it is an explanation by itself, though
    /// it leaves the path of the proof forest.
    pub(super) fn path(&self, evidence: Evidence, left: Node, right: Node) -> Option<Vec<Edge>> {
        let climb = |start: Node| -> Vec<Edge> {
            let edges = std::iter::successors(self.edge(evidence, start), |edge| self.edge(evidence, edge.1));
            edges.take(SHORT_PATH).collect()
        };
        let (mut up, down) = (climb(left), climb(right));
        let place =
            |node: Node| (node == left).then_some(0).or_else(|| Some(1 + up.iter().position(|it| it.1 == node)?));
        let passed = [right].into_iter().chain(down.iter().map(|edge| edge.1));
        let (steps_down, steps_up) = passed.enumerate().find_map(|(steps, node)| Some((steps, place(node)?)))?;
        up.truncate(steps_up);
        up.extend(down[..steps_down].iter().rev().map(|&(node, parent, reason)| (parent, node, reason)));
        Some(up)
    }

    /// The atom of a checkpoint, or else the link towards the root of the proof forest.
    fn edge(&self, evidence: Evidence, node: Node) -> Option<Edge> {
        if let Some(&Some(hub)) = self.hubs.get(node.index())
            && let Some(literal) = evidence.true_equation(node, hub)
        {
            return Some((node, hub, Reason::Equation(literal)));
        }
        match evidence.graph.entries[node.index()].link? {
            (parent, reason @ Reason::Equation(literal)) if evidence.is_clash || evidence.is_earlier(literal) => {
                Some((node, parent, reason))
            }
            _ => None,
        }
    }
}
