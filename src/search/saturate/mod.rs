//! Saturation by the given-clause loop.
//!
//! Clauses wait in the passive set. The loop takes one, simplifies it, and makes every inference between it and the
//! active clauses, which it then joins. When none waits, each inference among the active clauses is covered.

mod generate;
mod joinable;
mod learned;
mod passive;
mod precedence;
mod proof;
mod rewrite;
mod select;
mod settings;
mod shortcuts;
mod simplify;
mod split;
mod store;
mod subsumption;
#[cfg(test)]
mod tests;
mod weigh;

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use crate::logic::budget::{Budget, Stop};
use crate::logic::inference::{Inference, Partners, Rules};
use crate::logic::tree::Change;
use crate::logic::{Clause, ClauseSet, Derivation, LARGEST_CLAUSE, Matcher, Order, Terms};
use joinable::Joinability;
use learned::{Scorer, Trace};
use passive::{Passive, Waiting};
pub(crate) use precedence::{Levels, Precedence, Recipe, Weights};
use rewrite::Rewriter;
use select::Selecting;
pub(crate) use settings::{Calculus, Loop, Queue, Selector, Settings, Splitting, Support};
use shortcuts::Extensionality;
use simplify::Effort;
use split::Splitter;
use store::{ClauseId, Origin, State, Store};
use subsumption::Subsumption;
use weigh::Weigher;

/// A conclusion with this many symbols more than twice the largest input clause is dropped.
const SIZE_MARGIN: u64 = 5000;

/// Selection is quadratic in a clause's literals, so longer clauses are dropped.
const MOST_LITERALS: usize = 3000;

pub(crate) enum Ending {
    Refuted(Derivation),
    /// Every inference is covered, or under superposition redundant; see [`Saturation::theory`]. The calculus knows
    /// nothing of `Distinct`, distinct objects or the two values of `Bool` but what the input clauses say.
    Saturated,
    /// No inference is left, but the strategy skipped some, so that proves nothing.
    Exhausted,
}

pub(crate) struct Saturation {
    settings: Settings,
    order: Order,
    store: Store,
    /// Clauses that keep the user's selection, and are never simplified.
    pins: FxHashMap<ClauseId, Vec<usize>>,
    /// Clauses that have yet to be simplified and made passive.
    unprocessed: VecDeque<ClauseId>,
    /// The inferences of the last given clause that are still to be made.
    inferences: Vec<Inference>,
    passive: Passive,
    weigher: Weigher,
    scorer: Option<Scorer>,
    trace: Option<Trace>,
    active: Partners,
    subsumption: Subsumption,
    rewriter: Rewriter,
    joinability: Joinability,
    extensionality: Extensionality,
    splitter: Splitter,
    /// Clauses that have just been simplified, each with a clause that this rests on. They are yet to be frozen.
    simplified: Vec<(ClauseId, ClauseId)>,
    /// With [`Calculus::Triggers`], the ground clauses, which take part in nothing.
    ground: BTreeMap<Clause, ClauseId>,
    empty: Option<ClauseId>,
    /// Whether every clause that was deleted or never made is redundant.
    complete: bool,
    /// Whether any clause has been active.
    has_begun: bool,
    /// No conclusion has more symbols than the first of these. One with more than the second is no larger than a premise.
    size_limit: u64,
    growth_limit: u64,
    rules: Rules,
    /// For steps outside the calculus, which the order does not restrict.
    free_rules: Rules,
    matcher: Matcher,
    /// Work, conclusions and given clauses that the budget has yet to count.
    work: u64,
    generated: u64,
    given: u64,
}

