//! Turns the origins of clauses into certificate steps.
//!
//! A clause under assertions stands for the clause with the negated names of those components appended.

use rustc_hash::FxHashMap;

use super::Saturation;
use super::store::{ClauseId, Component, Origin, Rewrite, State};
use crate::logic::inference::{Inference, Rules};
use crate::logic::verdict::{Selected, Theory};
use crate::logic::{Clause, Derivation, Lit, Matcher, Rule, StepId, Terms};

impl Saturation {
    pub(super) fn refutation(&self, terms: &mut Terms, empty: ClauseId) -> Derivation {
        let (mut derivation, mut prover) = (Derivation::default(), Prover::new(self, terms));
        let last = prover.clause(&mut derivation, empty);
        prover.report_trace();
        derivation.trim(&[last]);
        derivation
    }

    /// The active clauses, and before saturation has ended also what waits of the input.
    pub(crate) fn theory(&self, terms: &mut Terms) -> Theory {
        let waits = |&id: &ClauseId| self.store[id].state == State::Passive && self.store[id].depth == 0;
        let waiting: Vec<_> =
            (0..self.store.len()).map(ClauseId::new).filter(waits).map(|id| (id, self.select(terms, id))).collect();
        let active = self.active.selections().map(|(id, selection)| (id, selection.to_vec()));
        let (mut derivation, mut prover) = (Derivation::default(), Prover::new(self, terms));
        let clauses = active
            .chain(waiting)
            .map(|(id, selection)| Selected { step: prover.outright(&mut derivation, id), selection });
        let clauses = clauses.collect();
        let ground = self.ground.values().map(|&id| prover.clause(&mut derivation, id)).collect();
        Theory { derivation, order: self.order.clone(), clauses, ground }
    }
}

