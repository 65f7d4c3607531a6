//! Counts and sums, and the choice of a method for them.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::str::FromStr;

use hashbrown::HashMap;
use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::integer::from_compact;
use todd_arith::linear::Int;
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, invalid, mismatch};
use todd_arith::{BigRational, Error, ErrorKind, Result};
use todd_poly::Polynomial;
use todd_series::lattice::{Share, Side};

use crate::cones::{Cones, Cutting};
use crate::geometry::Geometry;
use crate::listing::Listing;
use crate::polytope::Polytope;
use crate::weight::{Question, Weight};

/// From so many variables on, a product of polytopes is taken factor by factor, since its vertices multiply.
const FACTORED_FROM: usize = 7;

/// How a sum over lattice points is computed. All give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever is expected to be the fastest.
    #[default]
    Auto,
    /// By the cones at the vertices, each cut on the side that is expected to be the faster.
    Cones,
    /// By the cones of edges.
    Primal,
    /// By the cones of normals.
    Dual,
    /// By listing the points.
    List,
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "cones" => Ok(Self::Cones),
            "primal" => Ok(Self::Primal),
            "dual" => Ok(Self::Dual),
            "list" => Ok(Self::List),
            _ => Err(invalid(format!("unknown method {name:?}; use auto, cones, primal, dual or list"))),
        }
    }
}

impl Method {
    pub(crate) fn cutting(self, share: Share) -> Cutting {
        let side = [(Self::Primal, Side::Primal), (Self::Dual, Side::Dual)]
            .into_iter()
            .find(|(method, _)| *method == self);
        Cutting { side: side.map(|(_, side)| side), is_second: false, share }
    }
}

/// The ways to the sums of one polytope, each prepared when it is first needed.
pub(crate) struct Ways<'a> {
    geometry: &'a Geometry,
    listing: OnceCell<Listing<'a>>,
    cones: OnceCell<Result<Cones<'a>>>,
}

impl<'a> Ways<'a> {
    pub(crate) fn new(geometry: &'a Geometry) -> Self {
        Self { geometry, listing: OnceCell::new(), cones: OnceCell::new() }
    }

    pub(crate) fn cones(&self) -> Result<&Cones<'a>> {
        self.cones.get_or_init(|| Cones::new(self.geometry)).as_ref().map_err(Error::clone)
    }

    fn listing(&self) -> &Listing<'a> {
        self.listing.get_or_init(|| Listing::new(self.geometry))
    }

    /// The sum by listing, if that is not seen to take more than this.
    fn listed_within(&self, question: Question, budget: f64) -> Result<Option<Int>> {
        if self.listing().least_steps(question) > budget {
            return Ok(None);
        }
        match self.listing().sum(question, budget) {
            Err(error) if error.kind() == ErrorKind::Estimate => Ok(None),
            found => found,
        }
    }

    /// The sum, and whether it was found by listing.
    pub(crate) fn sum(&self, question: Question, method: Method) -> Result<(Int, bool)> {
        let d = self.geometry.dimension() as f64;
        if method == Method::List || d == 0.0 {
            Cost::steps(self.listing().least_steps(question)).admit("listing the points")?;
            return Ok((self.listing().sum(question, f64::INFINITY)?.unwrap_or_default(), true));
        }
        // Listing first gets the time that the cones need before they can even be estimated, and then their estimate.
        let of_vertex = |facets: f64| {
            5e3 + 100.0 * d * d * d + if facets > d { 300.0 * d * facets * facets } else { 0.0 }
        };
        let preparing: f64 =
            self.geometry.stars().iter().map(|star| of_vertex(star.members.len() as f64)).sum();
        if method == Method::Auto
            && let Some(sum) = self.listed_within(question, preparing)?
        {
            return Ok((sum, true));
        }
        let cutting = method.cutting(Share::WHOLE);
        let estimate = self.cones().and_then(|cones| cones.estimate(question, cutting));
        let steps = estimate.as_ref().map_or(f64::INFINITY, |(cost, _)| cost.steps).min(Cost::MAX_STEPS);
        if method == Method::Auto
            && steps > 2.0 * preparing
            && let Some(sum) = self.listed_within(question, steps)?
        {
            return Ok((sum, true));
        }
        Ok((self.cones()?.sum(question, cutting, estimate?.0)?, false))
    }

    /// The same sum in another way, and the name of that way.
    pub(crate) fn again(&self, question: Question, was_listed: bool) -> Result<(Int, &'static str)> {
        if self.geometry.dimension() == 0 {
            let vertex = &self.geometry.vertices[0];
            let point = vertex[1..]
                .iter()
                .map(|entry| entry * question.s * self.geometry.step() / &vertex[0])
                .collect_vec();
            return Ok((question.weight.at(&point), "the value at its one vertex"));
        }
        let cutting = Cutting { is_second: !was_listed, ..Method::Cones.cutting(Share::WHOLE) };
        let (cost, _) = self.cones()?.estimate(question, cutting)?;
        if !was_listed
            && let Some(sum) = self.listed_within(question, cost.steps.clamp(1e9, Cost::MAX_STEPS))?
        {
            return Ok((sum, "the list of the points"));
        }
        let sum = self.cones()?.sum(question, cutting, cost).map_err(|error| error.within("the check"))?;
        Ok((
            sum,
            if was_listed { "the sum over the cones" } else { "a second decomposition, with other primes" },
        ))
    }
}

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
        work: impl FnOnce(&Geometry, Question) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(geometry) =
            geometry.filter(|geometry| (&self.t % geometry.step()).is_zero() && !weight.exponents.is_empty())
        else {
            return Ok(None);
        };
        work(geometry, Question { weight, s: &(&self.t / geometry.step()), is_interior: self.is_interior })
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
        Self { is_interior, ..self }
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
            self.method.cutting(Share::WHOLE).side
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
                    "the interior, and the dilation by 0, need a closed polytope; write <= for < and >= for >",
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
    /// As for [`count`](Self::count), and with [`ErrorKind::Mismatch`] if the two ways differ.
    pub fn count_and_check(&self, polytope: &Polytope) -> Result<(BigRational, String)> {
        self.run(polytope, true)
    }

    fn run(&self, polytope: &Polytope, check: bool) -> Result<(BigRational, String)> {
        let prepared = self.prepare(polytope)?;
        let mut witnesses = Vec::new();
        let mut sum = |geometry: Option<&Geometry>, weight: &Weight| {
            let found = prepared.ask(geometry, weight, |geometry, question| {
                let ways = Ways::new(geometry);
                let (sum, was_listed) = ways.sum(question, self.method)?;
                if let Some((again, witness)) = check.then(|| ways.again(question, was_listed)).transpose()? {
                    witnesses.push(witness);
                    if again != sum {
                        return Err(mismatch(format!(
                            "the sum is {:.60}, but {witness} gives {:.60}",
                            sum.to_string(),
                            again.to_string()
                        )));
                    }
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
            factors.iter().map(|(_, factor)| Geometry::new(factor)).collect::<Result<Vec<_>>>().ok()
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
        let witness = Some(witnesses.into_iter().unique().join(", or ")).filter(|names| !names.is_empty());
        let value = Exact::new(from_compact(&total), weight.denominator.clone());
        Ok((value.into(), witness.unwrap_or("nothing, since the rows leave no lattice point to add".into())))
    }
}
