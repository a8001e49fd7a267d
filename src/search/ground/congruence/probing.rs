//! Failed equations: before any decision, an equation whose merge would clash is made false.
//!
//! ```text
//! P(s)    ¬P(t)
//! -------------
//!     s ≠ t
//! ```
//!
//! Congruence alone never draws this. The search would, by one conflict for each such equation, and in a wide
//! disjunction or a chain of `ite` each of those conflicts takes time in proportion to the whole.

use super::graph::{Graph, Node};

/// The work of probing that each candidate allows. Most probes take far less, and a few dear ones use it up.
const WORK_PER_CANDIDATE: u64 = 100;
/// In a class with at most this many members and parents, a merge is news for all its equations. In a larger one, only
/// the loser's are looked at, which keeps the work linear.
const SMALL_CLASS: usize = 32;

#[derive(Default)]
pub(super) struct Probing {
    /// How many nodes and merges of the graph have been looked at.
    nodes: usize,
    merges: usize,
    allowance: u64,
}

impl Probing {
    /// The equations without a value that are new, or whose sides have joined other terms since the last call.
    pub(super) fn candidates(&mut self, graph: &mut Graph) -> Vec<Node> {
        let mut found: Vec<Node> =
            (std::mem::replace(&mut self.nodes, graph.len())..graph.len()).map(Node::new).collect();
        for &merge in &graph.merges()[std::mem::replace(&mut self.merges, graph.merges().len())..] {
            let root = graph.root(merge.winner);
            if graph.class_size(root) + graph.class_uses(root) <= SMALL_CLASS {
                found.extend(graph.class(root).flat_map(|member| graph.parents(member)));
            } else if root.as_truth().is_none() {
                found.extend(graph.merged_members(merge).flat_map(|member| graph.parents(member)));
            }
        }
        graph.work += found.len() as u64;
        found.retain(|&node| graph.is_equation(node) && graph.root(node).as_truth().is_none());
        found.sort_unstable();
        found.dedup();
        self.allowance += WORK_PER_CANDIDATE * found.len() as u64;
        found
    }

    /// Pays for a probe, and says whether there may be another.
    pub(super) fn charge(&mut self, work: u64) -> bool {
        self.allowance = self.allowance.saturating_sub(work);
        self.allowance > 0
    }

    /// Only this many merges still hold.
    pub(super) fn backjump(&mut self, merges: usize) {
        self.merges = self.merges.min(merges);
    }
}
