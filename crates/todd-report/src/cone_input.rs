//! The ways in which a request names a cone.

use todd_arith::euclid::Matrix;
use todd_arith::integer::{check_modulus, multiply};
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Result};
use todd_series::cost::Size;
use todd_series::{Cone, Ray, Singularity};

/// Shorter vectors make a cone at once.
const LONG_BITS: u64 = 100_000;

/// A cone as it was given, not yet checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConeInput {
    /// The cone from (1, 0) to (p, q), for q ≥ 1.
    Pair(BigInt, BigInt),
    /// The cone on two primitive vectors.
    Rays([[BigInt; 2]; 2]),
    /// Any other vectors, for a cone outside the plane.
    Space(Vec<Vec<BigInt>>),
    /// The cone of the point 1/n(b, c), given as n and (b, c).
    Singularity(BigInt, [BigInt; 2]),
}

impl Default for ConeInput {
    fn default() -> Self {
        Self::Pair(0.into(), 1.into())
    }
}

impl ConeInput {
    /// The cone on these rays.
    pub fn on(rays: Vec<Vec<BigInt>>) -> Self {
        match rays.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] {
            [[a, b], [c, d]] => Self::Rays([[a.clone(), b.clone()], [c.clone(), d.clone()]]),
            _ => Self::Space(rays),
        }
    }

    /// The pair with q/p = [a₁; …, aₙ], for polynomials that are numbers.
    pub(crate) fn of_quotients(quotients: &[todd_poly::Polynomial]) -> Result<Self> {
        let positive = |quotient: &todd_poly::Polynomial| match quotient.constant_term() {
            number if number.is_integer() && *number.numer() > BigInt::ZERO => {
                Ok(number.to_integer())
            }
            _ => Err(invalid(format!(
                "a partial quotient must be a positive integer, which {quotient:.60} is not"
            ))),
        };
        let numbers = quotients.iter().map(positive).collect::<Result<Vec<_>>>()?;
        todd_arith::limits::check_size(numbers.iter().map(|a| a.bits() - 1).sum())?;
        let Matrix([[q, _], [p, _]]) = Matrix::of_quotients(&numbers);
        Ok(Self::Pair(p, q))
    }

    pub(crate) fn vectors(self) -> Result<[[BigInt; 2]; 2]> {
        match self {
            Self::Pair(p, q) => check_modulus(&p, &q).map(|()| [[1.into(), 0.into()], [p, q]]),
            Self::Rays(rays) => Ok(rays),
            Self::Space(rays) => {
                todd_series::SimplicialCone::new(rays).and(Err(invalid("this needs a plane cone")))
            }
            Self::Singularity(n, [b, c]) => {
                Singularity::new(n.clone(), b.clone())?;
                let a = c * todd_arith::euclid::inverse_mod(&b, &n).unwrap_or_default();
                Ok(Singularity::new(n, a)?
                    .cone()
                    .rays()
                    .each_ref()
                    .map(|ray| [ray.x().clone(), ray.y().clone()]))
            }
        }
    }

    /// The cone. Long vectors take seconds to check, so `admit` first sees the expected size.
    pub(crate) fn cone(self, admit: impl FnOnce(Size) -> Result<()>) -> Result<Cone> {
        let [[a, b], [c, d]] = self.vectors()?;
        let q = BigInt::from((multiply(&a, &d) - multiply(&b, &c)).into_parts().1);
        if q.bits() > LONG_BITS {
            admit(Size::new(if b == BigInt::ZERO { &c } else { &q }, &q))?;
        }
        Cone::new(Ray::new(a, b)?, Ray::new(c, d)?)
    }
}
