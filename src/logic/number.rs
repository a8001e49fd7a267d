//! Exact rational numbers of any size.
//!
//! Nearly every number of a search fits a machine word, so those are computed without allocation. Each number has
//! just one representation, so equality and hashing are structural.

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use serde::Deserialize;

#[derive(Clone, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Number(Repr);

/// A certificate writes a number as a string.
impl TryFrom<String> for Number {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Number, Self::Error> {
        Number::parse(&text).ok_or("a number is malformed")
    }
}

/// In lowest terms, with a positive denominator.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// The numerator is never `i64::MIN`, so it can be negated.
    Small(i64, i64),
    /// Only what `Small` cannot hold.
    Big(Arc<BigRational>),
}

use Repr::{Big, Small};

/// A numerator and a denominator.
type Parts<'a> = (Cow<'a, BigInt>, Cow<'a, BigInt>);

impl Number {
    pub(crate) const ZERO: Number = Number(Small(0, 1));
    pub(crate) const ONE: Number = Number(Small(1, 1));
    pub(crate) const MINUS_ONE: Number = Number(Small(-1, 1));

    /// Reads `12`, `-12`, `1.25` or `5/4`.
    pub(crate) fn parse(text: &str) -> Option<Number> {
        let natural = |digits: &str| -> Option<BigInt> {
            digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
        };
        let magnitude = text.strip_prefix('-').unwrap_or(text);
        let (numerator, denominator) = if let Some((numerator, denominator)) = magnitude.split_once('/') {
            (natural(numerator)?, natural(denominator).filter(|denominator| !denominator.is_zero())?)
        } else if let Some((whole, fraction)) = magnitude.split_once('.') {
            let scale = BigInt::from(10).pow(u32::try_from(fraction.len()).ok()?);
            (natural(whole)? * &scale + natural(fraction)?, scale)
        } else {
            return natural(magnitude).map(|whole| Number::from(if magnitude == text { whole } else { -whole }));
        };
        let number = Number::from(BigRational::new(numerator, denominator));
        Some(if magnitude == text { number } else { -&number })
    }

    /// From a fraction in lowest terms.
    #[inline]
    fn reduced(numerator: i128, denominator: i128) -> Number {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) if numerator != i64::MIN => Number(Small(numerator, denominator)),
            _ => Number(Big(Arc::new(BigRational::new_raw(numerator.into(), denominator.into())))),
        }
    }

    fn parts(&self) -> Parts<'_> {
        match &self.0 {
            &Small(numerator, denominator) => (Cow::Owned(numerator.into()), Cow::Owned(denominator.into())),
            Big(big) => (Cow::Borrowed(big.numer()), Cow::Borrowed(big.denom())),
        }
    }

    fn to_big(&self) -> BigRational {
        match &self.0 {
            &Small(numerator, denominator) => BigRational::new_raw(numerator.into(), denominator.into()),
            Big(big) => (**big).clone(),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        match &self.0 {
            Small(numerator, _) => *numerator > 0,
            Big(big) => big.is_positive(),
        }
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        !self.is_zero() && !self.is_positive()
    }

    #[inline]
    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, denominator) => *denominator == 1,
            Big(big) => big.is_integer(),
        }
    }

    /// The bits of the numerator and the denominator together.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Small(numerator, denominator) => {
                u64::from(2 * u64::BITS - numerator.abs().leading_zeros() - denominator.leading_zeros())
            }
            Big(big) => big.numer().bits() + big.denom().bits(),
        }
    }

    /// The work of one operation on this number, in the units of a budget.
    #[inline]
    pub(crate) fn cost(&self) -> u64 {
        match self.0 {
            Small(_, 1) => 1,
            Small(..) => 4,
            Big(_) => 100 + self.bits() + (self.bits() / 64).pow(2),
        }
    }

    pub(crate) fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Number {
        match &self.0 {
            Small(numerator, denominator) => Number(Small(numerator.div_euclid(*denominator), 1)),
            Big(big) => big.floor().into(),
        }
    }

    pub(crate) fn ceil(&self) -> Number {
        -&(-self).floor()
    }

    /// The nearest integer. A half goes up.
    pub(crate) fn round(&self) -> Number {
        (self + &Number(Small(1, 2))).floor()
    }

    /// What lies above the floor.
    pub(crate) fn fraction(&self) -> Number {
        self - &self.floor()
    }

    pub(crate) fn numerator(&self) -> Number {
        match &self.0 {
            Small(numerator, _) => Number(Small(*numerator, 1)),
            Big(big) => big.numer().clone().into(),
        }
    }

    pub(crate) fn denominator(&self) -> Number {
        match &self.0 {
            Small(_, denominator) => Number(Small(*denominator, 1)),
            Big(big) => big.denom().clone().into(),
        }
    }

    /// The reciprocal of a number that is not zero.
    pub(crate) fn inverse(&self) -> Number {
        assert!(!self.is_zero(), "callers never divide by zero");
        match &self.0 {
            Small(numerator, denominator) => Number(Small(denominator * numerator.signum(), numerator.abs())),
            Big(big) => big.recip().into(),
        }
    }

    /// The greatest number of which both are whole multiples. For two zeros it is zero.
    pub(crate) fn gcd(&self, other: &Number) -> Number {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            return Number::reduced(gcd(a, c).into(), i128::from(b / gcd(b, d)) * i128::from(d));
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        BigRational::new_raw(big_gcd(&a, &c), &*b / big_gcd(&b, &d) * &*d).into()
    }

    /// SMT-LIB's `div`, by a divisor that is not zero: the quotient that leaves a remainder that is not negative.
    pub(crate) fn euclidean_quotient(&self, divisor: &Number) -> Number {
        let exact = self / divisor;
        if divisor.is_positive() { exact.floor() } else { exact.ceil() }
    }

    /// SMT-LIB's `mod`, by a divisor that is not zero.
    pub(crate) fn euclidean_remainder(&self, divisor: &Number) -> Number {
        self - &(divisor * &self.euclidean_quotient(divisor))
    }

    pub(crate) fn power(&self, exponent: i32) -> Number {
        self.to_big().pow(exponent).into()
    }
}

