//! Refutes a goal that is a conjunction, one conjunct at a time.
//!
//! The negated goal is a clause `n1 ∨ ... ∨ nk`, whose literals name subformulas. In one engine, the instances that refuted
//! the first cases would feed the triggers in all later ones. So each case gets engines of its own, which derive `¬ni` under
//! the assumption `ni`.

use rustc_hash::FxHashSet;

use super::strategy::Problem;
use crate::logic::budget::{Budget, SECOND, Stop};
use crate::logic::verdict::Verdict;
use crate::logic::{ClauseSet, Derivation, Lit, Op, Purity, Terms};
use crate::search::ground::quantifiers::ematch::{self, Tactic};
use crate::search::ground::{Engine, GroundAnswer};
use crate::search::resume::{Rotation, Search};

/// With fewer cases, one engine does as well.
const FEWEST_CASES: usize = 3;
const FIRST_TURN: u64 = SECOND / 100;

pub(super) struct Cases {
    /// The names that are still to be refuted, the next one last.
    open: Vec<Lit>,
    refuted: Vec<Lit>,
    /// Derives the negation of each refuted name.
    derivation: Derivation,
    /// The tactics that take turns at a case, and their engines for the present one.
    tactics: &'static [Tactic],
    engines: Rotation<Engine>,
}

impl Cases {
    pub(super) fn new(terms: &Terms, problem: Problem) -> Cases {
        let is_name = |literal: &Lit| matches!(terms.head_op(literal.atom()), Op::Fresh(_));
        let names = |clause: &Vec<Lit>| -> Vec<Lit> { clause.iter().rev().copied().filter(is_name).collect() };
        let ground = problem.input.clauses.iter().filter(|clause| terms.is_ground_clause(clause));
        let open = ground.map(names).max_by_key(Vec::len).filter(|names| names.len() >= FEWEST_CASES);
        let tactics: &[Tactic] = match open {
            None => &[],
            Some(_) if problem.shape.has_builtins => &[Tactic::EAGER],
            Some(_) => &[Tactic::EAGER, Tactic::FORWARD],
        };
        let (refuted, derivation, engines) = Default::default();
        Cases { open: open.unwrap_or_default(), refuted, derivation, tactics, engines }
    }

    /// The clauses for the next case, or for what is left after the last. Leaving clauses out is sound for a refutation,
    /// and those of the other names would only bring in their terms.
    fn clauses(&self, terms: &Terms, input: &ClauseSet) -> ClauseSet {
        let (case, later) = self.open.split_last().map_or((None, &[][..]), |(&case, later)| (Some(case), later));
        let satisfied: FxHashSet<Lit> = later.iter().chain(&self.refuted).map(|&name| !name).chain(case).collect();
        let mut clauses = input.filter(|_, clause| !clause.iter().any(|literal| satisfied.contains(literal)));
        match case {
            Some(case) => clauses.clauses.push(vec![case]),
            None => clauses.clauses.extend(self.refuted.iter().map(|&name| vec![!name])),
        }
        let is_name = |symbol| matches!(terms.op(symbol), Op::Fresh(_));
        let is_kept = Purity::of(terms, &clauses.clauses, is_name).is_kept;
        // The case's own name was there to keep its clauses. It is assumed, and must not be given.
        clauses.filter(|index, clause| is_kept[index] && case.is_none_or(|case| clause != [case]))
    }

    fn start_engines(&mut self, terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<(), Stop> {
        let clauses = self.clauses(terms, input);
        budget.spend(terms.symbol_count() as u64 + 20 * input.clauses.len() as u64)?;
        for &tactic in self.tactics {
            let mut engine = ematch::load(terms, &clauses, tactic, budget)?;
            if let Some(&case) = self.open.last() {
                engine.assume(terms, case, budget);
            }
            self.engines.push_next(engine, FIRST_TURN);
        }
        Ok(())
    }
}

impl Search for Cases {
    fn resume(&mut self, terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
        while !self.tactics.is_empty() {
            if self.engines.len() == 0 {
                budget.spend(0)?;
                budget.unpaused(|budget| self.start_engines(terms, input, budget))?;
            }
            match self.engines.take_turn(budget, |engine, budget| engine.solve(terms, budget))? {
                Some((_, GroundAnswer::Unsat(found)))
                    if found.steps.last().is_some_and(|last| last.clause.is_empty()) =>
                {
                    return Ok(Some(Verdict::Unsat(std::mem::take(&mut self.derivation).conclude(found))));
                }
                // It ends in the negation of the case. The last engines take that as input, and `conclude` joins the two.
                Some((_, GroundAnswer::Unsat(found))) => {
                    self.derivation.graft(found);
                    self.refuted.extend(self.open.pop());
                    self.engines = Rotation::default();
                }
                Some(_) if self.engines.len() == 0 => break,
                _ => {}
            }
        }
        Ok(None)
    }
}
