//! What is said of a form through its class: which forms are equivalent to it, and which matrices fix it.

use num_traits::{One, Signed};
use todd_arith::integer::{brief, multiply};
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Result, gcd};

use crate::discriminant::check_length;
use crate::{Form, NarrowClass, Unit};

impl Form {
    /// The form fixed by the hyperbolic matrix (p q; r s), and the k for which the matrix is, up to sign,
    /// the k-th power of that form's primitive one.
    ///
    /// The primitive matrix of (a, b, c) is ((T − bu)/2, au; −cu, (T + bu)/2), where (T + u√D)/2 is the
    /// least totally positive unit above 1.
    ///
    /// # Errors
    /// Unless the determinant is 1 and |p + s| > 2, or if the form's cycle is too long.
    pub fn from_matrix(matrix: [BigInt; 4]) -> Result<(Self, u64)> {
        matrix.iter().try_for_each(check_length)?;
        let sign = (&matrix[0] + &matrix[3]).signum();
        let det = multiply(&matrix[0], &matrix[3]) - multiply(&matrix[1], &matrix[2]);
        let [p, q, r, s] = matrix.map(|entry| entry * &sign);
        let trace = &p + &s;
        if !det.is_one() {
            return Err(invalid(format!(
                "the matrix has determinant {}, not 1",
                brief(&det)
            )));
        }
        if trace <= 2.into() {
            return Err(invalid(format!(
                "the matrix is not hyperbolic: its trace is {}, within ±2",
                trace * sign
            )));
        }
        let u = gcd(&gcd(&q, &r), &(&s - &p));
        let form = Self::new(q / &u, (s - p) / &u, -r / &u)?;
        let power = Unit::logarithm(&form.class()?.totally_positive_unit()?, &trace);
        Ok((form, power))
    }

    /// The narrow class, found by walking its cycle of reduced forms.
    ///
    /// # Errors
    /// If the cycle is too long; D itself may have any size.
    pub fn class(&self) -> Result<NarrowClass> {
        NarrowClass::of(self, true)
    }

    /// Whether a matrix of determinant +1 takes this form to the other.
    ///
    /// # Errors
    /// If the cycles are too long.
    pub fn is_equivalent(&self, other: &Self) -> Result<bool> {
        Ok(self.discriminant() == other.discriminant() && self.class()? == other.class()?)
    }
}
