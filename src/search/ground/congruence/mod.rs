//! The theory of equality. It is built into the engine, since it keeps the E-graph that the other theories read.
//!
//! It follows the trail, and keeps the E-graph closed. An atom that joins a truth value is implied, and a clash
//! becomes a lemma. Every lemma and every reason is valid by congruence closure alone. See `spec/congruence.md`.

mod checkpoints;
mod distinct;
mod explain;
mod graph;
mod merge;
mod probing;
mod roles;
mod shortcut;
#[cfg(test)]
mod tests;
mod transitivity;

pub(crate) use graph::{Graph, Merge, Node};

use super::clauses::WitnessId;
use crate::logic::budget::{Budget, Stop};
use crate::logic::{Term, Terms};
use crate::sat::{Literal, Solver, Tag, Var};
use crate::search::atoms::Atoms;
use distinct::Member;
use explain::{Evidence, Explainer};
use graph::{Clash, Reason};
use probing::Probing;
use roles::{Role, Roles};
use transitivity::Lemma;

const LEMMA: Tag = WitnessId::CONGRUENCE.tag();

pub(super) struct Congruence {
    pub graph: Graph,
    roles: Roles,
    explainer: Explainer,
    probing: Probing,
    /// The part of the trail that the graph knows.
    asserted: Vec<Literal>,
    /// For each of those, the length of the graph's log before it.
    marks: Vec<usize>,
    /// By variable: where it last stood on the trail.
    positions: Vec<u32>,
}

impl Congruence {
    pub(super) fn new(terms: &Terms) -> Congruence {
        let (roles, explainer, probing, asserted, marks, positions) = Default::default();
        Congruence { graph: Graph::new(terms), roles, explainer, probing, asserted, marks, positions }
    }

    /// The variable of a ground atom, which is made if need be.
    #[inline]
    pub(super) fn intern(&mut self, terms: &Terms, atom: Term, atoms: &mut Atoms, solver: &mut Solver) -> Var {
        atoms.var(atom).unwrap_or_else(|| self.roles.add(terms, atom, &mut self.graph, atoms, solver))
    }

    pub(super) fn node_of(&self, var: Var) -> Option<Node> {
        if let &Role::Node(atom) = self.roles.of(var) { Some(atom) } else { None }
    }

    pub(super) fn for_each_node(&self, var: Var, mut visit: impl FnMut(Node)) {
        match self.roles.of(var) {
            Role::Proposition => {}
            Role::Node(atom) => visit(*atom),
            Role::Distinct(members) => members.clone().for_each(|at| visit(self.graph.groups.node(Member::new(at)))),
        }
    }

