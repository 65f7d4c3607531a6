//! Decimal text of integers, in subquadratic time.

use std::fmt::Write;

use dashu_int::UBig;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::large::{from_dashu, to_dashu};

/// Up to this many digits are read, and up to this many bits written, by the schoolbook's method.
const SHORT_DIGITS: usize = 3000;
const SHORT_BITS: u64 = 1280;

/// The value of a nonempty string of ASCII digits.
pub fn parse_digits(digits: &str) -> Option<BigInt> {
    if !digits
        .bytes()
        .fold(true, |all, byte| all & byte.is_ascii_digit())
    {
        return None;
    }
    if digits.len() <= 38 {
        return digits.parse::<u128>().ok().map(BigInt::from);
    }
    if digits.len() <= SHORT_DIGITS {
        return Some(super::large::from_limbs(&super::digits::limbs_of(digits.as_bytes())).into());
    }
    UBig::from_str_radix(digits, 10)
        .ok()
        .map(|n| from_dashu(&n).into())
}

/// Appends n in decimal.
pub fn push_integer(out: &mut String, n: &BigInt) {
    if let Some(small) = n.to_i128() {
        return out.push_str(itoa::Buffer::new().format(small));
    }
    let sign = if n.is_negative() { "-" } else { "" };
    if n.bits() <= SHORT_BITS {
        let mut text = Vec::with_capacity(n.bits() as usize / 3 + 9);
        super::digits::push_limbs(&mut text, n.magnitude().to_u64_digits());
        return out.extend([sign, str::from_utf8(&text).unwrap_or_default()]);
    }
    // Writing to a `String` cannot fail.
    let _ = write!(out, "{sign}{}", to_dashu(n.magnitude()));
}

/// n in decimal.
pub fn to_decimal(n: &BigInt) -> String {
    let mut text = String::new();
    push_integer(&mut text, n);
    text
}

/// n for a message: whole if it is short, else its ends or its length.
pub fn brief(n: &BigInt) -> String {
    if n.bits() > 100_000 {
        let sign = if n.is_negative() { "-" } else { "" };
        return format!(
            "{sign}<about {:.0} digits>",
            n.bits() as f64 * std::f64::consts::LOG10_2
        );
    }
    let text = to_decimal(n);
    if text.len() <= 45 {
        text
    } else {
        format!("{}…{}", &text[..12], &text[text.len() - 12..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversions_agree_with_num_bigint() {
        for exponent in (0..70).chain([385, 386, 639, 640, 2999, 3000, 5000]) {
            for n in [
                BigInt::from(10).pow(exponent),
                BigInt::from(4).pow(exponent) * 2,
            ] {
                for n in [&n - 1u8, n] {
                    assert_eq!(to_decimal(&n), n.to_string());
                    assert_eq!(to_decimal(&-&n), (-&n).to_string());
                    assert_eq!(parse_digits(&n.to_string()), Some(n));
                }
            }
        }
    }
}
