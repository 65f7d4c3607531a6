//! A polynomial over a product of polynomials, whose factors are kept apart so that they cancel by exact division.

use itertools::{EitherOrBoth, Itertools};
use num_traits::Zero;
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, undefined};
use todd_arith::{BigRational, Result};

use crate::{Expression, Operator, Polynomial};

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

    /// The product with a factor that cancels every pole.
    pub fn times_to_polynomial(mut self, factor: &Polynomial) -> Result<Polynomial> {
        let mut rest = factor.clone();
        // A pole that divides the factor is cheaper to cancel there.
        for pole in std::mem::take(&mut self.poles) {
            match rest.divide_exactly(&pole)? {
                Some(quotient) => rest = quotient,
                None => self.poles.push(pole),
            }
        }
        self.numerator = self.numerator.checked_mul(&rest)?;
        self.without_poles()
    }

    /// The fraction as a formula, with its denominator in factors.
    pub fn to_expression(&self) -> Expression {
        let (scale, primitive) = self.numerator.primitive();
        if self.poles.is_empty() || scale.is_zero() {
            return self.numerator.to_expression();
        }
        let above = Vec::from_iter((primitive.degree() > 0).then(|| primitive.to_expression()));
        let poles = self
            .poles
            .iter()
            .sorted_by_cached_key(|pole| (pole.term_count(), pole.to_string().replace('-', "!")));
        let below = poles
            .dedup_with_count()
            .map(|(count, pole)| pole.to_expression().raised(count as u32));
        Expression::product(&scale.into(), above, below.collect())
    }

    /// Reads a formula such as [`to_expression`](Self::to_expression) gives, and keeps the factors of its denominator apart.
    pub fn of_expression(formula: &Expression) -> Result<Self> {
        match formula {
            Expression::Negative(inner) => Ok(Self::of_expression(inner)?.negated()),
            Expression::Chain(first, rest)
                if rest
                    .iter()
                    .all(|(operator, _)| matches!(operator, Operator::Times | Operator::Over)) =>
            {
                rest.iter().try_fold(
                    Self::of_expression(first)?,
                    |product, (operator, operand)| match operator {
                        Operator::Times => product.times(&Self::of_expression(operand)?),
                        _ => product.over_factors(operand),
                    },
                )
            }
            _ => Ok(formula.to_polynomial()?.into()),
        }
    }

    fn over_factors(self, product: &Expression) -> Result<Self> {
        match product {
            Expression::Chain(first, rest)
                if rest
                    .iter()
                    .all(|(operator, _)| *operator == Operator::Times) =>
            {
                rest.iter()
                    .try_fold(self.over_factors(first)?, |quotient, (_, factor)| {
                        quotient.over_factors(factor)
                    })
            }
            _ => self.over(&product.to_polynomial()?),
        }
    }

    /// The value at a point, which must not be a pole.
    pub fn value_at(&self, point: &[(&str, BigRational)]) -> Result<Exact> {
        let divide = |value: Exact, pole: &Polynomial| match Exact::from(pole.evaluate(point)?) {
            below if below.is_zero() => Err(undefined("division by zero")),
            below => Ok(value / below),
        };
        self.poles
            .iter()
            .try_fold(self.numerator.evaluate(point)?.into(), divide)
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