/// Remembers which clauses a derivation already has.
pub(super) struct Prover<'a> {
    saturation: &'a Saturation,
    pub terms: &'a mut Terms,
    steps: FxHashMap<ClauseId, StepId>,
    components: FxHashMap<Component, StepId>,
    cases: FxHashMap<Component, StepId>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(saturation: &'a Saturation, terms: &'a mut Terms) -> Prover<'a> {
        let (steps, components, cases) = Default::default();
        Prover { saturation, terms, steps, components, cases }
    }

    /// After a refutation, whose clauses are those that have a step.
    pub(super) fn report_trace(&self) {
        if let Some(trace) = &self.saturation.trace {
            trace.report(&self.saturation.store, self.steps.keys().copied());
        }
    }

    /// The step of a clause under its assertions.
    pub(super) fn clause(&mut self, derivation: &mut Derivation, id: ClauseId) -> StepId {
        let mut pending = vec![(id, false)];
        while let Some((next, ready)) = pending.pop() {
            if self.steps.contains_key(&next) {
                continue;
            }
            if ready {
                let step = self.justify(derivation, next);
                self.steps.insert(next, step);
            } else {
                pending.push((next, true));
                self.saturation.store[next].origin.for_each_premise(|premise| pending.push((premise, false)));
            }
        }
        self.steps[&id]
    }

    /// The step of a clause in normal form, its assertions being taken as the cases chosen.
    fn outright(&mut self, derivation: &mut Derivation, id: ClauseId) -> StepId {
        let (record, mut step) = (&self.saturation.store[id], self.clause(derivation, id));
        if !record.assertions.is_empty() {
            let case = |&component: &Component| {
                let name = self.saturation.splitter.name(component);
                *self.cases.entry(component).or_insert_with(|| derivation.push(vec![name], Rule::Case))
            };
            let hints = record.assertions.iter().map(case).chain([step]).collect();
            step = derivation.push(record.literals.clone(), Rule::Propagation(hints));
        }
        derivation.instance(step, self.terms.normalize(&record.literals))
    }

    /// The step that defines the name of a component with variables.
    pub(super) fn definition(&mut self, derivation: &mut Derivation, component: Component) -> StepId {
        let splitter = &self.saturation.splitter;
        let clause = || [&[!splitter.name(component)], splitter.clause(component)].concat();
        *self.components.entry(component).or_insert_with(|| derivation.push(clause(), Rule::Component))
    }

    /// Some literals, followed by the negated assertions of a clause.
    pub(super) fn under(&self, id: ClauseId, mut literals: Clause) -> Clause {
        let Saturation { store, splitter, .. } = self.saturation;
        literals.extend(store[id].assertions.iter().map(|&component| !splitter.name(component)));
        literals
    }

    fn instance(&self, derivation: &mut Derivation, id: ClauseId, literals: Clause) -> StepId {
        derivation.instance(self.steps[&id], self.under(id, literals))
    }

    /// Adds the steps of a clause whose premises have theirs.
    fn justify(&mut self, derivation: &mut Derivation, id: ClauseId) -> StepId {
        let record = &self.saturation.store[id];
        let rule = match &record.origin {
            Origin::Input => Rule::Input,
            Origin::Inferred(inference) => self.inference(derivation, id, *inference, self.saturation.settings.rules()),
            Origin::Resolved(inference) => self.inference(derivation, id, *inference, Rules::default()),
            Origin::Rewritten(parent, rewrites) => return self.rewritten(derivation, id, *parent, rewrites),
            Origin::Cleaned(parent) => return self.cleaned(derivation, id, *parent),
            Origin::Shortened(parent, by, instance) => {
                Rule::Propagation(vec![self.instance(derivation, *by, instance.clone()), self.steps[parent]])
            }
            // A ground literal is its own name, so its clause is a tautology.
            Origin::Component(_) if self.terms.is_ground_clause(&record.literals) => Rule::Propagation(Vec::new()),
            Origin::Component(component) => Rule::Propagation(vec![self.definition(derivation, *component)]),
        };
        derivation.push(self.under(id, record.literals.clone()), rule)
    }

    fn inference(&mut self, derivation: &mut Derivation, id: ClauseId, inference: Inference, mut rules: Rules) -> Rule {
        let Saturation { store, order, .. } = self.saturation;
        rules.conclude(self.terms, order, inference, store.premises(inference));
        let instances = rules.instances(self.terms, inference, store.premises(inference));
        let premises = inference.premises().into_iter().zip(instances);
        let mut hints: Vec<StepId> =
            premises.map(|(premise, instance)| self.instance(derivation, premise, instance)).collect();
        if let Inference::Superposition(_, into) = inference {
            // A hint may leave only one literal open, so each changed literal but the last gets a step of its own.
            let (conclusion, length) = (&store[id].literals, store[into.place.clause].literals.len());
            let mut literals = [&derivation.clause(hints[1])[..length], &conclusion[length..]].concat();
            let changed: Vec<usize> = (0..length).filter(|&at| literals[at] != conclusion[at]).collect();
            for &position in changed.iter().skip(1) {
                literals[position] = conclusion[position];
                hints[1] = derivation.push(self.under(id, literals.clone()), Rule::Congruence(hints.clone()));
            }
        }
        if inference.uses_equality() { Rule::Congruence(hints) } else { Rule::Propagation(hints) }
    }

    /// One step for each changed literal, since a hint may leave only one literal open.
    fn rewritten(
        &mut self,
        derivation: &mut Derivation,
        id: ClauseId,
        parent: ClauseId,
        rewrites: &[Rewrite],
    ) -> StepId {
        let store = &self.saturation.store;
        let equations: Vec<StepId> = rewrites.iter().map(|used| self.equation(derivation, used)).collect();
        let (mut literals, mut step) = (store[parent].literals.clone(), self.steps[&parent]);
        for (position, &literal) in store[id].literals.iter().enumerate() {
            if std::mem::replace(&mut literals[position], literal) != literal {
                let rule = Rule::Congruence([&equations[..], &[step]].concat());
                step = derivation.push(self.under(id, literals.clone()), rule);
            }
        }
        step
    }

    /// The instance of a unit equation that a rewrite used.
    fn equation(&mut self, derivation: &mut Derivation, used: &Rewrite) -> StepId {
        let rule = self.saturation.store[used.rule].literals[0].atom();
        let (forward, backward) =
            (self.terms.equation(used.redex, used.result), self.terms.equation(used.result, used.redex));
        let atom = if Matcher::default().extend(self.terms, rule, forward) { forward } else { backward };
        self.instance(derivation, used.rule, vec![Lit::new(atom, true)])
    }

    fn cleaned(&mut self, derivation: &mut Derivation, id: ClauseId, parent: ClauseId) -> StepId {
        let (before, after) = (&self.saturation.store[parent].literals, &self.saturation.store[id].literals);
        let absurd = before.iter().filter(|literal| !after.contains(literal));
        let lemmas = absurd.map(|&literal| derivation.push(vec![!literal], Rule::Congruence(Vec::new())));
        let hints = lemmas.chain([self.steps[&parent]]).collect();
        derivation.push(self.under(id, after.clone()), Rule::Propagation(hints))
    }
}
