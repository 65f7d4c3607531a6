//! Taking a polynomial apart by its variables, and putting other polynomials in their place.

use std::collections::BTreeMap;

use dashu_int::IBig;
use itertools::Itertools;
use num_traits::Zero;
use todd_arith::integer::from_compact;
use todd_arith::linear::Int;
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;
use todd_arith::{BigRational, Result};

use super::Polynomial;

impl Polynomial {
    /// The terms, sorted into polynomials by a key of their row. `change` keeps the order of rows with one key.
    fn grouped<K: Ord>(
        &self,
        key: impl Fn(&[u32]) -> K,
        change: impl Fn(&mut [u32]),
    ) -> BTreeMap<K, Self> {
        let mut groups: BTreeMap<K, (Vec<u32>, Vec<IBig>)> = BTreeMap::new();
        for (row, numerator) in self.rows().zip(&self.numerators) {
            let (rows, numerators) = groups.entry(key(row)).or_default();
            rows.extend_from_slice(row);
            change(&mut rows[numerators.len() * row.len()..]);
            numerators.push(numerator.clone());
        }
        let whole = |(rows, numerators)| {
            Self::from_rows(
                self.variables.clone(),
                rows,
                numerators,
                self.denominator.clone(),
            )
        };
        groups
            .into_iter()
            .map(|(key, terms)| (key, whole(terms)))
            .collect()
    }

    /// The nonzero homogeneous parts by their degree, which counts these variables alone.
    ///
    /// ```
    /// let f: todd_poly::Polynomial = "(a*x + y + 1)^2".parse()?;
    /// assert_eq!(f.parts(&["x", "y"])[&1].to_string(), "2*a*x + 2*y");
    /// # Ok::<(), todd_poly::Error>(())
    /// ```
    pub fn parts(&self, variables: &[&str]) -> BTreeMap<u32, Self> {
        let columns = variables
            .iter()
            .filter_map(|name| self.column(name))
            .unique()
            .collect_vec();
        self.grouped(|row| columns.iter().map(|&k| row[k]).sum(), |_| {})
    }

    /// The terms whose degree in these variables is at most this.
    #[must_use]
    pub fn truncated(&self, variables: &[&str], degree: u32) -> Self {
        self.parts(variables)
            .into_iter()
            .take_while(|(found, _)| *found <= degree)
            .map(|(_, part)| part)
            .sum()
    }

    /// The product, [`truncated`](Self::truncated); higher terms are never formed.
    ///
    /// # Errors
    /// As for [`checked_mul`](Self::checked_mul).
    pub fn truncated_product(&self, other: &Self, variables: &[&str], degree: u32) -> Result<Self> {
        let ours = self.parts(variables);
        let products = ours
            .range(..=degree)
            .map(|(used, part)| part.checked_mul(&other.truncated(variables, degree - used)));
        products.sum()
    }

    /// The nonzero coefficients of the powers of one variable, by their exponent.
    pub fn coefficients_in(&self, variable: &str) -> BTreeMap<u32, Self> {
        let column = self.column(variable);
        let remove = |row: &mut [u32]| row[0] -= column.map_or(0, |k| std::mem::take(&mut row[k]));
        self.grouped(|row| column.map_or(0, |k| row[k]), remove)
    }

    /// The coefficient of one power of a variable.
    pub fn coefficient_of(&self, variable: &str, exponent: u32) -> Self {
        self.coefficients_in(variable)
            .remove(&exponent)
            .unwrap_or_default()
    }

    /// The partial derivative.
    #[must_use]
    pub fn derivative(&self, variable: &str) -> Self {
        let Some(k) = self.column(variable) else {
            return Self::zero();
        };
        let terms = || {
            self.rows()
                .zip(&self.numerators)
                .filter(|(row, _)| row[k] > 0)
        };
        let rows = terms().flat_map(|(row, _)| {
            row.iter()
                .enumerate()
                .map(|(at, entry)| entry - u32::from(at == 0 || at == k))
        });
        let numerators = terms().map(|(row, numerator)| numerator * row[k]).collect();
        Self::from_rows(
            self.variables.clone(),
            rows.collect(),
            numerators,
            self.denominator.clone(),
        )
    }

