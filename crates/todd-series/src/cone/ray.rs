//! Primitive lattice vectors.

use std::fmt;

use num_traits::{One, Zero};
use todd_arith::integer::{brief, div_rem, multiply, to_decimal};
use todd_arith::limits::check_size;
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Result, gcd};

/// A primitive vector of Z²: the first lattice point on a ray from the origin.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ray {
    pub(crate) x: BigInt,
    pub(crate) y: BigInt,
}

impl Ray {
    /// The ray through (x, y).
    ///
    /// # Errors
    /// Unless x and y are coprime; the message names the primitive vector.
    pub fn new(x: impl Into<BigInt>, y: impl Into<BigInt>) -> Result<Self> {
        let (x, y) = (x.into(), y.into());
        check_size(x.bits().max(y.bits()))?;
        let common = gcd(&x, &y);
        if common.is_zero() {
            return Err(invalid("(0, 0) spans no ray"));
        }
        if !common.is_one() {
            let [a, b] = [&x, &y].map(|n| brief(&div_rem(n, &common).0));
            let (x, y) = (brief(&x), brief(&y));
            return Err(invalid(format!(
                "the ray ({x}, {y}) is not primitive; its primitive vector is ({a}, {b})"
            )));
        }
        Ok(Self { x, y })
    }

    /// The first coordinate.
    pub fn x(&self) -> &BigInt {
        &self.x
    }

    /// The second coordinate.
    pub fn y(&self) -> &BigInt {
        &self.y
    }

    /// det(self, other), which is positive if `other` lies counterclockwise.
    pub fn det(&self, other: &Self) -> BigInt {
        multiply(&self.x, &other.y) - multiply(&self.y, &other.x)
    }

    /// self + k·other, which is primitive if the two are a basis.
    pub(crate) fn plus_multiple(&self, k: &BigInt, other: &Self) -> Self {
        Self {
            x: &self.x + multiply(k, &other.x),
            y: &self.y + multiply(k, &other.y),
        }
    }

    pub(crate) fn opposite(&self) -> Self {
        Self {
            x: -&self.x,
            y: -&self.y,
        }
    }
}

impl fmt::Display for Ray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", to_decimal(&self.x), to_decimal(&self.y))
    }
}
