//! The cycle formula. With (ax² − bx + c)ⁿ = Σ dₖxᵏ and m the quotient of the form (a, b, c),
//!
//! ```text
//! ζ(A, −n) = Σ_forms Σ_k dₖ·[ B₂ₙ₊₂·mᵏ⁺¹/((2n + 2)(k + 1)) − Bₖ₊₁·B₂ₙ₊₁₋ₖ/((k + 1)(2n + 1 − k)) ].
//! ```
//!
//! As usually stated, the sum runs over the forms with b > a + c, whose cycle holds long runs of m = 2.
//! Each term is the Todd cocycle on one nonsingular cone, so any other closed path of steps gives the same
//! sum. We take the cycle of Gauss, in which one step with m < 0 crosses a whole run. Its rays turn half
//! way round for every two steps, and by the winding number that cancels the second term at n = 0 alone.
//!
//! The form (−a, b, −c) has (−1)ⁿ⁺¹ times the term of (a, b, c). So if a cycle holds both, half of it is enough.

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::integer::multiply;
use todd_arith::rational::{Exact, bernoulli_numbers, over_one_denominator};
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result};

use super::power_of_quadratic;
use super::power_sums::PowerSums;
use crate::NarrowClass;
use crate::class::{Cycle, walk};

/// Up to this n a form of words is expanded in limbs, in n² short steps. Above it, the n steps on long integers win.
const MAX_LIMB_ORDER: usize = 40;

pub(crate) struct CycleFormula {
    n: usize,
    /// For each k, the factors of Σ dₖ·mᵏ⁺¹ and of Σ dₖ, over `denominator`.
    factors: Vec<BigInt>,
    denominator: BigInt,
}

impl CycleFormula {
    pub(super) fn new(n: u32) -> Result<Self> {
        let (bernoulli, n) = (bernoulli_numbers(2 * n + 2)?, n as usize);
        let b_over = |m: usize| &bernoulli[m] / Exact::from(m);
        let factors = (0..=2 * n).flat_map(|k| {
            let second = if n == 0 {
                Exact::zero()
            } else {
                -b_over(k + 1) * b_over(2 * n + 1 - k)
            };
            [b_over(2 * n + 2) / Exact::from(k + 1), second]
        });
        let (factors, denominator) = over_one_denominator(&factors.collect::<Vec<_>>())?;
        Ok(Self {
            n,
            factors,
            denominator,
        })
    }

    pub(super) fn value(&self, class: &NarrowClass) -> Result<Exact> {
        let is_halved = class.unit_norm() < 0;
        if is_halved && self.n.is_multiple_of(2) {
            return Ok(Exact::zero());
        }
        let length = (class.period() >> u32::from(is_halved)) as usize;
        let mut sums = vec![BigInt::ZERO; self.factors.len()];
        match class.start() {
            Cycle::Words(start, root) if self.n <= MAX_LIMB_ORDER => {
                let mut powers = [(); 2].map(|()| PowerSums::new(self.n));
                for ([a, b, c], m) in walk(start, root).take(length) {
                    // |am| + |c| and b are below √D < 2³¹, and so is |m|, which keeps the sizes within 2⁶³.
                    // The first power has the coefficients dₖ·mᵏ.
                    powers[0].add(m, [c, -b * m, a * m * m]);
                    powers[1].add(1, [c, -b, a]);
                    checkpoint()?;
                }
                let [with_m, alone] = powers.map(PowerSums::totals);
                sums = with_m.into_iter().interleave(alone).collect();
            }
            Cycle::Words(start, root) => {
                walk(start, root).take(length).try_for_each(|(form, m)| {
                    self.add(&form.map(BigInt::from), &m.into(), &mut sums)
                })?
            }
            Cycle::Long(start, root) => walk(start, root)
                .take(length)
                .try_for_each(|(form, m)| self.add(&form, &m, &mut sums))?,
        }
        let terms = sums
            .iter()
            .zip(&self.factors)
            .map(|(sum, factor)| multiply(sum, factor));
        Ok(Exact::new(
            terms.sum::<BigInt>() << u32::from(is_halved),
            self.denominator.clone(),
        ))
    }

    fn add(&self, [a, b, c]: &[BigInt; 3], m: &BigInt, sums: &mut [BigInt]) -> Result<()> {
        let mut m_power = m.clone();
        for (d, [with_m, alone]) in power_of_quadratic([c, &-b, a], self.n as u32)
            .into_iter()
            .zip(sums.as_chunks_mut().0)
        {
            *with_m += multiply(&d, &m_power);
            *alone += d;
            m_power = multiply(&m_power, m);
        }
        checkpoint()
    }
}
