//! The rule Instantiate, as an extension of the CDCL core.
//!
//! ```text
//! C in the theory     the complement of Lθ is true, for each trigger L of C
//! ─────────────────────────────────────────────────────────────────────────
//!                                    Cθ
//! ```
//!
//! A literal is matched once, the first time it is true, and joined with all that were matched before it. Instances
//! stay for good. So backjumps undo nothing here, no instance is made twice, and once every literal that a model
//! needs has been matched, none that it fires is missing.

mod agenda;
mod grounding;
mod join;
mod patterns;
mod support;
#[cfg(test)]
mod tests;
mod trie;

use super::cdcl::{Extension, FinalCheck, Literal, Outcome, Solver};
use super::{GroundAnswer, Triggered};
use crate::budget::{Budget, Stop};
use crate::logic::{Clause, Terms};
use agenda::Agenda;
use grounding::Grounding;
use join::Joins;
use support::Support;

pub(super) struct Instantiation<'a> {
    terms: &'a mut Terms,
    joins: Joins,
    grounding: Grounding<'a>,
    agenda: Agenda,
    /// What the last full assignment needed.
    support: Support,
}

impl<'a> Instantiation<'a> {
    pub(super) fn new(
        terms: &'a mut Terms,
        theory: &'a [Triggered],
        facts: &[Clause],
        solver: &mut Solver,
        budget: &mut Budget,
    ) -> Result<Instantiation<'a>, Stop> {
        let joins = Joins::new(terms, theory, budget)?;
        let grounding = Grounding::new(terms, theory, facts, solver, budget)?;
        let agenda = Agenda::new(solver.var_count(), budget);
        Ok(Instantiation { terms, joins, grounding, agenda, support: Support::default() })
    }

    pub(super) fn search(mut self, solver: &mut Solver, budget: &mut Budget) -> Result<GroundAnswer, Stop> {
        match solver.solve_with(&[], &mut self, budget).inspect_err(|_| self.grounding.blame(budget))? {
            Outcome::Sat => Ok(GroundAnswer::Model(self.support.model(self.terms, &self.grounding))),
            Outcome::Unsat => Ok(GroundAnswer::Unsat(self.grounding.refutation(solver))),
        }
    }

    /// Adds the instances that a literal fires, alone or with those matched before it.
    fn fire(&mut self, literal: Literal, solver: &mut Solver, budget: &mut Budget) -> Result<(), Stop> {
        let before = budget.spent();
        self.joins.start(self.terms, self.grounding.meaning(literal), literal, budget)?;
        while let Some(found) = self.joins.next(solver, budget)? {
            self.grounding.add_instance(self.terms, found, solver, budget)?;
        }
        self.agenda.record(literal, budget.spent() - before);
        Ok(())
    }

    /// Gives each new atom the phase that fires nothing, if only one does.
    fn welcome_atoms(&mut self, solver: &mut Solver) {
        while let Some(var) = self.agenda.next_new_var(solver) {
            let [positive, negative] = [true, false].map(|sign| var.literal(sign));
            let mut may_fire = |literal| self.joins.may_fire(self.terms, self.grounding.meaning(literal));
            // Theorem 5 is about decisions to false.
            if !self.grounding.is_horn && solver.value(positive).is_none() && may_fire(negative) && !may_fire(positive)
            {
                solver.set_phase(positive);
            }
        }
    }
}

impl Extension for Instantiation<'_> {
    fn propagate(&mut self, solver: &mut Solver, budget: &mut Budget) -> Result<(), Stop> {
        self.welcome_atoms(solver);
        while solver.is_settled()
            && let Some(literal) = self.agenda.next(self.terms, &self.grounding, solver, budget)
        {
            self.fire(literal, solver, budget)?;
            self.welcome_atoms(solver);
        }
        Ok(())
    }

    fn backjump(&mut self, kept: usize) {
        self.agenda.rewind(kept);
    }

    /// The rule Succeed, for the part of the assignment that is needed.
    fn final_check(&mut self, solver: &mut Solver, budget: &mut Budget) -> Result<FinalCheck, Stop> {
        self.support = Support::of(&self.grounding, &self.agenda, solver, budget)?;
        let known = self.grounding.len();
        for position in 0..self.support.literals.len() {
            let literal = self.support.literals[position];
            if !self.agenda.is_matched(literal) {
                self.fire(literal, solver, budget)?;
            }
            if self.grounding.len() > known {
                self.agenda.raise_allowance();
                return Ok(FinalCheck::Continue);
            }
        }
        Ok(FinalCheck::Accept)
    }
}
