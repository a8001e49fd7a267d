//! The symbols of SMT-LIB's theories, by the tables of `spec/formulas.md` and `spec/builtin.md`.

use super::Identifier;
use super::datatypes::constructor;
use crate::prelude::*;
use crate::read::Token;
use crate::read::build::{self, check_arguments, widened};
use crate::read::numbers::{self, decimal};

pub(super) const NAMES: [&str; 27] = [
    "true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite", "+", "-", "*", "/", "div", "mod", "<",
    "<=", ">", ">=", "abs", "to_real", "to_int", "is_int", "select", "store", "const",
];

/// Whether a name has a meaning that needs no declaration.
pub(super) fn is_known(name: &str) -> bool {
    NAMES.contains(&name) || name.starts_with("is-") || (name.starts_with('-') && decimal(name).is_some())
}

/// The sort that terms must share: that of the first, or `Real` if integers and reals are mixed.
pub(super) fn common_sort(terms: &Terms, args: &[Term]) -> Sort {
    match args.first().map_or(Sort::BOOL, |&first| terms.sort(first)) {
        Sort::INT if args.iter().any(|&arg| terms.sort(arg) == Sort::REAL) => Sort::REAL,
        sort => sort,
    }
}

pub(super) fn number(terms: &mut Terms, token: Token) -> Result<Term> {
    match decimal(token.text) {
        Some(value) => terms.number(&value, if token.text.contains('.') { Sort::REAL } else { Sort::INT }),
        None if token.text.starts_with('#') => token.unsupported("the theory of bit-vectors"),
        None => token.refuse("{} is not a number"),
    }
}

pub(super) fn apply(terms: &mut Terms, identifier: Identifier, args: &[Term]) -> Result<Term> {
    let name = identifier.name;
    match (name.text, identifier.index, args) {
        ("is", Some(index), &[value]) => terms.tester(constructor(terms, index, value)?, value),
        ("divisible", Some(divisor), _) => divisible(terms, name, divisor, args),
        (text, None, &[value]) if let Some(text) = text.strip_prefix("is-") => {
            terms.tester(constructor(terms, Token { text, ..name }, value)?, value)
        }
        (_, Some(_), _) => name.refuse("a tester takes one argument"),
        ("select" | "store" | "const", ..) => array(terms, identifier, args),
        (text, ..) if NAMES.contains(&text) => standard(terms, name, args),
        (text, _, []) if text.starts_with('-') => number(terms, name),
        _ => name.refuse("{} is not declared with these arguments"),
    }
}

fn divisible(terms: &mut Terms, name: Token, divisor: Token, args: &[Term]) -> Result<Term> {
    check_arguments(terms, name, &[Sort::INT], args)?;
    let is_numeral = divisor.text.bytes().all(|byte| byte.is_ascii_digit());
    divisor.require(is_numeral && divisor.text.contains(|c| c != '0'), "`divisible` needs a positive numeral")?;
    let (divisor, zero) = (number(terms, divisor)?, terms.integer(0, Sort::INT)?);
    let remainder = terms.arithmetic(Operator::Mod, &[args[0], divisor])?;
    build::equal(terms, &[remainder, zero])
}

fn array(terms: &mut Terms, Identifier { name, sort, .. }: Identifier, args: &[Term]) -> Result<Term> {
    let sort = if name.text == "const" { sort } else { args.first().map(|&array| terms.sort(array)) };
    let Some((array, &SortKind::Array(index, element))) = sort.map(|sort| (sort, terms.kind(sort))) else {
        let needs = if name.text == "const" { "`as` with an array sort" } else { "an array as its first argument" };
        return name.refuse(&format!("{{}} needs {needs}"));
    };
    let (operator, expected, result) = match name.text {
        "select" => (Operator::Select, vec![array, index], element),
        "store" => (Operator::Store, vec![array, index, element], array),
        _ => (Operator::Constant, vec![element], array),
    };
    let args = widened(terms, name, &expected, args)?;
    terms.builtin(operator, &args, result)
}

/// The sorts that a symbol of logic or arithmetic needs, given how many arguments it has, and which are reals.
fn signature(terms: &Terms, name: &str, args: &[Term]) -> Vec<Sort> {
    let (common, branches) = (common_sort(terms, args), common_sort(terms, args.get(1..).unwrap_or_default()));
    let number = if common == Sort::REAL { Sort::REAL } else { Sort::INT };
    let at_least = |count: usize, sort: Sort| vec![sort; args.len().max(count)];
    match name {
        "true" | "false" => Vec::new(),
        "not" => vec![Sort::BOOL],
        "and" | "or" => at_least(0, Sort::BOOL),
        "xor" => at_least(1, Sort::BOOL),
        "=>" => at_least(2, Sort::BOOL),
        "ite" => vec![Sort::BOOL, branches, branches],
        "distinct" => at_least(1, common),
        "=" => at_least(2, common),
        "+" | "-" | "*" => at_least(1, number),
        "<" | "<=" | ">" | ">=" => at_least(2, number),
        "/" => at_least(2, Sort::REAL),
        "div" => at_least(2, Sort::INT),
        "mod" => vec![Sort::INT; 2],
        _ => vec![number],
    }
}

/// A symbol of logic or arithmetic on its arguments.
pub(super) fn standard(terms: &mut Terms, name: Token, args: &[Term]) -> Result<Term> {
    let args = &widened(terms, name, &signature(terms, name.text, args), args)?[..];
    match (name.text, args) {
        ("true" | "and", _) => build::junction(terms, Symbol::And, args),
        ("false" | "or", _) => build::junction(terms, Symbol::Or, args),
        ("=>", _) => build::implication(terms, args.to_vec(), 0..args.len() - 1),
        ("ite", &[_, then, _]) => terms.make(Symbol::Ite(terms.sort(then)), args),
        ("distinct", _) => build::distinct(terms, args),
        ("not", &[a]) => build::not(terms, a),
        ("-", &[a]) => numbers::negate(terms, a),
        ("abs" | "to_real" | "to_int" | "is_int", &[a]) => numbers::shared(terms, name.text, a, a),
        ("=" | "<" | "<=" | ">" | ">=", _) => {
            let links = args.windows(2).try_map(|pair| binary(terms, name.text, pair[0], pair[1]))?;
            build::junction(terms, Symbol::And, &links)
        }
        _ => args[1..].iter().try_fold(args[0], |left, &right| binary(terms, name.text, left, right)),
    }
}

/// One step of a symbol that forms a chain, or that associates to the left.
fn binary(terms: &mut Terms, name: &str, a: Term, b: Term) -> Result<Term> {
    match name {
        "=" => build::equal(terms, &[a, b]),
        "xor" => build::distinct(terms, &[a, b]),
        "/" => numbers::divide(terms, a, b),
        _ => numbers::shared(terms, name, a, b),
    }
}
