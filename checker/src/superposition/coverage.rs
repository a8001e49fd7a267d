//! The condition *coverage*: each input clause follows from the theory. It is then true in the theory's model, so
//! nothing here needs a bound.

use std::collections::VecDeque;

use super::grammar::Lemma;
use super::{Evident, Sources};
use crate::prelude::*;

/// The clauses of the query, with clauses for what the calculus does not know: objects, truth values and `Distinct`.
pub(super) fn input(terms: &mut Terms, clauses: &[Clause]) -> Result<Vec<Clause>> {
    let mut facts = terms.disequations(&terms.objects(all_atoms(clauses))?)?;
    if all_atoms(clauses).any(|atom| *terms.top(atom) == Symbol::Equal(Sort::BOOL)) {
        facts.push(!terms.equation(Term::TRUE, Term::FALSE)?);
    }
    let mut pending = VecDeque::from_iter(clauses.iter().cloned().chain(facts.into_iter().map(|fact| vec![fact])));
    let mut input = Vec::new();
    while let Some(mut clause) = pending.pop_front() {
        // The clausifier makes no negative `Distinct`, and the order would refuse one.
        let Some(at) = clause.iter().position(|l| l.is_positive() && terms.is_distinct(l.atom())) else {
            input.push(clause);
            continue;
        };
        let different = terms.args(clause.remove(at).atom()).to_vec();
        for literal in terms.disequations(&different)? {
            terms.budget.reserve(size_of_val(&clause[..]))?;
            pending.push_back([&[literal], &clause[..]].concat());
        }
    }
    Ok(input)
}

/// `sources` has the theory and the lemmas, and takes each consequence once it is checked.
pub(super) fn consequences(terms: &mut Terms, evident: &mut Evident, claim: &[Lemma], mut sources: Sources) -> Result {
    for (literals, premises) in claim {
        let consequence = sources.tables.literals(literals)?;
        sources.justify(terms, &consequence, premises)?;
        evident.subsumers.insert(terms, &consequence)?;
        sources.clauses.push(consequence);
    }
    Ok(())
}

pub(super) fn check(terms: &mut Terms, mut evident: Evident, input: &[Clause]) -> Result {
    for clause in input {
        let is_evident = evident.holds(terms, clause, None)?;
        require!(is_evident, Coverage, "the input clause {} is not evident", show::clause(terms, clause));
    }
    Ok(())
}
