//! Checks of a series, each in a way that does not share the method that gave it.

use std::ops::ControlFlow;

use itertools::Itertools;
use todd_arith::random::random_words;
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, mismatch};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Polynomial};
use todd_series::engine::{ToddPart, ambient_variables, sum_over_simplices};
use todd_series::{AnyCone, ConeFamily, SimplicialCone, SymbolicCone};

use super::{Parts, Series, pointed};
use crate::identity::{Way, evaluator, for_each_tuple};
use crate::proof::points::side;
use crate::{Method, Quantity, Witness, check_parts, check_symbolic_part};

/// The points at which a family is compared with its cones, apart from two more for each case.
const CHECKED_POINTS: usize = 60;

/// Values of the symbols.
type Point<'a> = [(&'a str, BigRational)];

impl Series {
    /// Checks the parts in a second way, and says what that was.
    ///
    /// # Errors
    /// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) at the first value that differs.
    pub fn check(&self) -> Result<String> {
        let method = self.expansion.method;
        match (&self.cone, &self.cases[0].parts) {
            (AnyCone::Family(family), parts) => match (family.quotients(), parts) {
                (Some(cone), Parts::Todd(parts)) if family.coset().is_lattice() => {
                    self.check_quotients(cone, parts)
                }
                _ => self.check_family(family),
            },
            (AnyCone::Plane(_), Parts::Todd(_)) => Ok(self.check_plane()?.to_string()),
            (AnyCone::Simplicial(cone), Parts::Todd(parts)) => {
                let (indices, t) = listed(parts, &[])?;
                Ok(Quantity::Todd
                    .check(cone, &indices, &t, method)?
                    .to_string())
            }
            (cone, Parts::Ambient(parts)) => {
                let cone = pointed(cone)?;
                // The literal cocycle cuts the cone itself, and the other methods cut its dual.
                let simplices = match method {
                    Method::Literal => cone.simplices_of_dual()?,
                    _ => cone
                        .simplices()?
                        .into_iter()
                        .map(|simplex| (1, simplex))
                        .collect(),
                };
                self.check_ambient(parts, &simplices, &[])?;
                Ok("a second triangulation, at a random point".into())
            }
            _ => Err(invalid("a cone that is not simplicial has no Todd series")),
        }
    }

    /// The check of the Todd series of a plane cone of numbers.
    #[doc(hidden)]
    pub fn check_plane(&self) -> Result<Witness> {
        let (AnyCone::Plane(cone), Parts::Todd(parts)) = (&self.cone, &self.cases[0].parts) else {
            return Err(invalid("this needs a plane cone"));
        };
        let parts: Vec<_> = parts.iter().map(ToddPart::to_homogeneous).try_collect()?;
        check_parts(cone, &parts, self.expansion.method)
    }

    fn check_quotients(&self, cone: &SymbolicCone, parts: &[ToddPart]) -> Result<String> {
        let method = if self.expansion.pieces.is_some() {
            Method::Literal
        } else {
            self.expansion.method
        };
        let check = |part: &ToddPart| {
            let t = |place| {
                part.t(place)?
                    .to_quotient()
                    .as_polynomial()
                    .cloned()
                    .ok_or_else(|| mismatch("a term is not a polynomial"))
            };
            check_symbolic_part(
                cone,
                &(0..part.term_count()).map(t).collect::<Result<Vec<_>>>()?,
                method,
            )
        };
        let witnesses: Vec<_> = parts.iter().map(check).try_collect()?;
        Ok(witnesses.iter().dedup().join(", or "))
    }

    fn check_family(&self, family: &ConeFamily) -> Result<String> {
        let conditions = self.cases.iter().map(|case| &case.condition).collect_vec();
        check_at_points(family, &conditions, |case, cone, point| {
            match &self.cases[case].parts {
                Parts::Ambient(parts) => self.check_ambient(parts, &[(1, cone.clone())], point),
                Parts::Todd(parts) => {
                    let (indices, t) = listed(parts, point)?;
                    compare(Quantity::Todd, cone, &indices, &t)
                }
            }
        })
    }

