//! The methods, and the choice among them.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::str::FromStr;

use itertools::Itertools;
use todd_arith::linear::Int;
use todd_arith::runtime::{Cost, LAST_RESORT_STEPS, attempt, invalid, mismatch, spend};
use todd_arith::{Error, ErrorKind, Result};
use todd_series::double_description::Set;
use todd_series::lattice::{Share, Side};

use crate::cones::{Cones, Strategy};
use crate::geometry::Geometry;
use crate::listing::Listing;
use crate::weight::LatticeSum;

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
    /// By dynamic programming on the rows, which must bound each variable by themselves.
    Search,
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
            "search" => Ok(Self::Search),
            _ => Err(invalid(format!(
                "unknown method {name:?}; use auto, cones, primal, dual, list or search"
            ))),
        }
    }
}

impl Method {
    pub(crate) fn strategy(self, share: Share) -> Strategy {
        let side = match self {
            Self::Primal => Some(Side::Primal),
            Self::Dual => Some(Side::Dual),
            _ => None,
        };
        Strategy {
            side,
            is_second: false,
            share,
        }
    }
}

/// The budgets of a race between methods, in steps. Each is four times the last, so the lost attempts add up to little.
pub(crate) fn growing_budgets() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(4e6), |steps| Some(4.0 * steps))
        .take_while(|&steps| steps < Cost::MAX_STEPS)
}

/// A refusal only means that this way has failed.
pub(crate) fn without_refusal<T>(found: Result<Option<T>>) -> Result<Option<T>> {
    match found {
        Err(error) if error.kind() == ErrorKind::Estimate => Ok(None),
        found => found,
    }
}

/// The ways to the sums of one polytope, each prepared when it is first needed.
pub(crate) struct Methods<'a> {
    geometry: &'a Geometry,
    listing: OnceCell<Listing<'a>>,
    cones: OnceCell<Result<Cones<'a>>>,
}

impl<'a> Methods<'a> {
    pub(crate) fn new(geometry: &'a Geometry) -> Self {
        Self {
            geometry,
            listing: OnceCell::new(),
            cones: OnceCell::new(),
        }
    }

