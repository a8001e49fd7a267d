//! The lemmas of arithmetic: sums of inequalities, identities of polynomials, and the axioms of single operations.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::polynomial::{Constants, bytes};
use crate::prelude::*;

/// `unit · (Σ factor · leaf + constant) ≤ 0`, or `< 0`. The unit is positive, and the factors are coprime.
struct Inequality {
    unit: BigRational,
    leaves: Vec<(Term, BigInt)>,
    constant: BigRational,
    is_strict: bool,
}

/// The lesser side, the greater side, and whether they must differ.
type Comparison = ([Term; 2], bool);

/// What the lemmas of one derivation have worked out so far.
#[derive(Default)]
pub(crate) struct Arithmetic {
    constants: Constants,
    inequalities: FxHashMap<Comparison, Inequality>,
}

impl Arithmetic {
    /// Assumes that the clause is false. A sum of true inequalities with positive weights is true.
    pub(super) fn farkas(&mut self, terms: &Terms, clause: &[Literal], coefficients: &[String]) -> Result {
        require!(clause.len() == coefficients.len(), Derivation, "it does not have one coefficient for each literal");
        let mut weighted = Vec::new();
        for (&literal, text) in clause.iter().zip(coefficients) {
            let parsed = canonical_number(text);
            let coefficient = parsed.ok_or_else(|| rejection!(Derivation, "a coefficient is not a number"))?;
            if coefficient.is_zero() {
                continue;
            }
            let Some(comparison) = denial(terms, literal, coefficient.is_positive()) else {
                let (literal, text) = (show::clause(terms, &[literal]), show::clipped(text, 80));
                return Err(rejection!(Derivation, "{literal} cannot have the coefficient {text}"));
            };
            if !self.inequalities.contains_key(&comparison) {
                let inequality = self.inequality(terms, comparison)?;
                self.inequalities.insert(comparison, inequality);
            }
            weighted.push((coefficient.abs() * &self.inequalities[&comparison].unit, comparison));
        }
        // Whole weights keep the inner loop free of fractions.
        let denominator = common_denominator(terms, weighted.iter().map(|(weight, _)| weight))?;
        let (mut sum, mut constant, mut is_strict) = (BTreeMap::<Term, BigInt>::new(), BigRational::zero(), false);
        for (weight, comparison) in weighted {
            let (weight, inequality) = (times(&weight, &denominator), &self.inequalities[&comparison]);
            for (leaf, factor) in &inequality.leaves {
                terms.budget.tick()?;
                *sum.entry(*leaf).or_default() += factor * &weight;
            }
            constant = terms.budget.number(constant + &inequality.constant * weight)?;
            is_strict |= inequality.is_strict;
        }
        if let Some((&leaf, _)) = sum.iter().find(|(_, factor)| !factor.is_zero()) {
            return Err(rejection!(Derivation, "{} does not cancel in its sum", show::term(terms, leaf)));
        }
        require!(constant.is_positive() || (constant.is_zero() && is_strict), Derivation, "its sum is not false");
        Ok(())
    }

    fn inequality(&mut self, terms: &Terms, (sides, mut is_strict): Comparison) -> Result<Inequality> {
        let mut polynomial = self.constants.difference(terms, sides, false)?;
        let constant = polynomial.remove(&[][..]).unwrap_or_default();
        let denominator = common_denominator(terms, polynomial.values())?;
        let divisor = polynomial.values().fold(BigInt::zero(), |gcd, factor| gcd.gcd(factor.numer()));
        let divisor = divisor.max(BigInt::one());
        let scaled = |(leaf, factor): (&Vec<Term>, _)| (leaf[0], times(factor, &denominator) / &divisor);
        let leaves: Vec<(Term, BigInt)> = polynomial.iter().map(scaled).collect();
        let unit = BigRational::new(divisor, denominator);
        let mut constant = constant / &unit;
        if !leaves.is_empty() && leaves.iter().all(|&(leaf, _)| terms.sort(leaf) == Sort::INT) {
            // The sum of the leaves is an integer, so nothing lies between the old bound and the new.
            constant = if is_strict { constant.floor() + BigInt::one() } else { constant.ceil() };
            is_strict = false;
        }
        terms.budget.reserve((leaves.len() + 1) * bytes(&unit).max(bytes(&constant)))?;
        Ok(Inequality { unit, leaves, constant, is_strict })
    }

    pub(super) fn ring(&mut self, terms: &Terms, clause: &[Literal]) -> Result {
        let sides = clause.first().filter(|first| first.is_positive()).and_then(|first| sides(terms, first.atom()));
        let sides = sides.ok_or_else(|| rejection!(Derivation, "it does not begin with an equation of numbers"))?;
        let difference = self.constants.difference(terms, sides, true)?;
        require!(difference.is_empty(), Derivation, "the sides of its equation are different polynomials");
        Ok(())
    }
}

