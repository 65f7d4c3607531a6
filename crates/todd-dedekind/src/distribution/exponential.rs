//! The exponential sums of one q.

use todd_arith::Result;
use todd_arith::integer::Modulus;

use super::summary::nonzero_modes;
use super::{Graph, Sweep};

/// K(m·F, q) = Σₚ e(m·H(p, q)) over the units p. For weight 2 it is the Kloosterman sum S(m₁ + m₂, m₂; q).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExponentialSum {
    m: [i32; 2],
    value: (f64, f64),
    weil_bound: Option<f64>,
}

impl ExponentialSum {
    /// m.
    pub fn m(&self) -> [i32; 2] {
        self.m
    }

    /// The real part.
    pub fn re(&self) -> f64 {
        self.value.0
    }

    /// The imaginary part.
    pub fn im(&self) -> f64 {
        self.value.1
    }

    /// Weil's bound N·√q, if q is a prime above N at which m·F keeps its poles of order i and j.
    pub fn weil_bound(&self) -> Option<f64> {
        self.weil_bound
    }
}

impl Graph {
    /// K(m·F, q) for every nonzero m with both entries from −modes to modes, in lexicographic order.
    ///
    /// # Errors
    /// Unless q ≥ 2 and `modes` is from 1 to 32, or if the estimated work exceeds the limit.
    pub fn exponential_sums(&self, q: u32, modes: u32) -> Result<Vec<ExponentialSum>> {
        let tally = Sweep::new(self.clone(), q..=q)?
            .with_modes(modes)?
            .with_grid(1)?
            .run()?
            .tallies
            .swap_remove(0);
        let (weight, [at_zero, at_infinity]) =
            (self.i + self.j, self.coefficients_mod(q).map(|c| c as i64));
        let is_good_prime = q > weight && Modulus(q.into()).is_prime();
        let sum = |m: [i32; 2]| {
            let [m1, m2] = m.map(i64::from);
            let leading = [
                m2 * at_zero,
                m2 * at_infinity + if self.j == 1 { m1 } else { 0 },
            ];
            let applies = is_good_prime && leading.iter().all(|c| c % i64::from(q) != 0);
            let weil_bound = applies.then(|| f64::from(weight) * f64::from(q).sqrt());
            ExponentialSum {
                m,
                value: tally.sum(self, m),
                weil_bound,
            }
        };
        Ok(nonzero_modes(modes).map(sum).collect())
    }
}
