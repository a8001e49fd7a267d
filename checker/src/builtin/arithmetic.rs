//! The lemmas of arithmetic: sums of inequalities, identities of polynomials, and the axioms of single operations.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::polynomial::{Constants, Polynomial, bytes};
use crate::prelude::*;

/// A linear polynomial that is at most 0, and whether it is below 0.
type Inequality = (Polynomial, bool);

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
        let (mut sum, mut is_strict) = (Polynomial::new(), false);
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
            let (weight, (summands, is_below)) = (coefficient.abs(), &self.inequalities[&comparison]);
            for (leaf, factor) in summands {
                let total = sum.entry(leaf.clone()).or_default();
                *total = terms.budget.number(&*total + factor * &weight)?;
            }
            is_strict |= is_below;
        }
        let constant = sum.remove(&[][..]).unwrap_or_default();
        let left = Vec::from_iter(sum.iter().filter(|(_, factor)| !factor.is_zero()).map(|(leaf, _)| leaf[0]));
        require!(left.is_empty(), Derivation, "{} does not cancel in its sum", show::term(terms, left[0]));
        require!(constant.is_positive() || (constant.is_zero() && is_strict), Derivation, "its sum is not false");
        Ok(())
    }

    fn inequality(&mut self, terms: &Terms, (sides, mut is_strict): Comparison) -> Result<Inequality> {
        let mut summands = self.constants.difference(terms, sides, false)?;
        let mut constant = summands.remove(&[][..]).unwrap_or_default();
        if !summands.is_empty() && summands.keys().all(|leaf| terms.sort(leaf[0]) == Sort::INT) {
            // The sum of the leaves is a multiple of this unit, so nothing lies between the old bound and the new.
            let unit = summands.values().try_fold(BigRational::zero(), |gcd, factor| {
                terms.budget.number(BigRational::new(gcd.numer().gcd(factor.numer()), gcd.denom().lcm(factor.denom())))
            })?;
            let units = constant / &unit;
            constant = unit * if is_strict { units.floor() + BigRational::one() } else { units.ceil() };
            is_strict = false;
        }
        summands.insert(Vec::new(), constant);
        terms.budget.reserve(summands.values().map(bytes).sum())?;
        Ok((summands, is_strict))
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
