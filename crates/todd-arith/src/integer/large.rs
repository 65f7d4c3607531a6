//! Products, quotients and powers that switch to `dashu-int` at the sizes where it is faster.

use std::array::from_fn;

use dashu_int::ops::DivRem;
use dashu_int::{UBig, Word};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed};

/// Below this size of the shorter operand, converting costs more than dashu's algorithms gain.
const LARGE_BITS: u64 = 64 * 48;

/// dashu's words have 64 bits or 32, as the processor's do.
const WORDS_IN_LIMB: usize = 64 / Word::BITS as usize;

pub(crate) fn to_dashu(n: &BigUint) -> UBig {
    dashu_from_limbs(n.to_u64_digits().into_iter())
}

pub(crate) fn from_dashu(n: &UBig) -> BigUint {
    const HALVES: usize = Word::BITS as usize / 32;
    BigUint::new(
        n.as_words()
            .iter()
            .flat_map(|&word| from_fn::<_, HALVES, _>(|k| (word >> (32 * k)) as u32))
            .collect(),
    )
}

/// n as dashu's integer, which holds up to two words without the heap.
pub fn to_compact(n: &BigInt) -> dashu_int::IBig {
    i128::try_from(n).map_or_else(
        |_| to_dashu(n.magnitude()) * dashu_int::IBig::from(if n.is_negative() { -1 } else { 1 }),
        Into::into,
    )
}

/// The inverse of [`to_compact`].
pub fn from_compact(n: &dashu_int::IBig) -> BigInt {
    i128::try_from(n).map(BigInt::from).unwrap_or_else(|_| {
        let (sign, size) = n.clone().into_parts();
        BigInt::from_biguint(
            if sign == dashu_int::Sign::Negative {
                Sign::Minus
            } else {
                Sign::Plus
            },
            from_dashu(&size),
        )
    })
}

pub(crate) fn dashu_from_limbs(limbs: impl Iterator<Item = u64>) -> UBig {
    let words =
        limbs.flat_map(|limb| from_fn::<_, WORDS_IN_LIMB, _>(|k| (limb >> (32 * k)) as Word));
    UBig::from_words(&words.collect::<Vec<_>>())
}

pub(crate) fn dashu_limbs(n: &UBig) -> Vec<u64> {
    let limb = |words: &[Word]| {
        words.iter().enumerate().fold(0, |limb, (k, &word)| {
            limb | (u128::from(word) << (32 * k)) as u64
        })
    };
    n.as_words().chunks(WORDS_IN_LIMB).map(limb).collect()
}

pub(crate) fn from_limbs(limbs: &[u64]) -> BigUint {
    let mut halves = vec![[0; 2]; limbs.len()];
    halves
        .iter_mut()
        .zip(limbs)
        .for_each(|(halves, &limb)| *halves = [limb as u32, (limb >> 32) as u32]);
    BigUint::from_slice(halves.as_flattened())
}

/// a·b.
pub fn multiply(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < LARGE_BITS {
        return a * b;
    }
    BigInt::from_biguint(
        a.sign() * b.sign(),
        from_dashu(&(to_dashu(a.magnitude()) * to_dashu(b.magnitude()))),
    )
}

/// The quotient, rounded towards zero, and the remainder of a by b ≠ 0.
pub fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if b.bits().min(a.bits().saturating_sub(b.bits())) < LARGE_BITS {
        return a.div_rem(b);
    }
    let (quotient, remainder) = to_dashu(a.magnitude()).div_rem(to_dashu(b.magnitude()));
    (
        BigInt::from_biguint(a.sign() * b.sign(), from_dashu(&quotient)),
        BigInt::from_biguint(a.sign(), from_dashu(&remainder)),
    )
}

/// a mod m, from 0 to m − 1, for m ≥ 1.
pub fn residue(a: &BigInt, m: &BigInt) -> BigInt {
    if !a.is_negative() && a < m {
        return a.clone();
    }
    let remainder = div_rem(a, m).1;
    if remainder.is_negative() {
        remainder + m
    } else {
        remainder
    }
}

/// baseᵉ, with 0⁰ = 1.
pub fn power(base: &BigInt, exponent: u32) -> BigInt {
    if exponent == 0 {
        return BigInt::one();
    }
    if base.bits() < 2 || base.bits() * u64::from(exponent) < 2 * LARGE_BITS {
        return base.pow(exponent);
    }
    let sign = if exponent.is_multiple_of(2) {
        Sign::Plus
    } else {
        base.sign()
    };
    BigInt::from_biguint(
        sign,
        from_dashu(&to_dashu(base.magnitude()).pow(exponent as usize)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_sides_of_the_threshold_agree_with_num_bigint() {
        let of_bits = |bits: u64| (BigInt::one() << bits) - BigInt::from(3).pow(bits as u32 / 2);
        let sizes = [
            5,
            LARGE_BITS - 1,
            LARGE_BITS,
            LARGE_BITS + 1,
            2 * LARGE_BITS,
            5 * LARGE_BITS,
        ];
        let numbers: Vec<_> = sizes
            .iter()
            .flat_map(|&bits| [of_bits(bits), -of_bits(bits)])
            .collect();
        for a in &numbers {
            for b in &numbers {
                assert_eq!(multiply(a, b), a * b);
                assert_eq!(div_rem(a, b), (a / b, a % b));
                assert_eq!(residue(a, &b.abs()), a.mod_floor(&b.abs()));
            }
            for exponent in 0..4 {
                assert_eq!(power(a, exponent), a.pow(exponent));
            }
        }
    }
}
