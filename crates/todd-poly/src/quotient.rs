//! Quotients of polynomials, in lowest terms.

use std::fmt;
use std::iter::Sum;
use std::ops::Neg;

use num_traits::{One, Zero};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use todd_arith::rational::Exact;
use todd_arith::runtime::{unchecked, undefined};
use todd_arith::{BigRational, Result};

use crate::polynomial::Polynomial;
use crate::style::Style;

/// A rational function: a quotient of polynomials in lowest terms, whose denominator is primitive.
///
/// ```
/// use todd_poly::Quotient;
///
/// let f: Quotient = "p/q + q/p - 2".parse()?;
/// assert_eq!(f.to_string(), "(p^2 - 2*p*q + q^2)/(p*q)");
/// assert_eq!(f.factored()?.to_string(), "(p - q)^2/(p*q)");
/// # Ok::<(), todd_poly::Error>(())
/// ```
///
/// # Panics
/// The operators panic if a degree passes a million; the checked methods do not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quotient {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Quotient {
    /// numerator/denominator.
    ///
    /// # Errors
    /// If the denominator is 0, or over the limits, as for every method here that returns a `Result`.
    pub fn new(numerator: Polynomial, denominator: Polynomial) -> Result<Self> {
        if denominator.is_zero() {
            return Err(undefined("division by zero"));
        }
        if denominator.is_one() {
            return Ok(Self {
                numerator,
                denominator,
            });
        }
        let (scale, denominator) = denominator.primitive();
        let numerator = numerator * Polynomial::from(Exact::from(scale).pow(-1));
        if denominator.is_one() {
            return Ok(numerator.into());
        }
        let common = numerator.gcd(&denominator)?;
        Ok(Self {
            numerator: numerator.over(&common)?,
            denominator: denominator.over(&common)?,
        })
    }

    /// The numerator, which holds the sign and any rational factor.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// The polynomial that this is, if the denominator is 1.
    pub fn as_polynomial(&self) -> Option<&Polynomial> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    /// The number that this is, if it has no variable.
    pub fn constant(&self) -> Option<BigRational> {
        self.as_polynomial()?.constant()
    }

    /// The sum.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        if self.denominator == other.denominator {
            return Self::new(&self.numerator + &other.numerator, self.denominator.clone());
        }
        // With g the gcd of the denominators, only a factor of g can cancel.
        let g = self.denominator.gcd(&other.denominator)?;
        let ours = self.denominator.over(&g)?;
        let theirs = other.denominator.over(&g)?;
        let sum = Self::new(
            self.numerator.checked_mul(&theirs)? + other.numerator.checked_mul(&ours)?,
            g,
        )?;
        Ok(Self {
            denominator: sum.denominator.checked_mul(&ours)?.checked_mul(&theirs)?,
            ..sum
        })
    }

    /// The product.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        if self.denominator.is_one() && other.denominator.is_one() {
            return self.numerator.checked_mul(&other.numerator).map(Self::from);
        }
        let left = Self::new(self.numerator.clone(), other.denominator.clone())?;
        let right = Self::new(other.numerator.clone(), self.denominator.clone())?;
        Ok(Self {
            numerator: left.numerator.checked_mul(&right.numerator)?,
            denominator: left.denominator.checked_mul(&right.denominator)?,
        })
    }

    /// The quotient.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.pow(-1)?)
    }

    /// The power.
    pub fn pow(&self, exponent: i32) -> Result<Self> {
        let numerator = self.numerator.pow(exponent.unsigned_abs())?;
        let denominator = self.denominator.pow(exponent.unsigned_abs())?;
        if exponent >= 0 {
            return Ok(Self {
                numerator,
                denominator,
            });
        }
        let (scale, primitive) = numerator.primitive();
        Ok(Self {
            numerator: denominator.over(&scale.into())?,
            denominator: primitive,
        })
    }

    /// Puts polynomials in place of variables; see [`Polynomial::substitute`].
    pub fn substitute(&self, values: &[(&str, Polynomial)]) -> Result<Self> {
        Self::new(
            self.numerator.substitute(values)?,
            self.denominator.substitute(values)?,
        )
    }

    /// The value at a point, which must not be a pole.
    #[doc(hidden)]
    pub fn value_at(&self, point: &[(&str, BigRational)]) -> Result<Exact> {
        let below = Some(self.denominator.evaluate(point)?).filter(|below| !below.is_zero());
        Ok(Exact::from(self.numerator.evaluate(point)?)
            / Exact::from(below.ok_or_else(|| undefined("division by zero"))?))
    }

    /// The numerator and the denominator with integer coefficients.
    pub(crate) fn over_integers(&self) -> [Polynomial; 2] {
        let scale = Polynomial::from(self.numerator.primitive().0.denom().clone());
        [&self.numerator * &scale, &self.denominator * scale]
    }

    /// The quotient as a formula.
    pub fn written(&self, style: Style) -> String {
        if let Some(polynomial) = self.as_polynomial() {
            return polynomial.written(style);
        }
        let [top, bottom] = self.over_integers();
        let is_one_power = bottom.term_count() == 1
            && bottom.variables().len() == 1
            && bottom.primitive().0.is_one();
        style.fraction(
            (&top.written(style), top.term_count() == 1),
            (&bottom.written(style), is_one_power),
        )
    }
}

impl<T: Into<Polynomial>> From<T> for Quotient {
    fn from(polynomial: T) -> Self {
        Self {
            numerator: polynomial.into(),
            denominator: Polynomial::one(),
        }
    }
}

impl Neg for Quotient {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            numerator: -self.numerator,
            ..self
        }
    }
}

/// Without estimates, the only error is a degree past a million.
fn operate(work: impl FnOnce() -> Result<Quotient>) -> Quotient {
    unchecked(work)
        .unwrap_or_else(|error| panic!("{error}; the checked methods return this as an error"))
}

crate::ring_operators!(
    Quotient,
    |a: &Quotient, b| operate(|| a.checked_add(b)),
    |a, b| operate(|| a.checked_mul(b))
);

impl Zero for Quotient {
    fn zero() -> Self {
        0.into()
    }

    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
}

impl One for Quotient {
    fn one() -> Self {
        1.into()
    }
}

impl Sum for Quotient {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        summands.fold(Self::zero(), |sum, summand| sum + summand)
    }
}

impl fmt::Display for Quotient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.written(Style::Plain))
    }
}

impl Serialize for Quotient {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [&self.numerator, &self.denominator].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Quotient {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let [numerator, denominator] = Deserialize::deserialize(deserializer)?;
        Self::new(numerator, denominator).map_err(D::Error::custom)
    }
}
