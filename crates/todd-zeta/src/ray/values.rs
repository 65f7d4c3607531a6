//! The cycle formula for a ray class. With (aX² − bX + c)ⁿ = Σ dₖXᵏ, over the forms of Gauss with their shifts,
//!
//! ```text
//! ζ(C, −n) = N(f)ⁿ Σ_cycle Σₖ dₖ/(k + 1)·(B̄₂ₙ₊₂(y)·mᵏ⁺¹/(2n + 2) − B̄ₖ₊₁(−x)·B̄₂ₙ₊₁₋ₖ(y)/(2n + 1 − k)).
//! ```

use std::ops::{AddAssign, Mul};

use itertools::Itertools;
use num_traits::{ToPrimitive, Zero};
use todd_arith::integer::power;
use todd_arith::rational::{Exact, ScaledBernoulli, over_one_denominator};
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result};

use super::cycle::{Point, ShiftedCycle};
use crate::values::power_of_quadratic;

/// Rows of integers, and the same in words if they fit.
struct Rows {
    long: Vec<BigInt>,
    words: Option<Vec<i128>>,
    bits: u64,
}

impl Rows {
    fn new(long: Vec<BigInt>) -> Self {
        let bits = long.iter().map(BigInt::bits).max().unwrap_or(0);
        Self {
            words: long.iter().map(ToPrimitive::to_i128).collect(),
            bits,
            long,
        }
    }
}

/// What all classes of one modulus share at s = −n. The formula is Σᵢ wᵢ·B̄ᵢ(−x)·B̄_{N−i}(y), for i < N = 2n + 2.
pub(super) struct Formula {
    n: u32,
    /// For each u below κ, the scaled B̄₀ … B̄_N at u/κ.
    bernoulli: Rows,
    /// The scaled 1/((k + 1)·N), and then 1/((k + 1)(N − 1 − k)).
    factors: Vec<BigInt>,
    /// What the sum is multiplied by.
    scale: Exact,
}

/// The wᵢ of each form of a cycle.
pub(super) struct Weights(Rows);

impl Formula {
    pub(super) fn new(n: u32, kappa: u32, norm: &BigInt) -> Result<Self> {
        let weight = 2 * n + 2;
        let scaled = ScaledBernoulli::new(weight, &kappa.into())?;
        let mut table = Vec::new();
        for u in 0..kappa {
            checkpoint()?;
            table.extend(scaled.at(&u.into()));
        }
        table[1] = BigInt::ZERO;
        let fractions = (1..weight)
            .map(|i| Exact::new(1, i * weight))
            .chain((1..weight).map(|i| Exact::new(-1, i * (weight - i))));
        let (factors, denominator) = over_one_denominator(&fractions.collect_vec())?;
        let scale = Exact::new(
            power(norm, n),
            denominator * scaled.scale().pow(2) * power(&kappa.into(), weight),
        );
        Ok(Self {
            n,
            bernoulli: Rows::new(table),
            factors,
            scale,
        })
    }

    pub(super) fn weights(&self, cycle: &ShiftedCycle) -> Result<Weights> {
        let (with_m, alone) = self.factors.split_at(self.factors.len() / 2);
        let mut weights = Vec::new();
        for member in &cycle.members {
            checkpoint()?;
            let [a, b, c] = member.form.map(BigInt::from);
            let d = power_of_quadratic([&c, &-b, &a], self.n);
            weights.push(
                d.iter()
                    .zip(with_m)
                    .rev()
                    .fold(BigInt::ZERO, |sum, (d, factor)| {
                        (sum + d * factor) * member.m
                    }),
            );
            weights.extend(d.iter().zip(alone).map(|(d, factor)| d * factor));
        }
        Ok(Weights(Rows::new(weights)))
    }

    pub(super) fn value(
        &self,
        cycle: &ShiftedCycle,
        Weights(weights): &Weights,
        name: Point,
    ) -> Result<Exact> {
        let mut total = crate::values::Accumulator::default();
        let mut long = BigInt::ZERO;
        // B̄ᵢ·B̄_{N−i} is below the square of the largest entry of the table, and one turn has this many terms.
        let fits =
            weights.bits + 2 * self.bernoulli.bits + u64::from(weights.long.len().ilog2()) < 126;
        for point in cycle.orbit(name) {
            match (&weights.words, &self.bernoulli.words) {
                (Some(weights), Some(table)) if fits => {
                    total.add(self.turn(cycle, weights, table, point))
                }
                _ => {
                    long += checkpoint()
                        .map(|()| self.turn(cycle, &weights.long, &self.bernoulli.long, point))?
                }
            }
        }
        Ok(Exact::from(total.total() + long) * &self.scale)
    }

    /// The terms of one turn of the cycle.
    fn turn<T: Zero + AddAssign>(
        &self,
        cycle: &ShiftedCycle,
        weights: &[T],
        table: &[T],
        point: Point,
    ) -> T
    where
        for<'a> &'a T: Mul<&'a T, Output = T>,
    {
        let weight = 2 * self.n as usize + 2;
        let row = |u: u32| &table[u as usize * (weight + 1)..][..=weight];
        let mut sum = T::zero();
        for (member, weights) in cycle.members.iter().zip(weights.chunks_exact(weight)) {
            let [u, v] = member.map.of(point, cycle.kappa);
            let of_x = row(if u == 0 { 0 } else { cycle.kappa - u });
            for ((w, x), y) in weights.iter().zip(of_x).zip(row(v).iter().rev()) {
                sum += w * &(x * y);
            }
        }
        sum
    }
}
