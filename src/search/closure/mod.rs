//! Closes a clause set under superposition, and gathers the evidence of `spec/superposition.md`.
//!
//! Given clauses, an order and selections, it draws every inference. For each conclusion it looks for smaller premises
//! that it follows from, and a conclusion that has none joins the clauses. Nothing is ever deleted, so evidence that has
//! been found stays valid. That makes it a poor way to saturate from the start, and a good way to finish: the set that
//! the given-clause loop ends with, the axioms beside a ground model, or what another prover has printed.

mod axioms;
mod facts;
mod flatten;
pub(crate) mod foreign;
mod gaps;
mod ground;
mod inference;
mod input;
mod neighbours;
mod redundancy;
mod rewrite;
mod strategy;
mod subsumers;
#[cfg(test)]
mod tests;
mod triggers;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashSet;

use crate::logic::budget::{Budget, Stop};
use crate::logic::closed::{Closed, Lemma, Premise, Selection, Witness};
use crate::logic::inference::{ClauseId, Inference, Partners, Rules};
use crate::logic::verdict::Theory;
use crate::logic::{Clause, LARGEST_CLAUSE, Lit, Op, Order, Rank, Symbol, Term, Terms};
pub(crate) use axioms::{Consistent, saturate_axioms, show_consistent};
pub(crate) use ground::GroundClosure;
use inference::Drawn;
use input::separates_values;
pub(crate) use input::spelled_out;
use redundancy::{Bound, Reduced};
use rewrite::Rewriter;
pub(crate) use strategy::Superposition;
use subsumers::Subsumers;

/// Ground terms share their parts, so a clause is charged for at most this many symbols where it is not walked as a tree.
const COUNTED_SYMBOLS: u64 = 1000;

pub(crate) struct Closure {
    order: Order,
    /// If the theory holds a ground model, its elements; see `gaps.rs`.
    elements: Option<FxHashSet<Term>>,
    theory: Vec<(Clause, Selection)>,
    /// By theory clause: the instances that it was derived from. A given clause has none.
    reasons: Vec<Vec<Premise>>,
    /// The theory clauses before this one are among the `partners`.
    activated: usize,
    partners: Partners,
    rules: Rules,
    rewriter: Rewriter,
    subsumers: Subsumers,
    /// The inferences of the last activated clause that are still to be drawn.
    inferences: Vec<Inference>,
    /// Conclusions with no witness so far, by size and age. A smaller one that is added may give the others theirs.
    waiting: BTreeMap<(u64, usize), Drawn>,
    drawn: usize,
    input: Vec<Clause>,
    /// Indices in the input.
    uncovered: VecDeque<usize>,
    /// Ground input clauses whose normal forms were trivial, and how many rules there were when the first of them was.
    left_to_checker: Vec<usize>,
    rules_at_first: usize,
    lemmas: Vec<Lemma>,
    known_lemmas: FxHashSet<Clause>,
    witnesses: Vec<Witness>,
    consequences: Vec<Lemma>,
    /// For each clause that was needed and could not be added, the instances that it was derived from.
    gaps: Vec<Vec<Premise>>,
    /// Work that is not yet charged to the budget.
    work: u64,
}

/// The symbols that an order has to rank, each with whether it is a predicate.
fn signature<'a>(terms: &Terms, clauses: impl Iterator<Item = &'a Clause>) -> Vec<(Symbol, bool)> {
    let atoms: FxHashSet<_> = clauses.flatten().map(|literal| literal.atom()).collect();
    let parts = terms.subterms(atoms.iter().copied()).into_iter();
    let mut symbols: Vec<_> = parts.map(|part| (terms.head(part), atoms.contains(&part))).collect();
    symbols.retain(|&(symbol, _)| !matches!(terms.op(symbol), Op::Variable(..) | Op::Equal(_)));
    symbols.sort_unstable();
    symbols.dedup();
    symbols
}

impl Closure {
    /// Starts with no clauses. The `input` must be [`spelled_out`], and the order a Knuth-Bendix or a path order.
    pub(crate) fn new(order: Order, input: Vec<Clause>) -> Closure {
        Closure {
            order,
            elements: None,
            theory: Vec::new(),
            reasons: Vec::new(),
            activated: 0,
            partners: Partners::new(true),
            rules: Rules::default(),
            rewriter: Rewriter::default(),
            subsumers: Subsumers::new(),
            inferences: Vec::new(),
            waiting: BTreeMap::new(),
            drawn: 0,
            uncovered: (0..input.len()).collect(),
            input,
            left_to_checker: Vec::new(),
            rules_at_first: 0,
            lemmas: Vec::new(),
            known_lemmas: FxHashSet::default(),
            witnesses: Vec::new(),
            consequences: Vec::new(),
            gaps: Vec::new(),
            work: 0,
        }
    }

