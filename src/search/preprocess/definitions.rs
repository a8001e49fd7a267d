//! Unfolding the definitions of functions.
//!
//! ```text
//! f(X₁, …, Xₙ) = t     C[f(s₁, …, sₙ)]
//! ────────────────────────────────────   the Xᵢ differ, and t holds neither f nor any other variable
//!         C[t[s₁/X₁, …, sₙ/Xₙ]]
//! ```
//!
//! An order would often rewrite such an equation the other way, which hides f's meaning from the other axioms. Once f is
//! gone from every other clause, the definition can be dropped.

use rustc_hash::FxHashMap;

use super::{Draft, Member};
use crate::logic::budget::{Budget, Stop};
use crate::logic::{Lit, Matcher, Rule, StepId, Symbol, Term, Terms};

/// A definition stays if unfolding it could make a clause with more symbols than this.
const LARGEST_RESULT: u64 = 600;

struct Definition {
    step: StepId,
    left: Term,
    right: Term,
}

pub(super) fn unfold(terms: &mut Terms, draft: &mut Draft, budget: &mut Budget) -> Result<(), Stop> {
    // By symbol: the members that hold it, or once did.
    let mut holders: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
    for index in 0..draft.members.len() {
        let parts = terms.subterms(draft.clause(index).iter().flatten().map(|literal| literal.atom()));
        budget.spend(10 * parts.len() as u64)?;
        parts.into_iter().for_each(|part| holders.entry(terms.head(part)).or_default().push(index));
    }
    for index in 0..draft.members.len() {
        let Some(definition) = as_definition(terms, draft, index) else { continue };
        let mut users = holders[&terms.head(definition.left)].clone();
        users.retain(|&user| user != index);
        users.sort_unstable();
        users.dedup();
        let is_goal = draft.members[index].is_some_and(|member| member.is_goal);
        let (mut unfolded, mut fits) = (Vec::new(), true);
        for &user in &users {
            let Some(member) = draft.members[user] else { continue };
            match definition.unfold_in(terms, draft, member.step, budget)? {
                Some(step) => unfolded.push((user, Member { step, is_goal: is_goal || member.is_goal, ..member })),
                None => {
                    fits = false;
                    break;
                }
            }
        }
        if fits {
            draft.members[index] = None;
            unfolded.into_iter().for_each(|(user, member)| draft.members[user] = Some(member));
            for part in terms.subterms([definition.right]) {
                holders.entry(terms.head(part)).or_default().extend(&users);
            }
        }
    }
    Ok(())
}

fn as_definition(terms: &Terms, draft: &Draft, index: usize) -> Option<Definition> {
    let step = draft.members[index]?.step;
    let &[unit] = draft.derivation.clause(step) else { return None };
    let is_small = u64::from(terms.size(unit.atom())) <= LARGEST_RESULT;
    let (s, t) = terms.as_equation(unit.atom()).filter(|_| unit.is_positive() && is_small)?;
    let defines = |&(left, right): &(Term, Term)| {
        let parameters = terms.args(left);
        let is_parameter = |at: usize| terms.is_variable(parameters[at]) && !parameters[..at].contains(&parameters[at]);
        let is_allowed = |part: Term| {
            if terms.is_variable(part) { parameters.contains(&part) } else { terms.head(part) != terms.head(left) }
        };
        // A constant is the better name for a ground term, so only an equation of two constants is unfolded.
        terms.head_op(left).signature().is_some()
            && (!parameters.is_empty() || terms.args(right).is_empty())
            && (0..parameters.len()).all(is_parameter)
            && terms.subterms([right]).into_iter().all(is_allowed)
    };
    [(s, t), (t, s)].into_iter().find(defines).map(|(left, right)| Definition { step, left, right })
}

impl Definition {
    /// Derives a clause without the defined symbol, unless that is too large.
    fn unfold_in(
        &self,
        terms: &mut Terms,
        draft: &mut Draft,
        mut step: StepId,
        budget: &mut Budget,
    ) -> Result<Option<StepId>, Stop> {
        let mut clause = draft.derivation.clause(step).to_vec();
        if terms.clause_size(&clause) > LARGEST_RESULT {
            return Ok(None);
        }
        for position in 0..clause.len() {
            let (mut images, mut hints) = (FxHashMap::default(), Vec::new());
            for part in terms.subterms([clause[position].atom()]) {
                let arguments: Vec<Term> = terms.args(part).iter().map(|argument| images[argument]).collect();
                let mut image = terms.apply(terms.head(part), &arguments);
                let mut matcher = Matcher::default();
                if terms.head(part) == terms.head(self.left) && matcher.extend(terms, self.left, image) {
                    let instance: Vec<Lit> = matcher.apply_clause(terms, draft.derivation.clause(self.step));
                    hints.push(draft.derivation.instance(self.step, instance));
                    image = matcher.apply(terms, self.right);
                    budget.spend(10 * u64::from(terms.size(self.right)))?;
                }
                images.insert(part, image);
            }
            budget.spend(12 * images.len() as u64)?;
            if !hints.is_empty() {
                // One step for each changed literal, since a hint may leave only one literal open.
                clause[position] = clause[position].with_atom(images[&clause[position].atom()]);
                hints.push(step);
                step = draft.derivation.push(clause.clone(), Rule::Congruence(hints));
            }
        }
        Ok((terms.clause_size(&clause) <= LARGEST_RESULT).then_some(step))
    }
}
