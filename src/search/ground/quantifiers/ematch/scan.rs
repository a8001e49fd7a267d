//! The search for those instances of a quantified clause that a full assignment does not satisfy.

use rustc_hash::FxHashSet;

use super::flat::FlatClause;
use super::join::Join;
use super::plan::Plan;
use super::quantifier::{Match, Quantifier, Source, Values};
use super::tables::Tables;
use crate::logic::budget::{Budget, Stop};
use crate::sat::Solver;
use crate::search::ground::Node;

/// One pass over the quantifiers.
pub(super) struct Scan<'a, 'graph> {
    pub solver: &'a Solver,
    pub tables: &'a mut Tables<'graph>,
    pub source: Source,
    /// The most work, and the most matches, for one plan.
    pub effort: u64,
    pub quota: usize,
    /// Whether a match is as old as its variables' values, however late the atoms that it rests on were made.
    pub dates_by_values: bool,
    /// Whether some plan has stopped early.
    pub is_cut: bool,
}

/// The matches of one quantifier, different up to congruence.
#[derive(Default)]
struct Harvest {
    matches: Vec<Match>,
    seen: FxHashSet<Values>,
    classes: Vec<Option<Node>>,
}

impl Scan<'_, '_> {
    pub(super) fn matches(&mut self, quantifier: &Quantifier, budget: &mut Budget) -> Result<Vec<Match>, Stop> {
        let (clause, mut harvest) = (&quantifier.clause, Harvest::default());
        budget.spend(2 + clause.ground_literals.len() as u64)?;
        if clause.ground_literals.iter().any(|&literal| self.solver.is_true(literal)) {
            return Ok(Vec::new());
        }
        for plan in quantifier.plans(self.source) {
            let mut work = 4;
            let has_rows = plan.steps.iter().all(|step| self.tables.prepare(step.relation, &mut work));
            budget.spend(work)?;
            // Enumeration widens step by step, so that no variable runs through its sort while the others wait.
            let mut width = if self.source == Source::Enumeration { 1 } else { usize::MAX };
            while has_rows && self.run(clause, plan, width, &mut harvest, budget)? && harvest.matches.is_empty() {
                width += width.div_ceil(2);
            }
        }
        Ok(harvest.matches)
    }

    /// Says whether a greater width could find more.
    fn run(
        &mut self,
        clause: &FlatClause,
        plan: &Plan,
        width: usize,
        harvest: &mut Harvest,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let graph = self.tables.graph;
        let Some(mut join) = Join::on_tables(plan, clause.parts.len(), self.tables, width) else { return Ok(false) };
        let (enough, mut paid) = (harvest.matches.len() + self.quota, 0);
        while harvest.matches.len() < enough {
            let found = join.next_match(self.effort);
            budget.spend(join.work - std::mem::replace(&mut paid, join.work))?;
            let Some(generation) = found else { break };
            let values: Values = join.values().collect();
            join.work += 4 + 2 * clause.own as u64;
            let generation = if self.dates_by_values { self.tables.latest(&values) } else { generation };
            if let Some(gap) = clause.gap(graph, &values, &mut harvest.classes)
                && harvest.seen.insert(values.iter().map(|&value| graph.root(value)).collect())
            {
                join.work += 12;
                harvest.matches.push(Match { values, generation, gap });
            }
        }
        self.is_cut |= !join.is_finished();
        Ok(join.is_finished() && join.is_narrowed)
    }
}