impl Saturation {
    pub(crate) fn new(terms: &Terms, input: &ClauseSet, order: Order, settings: Settings) -> Saturation {
        let mut store = Store::default();
        for (index, clause) in input.clauses.iter().enumerate() {
            let id = store.add(clause.clone(), Origin::Input);
            store[id].from_goal = input.is_goal(index);
        }
        let size = |id: &ClauseId| terms.clause_size(&store[*id].literals);
        let fits = |id: &ClauseId| store[*id].literals.len() <= MOST_LITERALS && size(id) <= LARGEST_CLAUSE;
        let unprocessed: VecDeque<ClauseId> = (0..store.len()).map(ClauseId::new).filter(fits).collect();
        let (mut rewriter, mut subsumption) = (Rewriter::default(), Subsumption::default());
        rewriter.keeps_complete = settings.is_complete();
        if settings.joinability {
            rewriter.least_constants = precedence::least_constants(terms, &order, &input.clauses);
        }
        let size_limit = SIZE_MARGIN + 2 * unprocessed.iter().map(size).max().unwrap_or(0);
        let largest_goal = input.goals.iter().map(|&goal| size(&ClauseId::new(goal))).max().unwrap_or(0);
        let scorer = settings.is_scored().then(|| Scorer::new(terms, input, &settings, &mut store));
        subsumption.subsumer.symmetric = settings.has_equality();
        Saturation {
            settings,
            order,
            complete: settings.is_complete() && unprocessed.len() == store.len(),
            size_limit,
            growth_limit: if settings.growth == 0 { u64::MAX } else { u64::from(settings.growth) + largest_goal },
            store,
            pins: FxHashMap::default(),
            unprocessed,
            inferences: Vec::new(),
            passive: Passive::new(&settings),
            weigher: Weigher::new(terms, input, &settings),
            trace: scorer.as_ref().filter(|_| settings.traces).map(|scorer| Trace::new(scorer.observer.context)),
            scorer,
            active: Partners::new(settings.has_equality()),
            subsumption,
            rewriter,
            splitter: Splitter::new(),
            ground: BTreeMap::new(),
            empty: None,
            has_begun: false,
            joinability: Joinability::default(),
            extensionality: Extensionality::default(),
            simplified: Vec::new(),
            free_rules: Rules::default(),
            rules: settings.rules(),
            matcher: Matcher::default(),
            work: 30 * input.clauses.len() as u64,
            generated: 0,
            given: 0,
        }
    }

    /// Fixes the selection of an input clause. The caller answers for its validity.
    pub(crate) fn pin(&mut self, index: usize, selection: &[usize]) {
        self.pins.insert(ClauseId::new(index), selection.to_vec());
    }

    /// Whether running out of inferences would still prove something.
    pub(crate) fn is_complete(&self) -> bool {
        self.complete
    }

