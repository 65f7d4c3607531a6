//! What is counted or summed.

use std::borrow::Cow;

use hashbrown::HashMap;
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
    }

    fn run(&self, polytope: &Polytope, check: bool) -> Result<(BigRational, String)> {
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
        let weight = &prepared.weight;
        let factors = (polytope.variables.len() >= FACTORED_FROM)
            .then(|| prepared.polytope.factors())
            .filter(|factors| factors.len() > 1);
        // An unbounded factor is reported by the whole, in the whole's coordinates.
        let geometries = factors.as_ref().and_then(|factors| {
            factors
                .iter()
                .map(|(_, factor)| Geometry::new(factor))
                .collect::<Result<Vec<_>>>()
                .ok()
        });
        let total = match factors.zip(geometries) {
            None => sum(Geometry::new(&prepared.polytope)?.as_ref(), weight)?,
            Some((factors, geometries)) => {
                let mut known = HashMap::new();
                let mut total = Int::ZERO;
                for (exponents, coefficient) in weight.exponents.iter().zip(&weight.coefficients) {
                    let mut term = coefficient.clone();
                    for (k, (own, _)) in factors.iter().enumerate() {
                        let key = (k, own.iter().map(|&at| exponents[at]).collect_vec());
                        if !known.contains_key(&key) {
                            known.insert(
                                key.clone(),
                                sum(geometries[k].as_ref(), &Weight::monomial(key.1.clone()))?,
                            );
                        }
                        term *= &known[&key];
                    }
                    total += term;
                }
                total
            }
        };
        let witness =
            Some(witnesses.into_iter().unique().join(", or ")).filter(|names| !names.is_empty());
        let value = Exact::new(from_compact(&total), weight.denominator.clone());
        Ok((
            value.into(),
            witness.unwrap_or("nothing, since the rows leave no lattice point to add".into()),
        ))
    }
}
