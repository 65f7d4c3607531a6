//! One homogeneous part of a Todd series in any number of variables, with numbers or formulas as coefficients.

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::rational::{Exact, factorial};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::{Polynomial, Quotient};

use super::{Homogeneous, indices_of};

/// A coefficient of a series. A number is kept apart from a formula, since a series may have millions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coefficient {
    /// A fraction.
    Number(Exact),
    /// A rational function of the symbols.
    Formula(Quotient),
}

impl Coefficient {
    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Number(number) => number.is_zero(),
            Self::Formula(formula) => formula.is_zero(),
        }
    }

    /// As a rational function.
    pub fn to_quotient(&self) -> Quotient {
        match self {
            Self::Number(number) => number.clone().into(),
            Self::Formula(formula) => formula.clone(),
        }
    }

    /// The value at a point of the symbols.
    pub fn at(&self, point: &[(&str, BigRational)]) -> Result<Exact> {
        match self {
            Self::Number(number) => Ok(number.clone()),
            Self::Formula(formula) => formula.value_at(point),
        }
    }

    /// The quotient by a polynomial, which for a number must be a constant.
    pub fn over(self, divisor: &Polynomial) -> Result<Self> {
        Ok(match self {
            Self::Number(number) => Self::Number(number / Exact::from(divisor.constant_term())),
            Self::Formula(formula) => Self::Formula(formula.checked_div(&divisor.clone().into())?),
        })
    }
}

/// r! = r₁!⋯rₙ!.
pub fn index_factorial(index: &[u32]) -> BigInt {
    index.iter().map(|&r| factorial(r)).product()
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Terms {
    /// A plane part as its kernels leave it, over one denominator. Each term is reduced when it is asked for.
    Dense(Homogeneous),
    /// The tᵣ.
    Listed(Vec<Coefficient>),
}

/// The part Σ tᵣ·xʳ/r! over the indices r of one degree. Its terms are in the order of [`indices_of`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ToddPart {
    dimension: usize,
    degree: u32,
    terms: Terms,
}

impl From<Homogeneous> for ToddPart {
    fn from(part: Homogeneous) -> Self {
        Self {
            dimension: 2,
            degree: part.degree().unsigned_abs(),
            terms: Terms::Dense(part),
        }
    }
}

impl ToddPart {
    /// The part with these tᵣ.
    pub fn new(dimension: usize, degree: u32, t: Vec<Coefficient>) -> Self {
        Self {
            dimension,
            degree,
            terms: Terms::Listed(t),
        }
    }

    /// The part that a form of this degree in these variables is. Its other variables are symbols.
    pub fn of_form(form: &Polynomial, variables: &[String], degree: u32) -> Self {
        fn add_coefficients(
            form: &Polynomial,
            variables: &[String],
            degree: u32,
            into: &mut Vec<Polynomial>,
        ) {
            let Some((first, rest)) = variables.split_first() else {
                return into.push(form.clone());
            };
            let mut by_power = form.coefficients_in(first);
            for exponent in (if rest.is_empty() { degree } else { 0 }..=degree).rev() {
                add_coefficients(
                    &by_power.remove(&exponent).unwrap_or_default(),
                    rest,
                    degree - exponent,
                    into,
                );
            }
        }
        let mut coefficients = Vec::new();
        add_coefficients(form, variables, degree, &mut coefficients);
        let has_symbols = form
            .variables()
            .any(|name| variables.iter().all(|own| own != name));
        let t = coefficients
            .into_iter()
            .zip(indices_of(variables.len(), degree))
            .map(|(coefficient, index)| {
                let t = coefficient * Polynomial::from(index_factorial(&index));
                if has_symbols {
                    Coefficient::Formula(t.into())
                } else {
                    Coefficient::Number(t.constant_term().into())
                }
            });
        Self::new(variables.len(), degree, t.collect())
    }

    /// The same part with each number as a constant formula.
    #[must_use]
    pub fn into_formulas(mut self) -> Self {
        if let Terms::Listed(terms) = &mut self.terms {
            terms
                .iter_mut()
                .filter(|t| matches!(t, Coefficient::Number(_)))
                .for_each(|t| *t = Coefficient::Formula(t.to_quotient()));
        }
        self
    }

    /// The degree.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The index r of each term.
    pub fn indices(&self) -> Vec<Vec<u32>> {
        indices_of(self.dimension, self.degree)
    }

    /// The tᵣ of the term in this place.
    pub fn t(&self, place: usize) -> Result<Coefficient> {
        match &self.terms {
            Terms::Dense(part) => Ok(Coefficient::Number(part.t(place as u32)?.into())),
            Terms::Listed(t) => Ok(t[place].clone()),
        }
    }

    /// The coefficient of the term in this place, which has this index.
    pub fn coefficient(&self, place: usize, index: &[u32]) -> Result<Coefficient> {
        match &self.terms {
            Terms::Dense(part) => Ok(Coefficient::Number(part.coefficient(place as i32)?.into())),
            Terms::Listed(t) => t[place].clone().over(&index_factorial(index).into()),
        }
    }

    /// Every tᵣ at a point of the symbols.
    pub fn t_at(&self, point: &[(&str, BigRational)]) -> Result<Vec<Exact>> {
        (0..self.term_count())
            .map(|place| self.t(place)?.at(point))
            .collect()
    }

    /// The part as a polynomial in these variables, if its coefficients are polynomials.
    pub fn to_polynomial(&self, variables: &[String]) -> Result<Option<Polynomial>> {
        let mut terms = Vec::new();
        for (place, index) in self.indices().iter().enumerate() {
            let Some(coefficient) = self
                .coefficient(place, index)?
                .to_quotient()
                .as_polynomial()
                .cloned()
            else {
                return Ok(None);
            };
            let mut powers = variables
                .iter()
                .zip(index)
                .map(|(name, &exponent)| Polynomial::symbol(name).pow(exponent));
            terms.push(powers.fold_ok(coefficient, |term, power| term * power)?);
        }
        Ok(Some(terms.into_iter().sum()))
    }

    /// The number of terms, zeros too.
    pub fn term_count(&self) -> usize {
        match &self.terms {
            Terms::Dense(_) => self.degree as usize + 1,
            Terms::Listed(t) => t.len(),
        }
    }

    /// A plane part of numbers as the type of the plane.
    pub fn to_homogeneous(&self) -> Result<Homogeneous> {
        if let Terms::Dense(part) = &self.terms {
            return Ok(part.clone());
        }
        let coefficient =
            |(place, index): (usize, &Vec<u32>)| self.coefficient(place, index)?.at(&[]);
        Homogeneous::from_exact(
            self.degree as i32,
            0,
            &self
                .indices()
                .iter()
                .enumerate()
                .map(coefficient)
                .collect::<Result<Vec<_>>>()?,
        )
    }
}
