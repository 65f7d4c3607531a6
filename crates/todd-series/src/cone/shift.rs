//! The shift of a cone.

use std::fmt;

use num_traits::Zero;
use todd_arith::limits::check_size;
use todd_arith::rational::{Exact, lcm};
use todd_arith::runtime::limit;
use todd_arith::{BigInt, BigRational, Result};

use super::Ray;
use crate::cost::Size;

/// The most digits of the denominator of x or of y.
const MAX_DIGITS: u64 = 10_000;

/// A shift (x, y): the rational functional that takes the vector (a, b) to ay + bx. Only its values mod 1 matter.
///
/// ```
/// use todd_series::{BigRational, Cone, Shift, todd_part};
///
/// let shift = Shift::new(BigRational::new(1.into(), 2.into()), BigRational::new(1.into(), 3.into()))?;
/// let part = todd_part(&Cone::standard(3, 7)?.with_shift(shift), 4)?;
/// assert_eq!(part.t(2)?.to_string(), "-431/216");
/// # Ok::<(), todd_series::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shift {
    x: Exact,
    y: Exact,
}

impl Shift {
    /// The shift (x, y).
    ///
    /// # Errors
    /// If a denominator is 0 or has over 10,000 digits.
    pub fn new(x: BigRational, y: BigRational) -> Result<Self> {
        check_size(x.numer().bits().max(y.numer().bits()))?;
        if x.denom().bits().max(y.denom().bits()) > MAX_DIGITS * 10 / 3 {
            return Err(limit(format!(
                "the denominator of a shift exceeds the limit of {MAX_DIGITS} digits"
            )));
        }
        Ok(Self {
            x: Exact::checked(&x)?,
            y: Exact::checked(&y)?,
        })
    }

    /// x.
    pub fn x(&self) -> &BigRational {
        self.x.as_ratio()
    }

    /// y.
    pub fn y(&self) -> &BigRational {
        self.y.as_ratio()
    }

    /// Whether x and y are integers, so that nothing is shifted.
    pub fn is_integral(&self) -> bool {
        self.x.is_integer() && self.y.is_integer()
    }
}

#[doc(hidden)]
impl Shift {
    /// The value at (a, b), from 0 to below 1.
    pub fn at(&self, a: &BigInt, b: &BigInt) -> Exact {
        if self.is_integral() {
            Exact::zero()
        } else {
            (&self.y * Exact::from(a) + &self.x * Exact::from(b)).frac()
        }
    }

    /// The same functional in the basis of these two vectors, from 0 to below 1.
    #[must_use]
    pub fn in_basis(&self, [a, b]: [&BigInt; 2], [c, d]: [&BigInt; 2]) -> Self {
        Self {
            x: self.at(c, d),
            y: self.at(a, b),
        }
    }

    /// The least common denominator.
    pub fn denominator(&self) -> BigInt {
        lcm(self.x.denom(), self.y.denom())
    }

    /// x and y mod 1, times the denominator.
    pub fn numerators(&self) -> [BigInt; 2] {
        let denominator = self.denominator();
        [&self.x, &self.y].map(|value| value.frac().numer() * (&denominator / value.denom()))
    }

    pub(crate) fn on(&self, ray: &Ray) -> Exact {
        self.at(ray.x(), ray.y())
    }
}

impl fmt::Display for Shift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

impl Size {
    /// The size with this shift.
    #[must_use]
    pub fn shifted(self, shift: &Shift) -> Self {
        Self {
            shift_bits: if shift.is_integral() {
                0.0
            } else {
                shift.denominator().bits() as f64
            },
            ..self
        }
    }
}
