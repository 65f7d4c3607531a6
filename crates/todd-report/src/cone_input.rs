//! The ways in which a request names a cone.

use todd_arith::integer::{check_modulus, multiply};
use todd_arith::{BigInt, Result};
use todd_series::internal::Size;
use todd_series::{Cone, Ray};

/// Shorter vectors make a cone at once.
const LONG_BITS: u64 = 100_000;

/// A cone as it was given, not yet checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConeInput {
    /// The cone from (1, 0) to (p, q), for q ≥ 1.
    Pair(BigInt, BigInt),
    /// The cone on two primitive vectors.
    Rays([[BigInt; 2]; 2]),
}

impl Default for ConeInput {
    fn default() -> Self {
        Self::Pair(0.into(), 1.into())
    }
}

impl ConeInput {
    pub(crate) fn vectors(self) -> Result<[[BigInt; 2]; 2]> {
        match self {
            Self::Pair(p, q) => check_modulus(&p, &q).map(|()| [[1.into(), 0.into()], [p, q]]),
            Self::Rays(rays) => Ok(rays),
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
