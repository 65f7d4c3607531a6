//! Fractions as text.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::exact::{Exact, fraction};
use crate::integer::{parse_digits, power, push_integer};
use crate::runtime::{Result, invalid};

/// Reads what `push_fraction` writes, and nothing else: `7` or `-1/14`, in lowest terms.
pub fn parse_fraction(text: &str) -> Result<BigRational> {
    let wrong = |cause: &str| {
        invalid(format!(
            "{:?} {cause}",
            text.chars().take(40).collect::<String>()
        ))
    };
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let top = top
        .strip_prefix('-')
        .map_or_else(|| parse_digits(top), |size| parse_digits(size).map(|n| -n));
    let (Some(top), Some(bottom)) = (top, parse_digits(bottom)) else {
        return Err(wrong("is not an exact number such as \"7\" or \"-1/14\""));
    };
    let value = fraction(top, bottom.clone()).map_err(|_| wrong("has denominator 0"))?;
    if *value.denom() != bottom {
        return Err(wrong("is not in lowest terms"));
    }
    Ok(value)
}

/// The largest power of ten in a decimal.
const MAX_DECIMAL_EXPONENT: u64 = 10_000;

/// `3`, `-1/2`, `0.5` or `-10.0e-1`, exactly.
pub fn parse_decimal(word: &str) -> Option<Exact> {
    if let Ok(small) = word.parse::<i64>() {
        return Some(small.into());
    }
    if let Some((top, bottom)) = word
        .split_once('/')
        .filter(|(_, bottom)| !bottom.contains('/'))
    {
        return Some(
            parse_decimal(top)?
                / parse_decimal(bottom).filter(|bottom| bottom.numer().bits() > 0)?,
        );
    }
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let size = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, decimals) = size.split_once('.').unwrap_or((size, ""));
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - decimals.len() as i64;
    let digits = parse_digits(&format!("{whole}{decimals}"))
        .filter(|_| exponent.unsigned_abs() <= MAX_DECIMAL_EXPONENT)?;
    let scale = Exact::from(power(&BigInt::from(10), exponent.unsigned_abs() as u32))
        .pow(exponent.signum() as i32);
    Some(
        Exact::from(if mantissa.starts_with('-') {
            -digits
        } else {
            digits
        }) * scale,
    )
}

/// Appends a fraction as `7` or `-1/14`.
fn push_fraction(out: &mut String, value: &BigRational) {
    push_integer(out, value.numer());
    if !value.denom().is_one() {
        out.push('/');
        push_integer(out, value.denom());
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        push_fraction(&mut text, self.as_ratio());
        f.pad(&text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_canonical_fractions_are_read() {
        assert_eq!(parse_fraction("-1/14").unwrap().to_string(), "-1/14");
        for text in [
            "", "-", "1/", "1/0", "2/4", "1/-2", "+1", "1.5", "1/2/3", "0/5",
        ] {
            assert!(parse_fraction(text).is_err(), "{text}");
        }
    }
}
