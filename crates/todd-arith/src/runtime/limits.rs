//! The limits that hold in every `todd` crate. Later releases may raise them.

use super::error::{Result, limit};

/// The highest degree of a series, weight of a sum, or index of a Bernoulli number.
pub const MAX_DEGREE: u32 = 2000;

/// The most decimal digits of an integer given as an argument.
pub const MAX_DIGITS: usize = 2_000_000;

/// The deepest nesting of brackets, signs and powers in an expression.
pub const MAX_NESTING: usize = 100;

/// The most threads of a [`Job`](crate::Job).
pub const MAX_THREADS: usize = 256;

/// ⌈MAX_DIGITS · log₂ 10⌉: every integer of `MAX_DIGITS` digits has at most this many bits.
#[doc(hidden)]
pub const MAX_BITS: u64 = 6_643_857;

/// Refuses a degree or weight past [`MAX_DEGREE`], and narrows any other.
#[doc(hidden)]
pub fn check_degree(what: &str, degree: impl Into<u64>) -> Result<u32> {
    let degree = degree.into();
    u32::try_from(degree)
        .ok()
        .filter(|&degree| degree <= MAX_DEGREE)
        .ok_or_else(|| limit(format!("{what} {degree} exceeds the limit of {MAX_DEGREE}")))
}

/// Refuses an integer of `bits` bits if that is past [`MAX_DIGITS`].
#[doc(hidden)]
pub fn check_size(bits: u64) -> Result<()> {
    if bits > MAX_BITS {
        return Err(limit(format!(
            "an integer exceeds the limit of {MAX_DIGITS} digits"
        )));
    }
    Ok(())
}
