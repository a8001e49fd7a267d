//! A relation of the present assignment as a table, for a round, which runs many joins on an E-graph that stands still.
//!
//! A symbol's table has a row for each of its applications, up to congruence: the class, then the arguments. A
//! sort's table lists its classes. Matching modulo the congruence is then a join (Zhang and others, 2022).
//! A table, and each of its indexes, is made only when a join asks for it.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Generation, Index, Relation};
use super::relevancy::Relevancy;
use crate::search::ground::{Graph, Node};

/// A term and its class. Classes are compared, and terms go into instances.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub class: Node,
    pub node: Node,
}

impl Cell {
    #[inline]
    pub(super) fn of(graph: &Graph, node: Node) -> Cell {
        Cell { class: graph.root(node), node }
    }
}

/// Its rows are in order of generation.
#[derive(Default)]
pub(super) struct Table {
    cells: Vec<Cell>,
    pub generations: Vec<Generation>,
    /// By column, once asked for: the classes with their rows, sorted.
    indexes: Vec<OnceCell<Vec<(Node, u32)>>>,
}

impl Table {
    pub(super) fn len(&self) -> usize {
        self.generations.len()
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[Cell] {
        &self.cells[row * self.indexes.len()..][..self.indexes.len()]
    }

    /// The rows that have this class in this column, each as the second of a pair.
    pub(super) fn rows_with(&self, column: usize, class: Node) -> &[(Node, u32)] {
        let index = self.indexes[column].get_or_init(|| {
            let mut index: Vec<_> = (0..self.len()).map(|row| (self.row(row)[column].class, row as u32)).collect();
            index.sort_unstable();
            index
        });
        let rest = &index[index.partition_point(|entry| entry.0 < class)..];
        &rest[..rest.partition_point(|entry| entry.0 == class)]
    }

    fn push<'a>(&mut self, graph: &Graph, row: impl IntoIterator<Item = &'a Node>, generation: Generation) {
        self.cells.extend(row.into_iter().map(|&node| Cell::of(graph, node)));
        if self.generations.is_empty() {
            self.indexes.resize(self.cells.len(), OnceCell::new());
        }
        self.generations.push(generation);
    }
}

pub(super) struct Tables<'a> {
    pub graph: &'a Graph,
    index: &'a Index,
    /// If there is one, only the relevant nodes have rows.
    relevancy: Option<&'a Relevancy>,
    tables: FxHashMap<Relation, Table>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(graph: &'a Graph, index: &'a Index, relevancy: Option<&'a Relevancy>) -> Tables<'a> {
        Tables { graph, index, relevancy, tables: FxHashMap::default() }
    }

    /// Makes a table unless it is there, adds the work of that to `work`, and says whether it has a row.
    pub(super) fn prepare(&mut self, relation: Relation, work: &mut u64) -> bool {
        let Tables { graph, index, relevancy, tables } = self;
        if index.nodes(relation).is_empty() {
            return false;
        }
        let table = tables.entry(relation).or_insert_with(|| {
            let mut nodes = index.nodes(relation).to_vec();
            *work += nodes.len() as u64;
            nodes.retain(|&node| relevancy.is_none_or(|relevancy| relevancy.holds(node)));
            nodes.sort_by_key(|&node| index.generation(node));
            *work += 10 * nodes.len() as u64;
            tabulate(graph, index, relation, &nodes)
        });
        table.len() > 0
    }

    /// The latest generation among some nodes.
    pub(super) fn latest(&self, nodes: &[Node]) -> Generation {
        nodes.iter().map(|&node| self.index.generation(node)).max().unwrap_or(0)
    }

    /// A table that has been prepared.
    pub(super) fn get(&self, relation: Relation) -> &Table {
        &self.tables[&relation]
    }
}

/// Of the nodes that would give one row, the first stands for all.
fn tabulate(graph: &Graph, index: &Index, relation: Relation, nodes: &[Node]) -> Table {
    let (mut table, mut listed) = (Table::default(), FxHashSet::default());
    for &node in nodes {
        let (class, generation) = (graph.root(node), index.generation(node));
        match (relation, graph.args(node)) {
            (Relation::Sort(_), _) => {
                // An atom is no term, so a truth value stands for its own class.
                let member = if class.as_truth().is_some() { class } else { node };
                if listed.insert(class) {
                    table.push(graph, &[member], generation);
                }
            }
            (_, &[left, right]) if graph.is_equation(node) => {
                if class == Node::FALSE && listed.insert(graph.canonical(node)) {
                    table.push(graph, &[node, left, right], generation);
                    table.push(graph, &[node, right, left], generation);
                }
            }
            (_, arguments) => {
                if listed.insert(graph.canonical(node)) {
                    table.push(graph, [&node].into_iter().chain(arguments), generation);
                }
            }
        }
    }
    table
}
