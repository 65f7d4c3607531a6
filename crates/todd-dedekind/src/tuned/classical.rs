//! The classical sum by Hickerson's formula, which needs only the alternating sum and one cofactor:
//! 12q·s(p, q) = p + p* + q·(a₁ − a₂ + … ± aₙ − 3·[n odd]).

use num_traits::ToPrimitive;
use todd_arith::internal::{Euclid, Exact, div_rem, fraction_over_power, gcd_words, multiply, residue};
use todd_arith::{BigInt, BigRational};

/// Moduli below this take the word path, on which 12q·s(p, q) fits an `i128`.
pub const WORD_LIMIT: u64 = 1 << 62;

/// s(p, q) for q ≥ 1.
pub(crate) fn classical(p: &BigInt, q: &BigInt) -> BigRational {
    let p = residue(p, q);
    if let (Some(p), Some(q @ ..WORD_LIMIT)) = (p.to_u64(), q.to_u64()) {
        let (numerator, denominator) = Lane::new(p, q).finish(p, q);
        return BigRational::new_raw(numerator.into(), denominator.into());
    }
    let euclid = Euclid::new(q, &p);
    let (p, q) = (div_rem(&p, &euclid.gcd).0, &euclid.reduced_q);
    let whole = euclid.alternating_sum() - 3 * (euclid.steps() % 2);
    Exact::into(fraction_over_power(p + &euclid.inverse + multiply(q, &whole), &12.into(), q, 1))
}

/// Calls `emit(p, q, numerator, denominator)` with s(p, q) in lowest terms, in order, for 1 ≤ q < `WORD_LIMIT`.
pub fn classical_words(pairs: &[(i64, u64)], mut emit: impl FnMut(i64, u64, i128, u128)) {
    for &(given, q) in pairs {
        let p = given.rem_euclid(q as i64) as u64;
        let (numerator, denominator) = Lane::new(p, q).finish(p, q);
        emit(given, q, numerator, denominator);
    }
}

/// Euclid's algorithm under way on one pair. All fields stay within ±q, so no operation wraps.
#[derive(Clone, Copy)]
struct Lane {
    remainders: [u64; 2],
    /// qₖ₋₁ and qₖ.
    convergents: [u64; 2],
    /// aₖ − aₖ₋₁ + …, which is the alternating sum if k is odd and its negative otherwise.
    alternating: i64,
    odd: bool,
}

impl Lane {
    fn new(p: u64, q: u64) -> Self {
        Self { remainders: [q, p], convergents: [0, 1], alternating: 0, odd: false }
    }

    #[inline]
    fn step(&mut self) {
        let ([a, b], [before, last]) = (self.remainders, self.convergents);
        let quotient = a / b;
        self.remainders = [b, a % b];
        self.convergents = [last, before.wrapping_add(quotient.wrapping_mul(last))];
        self.alternating = (quotient as i64).wrapping_sub(self.alternating);
        self.odd = !self.odd;
    }

    #[inline]
    fn finish(mut self, p: u64, q: u64) -> (i128, u128) {
        while self.remainders[1] != 0 {
            self.step();
        }
        let common = self.remainders[0];
        let (p, q) = if common == 1 { (p, q) } else { (p / common, q / common) };
        let previous = self.convergents[0] as i64;
        let (inverse, whole) =
            if self.odd { (previous, self.alternating - 3) } else { (-previous, -self.alternating) };

        let rest = p as i64 + inverse;
        let common = gcd_words(rest.unsigned_abs(), q);
        let q = q / common;
        let numerator = i128::from(rest / common as i64) + i128::from(q) * i128::from(whole);
        let size = numerator.unsigned_abs();
        let twos = size.trailing_zeros().min(2);
        // 2⁶⁴ ≡ 1 (mod 3), and multiplying by the inverse of 3 modulo 2¹²⁸ divides a multiple of 3 exactly.
        if ((size >> 64) as u64 % 3 + size as u64 % 3).is_multiple_of(3) {
            const THIRD: i128 = 0xAAAA_AAAA_AAAA_AAAA_AAAA_AAAA_AAAA_AAAB_u128 as i128;
            ((numerator >> twos).wrapping_mul(THIRD), u128::from(q) * (4 >> twos))
        } else {
            (numerator >> twos, u128::from(q) * (12 >> twos))
        }
    }
}
