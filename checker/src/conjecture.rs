//! Whether a verified refutation does without the conjecture, and so shows that the axioms contradict each other.
//!
//! `spec/certificate.md` has the argument. No answer rests on this file: it can only add a warning to one.

use crate::certificate::{Answer, Reason, Rule};
use crate::clausify::Input;
use crate::prelude::*;

/// The last formula of the input is the negated conjecture.
pub(crate) fn is_unused(terms: &Terms, tables: &Tables, input: &Input, answer: &Answer) -> Result<bool> {
    let Input { formulas, clauses, last, .. } = input;
    let axioms: FxHashSet<Term> = formulas.iter().rev().skip(1).copied().collect();
    // An object that only the conjecture holds asks for an element that a model of the axioms need not have.
    let known = FxHashSet::from_iter(terms.objects(axioms.iter().copied())?);
    let are_known = |objects: Vec<Term>| objects.iter().all(|object| known.contains(object));
    Ok(match answer {
        Answer::Unsat(steps) => {
            // These hold the definitions of names too, which any model of the axioms can be extended to satisfy.
            let others = FxHashSet::from_iter(clauses[..last.start].iter().chain(&clauses[last.end..]));
            let given = steps.iter().filter(|(_, rule)| matches!(rule, Rule::Input));
            let clauses = || steps.iter().try_map(|(literals, _)| tables.literals(literals));
            let are_others = given.try_all(|(literals, _)| Ok(others.contains(&tables.literals(literals)?)))?;
            are_others && are_known(terms.objects(all_atoms(&clauses()?))?)
        }
        Answer::Lemmas(lemmas) => {
            let given = lemmas.iter().filter(|(_, reason)| matches!(reason, Reason::Given));
            let are_axioms = given.try_all(|&(formula, _)| Ok(axioms.contains(&tables.term(formula)?)))?;
            are_axioms && are_known(terms.objects(tables.all_terms())?)
        }
        _ => false,
    })
}
