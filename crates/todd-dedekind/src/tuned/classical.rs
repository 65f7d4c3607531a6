//! The classical sum by Hickerson's formula, which needs only the alternating sum and one cofactor:
//! 12q·s(p, q) = p + p* + q·(a₁ − a₂ + … ± aₙ − 3·[n odd]).

use num_traits::{One, ToPrimitive};
use todd_arith::euclid::{Euclid, gcd_words};
use todd_arith::integer::{div_rem, multiply, residue};
use todd_arith::{BigInt, BigRational};

use super::lanes::{self, LANES, Run};

/// Moduli below this take the word path, on which 12q·s(p, q) fits an `i128`.
pub const WORD_LIMIT: u64 = 1 << 62;

/// s(p, q) for q ≥ 1.
pub(crate) fn classical(p: &BigInt, q: &BigInt) -> BigRational {
    let p = residue(p, q);
    if let (Some(p), Some(q @ ..WORD_LIMIT)) = (p.to_u64(), q.to_u64()) {
        let sum = Unreduced::new(p, q, Run::down_to(0, p, q));
        let (numerator, denominator) = sum.reduced(gcd_words(sum.q, sum.rest.unsigned_abs()));
        return BigRational::new_raw(numerator.into(), denominator.into());
    }
    let euclid = Euclid::new(q, &p);
    let whole = euclid.alternating_sum() - 3 * (euclid.steps() % 2);
    let Euclid {
        gcd: common,
        reduced_q: mut q,
        inverse,
        ..
    } = euclid;
    let mut rest = if common.is_one() {
        p
    } else {
        div_rem(&p, &common).0
    } + inverse;

    // s = (rest + q·whole)/12q. What cancels against q divides the rest, and what is then left divides 12.
    let common = todd_arith::gcd(&rest, &q);
    if !common.is_one() {
        (rest, q) = (div_rem(&rest, &common).0, div_rem(&q, &common).0);
    }
    let numerator = rest + multiply(&q, &whole);
    let common = gcd_words(12, (numerator.magnitude() % 12u64).to_u64().unwrap_or(0));
    BigRational::new_raw(
        if common == 1 {
            numerator
        } else {
            numerator / common
        },
        q * (12 / common),
    )
}

/// Calls `emit(p, q, numerator, denominator)` with s(p, q) in lowest terms, in order, for 1 ≤ q < `WORD_LIMIT`.
pub fn classical_words(pairs: &[(i64, u64)], mut emit: impl FnMut(i64, u64, i128, u128)) {
    let level = todd_arith::runtime::vector_level();
    for given in pairs.chunks(LANES) {
        let pairs = std::array::from_fn(|k| match given.get(k) {
            Some(&(p, q)) if (p as u64) < q => (p as u64, q),
            Some(&(p, q)) => (p.rem_euclid(q as i64) as u64, q),
            None => (0, 1),
        });
        let runs = lanes::runs(level, &pairs);
        let sums: [_; LANES] =
            std::array::from_fn(|k| Unreduced::new(pairs[k].0, pairs[k].1, runs[k]));
        let gcds = lanes::gcds(level, sums.map(|sum| (sum.q, sum.rest.unsigned_abs())));
        for (k, &(p, q)) in given.iter().enumerate() {
            let (numerator, denominator) = sums[k].reduced(gcds[k]);
            emit(p, q, numerator, denominator);
        }
    }
}

/// s = (rest + q·whole)/12q, for the q of the reduced pair.
#[derive(Clone, Copy)]
struct Unreduced {
    rest: i64,
    whole: i64,
    q: u64,
}

impl Unreduced {
    #[inline]
    fn new(p: u64, q: u64, finished: Run) -> Self {
        let Run {
            remainders: [common, _],
            convergents: [previous, _],
            alternating,
            odd,
        } = finished;
        let (p, q) = if common == 1 {
            (p, q)
        } else {
            (p / common, q / common)
        };
        // Without a branch, which would be a coin toss.
        let (odd, sign) = (i64::from(odd), 2 * i64::from(odd) - 1);
        let (inverse, whole) = (sign * previous as i64, sign * alternating - 3 * odd);
        Self {
            rest: p as i64 + inverse,
            whole,
            q,
        }
    }

    /// In lowest terms, given gcd(rest, q).
    #[inline]
    fn reduced(self, common: u64) -> (i128, u128) {
        let q = self.q / common;
        let numerator =
            i128::from(self.rest / common as i64) + i128::from(q) * i128::from(self.whole);
        let size = numerator.unsigned_abs();
        let twos = size.trailing_zeros().min(2);
        // 2⁶⁴ ≡ 1 (mod 3), and multiplying by the inverse of 3 modulo 2¹²⁸ divides a multiple of 3 exactly.
        const THIRD: i128 = 0xAAAA_AAAA_AAAA_AAAA_AAAA_AAAA_AAAA_AAAB_u128 as i128;
        let by_three = ((size >> 64) as u64 + size as u64 % 3).is_multiple_of(3);
        let (factor, twelve) = [(1, 12u64), (THIRD, 4)][usize::from(by_three)];
        (
            (numerator >> twos).wrapping_mul(factor),
            u128::from(q) * u128::from(twelve >> twos),
        )
    }
}
