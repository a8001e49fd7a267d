//! The hypotheses of the theorem of `spec/superposition.md`, one to a module. Together they give the input a model.
//!
//! The conditions are `order`, `selection`, `lemmas`, `witnesses`, `saturation` and `coverage`. They share `premises`,
//! which checks a stated justification, and `evident` and `rewriting`, which find an easy one. `sites` lists the places
//! at which two premises may fit together.

mod coverage;
mod evident;
pub(crate) mod grammar;
mod lemmas;
mod order;
mod premises;
mod rewriting;
mod saturation;
mod selection;
mod sites;
mod witnesses;

use crate::Condition;
use crate::prelude::*;
use evident::Evident;
use grammar::Saturation;
use order::Order;
use premises::Sources;
use rewriting::Rules;
use saturation::Calculus;
use selection::{Place, TheoryClause};
use witnesses::{Inference, Witnessed};

/// Checks that the claim gives the clauses of a query a model.
pub(crate) fn check(terms: &mut Terms, tables: &Tables, clauses: &[Clause], claim: &Saturation) -> Result<Counts> {
    tables.require_version_2("Superposition")?;
    let order = Order::admissible(terms, tables, &claim.order)?;
    let theory = selection::check(terms, tables, &claim.theory)?;
    let input = coverage::input(terms, clauses)?;
    // Every comparison below is between terms that are built from the symbols of these clauses.
    let stated = claim.clauses().try_map(|clause| tables.literals(clause))?;
    order.require_ranked(terms, all_atoms(&stated).chain(all_atoms(&input)).collect())?;

    let clauses = theory.iter().map(|clause| clause.literals.clone()).collect();
    let mut sources = Sources { tables, clauses, matcher: Matcher::default(), condition: Condition::Bound };
    lemmas::check(terms, &order, &claim.lemmas, &mut sources)?;
    sources.condition = Condition::Witness;
    let witnessed = &witnesses::check(terms, &order, &claim.witnesses, &mut sources)?;
    let subsumers = Subsumers::of(terms, sources.clauses.iter().map(Vec::as_slice))?;
    let evident = Evident { rules: Rules::new(terms, &order, &theory)?, subsumers };
    let mut calculus = Calculus { order: &order, theory: &theory, evident, witnessed, count: 0 };
    calculus.check(terms)?;
    // Consequences keep no bound, so they come to be known only now that no inference can use them.
    sources.condition = Condition::Coverage;
    coverage::consequences(terms, &mut calculus.evident, &claim.consequences, sources)?;
    coverage::check(terms, calculus.evident, &input)?;
    let counts = [("theory clauses", theory.len()), ("lemmas", claim.lemmas.len() + claim.consequences.len())];
    Ok([counts, [("witnesses", claim.witnesses.len()), ("inferences", calculus.count)]].concat())
}
