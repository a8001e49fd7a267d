//! Splitting, after Voronkov's AVATAR.
//!
//! ```text
//! C₁ ∨ … ∨ Cₙ
//! ───────────   no two components share a variable, and dᵢ names ∀Cᵢ
//! d₁ ∨ … ∨ dₙ
//! ```
//!
//! The conclusion goes to a SAT solver, whose model chooses the components that saturation assumes. Conclusions
//! inherit these *assertions*. An empty clause refutes just its assertions, and another case is chosen. A clause that
//! is redundant only in the current case is *frozen*, and comes back when the case changes.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Saturation;
use super::proof::Prover;
use super::store::{ClauseId, Component, Origin, Store};
use crate::logic::budget::{Budget, Stop};
use crate::logic::{Clause, Derivation, LATER_VARIABLES, Lit, Rule, Sort, StepId, Terms};
use crate::sat::{Literal, Outcome, Solver, Tag};
use crate::search::atoms::Atoms;

struct Case {
    /// Normal, with its literals in a canonical order.
    clause: Clause,
    literal: Literal,
    /// An assumed component is true in the model.
    assumed: bool,
    /// The indexed clauses that assert it.
    dependents: Vec<ClauseId>,
    frozen: Vec<ClauseId>,
    /// The split clauses that need no choice for as long as `assumed` stays as it is, by index.
    watchers: Vec<usize>,
}

/// A clause that the SAT solver has.
struct SplitClause {
    parent: ClauseId,
    /// Each component, with the parent's literals that it stands for.
    parts: Vec<(Component, Clause)>,
}

pub(super) struct Splitter {
    solver: Solver,
    atoms: Atoms,
    /// By SAT variable: its value, if it has one yet.
    values: Vec<Option<bool>>,
    cases: Vec<Case>,
    known: FxHashMap<Clause, Component>,
    clauses: Vec<SplitClause>,
    /// Each clause's literals, and how many of them are components.
    seen: FxHashSet<(Vec<Literal>, usize)>,
    /// The components that are assumed.
    assumed: Vec<Component>,
    /// The split clauses with several parts that no case watches, by index. Each may need a choice at the next switch.
    unwatched: Vec<usize>,
    /// Whether the model falsifies a clause.
    stale: bool,
    references: usize,
}

impl Splitter {
    pub(super) fn new() -> Splitter {
        let (atoms, values, cases, known, clauses, seen, assumed, unwatched) = Default::default();
        Splitter {
            solver: Solver::with_proof(),
            atoms,
            values,
            cases,
            known,
            clauses,
            seen,
            assumed,
            unwatched,
            stale: false,
            references: 0,
        }
    }

    pub(super) fn is_stale(&self) -> bool {
        self.stale
    }

    /// Grows whenever a clause is frozen, which must then stay in the store.
    pub(super) fn references(&self) -> usize {
        self.references
    }

    pub(super) fn holds(&self, assertions: &[Component]) -> bool {
        assertions.iter().all(|component| self.cases[component.index()].assumed)
    }

    /// A ground literal is its own name.
    pub(super) fn name(&self, component: Component) -> Lit {
        self.atoms.meaning(self.cases[component.index()].literal)
    }

    pub(super) fn clause(&self, component: Component) -> &[Lit] {
        &self.cases[component.index()].clause
    }

    pub(super) fn register(&mut self, store: &Store, id: ClauseId) {
        store[id].assertions.iter().for_each(|component| self.cases[component.index()].dependents.push(id));
    }

    /// Notes that a clause is redundant only while `reason` stands.
    pub(super) fn freeze(&mut self, store: &Store, id: ClauseId, reason: ClauseId) {
        for component in store[reason].assertions.iter().filter(|own| !store[id].assertions.contains(own)) {
            self.cases[component.index()].frozen.push(id);
            self.references += 1;
        }
    }

    fn value(&self, component: Component) -> Option<bool> {
        let literal = self.cases[component.index()].literal;
        self.values[literal.var().index()].map(|value| value == literal.is_positive())
    }

    fn intern(&mut self, terms: &mut Terms, clause: Clause) -> Component {
        if let Some(&known) = self.known.get(&clause) {
            return known;
        }
        // A ground component is one literal. It shares its variable with its complement.
        let is_ground = terms.is_ground_clause(&clause);
        let name = if is_ground { clause[0] } else { Lit::new(terms.fresh_constant("split", Sort::BOOL), true) };
        let literal = self.atoms.intern(name.atom(), &mut self.solver).literal(name.is_positive());
        self.values.resize(self.solver.var_count(), None);
        let component = Component::new(self.cases.len());
        self.known.insert(clause.clone(), component);
        let (dependents, frozen, watchers) = Default::default();
        self.cases.push(Case { clause, literal, assumed: false, dependents, frozen, watchers });
        component
    }