    /// Starts with what a run of superposition has ended in. `input` is the clauses that it has to account for.
    pub(crate) fn of_saturation(
        terms: &mut Terms,
        saturated: &Theory,
        input: &[Clause],
        budget: &mut Budget,
    ) -> Result<Closure, Stop> {
        let input = spelled_out(terms, input, budget)?;
        let differences = Vec::from_iter(input.iter().filter(|clause| separates_values(terms, clause)).cloned());
        let mut closure = Closure::new(saturated.order.clone(), input);
        for (clause, positions) in saturated.listed() {
            // The loop has read `Distinct` as a predicate. The input's clauses say what it means.
            if !clause.iter().any(|literal| matches!(terms.head_op(literal.atom()), Op::Distinct(_))) {
                closure.add(terms, clause.to_vec(), Selection::of(clause, positions));
            }
        }
        // The loop has taken these for granted, and has deleted the clauses that they subsume.
        for unit in differences {
            closure.add(terms, unit, Selection::Negative(0));
        }
        Ok(closure)
    }

    /// Adds a clause that is not empty to the theory, and gives its number.
    pub(crate) fn add(&mut self, terms: &mut Terms, clause: Clause, selection: Selection) -> usize {
        let source = self.theory.len();
        self.work += 20 + 3 * terms.clause_size(&clause);
        self.rewriter.insert(terms, &self.order, source, &clause);
        self.subsumers.insert(terms, source, &clause);
        self.theory.push((clause, selection));
        self.reasons.push(Vec::new());
        source
    }

