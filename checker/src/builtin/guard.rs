//! Keeps the routes that know nothing of built-in sorts away from them.
//!
//! Such a route gives a countable model of the clauses, with any number of values in each sort. For an enumeration, and
//! for integers that are only labels, more clauses make that model a standard one. Everything else is rejected.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::clausify::Input;
use crate::prelude::*;

/// The terms of the clauses that have a built-in sort or symbol.
fn built_in_terms(terms: &Terms, input: &[Clause]) -> Result<Vec<Term>> {
    let mut found = terms.subterms(all_atoms(input), |_| true)?;
    let has_plain_sort = |term: Term| matches!(terms.kind(terms.sort(term)), SortKind::Uninterpreted | SortKind::Bool);
    found.retain(|&term| terms.operator(term).is_some() || !has_plain_sort(term));
    Ok(found)
}

/// A theory file promises something about all ground clauses, so nothing can be added to it.
pub(crate) fn require_absent(terms: &Terms, input: &[Clause]) -> Result {
    let found = built_in_terms(terms, input)?;
    require!(found.is_empty(), Builtin, "a theory file cannot speak of {}", show::term(terms, found[0]));
    Ok(())
}

/// The input, with the clauses that make each of its countable models standard.
pub(crate) fn standardize<'a>(terms: &mut Terms, input: &'a Input) -> Result<Cow<'a, Input>> {
    let (mut sorts, mut testers, mut labels) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for term in built_in_terms(terms, &input.clauses)? {
        match (terms.operator(term), terms.as_number(term)) {
            (_, Some(number)) => labels.push((number, term)),
            (Some(&Operator::Tester(c)), _) => _ = testers.insert((terms.sort(terms.args(term)[0]), c)),
            (None | Some(Operator::Constructor(_)), _) => {}
            _ => return Err(rejection!(Builtin, "this route gives no meaning to {}", show::term(terms, term))),
        }
        sorts.insert(terms.sort(term));
    }
    let (mut input, mut facts) = (Cow::Borrowed(input), Vec::new());
    for &sort in sorts.iter().filter(|sort| ![Sort::BOOL, Sort::INT].contains(sort)) {
        let is_enumeration = matches!(terms.kind(sort), SortKind::Datatype(_)) && terms.parts(sort).is_empty();
        require!(is_enumeration, Builtin, "this route gives no meaning to the sort {}", show::sort(terms, sort));
        let count = terms.constructors(sort).len();
        let values = (0..count).try_map(|c| terms.builtin(Operator::Constructor(c), &[], sort))?;
        let x = terms.variable(0, sort)?;
        input.to_mut().clauses.push(values.iter().try_map(|&value| terms.equation(x, value))?);
        facts.extend(terms.disequations(&values)?);
        for &(_, c) in testers.range((sort, 0)..(sort, count)) {
            facts.extend((0..count).try_map(|actual| Ok(Literal::new(terms.tester(c, values[actual])?, actual == c)))?);
        }
    }
    if sorts.contains(&Sort::INT) {
        labels.sort_by(|a, b| compare(&a.0, &b.0));
        facts.extend(terms.disequations(&Vec::from_iter(labels.iter().map(|&(_, term)| term)))?);
        // Only an infinite set has an injection into itself that misses an element. The input holds no `Free` symbol.
        let x = terms.variable(0, Sort::INT)?;
        let first = terms.builtin(Operator::Free("first".into()), &[], Sort::INT)?;
        let next = terms.builtin(Operator::Free("next".into()), &[x], Sort::INT)?;
        let back = terms.builtin(Operator::Free("previous".into()), &[next], Sort::INT)?;
        facts.extend([terms.equation(back, x)?, !terms.equation(next, first)?]);
    }
    facts.into_iter().for_each(|fact| input.to_mut().clauses.push(vec![fact]));
    Ok(input)
}
