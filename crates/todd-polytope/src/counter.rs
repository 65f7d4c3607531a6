//! What is counted or summed.

use std::borrow::Cow;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::integer::from_compact;
use todd_arith::linear::Int;
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;
use todd_arith::{BigRational, Result};
use todd_poly::Polynomial;
use todd_series::lattice::Share;

use crate::geometry::Geometry;
use crate::methods::{Method, Methods};
use crate::polytope::Polytope;
use crate::weight::{LatticeSum, Weight};

/// From so many variables on, a product of polytopes is taken factor by factor, since its vertices multiply.
const FACTORED_FROM: usize = 7;

/// Which sum over the lattice points of a polytope is wanted, and how it is computed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counter {
    weight: Polynomial,
    dilation: BigRational,
    is_interior: bool,
    pub(crate) method: Method,
}

impl Default for Counter {
    fn default() -> Self {
        Self::new()
    }
}

/// A polytope with its dilation worked in, but for the factor t, which is 1 or 0.
pub(crate) struct Prepared<'a> {
    pub(crate) polytope: Cow<'a, Polytope>,
    pub(crate) weight: Weight,
    t: Int,
    is_interior: bool,
}

impl Prepared<'_> {
    /// Runs `work` on the question for this geometry; None if it has no lattice point.
    pub(crate) fn ask<T>(
        &self,
        geometry: Option<&Geometry>,
        weight: &Weight,
        work: impl FnOnce(&Geometry, LatticeSum) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(geometry) = geometry.filter(|geometry| {
            (&self.t % geometry.step()).is_zero() && !weight.exponents.is_empty()
        }) else {
            return Ok(None);
        };
        work(
            geometry,
            LatticeSum {
                weight,
                s: &(&self.t / geometry.step()),
                is_interior: self.is_interior,
            },
        )
        .map(Some)
    }
}

impl Counter {
    /// For the number of points.
    pub fn new() -> Self {
        Self {
            weight: Polynomial::one(),
            dilation: BigRational::one(),
            is_interior: false,
            method: Method::Auto,
        }
    }

    /// For the sum of this polynomial in the variables of the polytope.
    #[must_use]
    pub fn with_weight(self, weight: Polynomial) -> Self {
        Self { weight, ..self }
    }

    /// For the polytope times this factor, which must not be negative.
    #[must_use]
    pub fn with_dilation(self, dilation: BigRational) -> Self {
        Self { dilation, ..self }
    }

    /// Whether to take the points of the relative interior alone.
    #[must_use]
    pub fn with_interior(self, is_interior: bool) -> Self {
        Self {
            is_interior,
            ..self
        }
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// What is asked, as text.
    pub(crate) fn fingerprint(&self) -> String {
        format!(
            "{};{};{};{:?}",
            self.weight,
            self.dilation,
            self.is_interior,
            self.method.strategy(Share::WHOLE).side
        )
    }

    pub(crate) fn prepare<'a>(&self, given: &'a Polytope) -> Result<Prepared<'a>> {
        let is_point = self.dilation.numer().is_zero();
        let mut polytope = if is_point || self.dilation.is_one() {
            Cow::Borrowed(given)
        } else {
            Cow::Owned(given.dilated(&self.dilation)?)
        };
        if !polytope.strict_rows().is_empty() {
            if is_point || self.is_interior {
                return Err(invalid(
                    "the interior, and the dilation by 0, are not supported for a set with a strict inequality",
                ));
            }
            polytope = Cow::Owned(polytope.tightened());
        }
        let weight = Weight::new(&self.weight, &given.variables)?;
        Ok(Prepared {
            polytope,
            weight,
            t: u8::from(!is_point).into(),
            is_interior: self.is_interior && !is_point,
        })
    }

    /// The number of lattice points, or the sum over them.
    ///
    /// # Errors
    /// If the polytope is unbounded, if the weight has another variable, or past the limits.
    pub fn count(&self, polytope: &Polytope) -> Result<BigRational> {
        self.run(polytope, false).map(|(value, _)| value)
    }

    /// The same, computed in a second way too, whose name comes with it.
    ///
    /// # Errors
    /// As for [`count`](Self::count), and with [`Mismatch`](todd_arith::ErrorKind::Mismatch) if the two ways differ.
    pub fn count_and_check(&self, polytope: &Polytope) -> Result<(BigRational, String)> {
        self.run(polytope, true)
            .map(|(value, witnesses)| (value, named(witnesses)))
    }

    /// The sum, and with `check` the names of the ways that confirmed it.
    pub(crate) fn run(
        &self,
        polytope: &Polytope,
        check: bool,
    ) -> Result<(BigRational, Vec<&'static str>)> {
        let prepared = self.prepare(polytope)?;
        let mut witnesses = Vec::new();
        let mut sum = |geometry: Option<&Geometry>, weight: &Weight| {
            let found = prepared.ask(geometry, weight, |geometry, question| {
                let methods = Methods::new(geometry);
                let (sum, was_listed) = methods.sum(question, self.method)?;
                if check {
                    witnesses.push(methods.check(question, &sum, was_listed)?);
                }
                Ok(sum)
            });
            found.map(Option::unwrap_or_default)
        };
        let total = match factors_of(&prepared.polytope) {
            Some(factors) => sum_by_factors(&factors, &prepared.weight, sum)?,
            None => sum(
                Geometry::new(&prepared.polytope)?.as_ref(),
                &prepared.weight,
            )?,
        };
        Ok((
            Exact::new(from_compact(&total), prepared.weight.denominator.clone()).into(),
            witnesses,
        ))
    }
}

/// The ways that confirmed a sum, as one phrase.
pub(crate) fn named(witnesses: Vec<&str>) -> String {
    if witnesses.is_empty() {
        "nothing, since the rows leave no lattice point to add".into()
    } else {
        witnesses.into_iter().unique().join(", or ")
    }
}

/// One factor of a product of polytopes.
struct Factor {
    /// The numbers of its variables in the product.
    variables: Vec<usize>,
    /// None if it is empty.
    geometry: Option<Geometry>,
}

/// The factors, if the polytope is a product that is worth taking apart. An unbounded factor is left to be reported by the
/// whole, in the whole's coordinates.
fn factors_of(polytope: &Polytope) -> Option<Vec<Factor>> {
    let factors = (polytope.variables.len() >= FACTORED_FROM)
        .then(|| polytope.factors())
        .filter(|factors| factors.len() > 1)?;
    factors
        .into_iter()
        .map(|(variables, factor)| {
            Some(Factor {
                variables,
                geometry: Geometry::new(&factor).ok()?,
            })
        })
        .collect()
}

/// The sum of a monomial over a product is the product of the sums of its parts over the factors.
fn sum_by_factors(
    factors: &[Factor],
    weight: &Weight,
    mut sum: impl FnMut(Option<&Geometry>, &Weight) -> Result<Int>,
) -> Result<Int> {
    let mut known = HashMap::new();
    let mut total = Int::ZERO;
    for (exponents, coefficient) in weight.exponents.iter().zip(&weight.coefficients) {
        let mut term = coefficient.clone();
        for (number, factor) in factors.iter().enumerate() {
            let own = factor
                .variables
                .iter()
                .map(|&at| exponents[at])
                .collect_vec();
            term *= match known.entry((number, own.clone())) {
                Entry::Occupied(entry) => &*entry.into_mut(),
                Entry::Vacant(entry) => {
                    entry.insert(sum(factor.geometry.as_ref(), &Weight::monomial(own))?)
                }
            };
        }
        total += term;
    }
    Ok(total)
}