    /// Compares parts of S with the sum over some simplicial cones, at one point z with entries of 60 bits.
    fn check_ambient(
        &self,
        parts: &[WithPoles],
        simplices: &[(i32, SimplicialCone)],
        symbols: &Point,
    ) -> Result<()> {
        let names = ambient_variables(self.cone.dimension());
        let z = random_words(2)
            .take(names.len())
            .map(|word| BigInt::from(word >> 4))
            .collect_vec();
        let second_way = |cone: &SimplicialCone, degrees| {
            cone.parts_from(degrees, |indices| {
                Quantity::Todd.second_way(cone, indices, self.expansion.method)
            })
        };
        let constants = z.iter().cloned().map(Polynomial::from).collect_vec();
        let expected =
            sum_over_simplices(simplices, &constants, self.expansion.degrees(), &second_way)?;
        let point = names
            .iter()
            .map(String::as_str)
            .zip(z.into_iter().map(Into::into))
            .chain(symbols.iter().cloned())
            .collect_vec();
        for ((part, expected), degree) in parts.iter().zip(expected).zip(self.expansion.degrees()) {
            if part.value_at(&point)? != expected.value_at(&[])? {
                let degree = i64::from(degree) - names.len() as i64;
                return Err(mismatch(format!(
                    "the part of degree {degree} is not what a second triangulation gives"
                )));
            }
        }
        Ok(())
    }
}

/// The index and the value at a point of each term.
fn listed(parts: &[ToddPart], point: &Point) -> Result<(Vec<Vec<u32>>, Vec<Exact>)> {
    let t = parts
        .iter()
        .map(|part| part.t_at(point))
        .flatten_ok()
        .try_collect()?;
    Ok((parts.iter().flat_map(ToddPart::indices).collect(), t))
}

/// Compares values that came from formulas with those of one cone, which come from the definition where that is quick.
pub(super) fn compare(
    quantity: Quantity,
    cone: &SimplicialCone,
    indices: &[Vec<u32>],
    values: &[Exact],
) -> Result<()> {
    let is_small = cone.definition_steps(indices) <= crate::cost::FAMILY_POINT_STEPS;
    let witness = if is_small {
        Witness::Definition
    } else {
        Witness::OtherPieces
    };
    quantity.compare(witness, cone, indices, values)
}

pub(super) fn defining_sums_at(points: u64) -> String {
    format!("the defining sums at {points} points")
}

/// At the smallest values of the symbols, checks that exactly one condition holds wherever there is a cone, and hands the
/// number of that case to `check_case`.
pub(super) fn check_at_points(
    family: &ConeFamily,
    conditions: &[&Expression],
    check_case: impl Fn(usize, &SimplicialCone, &Point) -> Result<()>,
) -> Result<String> {
    let variables = family.variables();
    let side = side(
        variables.len(),
        (CHECKED_POINTS + 2 * conditions.len()) as f64,
    );
    let mut compared = 0;
    for_each_tuple(variables.len(), side, &mut |tuple| {
        let point = variables
            .iter()
            .zip(tuple)
            .map(|(name, &n)| (name.as_str(), BigRational::from(BigInt::from(n))))
            .collect_vec();
        let Some(cone) = family.at(&point)? else {
            return Ok(ControlFlow::Continue(()));
        };
        let mut evaluator = evaluator(1.0, Way::Fast);
        evaluator.scope = point
            .iter()
            .map(|(name, value)| (*name, value.clone().into()))
            .collect();
        let holds: Vec<_> = conditions
            .iter()
            .map(|condition| evaluator.holds(condition))
            .try_collect()?;
        let case = holds
            .into_iter()
            .positions(|holds| holds)
            .exactly_one()
            .map_err(|_| mismatch("not exactly one case holds"));
        let place = || {
            format!(
                "at {}",
                point
                    .iter()
                    .map(|(name, value)| format!("{name} = {value}"))
                    .join(", ")
            )
        };
        case.and_then(|case| check_case(case, &cone, &point))
            .map_err(|error| error.within(place()))?;
        compared += 1;
        Ok(ControlFlow::Continue(()))
    })?;
    match compared {
        0 => Err(invalid(
            "there is no cone at small values of the symbols, so nothing can be checked",
        )),
        _ => Ok(format!("the cones at {compared} values of the symbols")),
    }
}
