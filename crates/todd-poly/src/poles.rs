//! A polynomial over a product of polynomials, whose factors are kept apart so that they cancel by exact division.

use itertools::{EitherOrBoth, Itertools};
use num_traits::Zero;
use todd_arith::Result;
use todd_arith::runtime::invalid;

use crate::Polynomial;

/// A numerator over the product of its poles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WithPoles {
    /// What is divided.
    pub numerator: Polynomial,
    /// Primitive, and in order.
    pub poles: Vec<Polynomial>,
}

impl From<Polynomial> for WithPoles {
    fn from(numerator: Polynomial) -> Self {
        Self {
            numerator,
            poles: Vec::new(),
        }
    }
}

impl WithPoles {
    /// The quotient by a polynomial that is not 0.
    pub fn over(mut self, pole: &Polynomial) -> Result<Self> {
        let (scale, pole) = pole.primitive();
        self.numerator = self.numerator.over(&scale.into())?;
        if pole.degree() > 0 {
            self.poles
                .insert(self.poles.partition_point(|other| *other < pole), pole);
        }
        Ok(self)
    }

    /// numerator/(kept·tried), without those of the poles `tried` that divide the numerator.
    fn cancelling(
        mut numerator: Polynomial,
        mut kept: Vec<Polynomial>,
        tried: Vec<Polynomial>,
    ) -> Result<Self> {
        for pole in tried {
            match numerator.divide_exactly(&pole)? {
                Some(quotient) => numerator = quotient,
                None => kept.push(pole),
            }
        }
        if numerator.is_zero() {
            kept.clear();
        }
        kept.sort();
        Ok(Self {
            numerator,
            poles: kept,
        })
    }

    /// The sum. Only a pole of both summands can cancel.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        let mut ours = self.numerator.clone();
        let mut theirs = other.numerator.clone();
        let mut single = Vec::new();
        let mut shared = Vec::new();
        for pole in self.poles.iter().merge_join_by(&other.poles, Ord::cmp) {
            match pole {
                EitherOrBoth::Left(pole) => theirs = theirs.checked_mul(pole)?,
                EitherOrBoth::Right(pole) => ours = ours.checked_mul(pole)?,
                EitherOrBoth::Both(..) => {}
            }
            if pole.is_both() {
                &mut shared
            } else {
                &mut single
            }
            .push(pole.into_left().clone());
        }
        Self::cancelling(ours + theirs, single, shared)
    }

    /// The negative.
    #[must_use]
    pub fn negated(self) -> Self {
        Self {
            numerator: -self.numerator,
            ..self
        }
    }

    /// The product, in which nothing is cancelled.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let poles = self.poles.iter().merge(&other.poles).cloned().collect();
        Self::cancelling(
            self.numerator.checked_mul(&other.numerator)?,
            poles,
            Vec::new(),
        )
    }

    /// The quotient.
    pub fn divided_by(&self, other: &Self) -> Result<Self> {
        self.times(&other.denominator()?.into())?
            .over(&other.numerator)?
            .cancelled()
    }

    /// The power.
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        let numerator = self.numerator.pow(exponent)?;
        let poles = self
            .poles
            .iter()
            .flat_map(|pole| std::iter::repeat_n(pole, exponent as usize).cloned());
        Ok(Self {
            numerator,
            poles: poles.collect(),
        })
    }

    /// The product of the poles.
    pub fn denominator(&self) -> Result<Polynomial> {
        self.poles
            .iter()
            .try_fold(Polynomial::from(1), |product, pole| {
                product.checked_mul(pole)
            })
    }

    /// The same fraction, in lowest terms.
    pub fn to_quotient(&self) -> Result<crate::Quotient> {
        crate::Quotient::new(self.numerator.clone(), self.denominator()?)
    }

    /// The variables of the numerator and of the poles, some of them more than once.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.poles
            .iter()
            .chain([&self.numerator])
            .flat_map(Polynomial::variables)
    }

    /// Puts fractions in place of variables, all at once. A pole that becomes 0 is a division by zero.
    pub fn substitute(&self, values: &[(String, Self)]) -> Result<Self> {
        let is_changed = |name: &str| values.iter().any(|(changed, _)| changed == name);
        if !self.variables().any(is_changed) {
            return Ok(self.clone());
        }
        let mut result = Self::value_of(&self.numerator, values)?;
        for pole in &self.poles {
            let value = Self::value_of(pole, values)?;
            result = result
                .times(&value.denominator()?.into())?
                .over(&value.numerator)?;
        }
        result.cancelled()
    }

    fn value_of(polynomial: &Polynomial, values: &[(String, Self)]) -> Result<Self> {
        let occurs = |(name, _): &(String, Self)| polynomial.degree_in(name) > 0;
        let Some(first) = values.iter().position(occurs) else {
            return Ok(polynomial.clone().into());
        };
        let (name, value) = &values[first];
        polynomial.coefficients_in(name).iter().try_fold(
            Self::default(),
            |sum, (&exponent, coefficient)| {
                sum.plus(
                    &Self::value_of(coefficient, &values[first + 1..])?
                        .times(&value.pow(exponent)?)?,
                )
            },
        )
    }

    /// Without the poles that divide the numerator.
    pub fn cancelled(self) -> Result<Self> {
        Self::cancelling(self.numerator, Vec::new(), self.poles)
    }

    /// The polynomial that this is, once all poles have cancelled.
    pub fn without_poles(self) -> Result<Polynomial> {
        let rest = self.cancelled()?;
        match rest.poles.first() {
            Some(pole) => Err(invalid(format!("a pole is left, along {pole:.80} = 0"))),
            None => Ok(rest.numerator),
        }
    }
}