    /// Counts a clause that has come in. Each node that it brought allows one more transitivity lemma.
    pub(super) fn note_input(&mut self, new_nodes: usize, work: u64) {
        self.explainer.transitivity.allowance += new_nodes;
        self.graph.work += work;
    }

    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.graph.work) + std::mem::take(&mut self.explainer.work)
    }

    /// Takes in the new nodes and the rest of the trail, unless there is a clash on the way.
    pub(super) fn propagate(
        &mut self,
        terms: &mut Terms,
        atoms: &mut Atoms,
        solver: &mut Solver,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        while let Some(lemma) = self.explainer.transitivity.due.pop() {
            self.learn(lemma, terms, atoms, solver);
        }
        self.positions.resize(solver.var_count(), 0);
        let (mark, outcome) = (self.graph.log.len(), self.graph.attach());
        let mut is_consistent = self.report(outcome, mark, atoms, solver);
        while is_consistent && let Some(&literal) = solver.trail().get(self.asserted.len()) {
            budget.spend(2 + self.take_work())?;
            let (mark, outcome) = (self.graph.log.len(), self.assert(literal));
            is_consistent = self.report(outcome, mark, atoms, solver);
            if is_consistent {
                self.positions[literal.var().index()] = self.asserted.len() as u32;
                self.asserted.push(literal);
                self.marks.push(mark);
            }
        }
        debug_assert!(is_consistent || !solver.is_settled(), "a clash gives the solver a false clause");
        budget.spend(self.take_work())
    }

    /// The work that pays only before any decision, since its results then last. It comes after [`Congruence::propagate`].
    pub(super) fn inprocess(&mut self, terms: &mut Terms, atoms: &mut Atoms, solver: &mut Solver) {
        for [node, hub] in self.explainer.checkpoints.choose(&self.graph) {
            let atom = terms.equation(self.graph.term(node), self.graph.term(hub));
            self.intern(terms, atom, atoms, solver);
        }
        if !solver.is_settled() || !self.graph.is_attached() {
            return;
        }
        for equation in self.probing.candidates(&mut self.graph) {
            let Some(var) = atoms.var(self.graph.term(equation)) else { continue };
            let before = self.graph.work;
            self.probe(var.literal(true), atoms, solver);
            if !self.probing.charge(self.graph.work - before) {
                break;
            }
        }
    }

    /// Tries a literal, and takes it back. If it clashes, the lemma is valid by congruence like any other, and all its other
    /// literals are false already. So it makes this one false.
    fn probe(&mut self, literal: Literal, atoms: &Atoms, solver: &mut Solver) {
        let mark = self.graph.log.len();
        match self.assert(literal) {
            Ok(()) => self.graph.undo(mark),
            clash => _ = self.report(clash, mark, atoms, solver),
        }
    }

    pub(super) fn backjump(&mut self, kept: usize) {
        if let Some(&mark) = self.marks.get(kept) {
            self.graph.undo(mark);
            self.probing.backjump(self.graph.merges().len());
            self.explainer.checkpoints.backjump(self.graph.merges().len());
            self.marks.truncate(kept);
            self.asserted.truncate(kept);
        }
    }

    /// The reason of an atom that was implied. Later merges do not change the path that led to it.
    pub(super) fn explain(&mut self, atoms: &Atoms, literal: Literal, clause: &mut Vec<Literal>) {
        let Congruence { graph, roles, asserted, positions, .. } = self;
        let &Role::Node(atom) = roles.of(literal.var()) else { unreachable!("only nodes are implied") };
        let earlier = &asserted[..asserted.len().min(positions[literal.var().index()] as usize)];
        let evidence = Evidence { graph, roles, earlier, positions, is_clash: false };
        clause.push(literal);
        match shortcut::find(evidence, atoms, atom, literal) {
            Some(causes) => clause.extend(causes.map(|cause| !cause)),
            None => clause.extend(self.explainer.equality(evidence, atom, Node::truth(literal.is_positive()))),
        }
    }

    /// Gives each diamond an atom for its ends. It is best decided first, and then its routes: the list has that order.
    pub(super) fn bridge_diamonds(&mut self, terms: &mut Terms, atoms: &mut Atoms, solver: &mut Solver) -> Vec<Var> {
        let mut order = Vec::new();
        for lemma in transitivity::diamonds(&self.graph, &self.roles, solver) {
            order.extend([self.learn(lemma, terms, atoms, solver), lemma.premises[0].var(), lemma.premises[1].var()]);
        }
        order
    }

    /// Adds a transitivity lemma, and gives the variable of its conclusion.
    fn learn(&mut self, lemma: Lemma, terms: &mut Terms, atoms: &mut Atoms, solver: &mut Solver) -> Var {
        let Lemma { premises: [first, second], ends } = lemma;
        let atom = terms.equation(self.graph.term(ends[0]), self.graph.term(ends[1]));
        let var = self.intern(terms, atom, atoms, solver);
        solver.add_tagged(&[!first, !second, var.literal(true)], LEMMA);
        var
    }

    fn assert(&mut self, literal: Literal) -> Result<(), Clash> {
        let graph = &mut self.graph;
        match self.roles.of(literal.var()) {
            &Role::Node(atom) => {
                graph.pending.push((atom, Node::truth(literal.is_positive()), Reason::Atom(literal)));
                if literal.is_positive() && graph.is_equation(atom) {
                    graph.pending.push((graph.args(atom)[0], graph.args(atom)[1], Reason::Equation(literal)));
                }
            }
            Role::Distinct(members) if literal.is_positive() => {
                members.clone().try_for_each(|member| graph.enrol(Member::new(member)))?;
            }
            // No clause holds a negated `Distinct`, so a false one says nothing.
            Role::Distinct(_) | Role::Proposition => {}
        }
        graph.close()
    }

    /// Tells the solver what a change of the graph has led to. A change that clashes is undone.
    fn report(&mut self, outcome: Result<(), Clash>, mark: usize, atoms: &Atoms, solver: &mut Solver) -> bool {
        match &outcome {
            Ok(()) => self.imply_decided(atoms, solver),
            Err(clash) => {
                let Congruence { graph, roles, asserted, positions, .. } = self;
                let evidence = Evidence { graph, roles, earlier: asserted, positions, is_clash: true };
                solver.add_lemma(self.explainer.clash(evidence, clash), LEMMA);
                self.graph.undo(mark);
            }
        }
        outcome.is_ok()
    }

    /// An atom that already has the other value is left alone: it clashes when its turn on the trail comes.
    fn imply_decided(&mut self, atoms: &Atoms, solver: &mut Solver) {
        for &node in &self.graph.decided {
            let Some(var) = atoms.var(self.graph.term(node)).filter(|&var| self.node_of(var) == Some(node)) else {
                continue;
            };
            let literal = var.literal(self.graph.root(node) == Node::TRUE);
            if solver.value(literal).is_none() {
                self.positions[var.index()] = solver.trail().len() as u32;
                solver.imply(literal);
            }
        }
        self.graph.decided.clear();
    }
}
