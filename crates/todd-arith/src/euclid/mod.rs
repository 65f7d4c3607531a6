//! Euclid's algorithm: on words, by Lehmer's method on limbs, and by half-gcd above that.
//!
//! Every level yields the true sequence of quotients, since the continued fraction is our subject.

mod half;
mod lehmer;
mod matrix;
mod quotients;
#[cfg(test)]
mod tests;

pub use matrix::Matrix;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
pub use quotients::Quotient;
use quotients::{Quotients, Sink};

pub use crate::integer::gcd_words;
use crate::integer::large::{from_limbs, residue};

/// The greatest common divisor of a and b, never negative, in subquadratic time.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = if a.magnitude() >= b.magnitude() {
        (a, b)
    } else {
        (b, a)
    };
    match b.magnitude().to_u64() {
        Some(0) => a.abs(),
        Some(1) => BigInt::one(),
        Some(b) => gcd_words((a.magnitude() % b).to_u64().unwrap_or(0), b).into(),
        None => from_limbs(&run(a, b, &mut (), &mut [])).into(),
    }
}

/// The inverse of a modulo m ≥ 1, from 0 to m − 1, if there is one.
pub fn inverse_mod(a: &BigInt, m: &BigInt) -> Option<BigInt> {
    let euclid = Euclid::new(m, &residue(a, m));
    euclid.gcd.is_one().then(|| residue(&euclid.inverse, m))
}

/// A finished run of Euclid's algorithm on q > p ≥ 0, so that q/p = [a₁; …, aₙ].
#[derive(Clone, Debug)]
pub struct Euclid {
    quotients: Quotients,
    /// gcd(p, q).
    pub gcd: BigInt,
    /// qₙ = q / gcd(p, q).
    pub reduced_q: BigInt,
    /// p* = (−1)ⁿ⁻¹ qₙ₋₁, an inverse of p / gcd(p, q) modulo qₙ.
    pub inverse: BigInt,
}

impl Euclid {
    /// Runs the algorithm. The caller ensures q > p ≥ 0.
    pub fn new(q: &BigInt, p: &BigInt) -> Self {
        let mut quotients = Quotients::for_bits(p.bits());
        let mut row = [[vec![1], vec![0]]];
        let gcd = from_limbs(&run(q, p, &mut quotients, &mut row)).into();
        let [reduced_q, previous] = row[0]
            .each_ref()
            .map(|limbs| BigInt::from(from_limbs(limbs)));
        let inverse = if quotients.len() % 2 == 1 {
            previous
        } else {
            -previous
        };
        Self {
            quotients,
            gcd,
            reduced_q,
            inverse,
        }
    }

    /// The number n of quotients.
    pub fn steps(&self) -> usize {
        self.quotients.len()
    }

    /// a₁ … aₙ.
    pub fn quotients(&self) -> impl Iterator<Item = Quotient<'_>> {
        self.quotients.iter()
    }

    /// a₁ − a₂ + a₃ − …
    pub fn alternating_sum(&self) -> BigInt {
        self.quotients.alternating_sum()
    }
}

/// The limbs of gcd(a, b), for |a| ≥ |b|. Each of `rows` starts as (1, 0) and ends as (qₙ, qₙ₋₁).
fn run(a: &BigInt, b: &BigInt, sink: &mut impl Sink, rows: &mut [lehmer::Pair]) -> Vec<u64> {
    if b.bits() >= half::THRESHOLD_BITS {
        return half::gcd(a.magnitude(), b.magnitude(), sink, rows);
    }
    lehmer::gcd([a, b].map(|n| n.magnitude().to_u64_digits()), sink, rows)
}
