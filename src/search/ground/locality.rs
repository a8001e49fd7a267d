//! A first order of decisions in which atoms that share clauses are close together.
//!
//! A conflict then involves recent decisions, and the backjump is short. In the order of the input, independent
//! parts may be interleaved, and each conflict would undo a share of all the work.

use rustc_hash::FxHashSet;

use super::Node;
use super::clauses::ClauseId;
use super::congruence::Congruence;
use super::context::Shared;
use super::groups::Groups;
use crate::logic::{Term, Terms};
use crate::sat::{Solver, Var};

pub(super) const WORK_PER_CLAUSE: u64 = 10;

/// A term with more users stands all over the problem.
const MOST_USERS: usize = 64;

/// The terms that do not make their users neighbours: those that stand all over the problem, as a theory's zero does, and
/// those that are built from such alone. One of the latter may be rare, but its users are still far apart.
pub(crate) struct Hubs(FxHashSet<Term>);

impl Hubs {
    /// Each of the terms must come after its arguments, and with the number of its users.
    pub(crate) fn among(terms: &Terms, counted: impl Iterator<Item = (Term, usize)>) -> Hubs {
        let mut hubs = FxHashSet::default();
        for (term, users) in counted {
            let arguments = terms.args(term);
            if users > MOST_USERS || !arguments.is_empty() && arguments.iter().all(|argument| hubs.contains(argument)) {
                hubs.insert(term);
            }
        }
        Hubs(hubs)
    }

    pub(crate) fn holds(&self, term: Term) -> bool {
        self.0.contains(&term)
    }
}

/// The unassigned variables, breadth first through the clauses that are not yet true.
pub(super) fn breadth_first(terms: &Terms, shared: &Shared, solver: &Solver) -> Vec<Var> {
    let Shared { atoms, clauses, congruence: Congruence { graph, .. }, .. } = shared;
    let hubs = Hubs::among(terms, (0..graph.len()).map(Node::new).map(|it| (graph.term(it), graph.parents(it).len())));
    let is_open = |&id: &ClauseId| !clauses.literals(id).iter().any(|&literal| solver.is_true(literal));
    let open: Vec<ClauseId> = clauses.ids().filter(is_open).collect();
    let occurrences = Groups::new(solver.var_count(), || {
        let with = |&id: &ClauseId| clauses.literals(id).iter().map(move |lit| (lit.var().index(), id.index() as u32));
        open.iter().flat_map(with)
    });
    let all = (0..solver.var_count()).map(Var::new);
    let mut is_listed: Vec<bool> = all.clone().map(|var| solver.value(var.literal(true)).is_some()).collect();
    let mut is_visited = vec![false; clauses.len()];
    let (mut order, mut next) = (Vec::new(), 0);
    for root in all {
        let mut list = |var: Var, order: &mut Vec<Var>| {
            if !std::mem::replace(&mut is_listed[var.index()], true) {
                order.push(var);
            }
        };
        list(root, &mut order);
        while let Some(&var) = order.get(next) {
            next += 1;
            if hubs.holds(atoms.atom(var)) {
                continue;
            }
            for id in occurrences.get(var.index()).iter().map(|&id| ClauseId::new(id as usize)) {
                if !std::mem::replace(&mut is_visited[id.index()], true) {
                    clauses.literals(id).iter().for_each(|literal| list(literal.var(), &mut order));
                }
            }
        }
    }
    order
}