    /// Gives the evidence for `sat`, or `None` if the clauses contradict each other or grow too large. After running out
    /// of work it can be run again, and goes on where it was.
    pub(crate) fn run(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<Option<Closed>, Stop> {
        // All the gaps of a ground model are wanted, so that one more search can fill them.
        while self.gaps.is_empty() || self.elements.is_some() {
            budget.spend(self.take_work())?;
            if let Some(inference) = self.inferences.pop() {
                self.infer(terms, inference);
            } else if self.activated < self.theory.len() {
                self.activate(terms);
            } else if let Some((_, drawn)) = self.waiting.pop_first() {
                self.settle(terms, drawn);
            } else if !self.gaps.is_empty() {
                break;
            } else if let Some(index) = self.uncovered.pop_front() {
                if self.left_to_checker.is_empty() {
                    self.rules_at_first = self.rewriter.rule_count();
                }
                self.cover(terms, index);
            } else if !self.left_to_checker.is_empty() && self.rules_at_first < self.rewriter.rule_count() {
                // A new rule may have changed their normal forms.
                self.uncovered.extend(self.left_to_checker.drain(..));
            } else {
                return Ok(Some(self.evidence(terms)));
            }
        }
        Ok(None)
    }

    fn take_work(&mut self) -> u64 {
        let indexes = self.partners.take_work() + self.rewriter.take_work() + self.subsumers.take_work();
        indexes + std::mem::take(&mut self.work)
    }

    fn activate(&mut self, terms: &Terms) {
        let (id, (clause, selection)) = (ClauseId::new(self.activated), &self.theory[self.activated]);
        self.work += (10 + clause.len() as u64) * terms.clause_size(clause);
        self.partners.insert(terms, &self.order, id, clause, selection.positions(terms, &self.order, clause));
        self.inferences = self.partners.inferences(terms, &self.order, id, clause);
        // An occurrence rewritten by its own equation gives `r = r`, and a ground model has one such for each rule.
        self.inferences.retain(|inference| {
            !matches!(inference, Inference::Superposition(from, into) if from == into && terms.is_ground_clause(clause))
        });
        self.activated += 1;
    }

    fn infer(&mut self, terms: &mut Terms, inference: Inference) {
        self.work += 12;
        let Some(drawn) = self.draw(terms, inference) else { return };
        if terms.clause_size(&drawn.conclusion) > LARGEST_CLAUSE {
            return self.gaps.push(Vec::new());
        }
        if let Err(reduced) = self.justify(terms, &drawn) {
            self.drawn += 1;
            self.waiting.insert((terms.clause_size(&reduced.clause), self.drawn), drawn);
        }
    }

    /// Records why a conclusion is redundant, or else gives its normal form.
    fn justify(&mut self, terms: &mut Terms, drawn: &Drawn) -> Result<(), Reduced> {
        if self.is_trivial(terms, &drawn.conclusion) {
            return Ok(());
        }
        let reduced = self.reduce(terms, &drawn.conclusion, Bound::Below(&drawn.main.instance));
        let Some(support) = self.support(terms, &reduced.clause) else { return Err(reduced) };
        self.record(terms, drawn, reduced, support);
        Ok(())
    }

    /// Makes a conclusion redundant, by adding its normal form if need be.
    fn settle(&mut self, terms: &mut Terms, drawn: Drawn) {
        let Err(reduced) = self.justify(terms, &drawn) else { return };
        let parents = [&drawn.main].into_iter().chain(&drawn.side).cloned().collect();
        if let Some(added) = self.adopt(terms, &reduced, parents)
            && !reduced.premises.is_empty()
        {
            self.record(terms, &drawn, reduced, vec![added]);
        }
    }

    fn record(&mut self, terms: &mut Terms, drawn: &Drawn, reduced: Reduced, support: Vec<Premise>) {
        let lemma = Lemma { clause: drawn.conclusion.clone(), premises: [reduced.premises, support].concat() };
        self.work += 20 * lemma.premises.len() as u64;
        if reduced.needs_witness {
            self.witnesses.push(Witness { main: drawn.main.instance.clone(), conclusion: lemma });
        } else if self.known_lemmas.insert(renamed(terms, &lemma.clause)) {
            self.lemmas.push(lemma);
        }
    }

    /// Adds a part of a normal form to the theory, and gives it as a premise. If it cannot, that is a gap.
    fn adopt(&mut self, terms: &mut Terms, reduced: &Reduced, mut reasons: Vec<Premise>) -> Option<Premise> {
        reasons.extend_from_slice(&reduced.premises);
        let clause = self.shorten(terms, &reduced.clause, &mut reasons);
        let is_of_model = self.elements.is_some() && terms.is_ground_clause(&clause);
        let clause = if is_of_model { Vec::from_iter(self.choose(terms, &clause)) } else { clause };
        if clause.is_empty() || terms.clause_size(&clause) > LARGEST_CLAUSE {
            self.gaps.push(reasons);
            return None;
        }
        let source = self.add(terms, clause.clone(), select(terms, &self.order, &clause));
        self.reasons[source] = reasons;
        Some(Premise { source, instance: clause })
    }

    /// The order is cut down to the symbols in use, with the levels that the checker asks for: 0 for functions, and
    /// more for predicates, which the literal order puts above all equations.
    fn evidence(&mut self, terms: &Terms) -> Closed {
        let mut symbols = signature(terms, self.theory.iter().map(|(clause, _)| clause).chain(&self.input));
        symbols.sort_unstable_by(|&(f, _), &(g, _)| self.order.compare_symbols(f, g));
        let predicates = symbols.iter().filter(|&&(_, is_predicate)| is_predicate);
        let levels = Vec::from_iter(BTreeSet::from_iter(predicates.map(|&(symbol, _)| self.order.rank(symbol).level)));
        let mut order = Order::new(self.order.kind);
        for (precedence, &(symbol, is_predicate)) in (1..).zip(&symbols) {
            let Rank { weight, level, .. } = self.order.rank(symbol);
            let level = if is_predicate { levels.partition_point(|&other| other <= level) as u32 } else { 0 };
            order.set_rank(symbol, Rank { precedence, weight, level });
        }
        Closed {
            order,
            symbols: symbols.into_iter().map(|(symbol, _)| symbol).collect(),
            theory: std::mem::take(&mut self.theory),
            lemmas: std::mem::take(&mut self.lemmas),
            witnesses: std::mem::take(&mut self.witnesses),
            consequences: std::mem::take(&mut self.consequences),
        }
    }
}

/// The same for all variants. It keeps a repeated literal, since a lemma with one does not subsume the clause without.
fn renamed(terms: &mut Terms, clause: &[Lit]) -> Clause {
    let normal = terms.normalize(clause);
    if normal.len() == clause.len() { normal } else { clause.to_vec() }
}

/// The largest of the negative literals that are maximal, which only takes inferences away from [`Selection::Maximal`].
fn select(terms: &Terms, order: &Order, clause: &[Lit]) -> Selection {
    let negative = order.maximal_literals(terms, clause).into_iter().filter(|&at| !clause[at].is_positive());
    negative.min_by_key(|&at| Reverse(terms.size(clause[at].atom()))).map_or(Selection::Maximal, Selection::Negative)
}
