//! The rounds of instantiation, and the choice of instances in each.
//!
//! An instance costs more the later its terms' generation, and the more instances its clause has had. So only
//! finitely many are below any cost, a matching loop prices itself out, and every instance gets its turn.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tactic;
use super::quantifier::{Match, Quantifier, Scan, Source};
use super::relevancy::Relevancy;
use super::snapshot::{Generation, Snapshot};
use crate::budget::{Budget, Stop};
use crate::ground::cdcl::Outcome;
use crate::ground::congruence::{Node, Search};
use crate::logic::{Clause, ClauseSet, Derivation, Lit, Rule, Sort, Term, Terms};

/// The instances of the first round.
const FIRST_BATCH: usize = 100;
/// The work for one trigger in one round: this at first, and some more for each node.
const FIRST_EFFORT: u64 = 20_000;
const EFFORT_PER_NODE: u64 = 10;
/// One round in this many adds new terms even though the model has a conflict.
const EXPANSION_PERIOD: u64 = 4;
/// One round in this many tries the other sources even though the preferred triggers match.
const FALLBACK_PERIOD: u64 = 8;
/// Those sources give nothing that costs this much more than their cheapest.
const FALLBACK_WINDOW: u32 = 8;

struct Candidate {
    cost: u32,
    quantifier: usize,
    found: Match,
}

impl Candidate {
    fn is_conflict(&self) -> bool {
        self.found.gap.open_literals == 0
    }

    fn propagates(&self) -> bool {
        self.found.gap.open_literals <= 1 && self.found.gap.new_terms == 0
    }
}

/// The cost of a match, apart from its clause's record.
fn price(&Match { generation, gap, .. }: &Match) -> u32 {
    let novelty = if gap.open_literals <= 1 && gap.new_terms == 0 { 0 } else { 8 };
    4 * generation + novelty + (gap.new_terms.min(8) + gap.open_literals.min(8)) as u32
}

pub(super) struct Rounds<'a> {
    input: &'a ClauseSet,
    search: Search<'a>,
    quantifiers: Vec<Quantifier>,
    relevancy: Relevancy,
    /// By node.
    generations: Vec<Generation>,
    /// Each with the index of its clause in the input. The search numbers them after the input's clauses.
    instances: Vec<(usize, Clause)>,
    round: u64,
    effort: u64,
}

