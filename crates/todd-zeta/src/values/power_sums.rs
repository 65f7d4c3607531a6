//! Sums of multiples of n-th powers of quadratics, coefficient by coefficient, with no allocation for each term.

use todd_arith::BigInt;

/// Numbers are limbs in two's complement. Arithmetic on w limbs is modulo 2^(64w), which is exact as w comes from a bound.
pub(super) struct PowerSums {
    n: usize,
    /// For each limb from the lowest, its sum in each coefficient. Fewer than 2⁶³ terms cannot overflow one.
    sums: Vec<i128>,
    /// One power, coefficient after coefficient, after two that are 0.
    power: Vec<u64>,
}

impl PowerSums {
    pub(super) fn new(n: usize) -> Self {
        Self {
            n,
            sums: Vec::new(),
            power: Vec::new(),
        }
    }

    /// Adds factor·(c₀ + c₁x + c₂x²)ⁿ. The sizes of the c must add up to less than 2⁶³.
    #[inline]
    pub(super) fn add(&mut self, factor: i64, quadratic: [i64; 3]) {
        let size: u64 = quadratic.iter().map(|c| c.unsigned_abs()).sum();
        let bits =
            self.n * (size.ilog2() as usize + 1) + factor.unsigned_abs().ilog2() as usize + 2;
        // With the width a constant, the short loops are unrolled.
        match bits.div_ceil(64) {
            1 => self.add_in(1, factor, quadratic),
            2 => self.add_in(2, factor, quadratic),
            3 => self.add_in(3, factor, quadratic),
            4 => self.add_in(4, factor, quadratic),
            width => self.add_in(width, factor, quadratic),
        }
    }

    #[inline(always)]
    fn add_in(&mut self, width: usize, factor: i64, [c0, c1, c2]: [i64; 3]) {
        let count = 2 * self.n + 1;
        self.power.clear();
        self.power.resize((count + 2) * width, 0);
        self.power[2 * width..][..width].fill((factor >> 63) as u64);
        self.power[2 * width] = factor as u64;
        for degree in 1..=self.n {
            for k in (0..=2 * degree).rev() {
                let three = &mut self.power[k * width..][..3 * width];
                // Three products and a carry stay below 2⁶³·2⁶⁴ in size.
                let mut carry = 0i128;
                for at in 0..width {
                    let term = |c: i64, place: usize| {
                        i128::from(c).wrapping_mul(three[place * width + at].into())
                    };
                    carry = carry
                        .wrapping_add(term(c2, 0))
                        .wrapping_add(term(c1, 1))
                        .wrapping_add(term(c0, 2));
                    three[2 * width + at] = carry as u64;
                    carry >>= 64;
                }
            }
        }
        self.sums.resize(self.sums.len().max(width * count), 0);
        for (k, limbs) in self.power[2 * width..].chunks_exact(width).enumerate() {
            for (at, &limb) in limbs.iter().enumerate() {
                self.sums[at * count + k] += if at + 1 == width {
                    i128::from(limb as i64)
                } else {
                    limb.into()
                };
            }
        }
    }

    /// The coefficients of the sum, from x⁰ up.
    pub(super) fn totals(self) -> Vec<BigInt> {
        let count = 2 * self.n + 1;
        let total = |k: usize| {
            let (mut bytes, mut carry) = (Vec::with_capacity(8 * self.sums.len() / count + 16), 0);
            for sum in self.sums.iter().skip(k).step_by(count) {
                carry += sum;
                bytes.extend((carry as u64).to_le_bytes());
                carry >>= 64;
            }
            bytes.extend(carry.to_le_bytes());
            BigInt::from_signed_bytes_le(&bytes)
        };
        (0..count).map(total).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn word() -> impl Strategy<Value = i64> {
        (1..62u32, 0..2i64, any::<bool>()).prop_map(|(bits, less, is_negative)| {
            ((1 << bits) - less) * if is_negative { -1 } else { 1 }
        })
    }

    proptest! {
        #[test]
        fn limbs_agree_with_long_integers(n in 0..9u32, terms in prop::collection::vec((word(), prop::array::uniform3(word())), 1..5)) {
            let (mut sums, mut plain) = (PowerSums::new(n as usize), vec![BigInt::ZERO; 2 * n as usize + 1]);
            for (factor, quadratic) in terms {
                sums.add(factor, quadratic);
                let power = crate::values::power_of_quadratic(quadratic.map(BigInt::from).each_ref(), n);
                plain.iter_mut().zip(power).for_each(|(sum, d)| *sum += d * factor);
            }
            prop_assert_eq!(sums.totals(), plain);
        }
    }
}
