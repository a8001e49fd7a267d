//! The condition *witness*: each stated conclusion follows from instances of bounded clauses that are small enough.

use super::{Order, Sources};
use crate::prelude::*;

use super::grammar::Witness;

/// All that redundancy asks of an inference: its main premise and its conclusion, both under its unifier.
#[derive(Clone, Copy)]
pub(super) struct Inference<'a> {
    pub(super) main: &'a [Literal],
    pub(super) conclusion: &'a [Literal],
}

impl Inference<'_> {
    /// Whether the conclusion may rest on `premise`. In the ground inferences that the theorem needs, the conclusion
    /// is below the main premise, so either way the premise is below the least false clause, and true.
    pub(super) fn admits(self, terms: &Terms, order: &Order, premise: &[Literal]) -> Result<bool> {
        Ok(order.is_below(terms, premise, self.main)? || order.is_at_most(terms, premise, self.conclusion)?)
    }

    /// The same for two inferences that differ only in the names of their variables.
    pub(super) fn key(self, terms: &mut Terms) -> Result<(usize, Clause)> {
        Ok((self.main.len(), terms.renamed(&[self.main, self.conclusion].concat(), 0)?))
    }
}

/// The keys of the inferences that have a checked witness.
pub(super) type Witnessed = FxHashSet<(usize, Clause)>;

/// `sources` has the theory and the lemmas.
pub(super) fn check(terms: &mut Terms, order: &Order, claim: &[Witness], sources: &mut Sources) -> Result<Witnessed> {
    let (tables, mut witnessed) = (sources.tables, FxHashSet::default());
    for witness in claim {
        let (main, conclusion) = (&tables.literals(&witness.main)?, &tables.literals(&witness.conclusion)?);
        let inference = Inference { main, conclusion };
        for premise in sources.justify(terms, conclusion, &witness.premises)? {
            let shown = |clause| show::clause(terms, clause);
            let fault = || format!("is neither below {} nor at most {}", shown(main), shown(conclusion));
            require!(inference.admits(terms, order, &premise)?, Witness, "the premise {} {}", shown(&premise), fault());
        }
        witnessed.insert(inference.key(terms)?);
    }
    Ok(witnessed)
}