    /// Puts polynomials in place of variables, all at once, by Horner's rule in each.
    ///
    /// ```
    /// let f: todd_poly::Polynomial = "x^2 - y".parse()?;
    /// assert_eq!(f.substitute(&[("x", "y".parse()?), ("y", "x".parse()?)])?.to_string(), "y^2 - x");
    /// # Ok::<(), todd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`checked_mul`](Self::checked_mul).
    pub fn substitute(&self, values: &[(&str, Self)]) -> Result<Self> {
        let Some(first) = values
            .iter()
            .position(|(name, _)| self.column(name).is_some())
        else {
            return Ok(self.clone());
        };
        let (variable, value) = &values[first];
        let mut sum = Self::zero();
        let mut above = self.degree_in(variable);
        // Refuses at once what the steps below would only arrive at.
        if above > 64 {
            value.admit_power(above)?;
        }
        for (exponent, coefficient) in self.coefficients_in(variable).into_iter().rev() {
            sum = sum.checked_mul(&value.pow(above - exponent)?)?
                + coefficient.substitute(&values[first + 1..])?;
            above = exponent;
        }
        sum.checked_mul(&value.pow(above)?)
    }

    /// The value at a point.
    ///
    /// # Errors
    /// If a variable has no value, or over the limits.
    pub fn evaluate(&self, point: &[(&str, BigRational)]) -> Result<BigRational> {
        let numbers: Vec<_> = point
            .iter()
            .map(|(name, value)| Exact::checked(value).map(|value| (*name, value)))
            .try_collect()?;
        if let Some(value) = self.at_small_integers(&numbers) {
            return Ok(value.into());
        }
        let values = numbers
            .into_iter()
            .map(|(name, value)| (name, value.into()))
            .collect_vec();
        let value = self.substitute(&values)?;
        value.constant().ok_or_else(|| {
            invalid(format!(
                "no value is given for {}",
                value.variables().join(", ")
            ))
        })
    }
}

impl Polynomial {
    /// The value term by term, if the degree is low and each variable is an integer of one word.
    fn at_small_integers(&self, point: &[(&str, Exact)]) -> Option<Exact> {
        const MOST_DEGREE: u32 = 32;
        let powers_of = |name: &str| {
            let (_, value) = point
                .iter()
                .find(|(given, _)| *given == name)
                .filter(|(_, value)| value.is_integer() && value.bits() <= 64)?;
            let value = todd_arith::integer::to_compact(value.numer());
            Some(
                std::iter::successors(Some(Int::ONE), |power| Some(power * &value))
                    .take(self.degree() as usize + 1)
                    .collect_vec(),
            )
        };
        let powers: Vec<_> = (self.degree() <= MOST_DEGREE)
            .then(|| self.variables().map(powers_of).collect::<Option<_>>())??;
        let term = |(row, numerator): (&[u32], &Int)| {
            row[1..]
                .iter()
                .zip(&powers)
                .fold(numerator.clone(), |term, (&exponent, powers)| {
                    term * &powers[exponent as usize]
                })
        };
        let sum: Int = self.rows().zip(&self.numerators).map(term).sum();
        Some(Exact::new(
            from_compact(&sum),
            from_compact(&self.denominator),
        ))
    }
}

#[test]
fn the_value_term_by_term_is_that_of_substitution() {
    for (degree, bits) in [31, 32, 33].into_iter().cartesian_product([0, 63, 64]) {
        let f: Polynomial = format!("(x - 2*y + 1/3)^2*x^{}", degree - 2)
            .parse()
            .unwrap();
        let point = [
            ("y", BigRational::from_integer((-7).into())),
            ("x", (todd_arith::BigInt::from(1) << bits as u32).into()),
        ];
        let substituted = f
            .substitute(&point.clone().map(|(name, value)| (name, value.into())))
            .unwrap();
        assert_eq!(f.evaluate(&point).ok(), substituted.constant());
    }
}
