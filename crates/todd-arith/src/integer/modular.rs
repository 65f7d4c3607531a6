//! Arithmetic modulo a machine word.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// A modulus from 1 to 2⁶³ − 1. Its methods take and return residues below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus(pub u64);

impl Modulus {
    /// n modulo this.
    pub fn reduce(self, n: &BigInt) -> u64 {
        let size = (n.magnitude() % self.0).to_u64().unwrap_or(0);
        if n.is_negative() {
            self.sub(0, size)
        } else {
            size
        }
    }

    /// a + b.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        if a + b >= self.0 {
            a + b - self.0
        } else {
            a + b
        }
    }

    /// a − b.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        if a >= b { a - b } else { a + (self.0 - b) }
    }

    /// a·b.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        match a.checked_mul(b) {
            Some(product) => product % self.0,
            None => (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64,
        }
    }

    /// baseᵉ.
    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(1 % self.0, |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, base)
                } else {
                    square
                }
            })
    }

    /// The inverse of a, if it is a unit.
    pub fn inverse(self, a: u64) -> Option<u64> {
        // The cofactors alternate in sign and never pass the modulus.
        let (mut r, mut next_r, mut t, mut next_t) = (self.0, a, 0i64, 1i64);
        while next_r != 0 {
            (t, next_t) = (next_t, t - (r / next_r) as i64 * next_t);
            (r, next_r) = (next_r, r % next_r);
        }
        (r == 1).then(|| t.rem_euclid(self.0 as i64) as u64)
    }

    /// Whether the modulus is prime. Miller–Rabin to the first twelve prime bases has no liar below 2⁶⁴.
    pub fn is_prime(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let n = self.0;
        if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
            return BASES.contains(&n);
        }
        let twos = (n - 1).trailing_zeros();
        BASES.iter().all(|&base| {
            let first = self.pow(base, (n - 1) >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x)));
            first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
        })
    }
}

/// The greatest common divisor of two words, by the binary algorithm.
#[inline]
pub fn gcd_words(a: u64, b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    let (mut a, mut b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        // a − b and b − a end in the same zeros, so counting them need not wait for the comparison.
        let zeros = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.abs_diff(b) >> zeros, a.min(b));
    }
    a << twos
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_and_inverses_agree_with_search() {
        for n in 1..1700 {
            assert_eq!(
                Modulus(n).is_prime(),
                n > 1 && (2..n).all(|d| n % d != 0),
                "{n}"
            );
        }
        for n in 1..40 {
            for a in 0..n {
                assert_eq!(Modulus(n).inverse(a), (0..n).find(|b| a * b % n == 1 % n));
            }
        }
        assert!(Modulus((1 << 61) - 1).is_prime());
        assert!(
            !Modulus(3_825_123_056_546_413_051).is_prime(),
            "a strong pseudoprime to nine bases"
        );
    }
}
