//! The engine from outside: add clauses, push and pop scopes, and search.
//!
//! It keeps no reference to the terms, so it can be stored between queries, and resumed after `Stop::OutOfWork`.
//! After any other `Stop` it must be dropped.

use std::any::Any;

use rustc_hash::FxHashMap;

use super::clauses::{Clauses, Origin, Quantified};
use super::congruence::Congruence;
use super::context::Shared;
use super::hooks::{Hooks, Member};
use super::theories::Builtins;
use super::{Context, Graph, Node, Theory};
use crate::logic::budget::{Budget, Stop};
use crate::logic::verdict::{GroundModel, Verdict};
use crate::logic::{ClauseSet, Derivation, Hint, Lit, Term, Terms};
use crate::sat::{Literal, Outcome, Solver};
use crate::search::atoms::Atoms;

/// This many clauses of popped scopes cost less to keep than a new engine costs to make.
const TOLERATED_GARBAGE: usize = 500;

#[derive(Clone, Debug)]
pub(crate) enum GroundAnswer {
    /// A trimmed refutation. Each `Input` step is a clause in force, exactly as it was given.
    Unsat(Derivation),
    Model(GroundModel),
    /// The search has nothing more to try, and some theory does not vouch for the last assignment.
    Incomplete,
}

pub(crate) struct Engine {
    solver: Solver,
    shared: Shared,
    members: Vec<Member>,
    assumed: Option<Literal>,
    is_ordered: bool,
    /// Whether some clause has had a built-in sort or symbol.
    has_builtins: bool,
    /// The work of all calls so far.
    work: u64,
    /// For each scope, how many ground and quantified clauses there were before it.
    scope_starts: Vec<(usize, usize)>,
    /// The number of clauses whose scopes have been popped.
    garbage: usize,
}

/// Building.
impl Engine {
    /// An engine with congruence closure.
    pub(crate) fn new(terms: &Terms) -> Engine {
        let shared = Shared {
            atoms: Atoms::default(),
            congruence: Congruence::new(terms),
            has_equality: true,
            clauses: Clauses::default(),
            scopes: Vec::new(),
            implied_by: Vec::new(),
            work_offset: 0,
            candidate: None,
        };
        let (members, assumed, is_ordered, has_builtins, work, scope_starts, garbage) = Default::default();
        Engine {
            solver: Solver::with_proof(),
            shared,
            members,
            assumed,
            is_ordered,
            has_builtins,
            work,
            scope_starts,
            garbage,
        }
    }

    /// An engine for clauses without equality. It is faster, since it keeps no E-graph. It takes built-in symbols as
    /// uninterpreted, so with those it can only refute.
    pub(crate) fn without_equality(terms: &Terms) -> Engine {
        let mut engine = Engine::new(terms);
        engine.shared.has_equality = false;
        engine
    }

    /// The cheapest engine that decides these clauses. It does not hold them yet.
    pub(crate) fn for_ground_clauses(terms: &Terms, input: &ClauseSet) -> Engine {
        if input.clauses.iter().any(|clause| super::needs_graph(terms, clause)) {
            Engine::new(terms)
        } else {
            Engine::without_equality(terms)
        }
    }

    /// A theory may join at any time between searches. It speaks before those that joined earlier.
    pub(crate) fn add_theory(&mut self, theory: impl Theory) {
        assert!(self.members.len() < usize::from(u8::MAX), "a theory is named by one byte");
        self.members.push(Member::new(Box::new(theory)));
    }

    /// The theory of this type, if the engine has it.
    pub(crate) fn theory<T: Theory>(&mut self) -> Option<&mut T> {
        self.members.iter_mut().find_map(|member| (&mut *member.theory as &mut dyn Any).downcast_mut())
    }

    /// Acts on the engine from outside a search.
    pub(crate) fn with_context<T>(
        &mut self,
        terms: &mut Terms,
        budget: &mut Budget,
        job: impl FnOnce(&mut Context) -> T,
    ) -> T {
        budget.unpaused(|budget| {
            job(&mut Context { terms, budget, solver: &mut self.solver, shared: &mut self.shared, caller: None })
        })
    }

