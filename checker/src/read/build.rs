//! What both languages build in the same way, by `spec/formulas.md`, and the check of sorts.

use std::ops::Range;

use super::numbers::widen;
use super::{Token, code};
use crate::prelude::*;

pub(crate) fn not(terms: &mut Terms, formula: Term) -> Result<Term> {
    terms.make(Symbol::Not, &[formula])
}

/// `And` or `Or` of any number of formulas.
pub(crate) fn junction(terms: &mut Terms, connective: Symbol, operands: &[Term]) -> Result<Term> {
    match *operands {
        [] => Ok(if connective == Symbol::And { Term::TRUE } else { Term::FALSE }),
        [only] => Ok(only),
        _ => terms.make(connective, operands),
    }
}

/// `Or` of the operands, with those that are `premises` negated.
pub(super) fn implication(terms: &mut Terms, mut operands: Vec<Term>, premises: Range<usize>) -> Result<Term> {
    for premise in &mut operands[premises] {
        *premise = not(terms, *premise)?;
    }
    terms.make(Symbol::Or, &operands)
}

pub(crate) fn equal(terms: &mut Terms, sides: &[Term]) -> Result<Term> {
    let sort = terms.sort(sides[0]);
    terms.make(if sort == Sort::BOOL { Symbol::Iff } else { Symbol::Equal(sort) }, sides)
}

pub(crate) fn distinct(terms: &mut Terms, args: &[Term]) -> Result<Term> {
    match (args.len(), terms.sort(args[0])) {
        (1, _) => Ok(Term::TRUE),
        (2, _) => equal(terms, args).and_then(|equation| not(terms, equation)),
        (_, Sort::BOOL) => Ok(Term::FALSE),
        (_, sort) => terms.make(Symbol::Distinct(sort), args),
    }
}

/// Binds the variables, the first outermost.
pub(crate) fn quantified(terms: &mut Terms, quantifier: &Symbol, variables: &[Term], body: Term) -> Result<Term> {
    variables.iter().try_rfold(body, |body, &variable| terms.make(quantifier.clone(), &[variable, body]))
}

/// The sorts of the arguments of a `Declared` or `Builtin` symbol.
pub(super) fn arguments(terms: &Terms, head: Head) -> &[Sort] {
    terms.symbol(head).arguments().unwrap_or_default()
}

/// In SMT-LIB, an integer is widened where a real is `expected`.
pub(super) fn mixed(terms: &mut Terms, term: Term, expected: Sort) -> Result<Term> {
    if (terms.sort(term), expected) == (Sort::INT, Sort::REAL) { widen(terms, term, expected) } else { Ok(term) }
}

/// The arguments of `head`, so widened, and checked.
pub(super) fn widened(terms: &mut Terms, head: Token, expected: &[Sort], args: &[Term]) -> Result<Vec<Term>> {
    let mut args = args.to_vec();
    for (arg, &sort) in args.iter_mut().zip(expected) {
        *arg = mixed(terms, *arg, sort)?;
    }
    check_arguments(terms, head, expected, &args).map(|()| args)
}

/// Checks that the arguments of `head` have the `expected` sorts.
pub(super) fn check_arguments(terms: &Terms, head: Token, expected: &[Sort], args: &[Term]) -> Result {
    if expected.len() != args.len() {
        let (name, plural) = (code(head.text), if expected.len() == 1 { "" } else { "s" });
        return head.place.malformed(format!("{name} takes {} argument{plural}, not {}", expected.len(), args.len()));
    }
    let Some(i) = (0..args.len()).find(|&i| terms.sort(args[i]) != expected[i]) else { return Ok(()) };
    head.place.malformed(format!("argument {} of {} {}", i + 1, code(head.text), misfit(terms, expected[i], args[i])))
}

/// Checks that the term that starts at `first` has the `expected` sort.
pub(super) fn check_sort(terms: &Terms, first: Token, expected: Sort, term: Term) -> Result<Term> {
    let fits = terms.sort(term) == expected;
    if fits { Ok(term) } else { first.place.malformed(format!("this {}", misfit(terms, expected, term))) }
}

fn misfit(terms: &Terms, expected: Sort, term: Term) -> String {
    format!("must have the sort {}, not {}", show::sort(terms, expected), show::sort(terms, terms.sort(term)))
}
