//! Fields of word primes in Montgomery's form, and the way back from residues to an integer.

use super::modular::Modulus;
use crate::linear::Int;

/// Each prime lies between 2⁵⁹ and 2⁶⁰, so that 16 products fit the range of one reduction.
const PRIME_BITS: u32 = 59;

/// The integers modulo an odd p < 2⁶⁰. The word x stands for x/2⁶⁴, and is below p.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    prime: u64,
    /// 1/p modulo 2⁶⁴.
    inverse: u64,
    /// 2¹²⁸ mod p.
    square: u64,
}

impl Field {
    fn new(prime: u64) -> Self {
        let radix = ((1u128 << 64) % u128::from(prime)) as u64;
        Self {
            prime,
            inverse: Self::inverse_of_odd(prime),
            square: Modulus(prime).mul(radix, radix),
        }
    }

    /// 1/n modulo 2⁶⁴. An odd n is its own inverse modulo 8, and each step of Newton's doubles the bits that are right.
    #[inline]
    pub fn inverse_of_odd(n: u64) -> u64 {
        (0..5).fold(n, |inverse: u64, _| {
            inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse)))
        })
    }

    /// p.
    pub fn prime(self) -> u64 {
        self.prime
    }

    /// t/2⁶⁴ mod p, for t < 2⁶⁴·p. The multiple of p that is taken away has the same low word as t.
    #[inline]
    pub fn reduce(self, t: u128) -> u64 {
        let multiple = u128::from((t as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub((t >> 64) as u64, (multiple >> 64) as u64)
    }

    /// a·b.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// a + b. If the sum is below p, taking p away wraps to a larger word.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.prime))
    }

    /// a − b. If that wraps it is the larger word, and adding p undoes it.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    /// a/2.
    #[inline]
    pub fn half(self, a: u64) -> u64 {
        (a + (a & 1) * self.prime) >> 1
    }

    /// Σ aₖ·bₖ. Sixteen products are below 2⁶⁴·p, so their sum does not wrap.
    #[inline]
    pub fn dot<'a>(self, a: &[u64], b: impl IntoIterator<Item = &'a u64>) -> u64 {
        let mut b = b.into_iter();
        let mut chunk = |a: &[u64]| {
            self.reduce(a.iter().zip(&mut b).fold(0u128, |sum, (&a, &b)| {
                sum.wrapping_add(u128::from(a) * u128::from(b))
            }))
        };
        if a.len() <= 16 {
            chunk(a)
        } else {
            a.chunks(16).fold(0, |sum, a| self.add(sum, chunk(a)))
        }
    }

    /// aᵉ.
    pub fn pow(self, a: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(self.of_word(1), |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, a)
                } else {
                    square
                }
            })
    }

    /// 1/a, and 0 for 0.
    pub fn inverse(self, a: u64) -> u64 {
        self.pow(a, self.prime - 2)
    }

    /// n mod p as a plain word, which stands for n/2⁶⁴. That serves wherever a common factor does not matter.
    #[inline]
    pub fn residue(self, n: &Int) -> u64 {
        let (sign, words) = n.as_sign_words();
        let shifted = |size: u64| {
            if dashu_int::Word::BITS == 64 {
                self.mul(size, self.square)
            } else {
                self.mul(size, self.of_word(1 << 32))
            }
        };
        let size = match *words {
            [] => 0,
            [word] if widened(word) < self.prime => widened(word),
            _ => words.iter().rev().fold(0, |size, &word| {
                self.add(shifted(size), widened(word) % self.prime)
            }),
        };
        if sign == dashu_int::Sign::Negative {
            self.sub(0, size)
        } else {
            size
        }
    }

    /// The element n.
    #[inline]
    pub fn of_word(self, n: u64) -> u64 {
        self.mul(n, self.square)
    }

    /// The element n.
    #[inline]
    pub fn of(self, n: &Int) -> u64 {
        self.of_word(self.residue(n))
    }

    /// The residue that an element stands for.
    pub fn value(self, a: u64) -> u64 {
        self.reduce(a.into())
    }
}

#[inline]
fn widened(word: impl Into<u64>) -> u64 {
    word.into()
}

/// Enough distinct primes to determine an integer of some size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Primes(Vec<Field>);

impl Primes {
    /// The number of primes for integers of either sign below 2^bits.
    pub fn count_for(bits: f64) -> f64 {
        ((bits + 2.0) / f64::from(PRIME_BITS)).ceil()
    }

    /// The first so many primes from a place that the seed chooses.
    pub fn new(count: usize, seed: u64) -> Self {
        let candidates = (1 << PRIME_BITS | seed >> (65 - PRIME_BITS) | 1..).step_by(2);
        let passes_fermat =
            |field: &Field| field.pow(field.of_word(2), field.prime - 1) == field.of_word(1);
        let sieved = candidates
            .filter(|n: &u64| {
                [3, 5, 7, 11, 13, 17, 19, 23]
                    .iter()
                    .all(|&d| !n.is_multiple_of(d))
            })
            .map(Field::new);
        Self(
            sieved
                .filter(|field| passes_fermat(field) && Modulus(field.prime).is_prime())
                .take(count)
                .collect(),
        )
    }

    /// These primes, if they are distinct and of the right size.
    pub fn stored(primes: &[u64]) -> Option<Self> {
        let is_good = |&prime: &u64| prime >> PRIME_BITS == 1 && Modulus(prime).is_prime();
        (primes.is_sorted_by(|a, b| a < b) && primes.iter().all(is_good))
            .then(|| Self(primes.iter().map(|&prime| Field::new(prime)).collect()))
    }

    /// The fields.
    pub fn fields(&self) -> &[Field] {
        &self.0
    }

    /// For each list of one element of each field, the integer of least size that they are.
    pub fn lift(&self, lists: &[Vec<u64>]) -> Vec<Int> {
        let mut product = Int::ONE;
        let mut values = vec![Int::ZERO; lists.len()];
        for (k, field) in self.0.iter().enumerate() {
            let inverse = field.inverse(field.of(&product));
            for (value, elements) in values.iter_mut().zip(lists) {
                *value += &product
                    * field.value(field.mul(field.sub(elements[k], field.of(value)), inverse));
            }
            product *= field.prime;
        }
        values
            .into_iter()
            .map(|value| {
                if &value * 2 > product {
                    value - &product
                } else {
                    value
                }
            })
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn residues_compute_as_integers_do(seed: u64, a: i128, b: i128, shift in 0..200usize, count in 1..40usize) {
            let (a, b) = (Int::from(a) << shift, Int::from(b));
            let primes = Primes::new(Primes::count_for(470.0) as usize, seed);
            let compute = |&f: &Field| f.half(f.sub(f.dot(&vec![f.of(&a); count], &vec![f.of(&(&b * 2)); count]), f.of(&(&a * 2))));
            let lifted = primes.lift(&[primes.fields().iter().map(compute).collect()]);
            prop_assert_eq!(&lifted[0], &(&a * &b * count - &a));
        }
    }
}
