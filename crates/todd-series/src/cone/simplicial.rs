//! Cones in any dimension.

use std::fmt;

use itertools::Itertools;
use todd_arith::integer::{brief, from_compact, to_compact, to_decimal};
use todd_arith::linear::{Vector, content, dual_basis, primitive};
use todd_arith::runtime::{Cost, invalid, limit};
use todd_arith::{BigInt, Result};

/// The highest dimension. The open facets of a piece are the bits of a word.
pub(crate) const MAX_DIMENSION: usize = 64;

/// The cone on n independent primitive rays in Zⁿ, in a given order.
///
/// ```
/// use todd_series::SimplicialCone;
///
/// let cone = SimplicialCone::new([[1, 0, 0], [0, 1, 0], [2, 5, 13]])?;
/// let part = &cone.todd_parts(3..=3)?[0];
/// assert_eq!(part.coefficient_of("x1", 1).coefficient_of("x2", 1).to_string(), "25/8*x3");
/// # Ok::<(), todd_series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SimplicialCone {
    pub(crate) rays: Vec<Vec<BigInt>>,
    pub(crate) det: BigInt,
}

fn shown(ray: &[BigInt], show: impl Fn(&BigInt) -> String) -> String {
    format!("({})", ray.iter().map(show).join(", "))
}

/// The rays in the integers of the linear algebra.
pub fn compact(rays: &[Vec<BigInt>]) -> Vec<Vector> {
    rays.iter()
        .map(|ray| ray.iter().map(to_compact).collect())
        .collect()
}

impl SimplicialCone {
    /// The highest dimension.
    pub const MAX_DIMENSION: usize = MAX_DIMENSION;

    /// The cone on these rays.
    ///
    /// # Errors
    /// Unless there are n rays of n coordinates, each primitive and all independent; or past the limits.
    pub fn new(
        rays: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<BigInt>>>,
    ) -> Result<Self> {
        let rays = rays
            .into_iter()
            .map(|ray| ray.into_iter().map(Into::into).collect_vec())
            .collect_vec();
        let n = rays
            .iter()
            .map(Vec::len)
            .all_equal_value()
            .ok()
            .filter(|&n| n > 0);
        let n = n.ok_or_else(|| {
            invalid("the rays must have the same number of coordinates, and at least one")
        })?;
        if n > MAX_DIMENSION {
            return Err(limit(format!(
                "the dimension {n} is past the limit of {MAX_DIMENSION}"
            )));
        }
        if rays.len() != n {
            let amount = if rays.len() < n { "few" } else { "many" };
            return Err(invalid(format!(
                "too {amount} rays: a cone in dimension {n} needs {n} rays, but there are {}",
                rays.len()
            )));
        }
        let bits = rays
            .iter()
            .map(|ray| ray.iter().map(BigInt::bits).max().unwrap_or(0))
            .sum::<u64>() as f64;
        Cost::steps(30.0 * (n * n * n) as f64 * todd_arith::cost::multiplication_steps(bits, bits))
            .admit("the cone")?;
        for (ray, vector) in rays.iter().zip(compact(&rays)) {
            match content(&vector) {
                common if common.is_zero() => {
                    return Err(invalid(format!("{} spans no ray", shown(ray, brief))));
                }
                common if common.is_one() => {}
                _ => {
                    let first = shown(
                        &primitive(vector).iter().map(from_compact).collect_vec(),
                        brief,
                    );
                    return Err(invalid(format!(
                        "the ray {} is not primitive; its primitive vector is {first}",
                        shown(ray, brief)
                    )));
                }
            }
        }
        let (det, _) = dual_basis(&compact(&rays))?.ok_or_else(dependent)?;
        Ok(Self {
            rays,
            det: from_compact(&det),
        })
    }

    /// The rays.
    pub fn rays(&self) -> &[Vec<BigInt>] {
        &self.rays
    }

    /// The determinant of the rays, with its sign.
    pub fn det(&self) -> &BigInt {
        &self.det
    }
}

pub(crate) fn dependent() -> todd_arith::Error {
    invalid("the rays are linearly dependent, so they span no cone of full dimension")
}

impl fmt::Display for SimplicialCone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .rays
                .iter()
                .map(|ray| shown(ray, to_decimal))
                .join(", "),
        )
    }
}
