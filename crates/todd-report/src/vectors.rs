//! From two vectors to a cone.

use todd_arith::integer::multiply;
use todd_arith::{BigInt, Result};
use todd_series::internal::Size;
use todd_series::{Cone, Ray};

/// Shorter vectors make a cone at once.
const LONG_BITS: u64 = 100_000;

/// The cone on these vectors. Long ones take seconds to check, so `admit` first sees the expected size.
pub(crate) fn admit_cone(
    [[a, b], [c, d]]: [[BigInt; 2]; 2],
    admit: impl FnOnce(Size) -> Result<()>,
) -> Result<Cone> {
    let q = BigInt::from((multiply(&a, &d) - multiply(&b, &c)).into_parts().1);
    if q.bits() > LONG_BITS {
        admit(Size::new(if b == BigInt::ZERO { &c } else { &q }, &q))?;
    }
    Cone::new(Ray::new(a, b)?, Ray::new(c, d)?)
}
