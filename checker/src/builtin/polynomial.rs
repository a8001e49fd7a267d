//! Writes the difference of two terms as a sum of products of leaves, with rational factors.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::prelude::*;

/// The memory that one summand takes, beside its terms and digits.
const BYTES_PER_SUMMAND: usize = 200;

/// The factor of each sorted list of leaves. None is 0. The empty list has the constant.
pub(super) type Polynomial = BTreeMap<Vec<Term>, BigRational>;

/// The value of an operation of a field, if it has one.
pub(super) fn compute(operator: &Operator, args: &[BigRational]) -> Option<BigRational> {
    match (operator, args) {
        (Operator::Add, [a, b]) => Some(a + b),
        (Operator::Subtract, [a, b]) => Some(a - b),
        (Operator::Multiply, [a, b]) => Some(a * b),
        (Operator::Divide, [a, b]) if !b.is_zero() => Some(a / b),
        (Operator::Negate, [a]) => Some(-a),
        (Operator::Widen, [a]) => Some(a.clone()),
        _ => None,
    }
}

/// The value of each term seen so far, if it is a constant.
#[derive(Default)]
pub(super) struct Constants(FxHashMap<Term, Option<BigRational>>);

impl Constants {
    fn value(&mut self, terms: &Terms, root: Term) -> Result<Option<BigRational>> {
        for term in terms.subterms([root], |term| terms.operator(term).is_some() && !self.0.contains_key(&term))? {
            let args: Option<Vec<_>> = terms.args(term).iter().map(|arg| self.0.get(arg)?.clone()).collect();
            let value = terms.as_number(term).or_else(|| compute(terms.operator(term)?, &args?));
            let value = value.map(|number| terms.budget.number(number)).transpose()?;
            terms.budget.reserve(value.as_ref().map_or(BYTES_PER_SUMMAND, bytes))?;
            self.0.insert(term, value);
        }
        Ok(self.0.get(&root).cloned().flatten())
    }

    /// `left − right`. Unless it is to `multiply_out`, a product of two unknowns is a leaf.
    pub(super) fn difference(&mut self, terms: &Terms, sides: [Term; 2], multiply_out: bool) -> Result<Polynomial> {
        // A summand is a product of terms that are still to expand, newest first, and of leaves. A term is newer than
        // its arguments, so taking the greatest summand first expands a shared term only once.
        let mut summands = BTreeMap::from([((vec![sides[0]], Vec::new()), BigRational::one())]);
        *summands.entry((vec![sides[1]], Vec::new())).or_default() -= BigRational::one();
        let (mut polynomial, mut memory) = (Polynomial::new(), 0);
        while let Some(((pending, leaves), factor)) = summands.pop_last() {
            let factor = terms.budget.number(factor)?;
            memory += size_of::<Term>() * (pending.len() + leaves.len()) + bytes(&factor);
            terms.budget.afford(memory)?;
            let mut add = |factor: BigRational, more: &[Term], more_leaves: &[Term]| {
                let (mut pending, mut leaves) = ([&pending[1..], more].concat(), [&leaves, more_leaves].concat());
                pending.sort_unstable_by(|a, b| b.cmp(a));
                leaves.sort_unstable();
                *summands.entry((pending, leaves)).or_default() += factor;
            };
            match pending.first() {
                _ if factor.is_zero() => {}
                None => _ = polynomial.insert(leaves, factor),
                Some(&term) => match self.expand(terms, term, multiply_out)? {
                    Some(sum) => sum.into_iter().for_each(|(inner, product)| add(&factor * inner, &product, &[])),
                    None => add(factor, &[], &[term]),
                },
            }
        }
        Ok(polynomial)
    }

    /// A term as a sum of products of its arguments, unless it is a leaf.
    fn expand(&mut self, terms: &Terms, term: Term, multiply_out: bool) -> Result<Option<Sum>> {
        let one = BigRational::one;
        Ok(match (terms.operator(term), terms.args(term)) {
            (Some(Operator::Add), &[a, b]) => Some(vec![(one(), vec![a]), (one(), vec![b])]),
            (Some(Operator::Subtract), &[a, b]) => Some(vec![(one(), vec![a]), (-one(), vec![b])]),
            (Some(Operator::Negate), &[a]) => Some(vec![(-one(), vec![a])]),
            (Some(Operator::Widen), &[a]) => Some(vec![(one(), vec![a])]),
            (Some(Operator::Multiply), &[a, b]) => match (self.value(terms, a)?, self.value(terms, b)?) {
                (Some(constant), _) => Some(vec![(constant, vec![b])]),
                (_, Some(constant)) => Some(vec![(constant, vec![a])]),
                _ => multiply_out.then(|| vec![(one(), vec![a, b])]),
            },
            (Some(Operator::Divide), &[a, b]) => {
                self.value(terms, b)?.filter(|divisor| !divisor.is_zero()).map(|by| vec![(by.recip(), vec![a])])
            }
            _ => terms.as_number(term).map(|number| vec![(number, Vec::new())]),
        })
    }
}

type Sum = Vec<(BigRational, Vec<Term>)>;

/// The memory of a summand with this factor, beside its terms.
pub(super) fn bytes(number: &BigRational) -> usize {
    BYTES_PER_SUMMAND + ((number.numer().bits() + number.denom().bits()) / 8) as usize
}
