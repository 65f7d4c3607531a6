//! The limits that hold in every `todd` crate. Later releases may raise them.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::Result;
use crate::decimal::brief;
use crate::error::{invalid, limit};

/// The highest degree of a series, weight of a sum, or index of a Bernoulli number.
pub const MAX_DEGREE: u32 = 2000;

/// The most decimal digits of an integer given as an argument.
pub const MAX_DIGITS: usize = 2_000_000;

/// The deepest nesting of brackets, signs and powers in an expression.
pub const MAX_NESTING: usize = 100;

/// The most threads of a [`Job`](crate::Job).
pub const MAX_THREADS: usize = 256;

/// ⌈MAX_DIGITS · log₂ 10⌉: every integer of `MAX_DIGITS` digits has at most this many bits.
pub(crate) const MAX_BITS: u64 = 6_643_857;

/// Refuses a degree or weight past [`MAX_DEGREE`], and narrows any other.
#[doc(hidden)]
pub fn check_degree(what: &str, degree: impl Into<u64>) -> Result<u32> {
    let degree = degree.into();
    u32::try_from(degree)
        .ok()
        .filter(|&degree| degree <= MAX_DEGREE)
        .ok_or_else(|| limit(format!("{what} {degree} is past the limit of {MAX_DEGREE}")))
}

/// Refuses an integer of `bits` bits if that is past [`MAX_DIGITS`].
#[doc(hidden)]
pub fn check_size(bits: u64) -> Result<()> {
    if bits > MAX_BITS {
        return Err(limit(format!("an integer is past the limit of {MAX_DIGITS} digits")));
    }
    Ok(())
}

/// Refuses a pair that is too long, or whose q is not positive: other programs disagree on such pairs.
#[doc(hidden)]
pub fn check_modulus(p: &BigInt, q: &BigInt) -> Result<()> {
    check_size(p.bits().max(q.bits()))?;
    if q.is_zero() {
        return Err(invalid("q must be at least 1, but it is 0"));
    }
    if q.is_negative() {
        let (same, opposite, size) = (brief(p), brief(&-p), brief(&-q));
        return Err(invalid(format!(
            "q must be at least 1, but it is {}, and conventions differ there: \
             give {same} {size} to use |q|, or {opposite} {size} to keep the fraction p/q",
            brief(q)
        )));
    }
    Ok(())
}
