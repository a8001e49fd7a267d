//! The condition *bound*: each lemma follows from instances of earlier clauses that are at most the lemma.
//!
//! Without the bound every conclusion would be a lemma, since it follows from the premises of its inference.

use super::grammar::Lemma;
use super::{Order, Sources};
use crate::prelude::*;

pub(super) fn check(terms: &mut Terms, order: &Order, lemmas: &[Lemma], sources: &mut Sources) -> Result {
    for (literals, premises) in lemmas {
        let lemma = sources.tables.literals(literals)?;
        for premise in sources.justify(terms, &lemma, premises)? {
            let shown = |clause| show::clause(terms, clause);
            let is_bounded = order.is_at_most(terms, &premise, &lemma)?;
            require!(is_bounded, Bound, "the premise {} is not at most its lemma {}", shown(&premise), shown(&lemma));
        }
        sources.clauses.push(lemma);
    }
    Ok(())
}
