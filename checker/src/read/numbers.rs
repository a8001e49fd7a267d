//! The operations on numbers that both languages build in the same way, by `spec/builtin.md`. The callers have checked
//! the sorts of the arguments.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::build;
use crate::prelude::*;

/// The value of `12`, `-12`, `1.50` or `-1.50`.
pub(super) fn decimal(text: &str) -> Option<BigRational> {
    let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    match magnitude.split_once('.') {
        None if are_digits(magnitude) => Some(BigRational::from_integer(text.parse().ok()?)),
        Some((whole, fraction)) if are_digits(whole) && are_digits(fraction) => {
            let unit = BigInt::from(10).pow(fraction.len().try_into().ok()?);
            Some(BigRational::new(text.replace('.', "").parse().ok()?, unit))
        }
        _ => None,
    }
}

/// An operation that both languages have, by its name in either. One with a single argument has it as both a and b.
pub(super) fn shared(terms: &mut Terms, name: &str, a: Term, b: Term) -> Result<Term> {
    match name {
        "<" | "$less" => terms.arithmetic(Operator::Less, &[a, b]),
        "<=" | "$lesseq" => terms.arithmetic(Operator::LessEqual, &[a, b]),
        ">" | "$greater" => terms.arithmetic(Operator::Less, &[b, a]),
        ">=" | "$greatereq" => terms.arithmetic(Operator::LessEqual, &[b, a]),
        "+" | "$sum" => terms.arithmetic(Operator::Add, &[a, b]),
        "-" | "$difference" => terms.arithmetic(Operator::Subtract, &[a, b]),
        "*" | "$product" => terms.arithmetic(Operator::Multiply, &[a, b]),
        "div" | "$quotient_e" => terms.arithmetic(Operator::Div, &[a, b]),
        "mod" | "$remainder_e" => terms.arithmetic(Operator::Mod, &[a, b]),
        "abs" | "$abs" => negate(terms, a).and_then(|negated| by_sign(terms, a, negated, a)),
        "to_real" | "$to_real" => widen(terms, a, Sort::REAL),
        "to_int" | "$to_int" => floor(terms, a),
        "is_int" | "$is_int" if terms.sort(a) == Sort::INT => Ok(Term::TRUE),
        "is_int" | "$is_int" => down(terms, a).and_then(|rounded| build::equal(terms, &[rounded, a])),
        _ => unreachable!("the callers have taken every other name"),
    }
}

pub(super) fn negate(terms: &mut Terms, a: Term) -> Result<Term> {
    match terms.as_number(a) {
        Some(number) => terms.number(&-number, terms.sort(a)),
        None => terms.arithmetic(Operator::Negate, &[a]),
    }
}

pub(super) fn divide(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    match (terms.as_number(a), terms.as_number(b)) {
        // With `let`, each quotient can be twice as long as the one before.
        (Some(x), Some(y)) if !y.is_zero() => terms.number(&terms.budget.number(x / y)?, terms.sort(a)),
        _ => terms.arithmetic(Operator::Divide, &[a, b]),
    }
}

pub(super) fn widen(terms: &mut Terms, a: Term, sort: Sort) -> Result<Term> {
    match terms.as_number(a) {
        _ if terms.sort(a) == sort => Ok(a),
        Some(number) => terms.number(&number, sort),
        None => terms.builtin(Operator::Widen, &[a], sort),
    }
}

pub(super) fn floor(terms: &mut Terms, a: Term) -> Result<Term> {
    if terms.sort(a) == Sort::INT { Ok(a) } else { terms.builtin(Operator::Floor, &[a], Sort::INT) }
}

/// `Ite(Less(sign, 0), negative, otherwise)`
pub(super) fn by_sign(terms: &mut Terms, sign: Term, negative: Term, otherwise: Term) -> Result<Term> {
    let zero = terms.integer(0, terms.sort(sign))?;
    let is_negative = terms.arithmetic(Operator::Less, &[sign, zero])?;
    terms.make(Symbol::Ite(terms.sort(sign)), &[is_negative, negative, otherwise])
}

/// `a` rounded down, in its own sort.
pub(super) fn down(terms: &mut Terms, a: Term) -> Result<Term> {
    floor(terms, a).and_then(|whole| widen(terms, whole, terms.sort(a)))
}
