//! The search for a finite model: guess the domains' sizes, and ask the CDCL core for tables of those sizes.
//!
//! The method is that of Paradox (Claessen and Sörensson, 2003). `spec/finite-models.md` gives an overview.

mod clique;
mod counterexample;
mod domains;
mod encode;
mod flat;
mod flatten;
mod instantiate;
mod model;
mod plan;
mod pure;
mod simplify;
mod sizes;
mod split;
mod symmetry;
#[cfg(test)]
pub(crate) mod tests;

use crate::budget::{Budget, SECOND, Stop};
use crate::ground::cdcl::Outcome;
use crate::logic::{ClauseSet, Terms};
use crate::verdict::Verdict;
use encode::Encoding;
use flat::{DomainId, FlatClause, Problem};
use model::Model;
use sizes::Sizes;

/// How many instances are made before the search at one size. The other clauses wait for counterexamples.
const EAGER_INSTANCES: f64 = 300_000.0;
/// The counterexamples that one clause may add for one candidate model.
const COUNTEREXAMPLES: usize = 64;
/// A model is dropped if evaluating the clauses in it takes more work, since the checker has to do the same.
const EVALUATION_WORK: u64 = SECOND;

/// What the search at one size found.
enum Attempt<'a> {
    /// A model, and the sizes of the sorts in it.
    Found(Model<'a>, Vec<u32>),
    /// One of these domains has to grow.
    TooSmall(Vec<DomainId>),
    TooLarge,
}

/// Looks for a finite model. Gives up if there is none, or if the next size would take too much memory.
pub(crate) fn search(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    search_with(terms, input, EAGER_INSTANCES, budget)
}

fn search_with(terms: &Terms, input: &ClauseSet, eager: f64, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    let Some(mut problem) = flatten::flatten(terms, &input.clauses, budget)? else { return Ok(None) };
    split::split_all(&mut problem, budget)?;
    let mut sizes = Sizes::smallest(&problem);
    while model::fits(terms, &problem, &sizes.of_sorts(&problem)) {
        match attempt(&problem, &sizes, eager, budget)? {
            Attempt::Found(model, sort_sizes) => {
                let model = model.resize(&sort_sizes, budget)?;
                let holds = budget.within(EVALUATION_WORK, |budget| satisfies(&problem, &model, budget))?;
                debug_assert_ne!(holds, Some(false), "resizing keeps a model");
                return Ok((holds == Some(true)).then(|| Verdict::Finite(model.export(terms, &sort_sizes))));
            }
            Attempt::TooSmall(domains) if !domains.is_empty() => sizes.grow(&problem, &domains),
            Attempt::TooSmall(_) | Attempt::TooLarge => break,
        }
    }
    Ok(None)
}

fn attempt<'a>(problem: &'a Problem, sizes: &Sizes, eager: f64, budget: &mut Budget) -> Result<Attempt<'a>, Stop> {
    let mut encoding = Encoding::new(problem, sizes, budget)?;
    encoding.break_symmetries(budget)?;
    let lazy = encoding.instantiate_cheapest(eager, budget)?;
    while !encoding.is_full() {
        if encoding.solve(budget)? == Outcome::Unsat {
            return Ok(Attempt::TooSmall(encoding.blamed_domains()));
        }
        let candidate = encoding.candidate(budget)?;
        if !refine(&mut encoding, &lazy, &candidate, budget)? {
            return Ok(Attempt::Found(candidate, encoding.sort_sizes()));
        }
    }
    Ok(Attempt::TooLarge)
}

/// Adds instances that are false in the candidate, and says whether there were any.
fn refine(encoding: &mut Encoding, lazy: &[&FlatClause], candidate: &Model, budget: &mut Budget) -> Result<bool, Stop> {
    let mut refined = false;
    for clause in lazy {
        for values in candidate.counterexamples(clause, COUNTEREXAMPLES, budget)? {
            encoding.add_instance(clause, &values, budget)?;
            refined = true;
        }
    }
    Ok(refined)
}

fn satisfies(problem: &Problem, model: &Model, budget: &mut Budget) -> Result<bool, Stop> {
    for clause in &problem.clauses {
        if !model.counterexamples(clause, 1, budget)?.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}
