//! Fractions as text.

use std::fmt;

use num_rational::BigRational;
use num_traits::One;

use super::exact::{Exact, fraction};
use crate::integer::{parse_digits, push_integer};
use crate::runtime::{Result, invalid};

/// Reads what `push_fraction` writes, and nothing else: `7` or `-1/14`, in lowest terms.
pub fn parse_fraction(text: &str) -> Result<BigRational> {
    let wrong = |cause: &str| invalid(format!("{:?} {cause}", text.chars().take(40).collect::<String>()));
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let top = top.strip_prefix('-').map_or_else(|| parse_digits(top), |size| parse_digits(size).map(|n| -n));
    let (Some(top), Some(bottom)) = (top, parse_digits(bottom)) else {
        return Err(wrong("is not an exact number such as \"7\" or \"-1/14\""));
    };
    let value = fraction(top, bottom.clone()).map_err(|_| wrong("has denominator 0"))?;
    if *value.denom() != bottom {
        return Err(wrong("is not in lowest terms"));
    }
    Ok(value)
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
        for text in ["", "-", "1/", "1/0", "2/4", "1/-2", "+1", "1.5", "1/2/3", "0/5"] {
            assert!(parse_fraction(text).is_err(), "{text}");
        }
    }
}
