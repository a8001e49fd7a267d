//! Choosing the instances of one round.
//!
//! An instance costs more the later its terms' generation, and the more instances its clause has had. So only
//! finitely many are ever below any cost, a matching loop prices itself out, and every instance gets its turn.

use super::index::Index;
use super::quantifier::{Match, Quantifier, Source};
use super::relevancy::Relevancy;
use super::scan::Scan;
use super::tables::Tables;
use super::{Literals, Tactic};
use crate::logic::budget::{Budget, Stop};
use crate::sat::Solver;
use crate::search::ground::Graph;

/// One round in this many adds new terms even though the model has a conflict.
const EXPANSION_PERIOD: u64 = 4;
/// The other sources give nothing that costs this much more than their cheapest.
const FALLBACK_WINDOW: u32 = 8;
/// The work that each node of the model adds to the effort for one trigger.
const EFFORT_PER_NODE: u64 = 4;

const GENERATION_COST: u32 = 4;
/// For each doubling of a clause's instances.
const CROWDING_COST: u32 = 2;
const PLAUSIBILITY_COST: u32 = 12;

pub(super) struct Candidate {
    pub quantifier: usize,
    pub found: Match,
    cost: u32,
}

pub(super) struct Selector<'a> {
    pub solver: &'a Solver,
    pub graph: &'a Graph,
    pub index: &'a Index,
    pub quantifiers: &'a [Quantifier],
    pub tactic: Tactic,
    /// How many instances a round may add.
    pub batch: usize,
    /// The work for one trigger. It grows without bound, so that no match is missed for ever.
    pub effort: u64,
}

impl Selector<'_> {
    /// Gives `None` if the assignment satisfies every instance, and an empty list if it takes more effort to tell.
    pub(super) fn choose(
        &mut self,
        relevancy: &Relevancy,
        round: u64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Candidate>>, Stop> {
        let mut chosen = Vec::new();
        let tables = &mut Tables::new(self.graph, self.index, Some(relevancy));
        let mut is_cut = self.gather(tables, Source::Relevant, &mut chosen, budget)?;
        if chosen.iter().any(|it| it.found.gap.is_conflict()) && !round.is_multiple_of(EXPANSION_PERIOD) {
            chosen.retain(|it| it.found.gap.propagates() && !it.found.gap.is_plausible);
        }
        chosen.truncate(self.batch);
        if self.tactic.fallback_period.is_some_and(|period| chosen.is_empty() || round.is_multiple_of(period)) {
            is_cut = self.fall_back(&mut chosen, budget)?;
        }
        if chosen.is_empty() && is_cut {
            self.effort = self.effort.saturating_mul(2);
        }
        Ok((is_cut || !chosen.is_empty()).then_some(chosen))
    }

    /// Adds instances from the other sources: a batch if there are none yet, and otherwise a few that cost no more.
    /// Says whether some may have been missed.
    fn fall_back(&mut self, chosen: &mut Vec<Candidate>, budget: &mut Budget) -> Result<bool, Stop> {
        let (tables, mut found) = (&mut Tables::new(self.graph, self.index, None), Vec::new());
        let dearest = chosen.last().map_or(u32::MAX, |dearest| dearest.cost);
        let room = if chosen.is_empty() { self.batch } else { chosen.len().div_ceil(4) };
        let is_cut = self.gather(tables, Source::Everything, &mut found, budget)?
            | self.gather(tables, Source::Enumeration, &mut found, budget)?;
        let ceiling = dearest.min(found.first().map_or(0, |cheapest| cheapest.cost + FALLBACK_WINDOW));
        chosen.extend(found.into_iter().take(room).filter(|candidate| candidate.cost <= ceiling));
        self.effort = self.effort.saturating_add(self.effort / 16);
        Ok(is_cut)
    }

    /// Adds the candidates of one source, and sorts all by cost. Says whether some may have been missed.
    fn gather(
        &self,
        tables: &mut Tables,
        source: Source,
        found: &mut Vec<Candidate>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (quota, handicap) = match source {
            Source::Relevant => (self.batch / self.tactic.spread, 0),
            Source::Everything => (self.batch / 16, 1),
            Source::Enumeration => (self.batch / 64, 3),
        };
        let effort = self.effort.saturating_add(EFFORT_PER_NODE * self.graph.len() as u64);
        let dates_by_values = self.tactic.literals == Literals::Forward;
        let mut scan = Scan { solver: self.solver, tables, source, effort, quota, dates_by_values, is_cut: false };
        for (index, quantifier) in self.quantifiers.iter().enumerate() {
            let mut matches = scan.matches(quantifier, budget)?;
            matches.iter_mut().for_each(|found| found.generation += handicap);
            matches.sort_by_key(|found| self.cost(found, 1));
            let price = |(found, count)| Candidate { cost: self.cost(&found, count), quantifier: index, found };
            found.extend(matches.into_iter().zip(quantifier.instances + 1..).map(price));
        }
        budget.spend(10 * found.len() as u64)?;
        found.sort_by_key(|candidate| candidate.cost);
        Ok(scan.is_cut)
    }

    /// The cost of a match, as its clause's instance with this number.
    fn cost(&self, &Match { generation, gap, .. }: &Match, number: u64) -> u32 {
        if gap.is_conflict() {
            return number.ilog2() / 2;
        }
        GENERATION_COST * generation
            + CROWDING_COST * number.ilog2()
            + gap.open_literals.min(8) as u32
            + if gap.propagates() { 0 } else { self.tactic.novelty_cost }
            + if gap.is_plausible { PLAUSIBILITY_COST } else { 0 }
    }
}
