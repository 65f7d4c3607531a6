//! Fractions that are reduced with our own gcd.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::Result;
use crate::cost::euclid_steps;
use crate::euclid::gcd;
use crate::integer::large::{div_rem, multiply, power};
use crate::runtime::{Cost, undefined};

/// numerator/denominator in lowest terms, in subquadratic time.
///
/// # Errors
/// If the denominator is 0.
pub fn fraction(numerator: BigInt, denominator: BigInt) -> Result<BigRational> {
    if denominator.is_zero() {
        return Err(undefined("division by zero"));
    }
    Ok(Exact::new(numerator, denominator).into())
}

fn divide_out(n: BigInt, divisor: &BigInt) -> BigInt {
    if divisor.is_one() {
        n
    } else {
        div_rem(&n, divisor).0
    }
}

/// numerator / (constant · qᵉ) for positive constant and q, with no gcd longer than they are.
pub fn fraction_over_power(
    numerator: BigInt,
    constant: &BigInt,
    q: &BigInt,
    exponent: u32,
) -> Exact {
    if numerator.is_zero() {
        return Exact::zero();
    }
    let (mut numerator, mut denominator) = Exact::new(numerator, constant.clone()).0.into_raw();
    // What the numerator shares with the next factor q divides what it shared with the last.
    let (mut common, mut left) = (q.clone(), exponent);
    while left > 0 {
        common = gcd(&numerator, &common);
        if common.is_one() {
            break;
        }
        numerator = divide_out(numerator, &common);
        denominator = multiply(&denominator, &div_rem(q, &common).0);
        left -= 1;
    }
    Exact(BigRational::new_raw(
        numerator,
        multiply(&denominator, &power(q, left)),
    ))
}

/// The least common multiple of two positive integers.
pub fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    multiply(a, &divide_out(b.clone(), &gcd(a, b)))
}

/// The numerators of `values` over their least common denominator, and that denominator.
pub fn over_one_denominator(values: &[Exact]) -> Result<(Vec<BigInt>, BigInt)> {
    let mut common = BigInt::one();
    for value in values {
        common = lcm(&common, value.denom());
        let (count, bits) = (values.len() as f64, common.bits() as f64);
        Cost {
            steps: count * euclid_steps(bits),
            bytes: count * bits / 8.0,
        }
        .admit("a common denominator")?;
    }
    let numerators = values
        .iter()
        .map(|value| multiply(value.numer(), &div_rem(&common, value.denom()).0));
    Ok((numerators.collect(), common))
}

/// A `BigRational` whose arithmetic and comparison stay fast, and do not recurse, at any size.
#[derive(Clone, Debug, Default)]
pub struct Exact(BigRational);

