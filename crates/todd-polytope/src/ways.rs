//! The methods, and the choice among them.

use std::cell::OnceCell;
use std::str::FromStr;

use itertools::Itertools;
use todd_arith::linear::Int;
use todd_arith::runtime::{Cost, invalid};
use todd_arith::{Error, ErrorKind, Result};
use todd_series::lattice::{Share, Side};

use crate::cones::{Cones, Cutting};
use crate::geometry::Geometry;
use crate::listing::Listing;
use crate::weight::Question;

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
        let side = match self {
            Self::Primal => Some(Side::Primal),
            Self::Dual => Some(Side::Dual),
            _ => None,
        };
        Cutting { side, is_second: false, share }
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