/// The sides of an equation between numbers.
fn sides(terms: &Terms, atom: Term) -> Option<[Term; 2]> {
    terms.sides(atom).filter(|&(a, _)| *terms.kind(terms.sort(a)) == SortKind::Number).map(Into::into)
}

/// What is true if the literal is false. Only an equation may be read backwards, by a negative coefficient.
fn denial(terms: &Terms, literal: Literal, is_forward: bool) -> Option<Comparison> {
    let (atom, is_positive) = (literal.atom(), literal.is_positive());
    match (terms.operator(atom), terms.args(atom), is_positive) {
        (Some(Operator::LessEqual), &[a, b], false) if is_forward => Some(([a, b], false)),
        (Some(Operator::LessEqual), &[a, b], true) if is_forward => Some(([b, a], true)),
        (Some(Operator::Less), &[a, b], false) if is_forward => Some(([a, b], true)),
        (Some(Operator::Less), &[a, b], true) if is_forward => Some(([b, a], false)),
        (None, _, false) => sides(terms, atom).map(|[a, b]| (if is_forward { [a, b] } else { [b, a] }, false)),
        _ => None,
    }
}

fn common_denominator<'a>(terms: &Terms, numbers: impl Iterator<Item = &'a BigRational>) -> Result<BigInt> {
    let mut common = BigInt::one();
    for fraction in numbers.filter(|number| !number.is_integer()) {
        common = terms.budget.number(common.lcm(fraction.denom()).into())?.to_integer();
    }
    Ok(common)
}

/// The product of a number and a multiple of its denominator.
fn times(number: &BigRational, multiple: &BigInt) -> BigInt {
    number.numer() * (multiple / number.denom())
}

fn less(terms: &mut Terms, a: Term, b: Term) -> Result<Literal> {
    Ok(Literal::new(terms.arithmetic(Operator::Less, &[a, b])?, true))
}

fn at_most(terms: &mut Terms, a: Term, b: Term) -> Result<Literal> {
    Ok(Literal::new(terms.arithmetic(Operator::LessEqual, &[a, b])?, true))
}

pub(super) fn axioms(terms: &mut Terms, term: Term) -> Result<Vec<Clause>> {
    if let Some([a, b]) = sides(terms, term) {
        let are_equal = Literal::new(term, true);
        let antisymmetry = vec![are_equal, !at_most(terms, a, b)?, !at_most(terms, b, a)?];
        return Ok(vec![antisymmetry, vec![are_equal, less(terms, a, b)?, less(terms, b, a)?]]);
    }
    Ok(match (terms.operator(term), terms.args(term)) {
        (Some(Operator::Div | Operator::Mod), &[a, d]) => euclid(terms, a, d)?,
        (Some(Operator::Divide), &[a, d]) => {
            let (zero, product) = (terms.integer(0, terms.sort(a))?, terms.arithmetic(Operator::Multiply, &[d, term])?);
            vec![vec![terms.equation(d, zero)?, terms.equation(a, product)?]]
        }
        (Some(Operator::Floor), &[a]) => {
            let below = terms.builtin(Operator::Widen, &[term], terms.sort(a))?;
            let one = terms.integer(1, terms.sort(a))?;
            let above = terms.arithmetic(Operator::Add, &[below, one])?;
            vec![vec![at_most(terms, below, a)?], vec![less(terms, a, above)?]]
        }
        (Some(Operator::Multiply), &[a, b]) => {
            let zero = terms.integer(0, terms.sort(a))?;
            let weak = vec![less(terms, a, zero)?, less(terms, b, zero)?, at_most(terms, zero, term)?];
            vec![weak, vec![at_most(terms, a, zero)?, at_most(terms, b, zero)?, less(terms, zero, term)?]]
        }
        _ => Vec::new(),
    })
}

/// Unless d is 0, `a = d·q + r` and `0 ≤ r < |d|`.
fn euclid(terms: &mut Terms, a: Term, d: Term) -> Result<Vec<Clause>> {
    let (q, r) = (terms.arithmetic(Operator::Div, &[a, d])?, terms.arithmetic(Operator::Mod, &[a, d])?);
    let product = terms.arithmetic(Operator::Multiply, &[d, q])?;
    let (sum, minus_d) = (terms.arithmetic(Operator::Add, &[product, r])?, terms.arithmetic(Operator::Negate, &[d])?);
    let zero = terms.integer(0, Sort::INT)?;
    Ok(vec![
        vec![terms.equation(d, zero)?, terms.equation(a, sum)?],
        vec![terms.equation(d, zero)?, at_most(terms, zero, r)?],
        vec![at_most(terms, d, zero)?, less(terms, r, d)?],
        vec![at_most(terms, zero, d)?, less(terms, r, minus_d)?],
    ])
}