    /// Gives a clause to the SAT solver, unless that has it.
    fn add(&mut self, store: &Store, clause: SplitClause) {
        let literal = |component: &Component| self.cases[component.index()].literal;
        let denied = store[clause.parent].assertions.iter().map(|component| !literal(component));
        let mut literals: Vec<Literal> = clause.parts.iter().map(|part| literal(&part.0)).chain(denied).collect();
        literals[..clause.parts.len()].sort_unstable();
        if self.seen.insert((literals.clone(), clause.parts.len())) {
            self.solver.add_tagged(&literals, Tag::new(self.clauses.len()));
            if clause.parts.len() > 1 {
                self.unwatched.push(self.clauses.len());
            }
            self.clauses.push(clause);
        }
    }
}

/// Whether the variables plainly tie all the literals together.
fn is_connected(terms: &Terms, clause: &[Lit]) -> bool {
    // Two literals with later variables may have different ones.
    let variables = |literal: &Lit| terms.variable_set(literal.atom()) & !LATER_VARIABLES;
    let mut reached = clause.first().map_or(0, variables);
    loop {
        let touching = clause.iter().map(variables).filter(|own| own & reached != 0);
        let wider = touching.fold(reached, |all, own| all | own);
        if std::mem::replace(&mut reached, wider) == wider {
            return reached != 0 && clause.iter().all(|literal| variables(literal) & reached != 0);
        }
    }
}

/// The least groups of literals that share no variable, each in an order that variants mostly agree on.
fn components(terms: &Terms, clause: &[Lit]) -> Vec<Clause> {
    let mut groups =
        if clause.len() == 1 || is_connected(terms, clause) { vec![clause.to_vec()] } else { separate(terms, clause) };
    for group in &mut groups {
        group.sort_by_key(|literal| (literal.is_positive(), terms.head(literal.atom()), terms.size(literal.atom())));
    }
    groups
}