impl Exact {
    /// numerator/denominator. The caller ensures that the denominator is not 0.
    pub fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        assert!(
            !denominator.is_zero(),
            "callers rule out a zero denominator"
        );
        if denominator.is_one() {
            return numerator.into();
        }
        let common = gcd(&numerator, &denominator);
        let common = if denominator.is_negative() {
            -common
        } else {
            common
        };
        Self(BigRational::new_raw(
            divide_out(numerator, &common),
            divide_out(denominator, &common),
        ))
    }

    /// A caller's fraction, which `new_raw` may have left unreduced or without a value.
    pub fn checked(value: &BigRational) -> Result<Self> {
        fraction(value.numer().clone(), value.denom().clone()).map(Self)
    }

    /// The value as a `BigRational`.
    pub fn as_ratio(&self) -> &BigRational {
        &self.0
    }

    /// The numerator, with the sign.
    pub fn numer(&self) -> &BigInt {
        self.0.numer()
    }

    /// The denominator, which is positive.
    pub fn denom(&self) -> &BigInt {
        self.0.denom()
    }

    /// The bits of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        self.numer().bits().max(self.denom().bits())
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.denom().is_one()
    }

    /// Whether the value is below 0.
    pub fn is_negative(&self) -> bool {
        self.numer().is_negative()
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    /// The largest integer that is not above the value.
    pub fn floor(&self) -> BigInt {
        let (quotient, remainder) = div_rem(self.numer(), self.denom());
        if remainder.is_negative() {
            quotient - 1
        } else {
            quotient
        }
    }

    /// The least integer that is not below the value.
    pub fn ceil(&self) -> BigInt {
        -(-self.clone()).floor()
    }

    /// The fractional part, from 0 to below 1.
    pub fn frac(&self) -> Self {
        Self(BigRational::new_raw(
            crate::integer::residue(self.numer(), self.denom()),
            self.denom().clone(),
        ))
    }

    /// The power with an integer exponent, which is negative only if the value is not 0.
    pub fn pow(&self, exponent: i32) -> Self {
        let raise = |n| power(n, exponent.unsigned_abs());
        let raised = BigRational::new_raw(raise(self.numer()), raise(self.denom()));
        Self(if exponent < 0 { raised.recip() } else { raised })
    }

    fn plus(&self, other: &Self) -> Self {
        if self.denom() == other.denom() {
            return Self::new(self.numer() + other.numer(), self.denom().clone());
        }
        // With g the gcd of the denominators, only a factor of g can cancel.
        let g = gcd(self.denom(), other.denom());
        let (b, d) = (
            divide_out(self.denom().clone(), &g),
            divide_out(other.denom().clone(), &g),
        );
        let (top, g) = Self::new(multiply(self.numer(), &d) + multiply(other.numer(), &b), g)
            .0
            .into_raw();
        Self(BigRational::new_raw(top, multiply(&multiply(&b, &d), &g)))
    }

    fn times(&self, other: &Self) -> Self {
        let left = Self::new(self.numer().clone(), other.denom().clone());
        let right = Self::new(other.numer().clone(), self.denom().clone());
        Self(BigRational::new_raw(
            multiply(left.numer(), right.numer()),
            multiply(left.denom(), right.denom()),
        ))
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other.clone())
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&Self(other.0.recip()))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $by:ident),*) => {$(
        impl<T: std::borrow::Borrow<Exact>> $trait<T> for &Exact {
            type Output = Exact;
            fn $method(self, other: T) -> Exact {
                self.$by(other.borrow())
            }
        }
        impl<T: std::borrow::Borrow<Exact>> $trait<T> for Exact {
            type Output = Exact;
            fn $method(self, other: T) -> Exact {
                self.$by(other.borrow())
            }
        }
    )*};
}
operators!(Add add plus, Sub sub minus, Mul mul times, Div div over);

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Exact {
            fn from(n: $integer) -> Self {
                Self(BigRational::from_integer(n.into()))
            }
        }
    )*};
}
from_integers!(BigInt, i32, u32, i64, u64, usize);

impl From<&BigInt> for Exact {
    fn from(n: &BigInt) -> Self {
        n.clone().into()
    }
}

/// For a fraction known to be in lowest terms; see [`Exact::checked`] for any other.
impl From<BigRational> for Exact {
    fn from(value: BigRational) -> Self {
        Self(value)
    }
}

impl From<Exact> for BigRational {
    fn from(value: Exact) -> Self {
        value.0
    }
}

impl Neg for Exact {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Zero for Exact {
    fn zero() -> Self {
        0.into()
    }

    fn is_zero(&self) -> bool {
        self.numer().is_zero()
    }
}

impl One for Exact {
    fn one() -> Self {
        1.into()
    }
}

impl Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), |sum, term| sum + term)
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.numer() == other.numer() && self.denom() == other.denom()
    }
}

impl Eq for Exact {}

impl std::hash::Hash for Exact {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.numer(), self.denom()).hash(state);
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        multiply(self.numer(), other.denom()).cmp(&multiply(other.numer(), self.denom()))
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn arithmetic_agrees_with_num_rational(a in -40..40i32, b in 1..40i32, c in -40..40i32, d in -40..0i32) {
            let (x, y) = (Exact::new(a, b), Exact::new(c, d));
            let (u, v) = (BigRational::new(a.into(), b.into()), BigRational::new(c.into(), d.into()));
            prop_assert_eq!(&x + &y, Exact(&u + &v));
            prop_assert_eq!(&x - &y, Exact(&u - &v));
            prop_assert_eq!(&x * &y, Exact(&u * &v));
            prop_assert_eq!(x.cmp(&y), u.cmp(&v));
            if c != 0 {
                prop_assert_eq!(&x / &y, Exact(&u / &v));
                prop_assert_eq!(y.pow(-3), Exact(v.pow(-3)));
            }
        }

        #[test]
        fn powers_in_the_denominator_cancel(n in -99..99i64, k in 0..9u32, c in 1..50i64, q in 1..37i64, e in 0..6u32) {
            let top = n * 6i64.pow(k);
            let found = fraction_over_power(top.into(), &c.into(), &q.into(), e);
            prop_assert_eq!(found, Exact(BigRational::new(top.into(), (c * q.pow(e)).into())));
        }
    }
}