    pub(crate) fn cones(&self) -> Result<&Cones<'a>> {
        self.cones
            .get_or_init(|| Cones::new(self.geometry))
            .as_ref()
            .map_err(Error::clone)
    }

    /// The steps that the cones need before they can even be estimated.
    pub(crate) fn preparing_steps(&self) -> f64 {
        let steps =
            |star: &Set| crate::cost::vertex_steps(self.geometry.dimension(), star.members.len());
        self.geometry.stars().iter().map(steps).sum()
    }

    /// A reduction that was cut short is done again the next time.
    fn listing(&self) -> Cow<'_, Listing<'a>> {
        if let Some(listing) = self.listing.get() {
            return Cow::Borrowed(listing);
        }
        let listing = Listing::new(self.geometry);
        if spend(0.0).is_ok() {
            Cow::Borrowed(self.listing.get_or_init(|| listing))
        } else {
            Cow::Owned(listing)
        }
    }

    /// The sum by listing, if that is not seen to take more than this.
    fn listed_within(&self, question: LatticeSum, budget: f64) -> Result<Option<Int>> {
        let listed = attempt(budget, || match self.listing() {
            listing if listing.least_steps(question) > budget => Ok(None),
            listing => listing.sum(question).map(Some),
        });
        without_refusal(listed).map(Option::flatten)
    }

    /// With the cones past the limits, the list gets about a second whatever its estimate says. It gets longer only if
    /// its estimate is within the limits by a wide margin, since that estimate is a low one.
    fn listed_as_last_resort(&self, question: LatticeSum) -> Result<Option<Int>> {
        if let Some(sum) =
            without_refusal(attempt(LAST_RESORT_STEPS, || self.listing().sum(question)))?
        {
            return Ok(Some(sum));
        }
        match self
            .listing
            .get()
            .map(|listing| listing.least_steps(question))
        {
            Some(steps) if steps < Cost::MAX_STEPS / 10.0 => {
                self.listed_within(question, 10.0 * steps)
            }
            _ => Ok(None),
        }
    }

    /// The sum, and whether it was found by listing.
    pub(crate) fn sum(&self, question: LatticeSum, method: Method) -> Result<(Int, bool)> {
        let d = self.geometry.dimension();
        if method == Method::List || d == 0 {
            Cost::steps(self.listing().least_steps(question)).admit("listing the points")?;
            return Ok((self.listing().sum(question)?, true));
        }
        // Listing first gets the time that the cones need before they can even be estimated, and then their estimate.
        let preparing = self.preparing_steps();
        if method == Method::Auto
            && let Some(sum) = self.listed_within(question, preparing)?
        {
            return Ok((sum, true));
        }
        let strategy = method.strategy(Share::WHOLE);
        let estimate = self
            .cones()
            .and_then(|cones| cones.estimate(question, strategy));
        let admitted = estimate
            .as_ref()
            .ok()
            .map(|(cost, _)| *cost)
            .filter(|cost| cost.is_within_limits());
        if method == Method::Auto {
            let listed = match admitted {
                Some(cost) if cost.steps > 2.0 * preparing => {
                    self.listed_within(question, cost.steps)?
                }
                Some(_) => None,
                None => self.listed_as_last_resort(question)?,
            };
            if let Some(sum) = listed {
                return Ok((sum, true));
            }
        }
        Ok((self.cones()?.sum(question, strategy, estimate?.0)?, false))
    }

    /// Compares a sum with what another way gives, and returns the name of that way.
    pub(crate) fn check(
        &self,
        question: LatticeSum,
        sum: &Int,
        was_listed: bool,
    ) -> Result<&'static str> {
        let (again, witness) = self.again(question, was_listed)?;
        if again != *sum {
            return Err(mismatch(format!(
                "the sum is {:.60}, but {witness} gives {:.60}",
                sum.to_string(),
                again.to_string()
            )));
        }
        Ok(witness)
    }

    /// The same sum in another way, and the name of that way.
    fn again(&self, question: LatticeSum, was_listed: bool) -> Result<(Int, &'static str)> {
        if self.geometry.dimension() == 0 {
            let vertex = &self.geometry.vertices[0];
            let point = vertex[1..]
                .iter()
                .map(|entry| entry * question.s * self.geometry.step() / &vertex[0])
                .collect_vec();
            return Ok((question.weight.at(&point), "the value at its one vertex"));
        }
        let strategy = Strategy {
            is_second: !was_listed,
            ..Method::Cones.strategy(Share::WHOLE)
        };
        let (cost, _) = self.cones()?.estimate(question, strategy)?;
        if !was_listed
            && let Some(sum) =
                self.listed_within(question, cost.steps.clamp(1e9, Cost::MAX_STEPS))?
        {
            return Ok((sum, "the list of the points"));
        }
        let sum = self
            .cones()?
            .sum(question, strategy, cost)
            .map_err(|error| error.within("the check"))?;
        Ok((
            sum,
            if was_listed {
                "the sum over the cones"
            } else {
                "a second decomposition, with other primes"
            },
        ))
    }
}

#[test]
fn the_check_fails_on_a_wrong_count() {
    let triangle =
        crate::Polytope::from_conditions(&["x >= 0 && y >= 0 && 3*x + 5*y <= 100"]).unwrap();
    let geometry = Geometry::new(&triangle).unwrap().unwrap();
    let question = LatticeSum {
        weight: &crate::weight::Weight::monomial(vec![0, 0]),
        s: &Int::ONE,
        is_interior: false,
    };
    for was_listed in [true, false] {
        let check = |sum: i32| Methods::new(&geometry).check(question, &sum.into(), was_listed);
        assert!(check(364).is_ok());
        assert_eq!(check(365).unwrap_err().kind(), ErrorKind::Mismatch);
    }
}
