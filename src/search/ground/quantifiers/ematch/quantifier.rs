//! A quantified clause with the plans that find its instances.

use smallvec::SmallVec;

use super::flat::{FlatClause, Gap, Part};
use super::index::Generation;
use super::plan::Plan;
use super::triggers::{Chooser, Trigger};
use super::{Literals, Patterns, Tactic};
use crate::logic::Sort;
use crate::search::ground::clauses::{Guard, Quantified, QuantifiedId};
use crate::search::ground::{Context, Node};

/// Where the instances of a round come from, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    /// The preferred triggers, on the relevant terms.
    Relevant,
    /// All triggers, on all terms.
    Everything,
    /// All tuples of terms, the oldest first.
    Enumeration,
}

pub(super) type Values = SmallVec<[Node; 6]>;

pub(super) struct Match {
    pub values: Values,
    pub generation: Generation,
    pub gap: Gap,
}

pub(super) struct Quantifier {
    pub source: QuantifiedId,
    pub guard: Guard,
    pub is_goal: bool,
    /// How many instances the rounds have made.
    pub instances: u64,
    pub clause: FlatClause,
    /// The first `preferred` of them serve `Source::Relevant`.
    plans: Vec<Plan>,
    preferred: usize,
    enumeration: Option<Plan>,
    /// The plans of the eager triggers: one for each, and then one that starts from each of their applications.
    pub eager: Vec<Plan>,
    pub seeded: Vec<Plan>,
}

impl Quantifier {
    pub(super) fn new(cx: &mut Context, source: QuantifiedId, tactic: Tactic) -> Quantifier {
        let Quantified { clause, hint, is_goal, guard, .. } = &cx.clauses().quantified[source.index()];
        let (literals, hint, is_goal, guard) = (clause.clone(), hint.clone(), *is_goal, *guard);
        let clause = FlatClause::new(&literals, &hint.patterns, cx);
        let chooser = Chooser::new(&clause, cx.terms);
        let given = chooser.given_triggers(&literals, &hint);
        let is_closed = !given.is_empty() && tactic.patterns == Patterns::Only;
        let variables = clause.parts.iter().filter(|part| matches!(part, Part::Variable(_))).count();
        let is_eager = tactic.eagerness.is_some() && (!given.is_empty() || variables <= tactic.most_eager_variables);
        let (preferred, reserve) = if is_closed { (given, Vec::new()) } else { rank(given, &chooser, tactic) };
        let plan_for = |trigger: &Trigger| Plan::new(&clause, trigger).pruned(&clause, trigger);
        let plans = preferred.iter().chain(&reserve).map(plan_for).collect();
        let enumeration = (!is_closed).then(|| plan_for(&Trigger::default()));

        let (mut eager, mut seeded) = (Vec::new(), Vec::new());
        for trigger in preferred.iter().filter(|trigger| is_eager && is_plain(&clause, trigger)) {
            let plan = plan_for(trigger);
            if !plan.enumerates() {
                eager.push(plan);
                let from_each = Plan::from_each_application(&clause, trigger);
                seeded.extend(from_each.into_iter().map(|plan| plan.pruned(&clause, trigger)));
            }
        }
        let preferred = preferred.len();
        Quantifier { source, guard, is_goal, instances: 0, clause, plans, preferred, enumeration, eager, seeded }
    }

    pub(super) fn plans(&self, source: Source) -> &[Plan] {
        match source {
            Source::Relevant => &self.plans[..self.preferred],
            Source::Everything => &self.plans,
            Source::Enumeration => self.enumeration.as_slice(),
        }
    }

    /// The sorts of its variables.
    pub(super) fn sorts(&self) -> impl Iterator<Item = Sort> {
        self.clause.parts.iter().filter_map(|part| if let &Part::Variable(sort) = part { Some(sort) } else { None })
    }

    pub(super) fn ground_terms(&self) -> impl Iterator<Item = Node> {
        self.clause.parts.iter().filter_map(|part| if let &Part::Ground(node) = part { Some(node) } else { None })
    }

    /// Roughly the work of making it.
    pub(super) fn size(&self) -> u64 {
        20 * ((self.plans.len() + self.eager.len() + self.seeded.len() + 2) * self.clause.parts.len()) as u64
    }
}

/// Whether a trigger asks only that some applications exist. Whether literals are false changes too often.
fn is_plain(clause: &FlatClause, trigger: &Trigger) -> bool {
    trigger.denied.is_empty() && trigger.terms.iter().all(|&slot| matches!(clause.part(slot), Part::Apply(..)))
}

/// The triggers that a tactic prefers, and those that it keeps in reserve.
fn rank(given: Vec<Trigger>, chooser: &Chooser, tactic: Tactic) -> (Vec<Trigger>, Vec<Trigger>) {
    match tactic.literals {
        Literals::None => {
            let mut triggers = chooser.term_triggers(tactic.nesting);
            triggers.retain(|trigger| !chooser.enumerates(trigger));
            return (triggers, Vec::new());
        }
        Literals::Forward if given.is_empty() => {
            return (chooser.forward_triggers(), chooser.term_triggers(tactic.nesting));
        }
        _ => {}
    }
    let defers_to_user = !given.is_empty() && tactic.patterns == Patterns::First;
    let (mut preferred, mut reserve) = (given, Vec::new());
    let propagations = chooser.propagation_triggers();
    if tactic.literals == Literals::Propagate && !propagations.is_empty() {
        // These find the conflicts too.
        preferred.extend(propagations);
    } else {
        preferred.extend(chooser.conflict_trigger());
        reserve.extend(propagations);
    }
    let term_triggers = if defers_to_user { &mut reserve } else { &mut preferred };
    term_triggers.extend(chooser.term_triggers(tactic.nesting));
    (preferred, reserve)
}