    /// Runs the loop. After running out of work it can be run again, and goes on where it was.
    pub(crate) fn run(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<Ending, Stop> {
        let ending = self.search(terms, budget);
        if matches!(ending, Err(Stop::OutOfWork | Stop::Timeout | Stop::MemoryOut)) {
            let active = self.active.selections().map(|(id, _)| &self.store[id]);
            budget.blame(active.map(|record| (&record.literals, record.conclusions.into())));
        }
        ending
    }

    fn search(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<Ending, Stop> {
        loop {
            budget.stats.generated += std::mem::take(&mut self.generated);
            budget.stats.given += std::mem::take(&mut self.given);
            if let Some(empty) = self.empty {
                return Ok(Ending::Refuted(self.refutation(terms, empty)));
            }
            let indexes = self.active.take_work() + self.subsumption.take_work() + self.rewriter.take_work();
            budget.spend(indexes + std::mem::take(&mut self.work))?;
            if let Some(id) = self.unprocessed.pop_front() {
                self.admit(terms, id);
            } else if let Some(inference) = self.inferences.pop() {
                self.generate(terms, inference);
            } else if self.splitter.is_stale() {
                if !self.switch_cases(terms, budget)? {
                    return Ok(Ending::Refuted(self.refutation_by_cases(terms)));
                }
            } else if self.has_begun && self.passive.needs_pruning() {
                self.prune(terms);
            } else if let Some(waiting) = self.passive.pop(&self.store) {
                self.give(terms, waiting);
            } else {
                return Ok(if self.is_complete() { Ending::Saturated } else { Ending::Exhausted });
            }
        }
    }

    fn give(&mut self, terms: &mut Terms, waiting: Waiting) {
        if let Some(trace) = &mut self.trace {
            trace.note_given(waiting);
        }
        match waiting {
            Waiting::Clause(id) => _ = self.process(terms, id),
            Waiting::Conclusion(inference) => {
                self.try_out(terms, |this, terms| {
                    this.draw(terms, inference).is_some_and(|id| this.process(terms, id))
                });
            }
            Waiting::Taken => unreachable!("the passive set gives only what is alive"),
        }
    }

    /// Takes out a clause that is empty, ground under triggers, or splits.
    fn set_apart(&mut self, terms: &mut Terms, id: ClauseId) -> bool {
        let record = &self.store[id];
        if record.literals.is_empty() && record.assertions.is_empty() {
            self.empty = Some(id);
            return true;
        }
        if self.settings.calculus == Calculus::Triggers && terms.is_ground_clause(&record.literals) {
            let mut sorted = record.literals.clone();
            sorted.sort_unstable();
            self.ground.entry(sorted).or_insert(id);
            return true;
        }
        self.settings.splitting != Splitting::Off && self.split(terms, id)
    }

    /// Activates a given clause, if it is still needed. Says whether anything was kept.
    fn process(&mut self, terms: &mut Terms, mut given: ClauseId) -> bool {
        self.work += 30;
        if !self.store[given].simplifies {
            self.store[given].state = State::Out;
            if !self.splitter.holds(&self.store[given].assertions) {
                return false;
            }
            let simplest = self.simplify(terms, given, Effort::Full);
            self.freeze_simplified();
            let Some(simplest) = simplest.filter(|&id| !self.is_joinable(terms, id)) else { return false };
            if self.set_apart(terms, simplest) {
                self.passive.count_given();
                return true;
            }
            given = simplest;
            self.simplify_others(terms, given);
        }
        self.activate(terms, given);
        true
    }

    fn activate(&mut self, terms: &mut Terms, given: ClauseId) {
        let (selection, is_unsupported) = (self.select(terms, given), self.is_unsupported(given));
        let clause = &self.store[given].literals;
        self.work += (6 + clause.len() as u64) * terms.clause_size(clause);
        self.active.insert(terms, &self.order, given, clause, selection.clone());
        if !is_unsupported {
            self.inferences.extend(self.active.inferences(terms, &self.order, given, clause));
        }
        if let Some(scorer) = &mut self.scorer {
            scorer.observer.note_given(terms, &mut self.store[given], self.inferences.len());
        }
        self.store[given].state = State::Active;
        self.passive.count_given();
        self.given += 1;
        self.has_begun = true;
        if self.settings.extensionality && self.settings.has_equality() {
            self.resolve_extensionality(terms, given, &selection);
        }
        if self.settings.unit_resulting && !is_unsupported {
            self.resolve_units(terms, given);
        }
    }

    /// Whether the clause is an axiom outside the set of support. It is active at once, and starts no inference.
    fn is_unsupported(&self, id: ClauseId) -> bool {
        self.settings.support != Support::Off && !self.store[id].from_goal && self.store[id].depth == 0
    }

    fn select(&self, terms: &Terms, id: ClauseId) -> Vec<usize> {
        if self.settings.support == Support::AllLiterals && self.is_unsupported(id) {
            return (0..self.store[id].literals.len()).collect();
        }
        self.pins.get(&id).cloned().unwrap_or_else(|| {
            let selecting =
                Selecting { terms, order: &self.order, settings: &self.settings, clause: &self.store[id].literals };
            selecting.select(|literal, most| self.active.count(terms, &self.order, id, literal, most))
        })
    }

    /// Backward simplification: what this clause reduces is sent through forward simplification again.
    fn simplify_others(&mut self, terms: &mut Terms, id: ClauseId) {
        let clause = &self.store[id].literals;
        let mut reducible = self.subsumption.reducible(terms, &self.store, clause);
        if self.settings.has_equality() {
            reducible.extend(self.rewriter.reducible(terms, &self.order, &self.store, id));
        }
        for other in reducible {
            if self.store[other].simplifies && !self.pins.contains_key(&other) {
                self.retire(terms, other);
                self.unprocessed.push_back(other);
            }
        }
        if let ([unit], []) = (&self.store[id].literals[..], &self.store[id].assertions[..])
            && self.settings.joinability
        {
            self.joinability.learn(terms, *unit);
        }
        self.splitter.register(&self.store, id);
        self.update_simplifiers(terms, id, Change::Insert);
    }

    fn retire(&mut self, terms: &mut Terms, id: ClauseId) {
        if self.store[id].state == State::Active {
            self.active.remove(terms, &self.order, id, &self.store[id].literals);
        }
        if self.store[id].simplifies {
            self.update_simplifiers(terms, id, Change::Remove);
        }
        self.store[id].state = State::Out;
    }

    fn update_simplifiers(&mut self, terms: &mut Terms, id: ClauseId, change: Change) {
        self.store[id].simplifies = change == Change::Insert;
        let clause = &self.store[id].literals;
        self.work += 20 + 3 * terms.clause_size(clause);
        self.subsumption.update(terms, id, clause, change);
        if self.settings.has_equality() {
            self.rewriter.update(terms, &self.order, &self.store, id, change);
        }
    }
}