impl<'a> Rounds<'a> {
    pub(super) fn new(
        terms: &'a mut Terms,
        input: &'a ClauseSet,
        tactic: Tactic,
        budget: &mut Budget,
    ) -> Result<Rounds<'a>, Stop> {
        let (mut search, mut relevancy, mut quantifiers) = (Search::new(terms), Relevancy::default(), Vec::new());
        let (ground, open): (Vec<usize>, Vec<usize>) =
            (0..input.clauses.len()).partition(|&origin| search.terms().is_ground_clause(&input.clauses[origin]));
        for origin in ground {
            relevancy.add(search.add(&input.clauses[origin], origin, budget)?);
        }
        for &origin in &open {
            let quantifier = Quantifier::new(input, origin, tactic, &mut search);
            budget.spend(quantifier.size())?;
            quantifiers.push(quantifier);
        }
        inhabit_sorts(&mut search, open.iter().map(|&origin| &input.clauses[origin]));
        let (generations, instances) = (Vec::new(), Vec::new());
        Ok(Rounds { input, search, quantifiers, relevancy, generations, instances, round: 0, effort: FIRST_EFFORT })
    }

    pub(super) fn instance_counts(&self) -> impl Iterator<Item = (&Clause, u64)> {
        self.quantifiers.iter().map(|quantifier| (&self.input.clauses[quantifier.origin], quantifier.instances))
    }

    pub(super) fn run(&mut self, budget: &mut Budget) -> Result<Option<Derivation>, Stop> {
        while self.search.solve(budget)? == Outcome::Sat {
            self.round += 1;
            self.generations.resize(self.search.graph().len(), 0);
            let chosen = self.choose(budget)?;
            if chosen.is_empty() {
                return Ok(None);
            }
            for candidate in chosen {
                self.instantiate(&candidate, budget)?;
            }
        }
        Ok(Some(self.refutation()))
    }

    /// The literals of the input's ground clauses that are true in a model of all the clauses so far.
    pub(super) fn true_facts(&mut self, budget: &mut Budget) -> Result<Option<FxHashSet<Lit>>, Stop> {
        if self.search.solve(budget)? == Outcome::Unsat {
            return Ok(None);
        }
        let literals = self.input.clauses.iter().flatten().copied();
        Ok(Some(literals.filter(|&literal| self.search.holds(literal)).collect()))
    }

    /// How many instances a round may add. It grows with their number, since each round looks at the whole model.
    fn batch(&self) -> usize {
        FIRST_BATCH + self.instances.len() / 8
    }

    /// The instances of this round. There are none only if the model satisfies all.
    fn choose(&mut self, budget: &mut Budget) -> Result<Vec<Candidate>, Stop> {
        let relevant = self.relevancy.nodes(&self.search, budget)?;
        let snapshot = Snapshot::new(&self.search, relevant, &self.generations, budget)?;
        let (mut chosen, _) = self.candidates(&snapshot, Source::Relevant, budget)?;
        if chosen.iter().any(Candidate::is_conflict) && !self.round.is_multiple_of(EXPANSION_PERIOD) {
            chosen.retain(Candidate::propagates);
        }
        chosen.truncate(self.batch());
        if chosen.is_empty() || self.round.is_multiple_of(FALLBACK_PERIOD) {
            self.fall_back(&mut chosen, budget)?;
        }
        Ok(chosen)
    }

    /// Adds instances from the other sources: any if there are none yet, and otherwise a few that cost no more.
    fn fall_back(&mut self, chosen: &mut Vec<Candidate>, budget: &mut Budget) -> Result<(), Stop> {
        let all = (0..self.search.graph().len()).map(Node::new).collect();
        let snapshot = Snapshot::new(&self.search, all, &self.generations, budget)?;
        let ceiling = chosen.last().map_or(u32::MAX, |dearest| dearest.cost);
        let room = if chosen.is_empty() { self.batch() } else { chosen.len().div_ceil(4) };
        loop {
            let (mut found, _) = self.candidates(&snapshot, Source::Everything, budget)?;
            let (enumerated, is_cut) = self.candidates(&snapshot, Source::Enumeration, budget)?;
            found.extend(enumerated);
            found.sort_by_key(|candidate| candidate.cost);
            let ceiling = ceiling.min(found.first().map_or(0, |cheapest| cheapest.cost + FALLBACK_WINDOW));
            chosen.extend(found.into_iter().take(room).filter(|candidate| candidate.cost <= ceiling));
            if !chosen.is_empty() || !is_cut {
                self.effort += self.effort / 16;
                return Ok(());
            }
            self.effort *= 2;
        }
    }

    /// The cheapest first. Also says whether some may have been missed.
    fn candidates(
        &self,
        snapshot: &Snapshot,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(Vec<Candidate>, bool), Stop> {
        let (quota, handicap) = match source {
            Source::Relevant => (self.batch() / 2, 0),
            Source::Everything => (self.batch() / 8, 1),
            Source::Enumeration => (self.batch() / 32 + 1, 3),
        };
        let effort = self.effort + EFFORT_PER_NODE * self.generations.len() as u64;
        let mut scan = Scan { search: &self.search, snapshot, source, effort, quota, is_cut: false };
        let mut candidates = Vec::new();
        for (index, quantifier) in self.quantifiers.iter().enumerate() {
            let mut matches = scan.matches(quantifier, budget)?;
            matches.sort_by_key(price);
            for (count, mut found) in (quantifier.instances + 1..).zip(matches) {
                found.generation += handicap;
                let cost = if found.gap.open_literals == 0 { 0 } else { price(&found) + 2 * count.ilog2() };
                candidates.push(Candidate { cost, quantifier: index, found });
            }
        }
        budget.spend(10 * candidates.len() as u64)?;
        candidates.sort_by_key(|candidate| candidate.cost);
        Ok((candidates, scan.is_cut))
    }

    fn instantiate(&mut self, candidate: &Candidate, budget: &mut Budget) -> Result<(), Stop> {
        let quantifier = &mut self.quantifiers[candidate.quantifier];
        let clause = &self.input.clauses[quantifier.origin];
        let values: Vec<Term> = candidate.found.values.iter().map(|&node| self.search.graph().term(node)).collect();
        budget.spend(40 + 6 * self.search.terms().clause_size(clause))?;
        let instance = self.search.terms_mut().instantiate(clause, &values);
        self.relevancy.add(self.search.add(&instance, self.input.clauses.len() + self.instances.len(), budget)?);
        self.generations.resize(self.search.graph().len(), candidate.found.generation + 1);
        self.instances.push((quantifier.origin, instance));
        quantifier.instances += 1;
        budget.stats.instances += 1;
        Ok(())
    }

    fn refutation(&self) -> Derivation {
        let mut inputs = FxHashMap::default();
        self.search.refutation(|steps, origin| {
            let instance = origin.checked_sub(self.input.clauses.len()).map(|index| &self.instances[index]);
            let source = instance.map_or(origin, |&(source, _)| source);
            let step =
                *inputs.entry(source).or_insert_with(|| steps.push(self.input.clauses[source].clone(), Rule::Input));
            instance.map_or(step, |(_, clause)| steps.instance(step, clause.clone()))
        })
    }
}

/// Sorts are not empty, so each sort of a variable that has no ground term gets a spare constant.
fn inhabit_sorts<'a>(search: &mut Search, clauses: impl Iterator<Item = &'a Clause>) {
    let sort_of = |node| search.terms().sort(search.graph().term(Node::new(node)));
    let mut inhabited: FxHashSet<Sort> = (0..search.graph().len()).map(sort_of).collect();
    for clause in clauses {
        for variable in search.terms().variables(clause) {
            let terms = search.terms_mut();
            let sort = terms.sort(variable);
            if inhabited.insert(sort) {
                let spare = terms.fresh("any", &[], sort);
                let spare = terms.apply(spare, &[]);
                search.add_term(spare);
            }
        }
    }
}
