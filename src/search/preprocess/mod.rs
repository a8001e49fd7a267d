//! Changes to a clause set before a search for a refutation, and the way back from that refutation to the input.
//!
//! Some of the changes drop clauses, so a model of the result says nothing of the input.

mod definitions;
mod goal;
mod predicates;
mod relevance;
#[cfg(test)]
mod tests;

use crate::logic::budget::{Budget, Stop};
use crate::logic::verdict::Verdict;
use crate::logic::{Clause, ClauseSet, Derivation, Rule, StepId, Term, Terms};
use crate::search::resume::Search;
use goal::Names;
pub(crate) use relevance::{Distances, Grain};

/// Which changes to make. They are made in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Preprocessing {
    /// Keep only the clauses within this many steps of the goal. With 0, keep all.
    pub depth: u32,
    /// A symbol counts as rarest in a clause if it occurs at most this many percent as often as the very rarest.
    pub tolerance: u32,
    pub grain: Grain,
    pub unfolds_definitions: bool,
    pub eliminates_predicates: bool,
    pub names_goal_terms: bool,
}

impl Preprocessing {
    pub(crate) const NONE: Preprocessing = Preprocessing {
        depth: 0,
        tolerance: 120,
        grain: Grain::Clause,
        unfolds_definitions: false,
        eliminates_predicates: false,
        names_goal_terms: false,
    };

    pub(crate) fn changes_nothing(self) -> bool {
        self.depth == 0 && !self.unfolds_definitions && !self.eliminates_predicates && !self.names_goal_terms
    }

    /// The clauses to search, and what turns their refutation into one of the input.
    pub(crate) fn run(
        self,
        terms: &mut Terms,
        input: &ClauseSet,
        budget: &mut Budget,
    ) -> Result<(ClauseSet, WayBack), Stop> {
        budget.spend(input.clauses.iter().map(|clause| 20 + 4 * clause.len() as u64).sum())?;
        let near = if self.depth > 0 && !input.goals.is_empty() {
            relevance::relevant(terms, input, self.grain, self.tolerance, self.depth)
        } else {
            input.clone()
        };
        let mut draft = Draft::new(near);
        if self.unfolds_definitions {
            definitions::unfold(terms, &mut draft, budget)?;
        }
        if self.eliminates_predicates {
            predicates::eliminate(terms, &mut draft, budget)?;
        }
        let (mut clauses, derivation) = draft.finish();
        let names = if self.names_goal_terms { Names::introduce(terms, &mut clauses) } else { Names::default() };
        Ok((clauses, WayBack { derivation, names }))
    }
}

#[derive(Default)]
pub(crate) struct WayBack {
    derivation: Derivation,
    names: Names,
}

impl WayBack {
    pub(crate) fn refutation(self, terms: &mut Terms, mut refutation: Derivation) -> Derivation {
        self.names.eliminate(terms, &mut refutation);
        self.derivation.conclude(refutation)
    }
}

/// A search on the changed clauses, of which only a refutation counts.
pub(crate) struct Preprocessed<S> {
    pub search: S,
    pub clauses: ClauseSet,
    pub way_back: WayBack,
}

impl<S: Search> Search for Preprocessed<S> {
    fn resume(&mut self, terms: &mut Terms, _: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
        let Some(Verdict::Unsat(refutation)) = self.search.resume(terms, &self.clauses, budget)? else {
            return Ok(None);
        };
        Ok(Some(Verdict::Unsat(std::mem::take(&mut self.way_back).refutation(terms, refutation))))
    }
}

/// The clauses that are left so far, each with its derivation from the input.
struct Draft {
    derivation: Derivation,
    /// A clause that has been dropped leaves `None`.
    members: Vec<Option<Member>>,
}

#[derive(Clone, Copy)]
struct Member {
    step: StepId,
    is_goal: bool,
    /// For a resolvent, that of one of its premises.
    formula: Option<Term>,
}

impl Draft {
    fn new(mut input: ClauseSet) -> Draft {
        let mut draft = Draft { derivation: Derivation::default(), members: Vec::new() };
        for (index, clause) in std::mem::take(&mut input.clauses).into_iter().enumerate() {
            let step = draft.derivation.push(clause, Rule::Input);
            draft.members.push(Some(Member { step, is_goal: input.is_goal(index), formula: input.formula(index) }));
        }
        draft
    }

    /// The clause of a member, unless it has been dropped.
    fn clause(&self, index: usize) -> Option<Clause> {
        self.members[index].map(|member| self.derivation.clause(member.step).to_vec())
    }

    fn finish(self) -> (ClauseSet, Derivation) {
        let mut set = ClauseSet::default();
        for member in self.members.into_iter().flatten() {
            set.push(self.derivation.clause(member.step).to_vec(), member.formula, member.is_goal);
        }
        (set, self.derivation)
    }
}
