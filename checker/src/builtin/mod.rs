//! The evidence of `spec/builtin-evidence.md`. A problem without built-in sorts passes through `guard` unchanged, and
//! reaches the other modules only if its certificate names them.

mod arithmetic;
mod arrays;
mod datatypes;
pub(crate) mod definitions;
mod evaluate;
pub(crate) mod guard;
mod polynomial;
pub(crate) mod values;

use crate::certificate::Lemma;
use crate::prelude::*;
pub(crate) use arithmetic::Arithmetic;

/// Checks that the clause is true in every standard structure. `known` has the arithmetic of earlier lemmas.
pub(crate) fn check(terms: &mut Terms, tables: &Tables, known: &mut Arithmetic, clause: &Clause, by: &Lemma) -> Result {
    tables.require_version_2("Builtin")?;
    match by {
        Lemma::Farkas(coefficients) => known.farkas(terms, clause, coefficients),
        Lemma::Ring => known.ring(terms, clause),
        Lemma::Axiom(term) => axiom(terms, clause, tables.term(*term)?),
        Lemma::Cycle(pairs) => datatypes::cycle(terms, tables, clause, pairs),
    }
}

/// The checker writes the axioms itself, so a certificate can only choose the term that they speak of.
fn axiom(terms: &mut Terms, clause: &[Literal], term: Term) -> Result {
    let axioms = [arithmetic::axioms(terms, term)?, arrays::axioms(terms, term)?, datatypes::axioms(terms, term)?];
    let holds = holds_one_of(terms, clause, &axioms.concat());
    require!(holds, Derivation, "it holds no axiom of {}", show::term(terms, term));
    Ok(())
}

fn holds_one_of(terms: &Terms, clause: &[Literal], axioms: &[Clause]) -> bool {
    let literals: FxHashSet<Literal> = clause.iter().map(|&literal| terms.oriented(literal)).collect();
    axioms.iter().any(|axiom| axiom.iter().all(|&literal| literals.contains(&terms.oriented(literal))))
}

#[cfg(test)]
#[path = "../../tests/unit/builtin/mod.rs"]
mod tests;