    /// Adds a clause to the newest scope. One with variables must be normal, and waits for a theory to instantiate it.
    pub(crate) fn add_clause(&mut self, terms: &mut Terms, clause: &[Lit], budget: &mut Budget) -> Result<(), Stop> {
        self.add_annotated(terms, clause, None, false, budget)
    }

    /// The same, with what the user said of the clause's triggers, and whether it comes from the goal.
    pub(crate) fn add_annotated(
        &mut self,
        terms: &mut Terms,
        clause: &[Lit],
        hint: Option<&Hint>,
        is_goal: bool,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.solver.retreat(self.shared.scopes.len());
        let guard = self.shared.scopes.last().map(|&selector| !selector);
        if !self.has_builtins && terms.has_builtins(clause) {
            self.has_builtins = true;
            if self.shared.has_equality {
                self.add_theory(Builtins::default());
            }
        }
        if !terms.is_ground_clause(clause) {
            let (clause, hint) = (clause.to_vec(), hint.cloned().unwrap_or_default());
            self.shared.clauses.quantified.push(Quantified { clause, hint, is_goal, guard, instances: 0 });
            return Ok(());
        }
        self.with_context(terms, budget, |cx| {
            cx.add(clause, Origin::Fact { is_goal }, guard);
            cx.budget.spend(cx.shared.congruence.take_work())
        })
    }