fn separate(terms: &Terms, clause: &[Lit]) -> Vec<Clause> {
    let mut leader: Vec<usize> = (0..clause.len()).collect();
    let find = |leader: &[usize], at: usize| {
        std::iter::successors(Some(at), |&at| (leader[at] != at).then(|| leader[at])).last()
    };
    let mut first_seen = FxHashMap::default();
    for (position, literal) in clause.iter().enumerate() {
        terms.for_each_variable(literal.atom(), |variable| {
            if let Some(other) = find(&leader, *first_seen.entry(variable).or_insert(position)) {
                leader[other] = position;
            }
        });
    }
    let mut groups = vec![Clause::new(); clause.len()];
    for (position, &literal) in clause.iter().enumerate() {
        groups[find(&leader, position).unwrap_or(position)].push(literal);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

impl Saturation {
    /// Replaces a clause by its components if it has several or none, and says whether it did.
    pub(super) fn split(&mut self, terms: &mut Terms, id: ClauseId) -> bool {
        self.work += 20 + 4 * terms.clause_size(&self.store[id].literals);
        let groups = components(terms, &self.store[id].literals);
        if let [whole] = &groups[..] {
            // A clause that is a known component tells the SAT solver that this component holds.
            let known = self.splitter.known.get(&self.canonical(terms, whole)).copied();
            if let Some(component) = known.filter(|component| !self.store[id].assertions.contains(component)) {
                self.splitter.add(&self.store, SplitClause { parent: id, parts: vec![(component, whole.clone())] });
                self.splitter.stale |= self.splitter.value(component) == Some(false);
            }
            return false;
        }
        let mut parts = Vec::new();
        for group in groups {
            let clause = self.canonical(terms, &group);
            parts.push((self.splitter.intern(terms, clause), group));
        }
        let options: Vec<Component> = parts.iter().map(|part| part.0).collect();
        self.splitter.add(&self.store, SplitClause { parent: id, parts });
        self.splitter.stale |= !self.choose(terms, &options, id);
        true
    }

    pub(super) fn has_components(&mut self, terms: &Terms, id: ClauseId) -> bool {
        let clause = &self.store[id].literals;
        self.work += 2 * clause.len() as u64;
        clause.len() > 1 && !is_connected(terms, clause) && separate(terms, clause).len() > 1
    }

    fn canonical(&self, terms: &mut Terms, group: &[Lit]) -> Clause {
        match terms.as_equation(group[0].atom()) {
            Some((s, t)) if s > t && self.settings.has_equality() && terms.is_ground_clause(group) => {
                vec![group[0].with_atom(terms.equation(t, s))]
            }
            _ => terms.normalize(group),
        }
    }

    /// Makes sure that one of a split clause's components is assumed, if the model allows that.
    fn choose(&mut self, terms: &Terms, options: &[Component], parent: ClauseId) -> bool {
        let splitter = &mut self.splitter;
        if options.iter().any(|&component| splitter.holds(&[component])) {
            return true;
        }
        let possible = options.iter().filter(|&&component| splitter.value(component) != Some(false));
        let preference =
            |&&option: &&Component| (splitter.value(option).is_none(), terms.clause_size(splitter.clause(option)));
        let Some(&component) = possible.min_by_key(preference) else { return false };
        let case = &mut splitter.cases[component.index()];
        case.assumed = true;
        splitter.assumed.push(component);
        splitter.unwatched.append(&mut case.watchers);
        splitter.values[case.literal.var().index()] = Some(case.literal.is_positive());
        splitter.solver.set_phase(case.literal);
        let id = self.store.add(case.clause.clone(), Origin::Component(component));
        self.store.inherit(id, parent);
        self.store[id].assertions.push(component);
        self.unprocessed.push_back(id);
        true
    }

    /// Moves to a new model of the split clauses, and says whether there is one.
    pub(super) fn switch_cases(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<bool, Stop> {
        let splitter = &mut self.splitter;
        if splitter.solver.solve(&[], budget)? == Outcome::Unsat {
            return Ok(false);
        }
        splitter.stale = false;
        for &literal in splitter.solver.trail() {
            splitter.values[literal.var().index()] = Some(literal.is_positive());
        }
        self.work += (splitter.values.len() / 2 + splitter.assumed.len()) as u64;
        let assumed = std::mem::take(&mut splitter.assumed).into_iter();
        let (kept, mut dropped): (Vec<_>, Vec<_>) = assumed.partition(|&case| splitter.value(case) == Some(true));
        splitter.assumed = kept;
        dropped.sort_unstable();
        for component in dropped {
            let case = &mut self.splitter.cases[component.index()];
            case.assumed = false;
            self.unprocessed.extend(case.frozen.drain(..));
            self.splitter.unwatched.append(&mut case.watchers);
            std::mem::take(&mut case.dependents).into_iter().for_each(|id| self.retire(terms, id));
        }
        // A choice can bring more clauses into force. The oldest choose first, since their components are the simplest.
        while !self.splitter.unwatched.is_empty() {
            let mut indices = std::mem::take(&mut self.splitter.unwatched);
            indices.sort_unstable();
            indices.into_iter().for_each(|index| self.watch(terms, index));
        }
        Ok(true)
    }

    /// Finds the reason why a split clause needs no choice: one of its components is assumed, or one of its assertions is
    /// not. If there is none, it makes the choice.
    fn watch(&mut self, terms: &Terms, index: usize) {
        let SplitClause { parent, parts } = &self.splitter.clauses[index];
        let (parent, options): (_, SmallVec<[Component; 8]>) = (*parent, parts.iter().map(|part| part.0).collect());
        self.work += 12 + 2 * options.len() as u64;
        let mut reason = self.store[parent].assertions.iter().copied().find(|&case| !self.splitter.holds(&[case]));
        if reason.is_none() {
            let is_met = self.choose(terms, &options, parent);
            debug_assert!(is_met, "the model satisfies every split clause");
            reason = options.into_iter().find(|&option| self.splitter.holds(&[option]));
        }
        if let Some(component) = reason {
            self.splitter.cases[component.index()].watchers.push(index);
        }
    }

    pub(super) fn refutation_by_cases(&self, terms: &mut Terms) -> Derivation {
        let (splitter, mut prover) = (&self.splitter, Prover::new(self, terms));
        let refutation = splitter.solver.refutation(
            |literal| splitter.atoms.meaning(literal),
            |derivation, tag, names| {
                let step = self.derive_split(&mut prover, derivation, &splitter.clauses[tag.index()]);
                derivation.push(names, Rule::Propagation(vec![step]))
            },
        );
        prover.report_trace();
        refutation
    }

    /// Replaces the parent's components by their names, one at a time.
    fn derive_split(&self, prover: &mut Prover, derivation: &mut Derivation, split: &SplitClause) -> StepId {
        let parent = prover.clause(derivation, split.parent);
        let mut literals = prover.under(split.parent, split.parts.iter().flat_map(|part| part.1.clone()).collect());
        let mut step = derivation.push(literals.clone(), Rule::Propagation(vec![parent]));
        for (component, group) in &split.parts {
            if !prover.terms.is_ground_clause(group) {
                let definition = prover.definition(derivation, *component);
                literals.retain(|literal| !group.contains(literal));
                literals.insert(0, self.splitter.name(*component));
                step = derivation.push(literals.clone(), Rule::Split([step, definition]));
            }
        }
        step
    }
}
