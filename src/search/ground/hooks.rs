//! The engine as an extension of the CDCL core: it passes on what happens in the search to each theory.
//!
//! Congruence goes first, since the others read its E-graph. They follow from the newest to the oldest, so
//! instantiation, which an engine gets first, speaks last. As soon as one has added anything, the cheaper ones go again.

use super::clauses::WitnessId;
use super::context::Shared;
use super::{Context, Heard, Node, Theory, locality};
use crate::logic::Terms;
use crate::logic::budget::{Budget, Stop};
use crate::sat::{Extension, FinalCheck, Literal, Solver, Tag};

/// A theory, and how much it has been told.
pub(super) struct Member {
    pub theory: Box<dyn Theory>,
    heard: Heard,
    nodes: usize,
}

impl Member {
    pub(super) fn new(theory: Box<dyn Theory>) -> Member {
        Member { theory, heard: Heard::default(), nodes: 0 }
    }

    /// Tells the theory what the E-graph has taken in. What the theory adds meanwhile waits for the next call.
    fn tell(&mut self, cx: &mut Context) {
        let (nodes, literals) = (cx.graph().len(), cx.solver.trail().len());
        for node in std::mem::replace(&mut self.nodes, nodes)..nodes {
            self.theory.added(cx, Node::new(node));
        }
        for position in std::mem::replace(&mut self.heard.literals, literals)..literals {
            self.theory.assigned(cx, cx.solver.trail()[position]);
        }
        while let Some(&merge) = cx.graph().merges().get(self.heard.merges) {
            self.heard.merges += 1;
            self.theory.merged(cx, merge);
        }
    }
}

pub(super) struct Hooks<'a> {
    pub terms: &'a mut Terms,
    pub shared: &'a mut Shared,
    pub members: &'a mut [Member],
    /// Whether the first order of decisions has been chosen.
    pub is_ordered: &'a mut bool,
}

impl Hooks<'_> {
    /// A theory may add just a node. The solver then has nothing to do, and would not call again.
    fn propagate_fully(&mut self, solver: &mut Solver, budget: &mut Budget) -> Result<(), Stop> {
        while !self.propagate_once(solver, budget)? && solver.is_settled() {}
        Ok(())
    }

    /// Lets each theory propagate, until one has added something. Says whether none has.
    fn propagate_once(&mut self, solver: &mut Solver, budget: &mut Budget) -> Result<bool, Stop> {
        let cx = &mut Context { terms: self.terms, budget, solver, shared: self.shared, caller: None };
        if cx.shared.has_equality {
            let Shared { atoms, congruence, implied_by, scopes, .. } = cx.shared;
            let before = cx.solver.trail().len();
            congruence.propagate(cx.terms, atoms, cx.solver, cx.budget)?;
            if cx.solver.level() == scopes.len() && !cx.solver.must_backjump() {
                congruence.inprocess(cx.terms, atoms, cx.solver);
            }
            for literal in &cx.solver.trail()[before..] {
                if let Some(theory) = implied_by.get_mut(literal.var().index()) {
                    *theory = None;
                }
            }
        }
        for (index, member) in self.members.iter_mut().enumerate().rev() {
            cx.caller = Some(index as u8);
            if cx.is_settled() {
                member.tell(cx);
            }
            if cx.is_settled() {
                member.theory.propagate(cx)?;
            }
        }
        Ok(cx.is_settled())
    }
}

impl Extension for Hooks<'_> {
    fn propagate(&mut self, solver: &mut Solver, budget: &mut Budget) -> Result<(), Stop> {
        budget.unpaused(|budget| {
            self.propagate_fully(solver, budget)?;
            if solver.is_settled() && !solver.is_postponed() && !std::mem::replace(self.is_ordered, true) {
                let diamonds = self.shared.congruence.bridge_diamonds(self.terms, &mut self.shared.atoms, solver);
                solver.set_order(&locality::breadth_first(self.terms, self.shared, solver));
                budget.spend(locality::WORK_PER_CLAUSE * self.shared.clauses.len() as u64)?;
                if !diamonds.is_empty() {
                    solver.set_order(&diamonds);
                    self.propagate_fully(solver, budget)?;
                }
            }
            Ok(())
        })
    }

    fn backjump(&mut self, kept: usize) {
        self.shared.congruence.backjump(kept);
        let merges = self.shared.congruence.graph.merges().len();
        for Member { theory, heard, .. } in self.members.iter_mut() {
            let left = Heard { literals: heard.literals.min(kept), merges: heard.merges.min(merges) };
            if std::mem::replace(heard, left) != left {
                theory.backjump(left);
            }
        }
    }

    fn explain(&mut self, literal: Literal, clause: &mut Vec<Literal>) -> Tag {
        let Shared { atoms, congruence, clauses, implied_by, .. } = self.shared;
        let Some(&Some(index)) = implied_by.get(literal.var().index()) else {
            congruence.explain(atoms, literal, clause);
            return WitnessId::CONGRUENCE.tag();
        };
        let witness = self.members[usize::from(index)].theory.explain(self.terms, atoms, literal, clause);
        debug_assert!(clause.contains(&literal), "a reason holds the literal that it implies");
        clauses.add_witness(witness).tag()
    }

    fn final_check(&mut self, solver: &mut Solver, budget: &mut Budget) -> Result<FinalCheck, Stop> {
        budget.unpaused(|budget| {
            let variables = solver.var_count();
            let cx = &mut Context { terms: self.terms, budget, solver, shared: self.shared, caller: None };
            for (index, member) in self.members.iter_mut().enumerate().rev() {
                cx.caller = Some(index as u8);
                let accepts = member.theory.final_check(cx)? == FinalCheck::Accept;
                if !accepts || !cx.is_settled() || cx.solver.var_count() > variables {
                    return Ok(FinalCheck::Continue);
                }
            }
            Ok(FinalCheck::Accept)
        })
    }
}