#[inline]
fn gcd(a: i64, b: i64) -> i64 {
    if a == 1 || b == 1 { 1 } else { a.gcd(&b) }
}

/// The crate's binary algorithm takes a step for each bit of the larger number, even if the other is 1. So one division
/// goes first.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (small, large) = (a.magnitude().min(b.magnitude()), a.magnitude().max(b.magnitude()));
    if small.is_zero() {
        return large.clone().into();
    }
    let rest = large % small;
    match (small.to_u128(), rest.to_u128()) {
        (Some(small), Some(rest)) => small.gcd(&rest).into(),
        _ => small.gcd(&rest).into(),
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Number {
        Number::reduced(integer.into(), 1)
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Number {
        BigRational::from_integer(integer).into()
    }
}

impl From<BigRational> for Number {
    fn from(big: BigRational) -> Number {
        match (big.numer().to_i64(), big.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Number::reduced(numerator.into(), denominator.into()),
            _ => Number(Big(Arc::new(big))),
        }
    }
}

impl Add for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: &Number) -> Number {
        match (&self.0, &other.0) {
            (&Small(a, 1), &Small(c, 1)) => Number::reduced(i128::from(a) + i128::from(c), 1),
            (&Small(a, b), &Small(c, d)) => add_fractions(a, b, c, d),
            _ => add_big(self.parts(), other.parts()),
        }
    }
}

/// `a/b + c/d`. Only a factor that `b` and `d` share can cancel in the sum.
fn add_fractions(a: i64, b: i64, c: i64, d: i64) -> Number {
    let shared = gcd(b, d);
    let sum = i128::from(a) * i128::from(d / shared) + i128::from(c) * i128::from(b / shared);
    if shared == 1 {
        return Number::reduced(sum, i128::from(b) * i128::from(d));
    }
    let cancels = gcd((sum % i128::from(shared)) as i64, shared);
    Number::reduced(sum / i128::from(cancels), i128::from(b / shared) * i128::from(d / cancels))
}

/// The same on big numbers.
fn add_big((a, b): Parts, (c, d): Parts) -> Number {
    let shared = big_gcd(&b, &d);
    let rest_of_b = &*b / &shared;
    let sum = &*a * (&*d / &shared) + &*c * &rest_of_b;
    let cancels = big_gcd(&sum, &shared);
    BigRational::new_raw(sum / &cancels, rest_of_b * (&*d / cancels)).into()
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: &Number) -> Number {
        match (&self.0, &other.0) {
            (&Small(a, 1), &Small(c, 1)) => Number::reduced(i128::from(a) * i128::from(c), 1),
            (&Small(a, b), &Small(c, d)) => {
                let (ad, cb) = (gcd(a, d), gcd(c, b));
                Number::reduced(i128::from(a / ad) * i128::from(c / cb), i128::from(b / cb) * i128::from(d / ad))
            }
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                let (ad, cb) = (big_gcd(&a, &d), big_gcd(&c, &b));
                BigRational::new_raw(&*a / &ad * (&*c / &cb), &*b / &cb * (&*d / &ad)).into()
            }
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match &self.0 {
            Small(numerator, denominator) => Number(Small(-numerator, *denominator)),
            Big(big) => (-&**big).into(),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    #[inline]
    fn sub(self, other: &Number) -> Number {
        self.add(&other.neg())
    }
}

impl Div for &Number {
    type Output = Number;

    fn div(self, other: &Number) -> Number {
        self.mul(&other.inverse())
    }
}

impl AddAssign<&Number> for Number {
    #[inline]
    fn add_assign(&mut self, other: &Number) {
        *self = &*self + other;
    }
}

impl SubAssign<&Number> for Number {
    #[inline]
    fn sub_assign(&mut self, other: &Number) {
        *self = &*self - other;
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => {
                // The crate's own comparison recurses once for each step of Euclid's algorithm.
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                (&*a * &*d).cmp(&(&*c * &*b))
            }
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// `-12` or `5/4`.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(numerator, 1) => write!(out, "{numerator}"),
            Small(numerator, denominator) => write!(out, "{numerator}/{denominator}"),
            Big(big) => write!(out, "{big}"),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
