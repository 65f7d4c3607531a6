//! The values of expressions: fractions, and the real numbers that cosines of rational angles generate.

use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use todd_arith::rational::{Enclosure, Exact, to_digits};
use todd_arith::runtime::{invalid, limit, undefined};
use todd_arith::{BigInt, Result};

use super::cyclotomic::Cyclotomic;
use super::meter::Meter;

/// An exact real number.
#[derive(Clone, Debug)]
pub enum Value {
    /// A fraction.
    Rational(Exact),
    /// A real number of a cyclotomic field that is no fraction.
    Irrational(Cyclotomic),
}

impl<T: Into<Exact>> From<T> for Value {
    fn from(value: T) -> Self {
        Self::Rational(value.into())
    }
}

/// The value, if it is an integer. `role` names it in the error.
pub fn integer<'a>(value: &'a Exact, role: &str) -> Result<&'a BigInt> {
    if value.is_integer() {
        Ok(value.numer())
    } else {
        Err(undefined(format!("{role} is not an integer")))
    }
}

/// The value, if it is an integer from 1.
pub fn positive<'a>(value: &'a Exact, role: &str) -> Result<&'a BigInt> {
    Some(integer(value, role)?)
        .filter(|n| n.is_positive())
        .ok_or_else(|| undefined(format!("{role} is below 1")))
}

/// The value, if it is a small integer from 0.
pub fn index(value: &Exact, role: &str) -> Result<u32> {
    match integer(value, role)? {
        n if n.is_negative() => Err(undefined(format!("{role} is negative"))),
        n => n
            .to_u32()
            .ok_or_else(|| limit(format!("{role} exceeds the limit of 2^32 - 1"))),
    }
}

impl Value {
    pub(super) fn from_field(number: Cyclotomic) -> Self {
        number
            .to_rational()
            .map_or(Self::Irrational(number), Self::Rational)
    }

    fn in_field(&self) -> std::borrow::Cow<'_, Cyclotomic> {
        match self {
            Self::Rational(value) => std::borrow::Cow::Owned(Cyclotomic::rational(value)),
            Self::Irrational(number) => std::borrow::Cow::Borrowed(number),
        }
    }

    /// 1 or 0.
    pub fn truth(holds: bool) -> Self {
        i32::from(holds).into()
    }

    /// The fraction that this is. `role` names it in the error.
    pub fn rational(self, role: &str) -> Result<Exact> {
        match self {
            Self::Rational(value) => Ok(value),
            Self::Irrational(_) => Err(undefined(format!("{role} is irrational"))),
        }
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Rational(value) if value.is_zero())
    }

    /// Whether it is an integer.
    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Rational(value) if value.is_integer())
    }

    /// The negative.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Rational(value) => Self::Rational(-value),
            Self::Irrational(number) => Self::Irrational(number.negated()),
        }
    }

    /// The sum.
    pub fn plus(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        let (Self::Rational(a), Self::Rational(b)) = (self, other) else {
            return self
                .in_field()
                .plus(&other.in_field(), meter)
                .map(Self::from_field);
        };
        let bits = if a.is_integer() && b.is_integer() {
            a.bits().max(b.bits())
        } else {
            a.bits() + b.bits()
        };
        meter.spend_on(bits as f64).map(|()| (a + b).into())
    }

    /// The difference.
    pub fn minus(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        self.plus(&other.clone().negated(), meter)
    }

    /// The product.
    pub fn times(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        let (Self::Rational(a), Self::Rational(b)) = (self, other) else {
            return self
                .in_field()
                .times(&other.in_field(), meter)
                .map(Self::from_field);
        };
        meter
            .spend_on((a.bits() + b.bits()) as f64)
            .map(|()| (a * b).into())
    }

    /// The quotient.
    pub fn over(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        let inverse = match other {
            _ if other.is_zero() => return Err(undefined("division by zero")),
            Self::Rational(value) => value.pow(-1).into(),
            Self::Irrational(number) => Self::from_field(number.inverse(meter)?),
        };
        self.times(&inverse, meter)
    }

    /// The remainder, from 0 to below |other|.
    pub fn modulo(&self, other: &Self, meter: &mut Meter) -> Result<Self> {
        let size = other.abs()?;
        let whole = Self::from(self.over(&size, meter)?.floor()?);
        self.minus(&whole.times(&size, meter)?, meter)
    }

    /// The power with an integer exponent.
    pub fn power(&self, exponent: &BigInt, meter: &mut Meter) -> Result<Self> {
        if exponent.is_negative() {
            return Self::from(1).over(&self.power(&-exponent, meter)?, meter);
        }
        let small = exponent.to_i32().unwrap_or(i32::MAX);
        match self {
            _ if small == 0 => Ok(1.into()),
            Self::Rational(base) if base.bits() <= 1 => {
                Ok(base.pow(if exponent.is_even() { 2 } else { 1 }).into())
            }
            Self::Rational(base) => meter
                .spend_on((base.bits() as f64 - 0.5) * f64::from(small))
                .map(|()| base.pow(small).into()),
            Self::Irrational(base) => {
                meter.spend_on(base.bits() as f64 * f64::from(small))?;
                (0..small.ilog2())
                    .rev()
                    .try_fold(self.clone(), |power, bit| {
                        let square = power.times(&power, meter)?;
                        if small >> bit & 1 == 1 {
                            square.times(self, meter)
                        } else {
                            Ok(square)
                        }
                    })
            }
        }
    }

    /// Two fractions around it, which close in as `bits` grows.
    pub fn enclose(&self, bits: u64) -> Result<Enclosure> {
        match self {
            Self::Rational(value) => Ok([value.clone(), value.clone()]),
            Self::Irrational(number) => number.enclose(bits + number.bits()),
        }
    }

    /// The largest integer that is not above it. An irrational number is not an integer, so its enclosure comes to
    /// lie between two.
    pub fn floor(&self) -> Result<BigInt> {
        if let Self::Rational(value) = self {
            return Ok(value.floor());
        }
        for bits in (6..40).map(|k| 1 << k) {
            let [low, high] = self.enclose(bits)?.map(|end| end.floor());
            if low == high {
                return Ok(low);
            }
        }
        Err(invalid("a number is too close to an integer to be rounded"))
    }

    /// How it compares with 0.
    pub fn sign(&self) -> Result<Ordering> {
        Ok(match self {
            Self::Rational(value) => value.numer().cmp(&BigInt::ZERO),
            Self::Irrational(_) if self.floor()?.is_negative() => Ordering::Less,
            Self::Irrational(_) => Ordering::Greater,
        })
    }

    /// The absolute value.
    pub fn abs(&self) -> Result<Self> {
        Ok(if self.sign()?.is_lt() {
            self.clone().negated()
        } else {
            self.clone()
        })
    }

    /// How it compares with another.
    pub fn compare(&self, other: &Self, meter: &mut Meter) -> Result<Ordering> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) if a == b => Ok(Ordering::Equal),
            (Self::Rational(a), Self::Rational(b)) => meter
                .spend_on(a.bits().max(b.bits()) as f64)
                .map(|()| a.cmp(b)),
            _ => self.minus(other, meter)?.sign(),
        }
    }

    /// The decimal with this many significant digits, correctly rounded.
    pub fn to_digits(&self, digits: u32) -> Result<String> {
        to_digits(digits, |bits| self.enclose(bits))
    }
}