    /// Adds a whole clause set. The goal goes first, so that its atoms are the oldest.
    pub(crate) fn add_all(&mut self, terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<(), Stop> {
        let others = (0..input.clauses.len()).filter(|&index| !input.is_goal(index));
        for index in input.goals.iter().copied().chain(others) {
            self.add_annotated(terms, &input.clauses[index], input.hints.get(&index), input.is_goal(index), budget)?;
        }
        Ok(())
    }

    /// Makes a ground term take part in the closure, even if no clause holds it.
    pub(crate) fn add_term(&mut self, terms: &Terms, term: Term) -> Node {
        self.shared.congruence.graph.add(terms, term)
    }

    /// Searches from now on only for assignments that make a ground literal true. If there is none, and the refutation
    /// rests on that, it ends in the literal's negation.
    pub(crate) fn assume(&mut self, terms: &mut Terms, literal: Lit, budget: &mut Budget) {
        self.assumed = Some(self.with_context(terms, budget, |cx| cx.literal(literal)));
    }

    /// Opens a scope.
    pub(crate) fn push(&mut self) {
        self.solver.retreat(self.shared.scopes.len());
        self.scope_starts.push((self.shared.clauses.len(), self.shared.clauses.quantified.len()));
        self.shared.scopes.push(self.shared.atoms.add_selector(&mut self.solver).literal(true));
    }

    /// Takes back the clauses of all but the first `kept` scopes. What was learned from those that stay, stays.
    pub(crate) fn pop_to(&mut self, kept: usize) {
        self.solver.retreat(kept);
        for (selector, (ground, quantified)) in self.shared.scopes.drain(kept..).zip(self.scope_starts.drain(kept..)) {
            self.solver.add_clause(&[!selector]);
            self.garbage += self.shared.clauses.count_guarded(!selector, ground, quantified);
        }
    }
}

/// Searching.
impl Engine {
    /// Searches for an assignment that satisfies the clauses in force, and that every theory accepts.
    pub(crate) fn check(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<Outcome, Stop> {
        let (start, assumptions) =
            (budget.spent(), Vec::from_iter(self.shared.scopes.iter().copied().chain(self.assumed)));
        self.shared.work_offset = self.work as i64 - start as i64;
        let Engine { solver, shared, members, is_ordered, .. } = self;
        let outcome = solver.solve_with(&assumptions, &mut Hooks { terms, shared, members, is_ordered }, budget);
        self.work += budget.spent() - start;
        outcome
    }

    /// The same, with the evidence. Without an answer, the budget learns which clauses had the most instances.
    pub(crate) fn solve(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<GroundAnswer, Stop> {
        let answer = match self.check(terms, budget) {
            Ok(Outcome::Unsat) => return Ok(GroundAnswer::Unsat(self.refutation())),
            Ok(Outcome::Sat) => match self.model(terms, budget)? {
                Some(model) => return Ok(GroundAnswer::Model(model)),
                None => Ok(GroundAnswer::Incomplete),
            },
            Err(stop) => Err(stop),
        };
        budget.blame(self.shared.clauses.quantified.iter().map(|source| (&source.clause, source.instances)));
        answer
    }

    /// The same as a verdict on the clauses in force. A model is one only if none of them has a variable.
    pub(crate) fn verdict(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
        Ok(match self.solve(terms, budget)? {
            GroundAnswer::Unsat(refutation) => Some(Verdict::Unsat(refutation)),
            GroundAnswer::Model(_) if self.is_ground() && self.has_builtins => {
                self.shared.candidate.as_ref().map(|found| Verdict::Values(found.interpretation.clone().into()))
            }
            GroundAnswer::Model(model) if self.is_ground() => Some(Verdict::Congruence(model.literals)),
            GroundAnswer::Model(_) | GroundAnswer::Incomplete => None,
        })
    }

    fn is_ground(&self) -> bool {
        !self.shared.clauses.quantified.iter().any(|source| super::clauses::is_in_force(source.guard, &self.solver))
    }

    /// After `Unsat`.
    pub(crate) fn refutation(&self) -> Derivation {
        let (Shared { atoms, clauses, .. }, mut inputs) = (&self.shared, FxHashMap::default());
        self.solver.refutation(
            |literal| atoms.meaning(literal),
            |derivation, tag, clause| clauses.justify(derivation, &mut inputs, tag, clause),
        )
    }

    /// After `Sat`: the model, if every theory vouches for it.
    pub(crate) fn model(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<Option<GroundModel>, Stop> {
        let mut model = GroundModel { literals: self.needed_literals(), ..GroundModel::default() };
        let mut members = std::mem::take(&mut self.members);
        let is_vouched_for = self.with_context(terms, budget, |cx| {
            members.iter_mut().rev().try_fold(true, |so_far, member| Ok(so_far && member.theory.model(cx, &mut model)?))
        });
        self.members = members;
        Ok(is_vouched_for?.then_some(model))
    }

    /// After `Sat`: a true literal of each ground clause in force. Any part of a consistent assignment is consistent.
    pub(crate) fn needed_literals(&self) -> Vec<Lit> {
        let Shared { atoms, clauses, .. } = &self.shared;
        let (mut is_needed, mut needed) = (vec![false; self.solver.var_count()], Vec::new());
        for id in clauses.ids().filter(|&id| clauses.is_in_force(id, &self.solver)) {
            let mut options = clauses.literals(id).iter().filter(|&&literal| self.solver.is_true(literal));
            if !options.clone().any(|literal| is_needed[literal.var().index()]) {
                let &literal = options.next().expect("the assignment satisfies every clause");
                is_needed[literal.var().index()] = true;
                needed.push(atoms.meaning(literal));
            }
        }
        needed
    }

    /// After `Sat`: whether the engine knows the literal, and makes it true.
    pub(crate) fn holds(&self, literal: Lit) -> bool {
        self.shared.atoms.find(literal).is_some_and(|literal| self.solver.is_true(literal))
    }

    /// After `Sat`, its classes are those of the model.
    pub(crate) fn graph(&self) -> &Graph {
        &self.shared.congruence.graph
    }

    /// Whether a new engine with just the clauses in force would be cheaper. The atoms of a popped scope stay, and every
    /// full assignment must give them values. Waiting until they are the greater part keeps the total work linear.
    pub(crate) fn is_mostly_garbage(&self) -> bool {
        let clauses = &self.shared.clauses;
        self.garbage > TOLERATED_GARBAGE + (clauses.len() + clauses.quantified.len() - self.garbage)
    }
}
