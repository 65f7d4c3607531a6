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

use num_traits::Zero;
use todd_arith::integer::multiply;
use todd_arith::rational::{Exact, bernoulli_numbers, over_one_denominator};
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result};

use super::power_of_quadratic;
use crate::NarrowClass;
use crate::class::{Cycle, walk};

/// The word path holds the 2n + 1 coefficients in an array.
const MAX_WORD_ORDER: usize = 7;

/// A sum that stays in two words until it would overflow.
#[derive(Clone, Default)]
pub(crate) struct Accumulator {
    words: i128,
    long: BigInt,
}

impl Accumulator {
    #[inline]
    pub(crate) fn add(&mut self, term: i128) {
        self.words = self.words.checked_add(term).unwrap_or_else(|| {
            self.long += self.words;
            term
        });
    }

    pub(crate) fn total(self) -> BigInt {
        self.long + self.words
    }
}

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
            let second = if n == 0 { Exact::zero() } else { -b_over(k + 1) * b_over(2 * n + 1 - k) };
            [b_over(2 * n + 2) / Exact::from(k + 1), second]
        });
        let (factors, denominator) = over_one_denominator(&factors.collect::<Vec<_>>())?;
        Ok(Self { n, factors, denominator })
    }

    pub(super) fn value(&self, class: &NarrowClass) -> Result<Exact> {
        let mut sums = vec![[(); 2].map(|()| Accumulator::default()); 2 * self.n + 1];
        match class.start() {
            Cycle::Words(start, root) => {
                for (form, m) in walk(start, root) {
                    if !self.add_in_words(form, m, &mut sums) {
                        self.add(&form.map(BigInt::from), &m.into(), &mut sums)?;
                    }
                }
            }
            Cycle::Long(start, root) => {
                walk(start, root).try_for_each(|(form, m)| self.add(&form, &m, &mut sums))?
            }
        }
        let terms =
            sums.into_iter().flatten().zip(&self.factors).map(|(sum, factor)| multiply(&sum.total(), factor));
        Ok(Exact::new(terms.sum::<BigInt>(), self.denominator.clone()))
    }

    fn add(&self, [a, b, c]: &[BigInt; 3], m: &BigInt, sums: &mut [[Accumulator; 2]]) -> Result<()> {
        let mut m_power = m.clone();
        for (d, [with_m, alone]) in power_of_quadratic([c, &-b, a], self.n as u32).into_iter().zip(sums) {
            with_m.long += multiply(&d, &m_power);
            alone.long += d;
            m_power = multiply(&m_power, m);
        }
        checkpoint()
    }

    /// Like `add`, if |m|·(|a|m² + b|m| + |c|)ⁿ, which bounds every number that occurs, fits an `i128`.
    #[inline]
    fn add_in_words(&self, [a, b, c]: [i64; 3], m: i64, sums: &mut [[Accumulator; 2]]) -> bool {
        // |am|, b, |c| and |m| are below √D < 2³¹.
        let size = ((a * m).unsigned_abs() + b.unsigned_abs()) * m.unsigned_abs() + c.unsigned_abs();
        if self.n > MAX_WORD_ORDER || self.n as u32 * (size.ilog2() + 1) + m.unsigned_abs().ilog2() >= 127 {
            return false;
        }
        let times = |x: i128, y: i64| x.wrapping_mul(y.into());
        // Two zeros stand before d₀.
        let mut d = [0; 2 * MAX_WORD_ORDER + 3];
        d[2] = 1;
        for degree in 1..=self.n {
            for k in (2..=2 * degree + 2).rev() {
                d[k] = times(d[k], c) - times(d[k - 1], b) + times(d[k - 2], a);
            }
        }
        let mut m_power = 1;
        for (&d, [with_m, alone]) in d[2..].iter().zip(sums) {
            m_power = times(m_power, m);
            with_m.add(d.wrapping_mul(m_power));
            alone.add(d);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_accumulator_spills_instead_of_wrapping() {
        let mut sum = Accumulator::default();
        [i128::MAX, i128::MAX, 2, i128::MIN, -5, i128::MAX].into_iter().for_each(|term| sum.add(term));
        assert_eq!(sum.total(), BigInt::from(i128::MAX) * 2 - 4);
    }
}
