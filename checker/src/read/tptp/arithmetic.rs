//! TPTP's numbers and their operations, by the tables of `spec/builtin.md`.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::prelude::*;
use crate::read::Token;
use crate::read::build::{self, check_arguments};
use crate::read::numbers::{by_sign, decimal, divide, down, floor, negate, shared, widen};

const MAX_EXPONENT: u32 = 10_000;

/// The number of arguments of an operation. Another word has none.
pub(super) fn arity(word: &str) -> Option<usize> {
    match word {
        "$uminus" | "$abs" | "$floor" | "$ceiling" | "$truncate" | "$round" => Some(1),
        "$is_int" | "$is_rat" | "$to_int" | "$to_rat" | "$to_real" => Some(1),
        "$less" | "$lesseq" | "$greater" | "$greatereq" | "$sum" | "$difference" | "$product" | "$quotient" => Some(2),
        "$quotient_e" | "$quotient_t" | "$quotient_f" | "$remainder_e" | "$remainder_t" | "$remainder_f" => Some(2),
        _ => None,
    }
}

/// `-12`, `3/4` or `1.5E3`. The lexer has seen to the digits.
pub(super) fn number(terms: &mut Terms, token: Token) -> Result<Term> {
    let text = token.text.trim_start_matches('+');
    let (value, sort) = match (text.split_once('/'), text.split_once(['e', 'E'])) {
        (Some((_, below)), _) if below.bytes().all(|digit| digit == b'0') => (None, Sort::RAT),
        (Some((above, below)), _) => (decimal(above).zip(decimal(below)).map(|(a, b)| a / b), Sort::RAT),
        (None, Some((digits, exponent))) => {
            let exponent = exponent.parse().ok().filter(|exponent: &i32| exponent.unsigned_abs() <= MAX_EXPONENT);
            let scale = exponent.map(|exponent| BigRational::from(BigInt::from(10)).pow(exponent));
            (decimal(digits).zip(scale).map(|(digits, scale)| digits * scale), Sort::REAL)
        }
        (None, None) => (decimal(text), if text.contains('.') { Sort::REAL } else { Sort::INT }),
    };
    let Some(value) = value else { return token.refuse("{} is no number, or has too large an exponent") };
    terms.number(&terms.budget.number(value)?, sort)
}

pub(super) fn operation(terms: &mut Terms, name: Token, args: &[Term]) -> Result<Term> {
    let first = args.first().map(|&arg| terms.sort(arg));
    let sort = first.filter(|sort| [Sort::RAT, Sort::REAL].contains(sort)).unwrap_or(Sort::INT);
    check_arguments(terms, name, &vec![sort; arity(name.text).expect("it is an operation")], args)?;
    let (a, b) = (args[0], args[args.len() - 1]);
    let may_be_irrational = sort == Sort::REAL && terms.as_number(a).is_none();
    match name.text {
        "$uminus" => negate(terms, a),
        "$to_rat" if may_be_irrational => terms.builtin(Operator::ToRat, args, Sort::RAT),
        "$to_rat" => widen(terms, a, Sort::RAT),
        "$is_rat" if may_be_irrational => {
            let rational = terms.builtin(Operator::ToRat, args, Sort::RAT)?;
            widen(terms, rational, sort).and_then(|same| build::equal(terms, &[same, a]))
        }
        "$is_rat" => Ok(Term::TRUE),
        "$quotient" => {
            let field = if sort == Sort::INT { Sort::RAT } else { sort };
            let (a, b) = (widen(terms, a, field)?, widen(terms, b, field)?);
            divide(terms, a, b)
        }
        "$floor" | "$ceiling" | "$truncate" | "$round" if sort == Sort::INT => Ok(a),
        "$floor" => down(terms, a),
        "$ceiling" => up(terms, a),
        "$truncate" => up_if_negative(terms, a, a),
        "$round" => round(terms, a),
        "$quotient_e" | "$remainder_e" if sort != Sort::INT => integral_division(terms, name.text, a, b),
        "$quotient_t" | "$quotient_f" | "$remainder_t" | "$remainder_f" => integral_division(terms, name.text, a, b),
        other => shared(terms, other, a, b),
    }
}

fn up(terms: &mut Terms, a: Term) -> Result<Term> {
    negate(terms, a).and_then(|negated| down(terms, negated)).and_then(|whole| negate(terms, whole))
}

/// Rounds `a` up if `sign` is negative, and otherwise down.
fn up_if_negative(terms: &mut Terms, sign: Term, a: Term) -> Result<Term> {
    let (above, below) = (up(terms, a)?, down(terms, a)?);
    by_sign(terms, sign, above, below)
}

/// Rounds a half up, and takes that back if it gives an odd number.
fn round(terms: &mut Terms, a: Term) -> Result<Term> {
    let (sort, one, two) = (terms.sort(a), terms.integer(1, Sort::INT)?, terms.integer(2, Sort::INT)?);
    let half = terms.number(&BigRational::new(1.into(), 2.into()), sort)?;
    let shifted = terms.arithmetic(Operator::Add, &[a, half])?;
    let (nearest, whole, step) = (down(terms, shifted)?, floor(terms, shifted)?, widen(terms, one, sort)?);
    let parity = terms.arithmetic(Operator::Mod, &[whole, two])?;
    let is_odd_tie = [build::equal(terms, &[nearest, shifted])?, build::equal(terms, &[parity, one])?];
    let (test, even) = (terms.make(Symbol::And, &is_odd_tie)?, terms.arithmetic(Operator::Subtract, &[nearest, step])?);
    terms.make(Symbol::Ite(sort), &[test, even, nearest])
}

/// `$quotient_x` or `$remainder_x`. On a zero divisor each is a function of its own, so that no two need agree.
fn integral_division(terms: &mut Terms, name: &str, a: Term, b: Term) -> Result<Term> {
    let (sort, is_floored) = (terms.sort(a), name.ends_with('f'));
    let mut value = if sort == Sort::INT {
        let mirror = [negate(terms, a)?, if is_floored { negate(terms, b)? } else { b }];
        let (mirrored, euclid) = (terms.arithmetic(Operator::Div, &mirror)?, terms.arithmetic(Operator::Div, &[a, b])?);
        let (sign, negative) = if is_floored { (b, mirrored) } else { (a, negate(terms, mirrored)?) };
        by_sign(terms, sign, negative, euclid)?
    } else {
        let exact = divide(terms, a, b)?;
        let sign = if name.ends_with('e') { b } else { exact };
        if is_floored { down(terms, exact)? } else { up_if_negative(terms, sign, exact)? }
    };
    if name.starts_with("$remainder") {
        let product = terms.arithmetic(Operator::Multiply, &[value, b])?;
        value = terms.arithmetic(Operator::Subtract, &[a, product])?;
    }
    if terms.is_nonzero(b) {
        return Ok(value);
    }
    let is_zero = terms.integer(0, sort).and_then(|zero| build::equal(terms, &[b, zero]))?;
    let unspecified = terms.builtin(Operator::Free(name.into()), &[a], sort)?;
    terms.make(Symbol::Ite(sort), &[is_zero, unspecified, value])
}
