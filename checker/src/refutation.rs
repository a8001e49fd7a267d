//! A refutation that stands inside other evidence: a list of closed formulas has no model. See `spec/lemmas.md`.

use crate::certificate::Refutation;
use crate::clausify::clausify;
use crate::derivation::{Derivation, Purpose};
use crate::prelude::*;

/// The caller sees to it that the formulas have the sort `Bool` and no free variable. No term that is made is kept.
pub(crate) fn check(terms: &mut Terms, tables: &Tables, formulas: &[Term], refutation: &Refutation) -> Result {
    let (quantified, ground) = (tables.naming(&refutation.quantified)?, tables.naming(&refutation.ground)?);
    // Unlike a problem, these formulas may hold fresh symbols. Those have a meaning already, and may get no other.
    let held = fresh_symbols(terms, formulas)?;
    let mut taken = [&quantified.fresh[..], &ground.fresh].concat();
    for &head in &taken {
        require!(!held.contains(&head), Clausification, "the formulas already hold {}", show::symbol(terms, head));
    }
    taken.extend(held);
    terms.scratch(|terms| {
        let input = clausify(terms, formulas, &quantified, &ground)?;
        Derivation::new(Purpose::Refutation, &taken).of(terms, tables, &input.clauses, &refutation.steps).map(drop)
    })
}

pub(crate) fn fresh_symbols(terms: &Terms, formulas: &[Term]) -> Result<FxHashSet<Head>> {
    let heads = terms.subterms(formulas.iter().copied(), |_| true)?.into_iter().map(|term| terms.head(term));
    Ok(heads.filter(|&head| matches!(terms.symbol(head), Symbol::Fresh(..))).collect())
}
