//! What each way to the Todd series is expected to cost.

use std::ops::RangeInclusive;

use num_traits::{Signed, ToPrimitive};
use todd_arith::cost::{euclid_steps, multiplication_steps};
use todd_arith::euclid::Euclid;
use todd_arith::limits::check_degree;
use todd_arith::runtime::Cost;
use todd_arith::{BigInt, Result};

use crate::Cone;

/// The measures of a cone that its costs depend on.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// The number of regular pieces.
    pub pieces: f64,
    /// log₂ q, rounded up.
    pub bits: f64,
    /// q, or infinity.
    pub order: f64,
}

impl Size {
    /// The size of σ_pq, for q ≥ 1, found at once. Unless that is quick, the pieces are not counted but guessed.
    pub fn new(p: &BigInt, q: &BigInt) -> Self {
        let short = if p.magnitude() < q.magnitude() { p.abs().min(q - p.abs()) } else { q - 1 };
        let pieces = if (256..200_000).contains(&q.bits()) && p.magnitude() < q.magnitude() {
            Euclid::new(q, &short).steps() as f64
        } else {
            0.584 * short.bits() as f64
        };
        Self { pieces: pieces + 2.0, ..Self::of_one_piece(q) }
    }

    /// The size of a cone.
    pub fn of_cone(cone: &Cone) -> Self {
        let (p, q) = cone.normal_form();
        Self::new(p, q)
    }

    pub(super) fn of_one_piece(det: &BigInt) -> Self {
        Self { pieces: 1.0, bits: det.bits() as f64, order: det.abs().to_f64().unwrap_or(f64::INFINITY) }
    }

    /// The bits of a coefficient of this degree: a power of q, and Bernoulli numbers over factorials.
    pub fn coefficient_bits(self, degree: f64) -> f64 {
        (degree - 1.0).max(1.0) * self.bits + degree * (degree + 2.0).log2()
    }

    /// Σ cost(degree, bits of its coefficients) over the degrees, once they have passed the limit.
    pub fn over(self, degrees: RangeInclusive<u32>, cost: impl Fn(f64, f64) -> Cost) -> Result<Cost> {
        check_degree("degree", *degrees.end())?;
        Ok(degrees.map(f64::from).map(|degree| cost(degree, self.coefficient_bits(degree))).sum())
    }

    /// Of reducing and printing these parts, at a byte for each bit: two numbers a term, in decimal.
    pub fn result(self, degrees: RangeInclusive<u32>) -> Result<Cost> {
        self.over(degrees, |n, bits| Cost {
            steps: (n + 1.0) * euclid_steps(bits),
            bytes: (n + 1.0) * bits / 2.0,
        })
    }

    /// Of the literal expansion.
    pub fn literal(self, degrees: RangeInclusive<u32>) -> Result<Cost> {
        self.over(degrees, |n, bits| {
            let long = bits + (n + 4.0) * self.bits;
            let horner = 1.5 * n * n * multiplication_steps(bits / 2.0, self.bits);
            let fractions = 3.0 * euclid_steps(long) + 4.0 * (n + 3.0) * multiplication_steps(long, long);
            Cost { steps: self.pieces * (horner + fractions), bytes: (n + 3.0) * long / 2.0 }
        })
    }

    /// Of every piece's contribution, kept and printed.
    pub fn by_cone(self, degrees: RangeInclusive<u32>) -> Result<Cost> {
        self.over(degrees, |n, bits| {
            let (terms, long) = (self.pieces * (n + 3.0), bits + (n + 4.0) * self.bits);
            Cost { steps: 2.0 * terms * euclid_steps(long), bytes: terms * (200.0 + long) }
        })
    }

    /// Of the sum over the group.
    pub fn definition(self, degrees: RangeInclusive<u32>) -> Result<Cost> {
        let top = self.over(*degrees.end()..=*degrees.end(), |n, bits| Cost {
            steps: self.order * (n + 1.0) * (n + 1.0) * multiplication_steps(bits / 2.0, bits / 2.0),
            bytes: self.order * (n + 1.0) * (64.0 + bits / 8.0),
        })?;
        Ok([top, self.result(degrees)?].into_iter().sum())
    }

    /// Of the cocycle modulo a prime.
    pub fn residues(self, degrees: RangeInclusive<u32>) -> Result<Cost> {
        self.over(degrees, |n, _| Cost::steps(20.0 * (self.pieces + 1.0) * (n + 3.0) * (n + 1.0)))
    }
}
