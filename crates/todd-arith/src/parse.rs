//! Integers as people write them: `10^100+267`, `2**64`, `1_000_000`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::integer::large::{multiply, power};
use crate::integer::parse_digits;
use crate::limits::{MAX_BITS, MAX_DIGITS, MAX_NESTING, check_size};
use crate::runtime::{limit, syntax};
use crate::{Error, Result};

/// The bits that all intermediate values of one expression may have together, which bounds its time.
const MAX_TOTAL_BITS: u64 = 8 * MAX_BITS;

/// Reads an integer expression with `+`, `-`, `*`, `^` or `**`, brackets, and `_` between digits.
///
/// ```
/// use todd_arith::parse_integer;
///
/// assert_eq!(parse_integer("-2^3^2 + 1_000")?, 488.into());
/// assert_eq!(parse_integer("1.5").unwrap_err().column(), Some(2));
/// # Ok::<(), todd_arith::Error>(())
/// ```
///
/// # Errors
/// On any other text, and past [`MAX_DIGITS`] or [`MAX_NESTING`].
pub fn parse_integer(text: &str) -> Result<BigInt> {
    let mut parser = Parser { text, rest: text, total_bits: 0 };
    let value = parser.sum(0)?;
    parser.rest = parser.rest.trim_start();
    match parser.rest.chars().next() {
        None => Ok(value),
        Some('.') => Err(parser.error("an integer has no decimal point, but there is one")),
        Some('e' | 'E') => Err(parser.error("write a power of ten as 10^6, not with the `e`")),
        Some(other) => Err(parser.error(&format!("unexpected {other:?} in an integer"))),
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    total_bits: u64,
}

impl Parser<'_> {
    fn error(&self, message: &str) -> Error {
        syntax(self.text, self.rest, message)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn eat_minus(&mut self) -> bool {
        self.eat("-") || self.eat("−")
    }

    fn charge(&mut self, value: BigInt) -> Result<BigInt> {
        check_size(value.bits())?;
        self.total_bits += value.bits();
        if self.total_bits > MAX_TOTAL_BITS {
            let digits = 8 * MAX_DIGITS;
            return Err(limit(format!(
                "the steps of an integer expression are past the limit of {digits} digits"
            )));
        }
        Ok(value)
    }

    fn sum(&mut self, depth: usize) -> Result<BigInt> {
        let mut value = self.product(depth)?;
        loop {
            if self.eat("+") {
                value += self.product(depth)?;
            } else if self.eat_minus() {
                value -= self.product(depth)?;
            } else {
                return Ok(value);
            }
            value = self.charge(value)?;
        }
    }

    fn product(&mut self, depth: usize) -> Result<BigInt> {
        let mut value = self.signed_power(depth)?;
        while self.eat("*") {
            let factor = self.signed_power(depth)?;
            check_size((value.bits() + factor.bits()).saturating_sub(1))?;
            value = self.charge(multiply(&value, &factor))?;
        }
        Ok(value)
    }

    fn signed_power(&mut self, depth: usize) -> Result<BigInt> {
        if depth > MAX_NESTING {
            return Err(limit(format!("an integer is nested past the limit of {MAX_NESTING} levels")));
        }
        if self.eat_minus() {
            return Ok(-self.signed_power(depth + 1)?);
        }
        if self.eat("+") {
            return self.signed_power(depth + 1);
        }
        let base = self.atom(depth)?;
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        let at = self.rest;
        let exponent = self.signed_power(depth + 1)?;
        if exponent.is_negative() {
            return Err(syntax(self.text, at, "an integer cannot have the negative exponent"));
        }
        if base.bits() <= 1 && exponent.is_positive() {
            return Ok(if exponent.is_even() { base.abs() } else { base });
        }
        let exponent = exponent.to_u32().unwrap_or(u32::MAX);
        // A lower bound within a factor of 1.6 of the true size, which `charge` then checks.
        check_size(base.bits().saturating_sub(1) * u64::from(exponent))?;
        self.charge(power(&base, exponent))
    }

    fn atom(&mut self, depth: usize) -> Result<BigInt> {
        if self.eat("(") {
            let value = self.sum(depth + 1)?;
            return if self.eat(")") { Ok(value) } else { Err(self.error("expected `)`")) };
        }
        let end = self.rest.find(|c: char| !c.is_ascii_digit() && c != '_').unwrap_or(self.rest.len());
        let (digits, rest) = self.rest.split_at(end);
        check_size(3 * digits.len() as u64)?;
        let grouped = digits.split('_').all(|group| !group.is_empty());
        let value = parse_digits(&digits.replace('_', "")).filter(|_| grouped);
        let value = value.ok_or_else(|| self.error("expected an integer"))?;
        self.rest = rest;
        self.charge(value)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ErrorKind;

    #[test]
    fn expressions_follow_the_usual_precedence() {
        let cases =
            [("2**10", 1024), ("-2^2", -4), ("(-2)^3", -8), ("2*3+4*5", 26), (" −7 ", -7), ("1-2-3", -4)];
        for (text, value) in cases.into_iter().chain([("0^0", 1), ("(-1)^(10^30+1)", -1), ("007", 7)]) {
            assert_eq!(parse_integer(text).unwrap(), value.into(), "{text}");
        }
    }

    #[test]
    fn bad_text_is_located() {
        for (text, column) in
            [("", 1), ("1e6", 2), ("3 7", 3), ("(1", 3), ("2^-1", 3), ("1__0", 1), ("−x", 2)]
        {
            assert_eq!(parse_integer(text).unwrap_err().column(), Some(column), "{text}");
        }
    }

    #[test]
    fn hopeless_sizes_are_refused() {
        for text in ["10^10^10".into(), "10^2000001".into(), "(".repeat(9999), "2^6000000+".repeat(99) + "1"]
        {
            assert_eq!(parse_integer(&text).unwrap_err().kind(), ErrorKind::Limit);
        }
    }

    proptest! {
        #[test]
        fn any_text_gives_a_value_or_a_column_inside_it(text in "[-+*^()_ 0-3e.−é]{0,9}") {
            match parse_integer(&text) {
                Ok(value) => prop_assert_eq!(parse_integer(&format!("-({text})")).unwrap(), -value),
                Err(error) => prop_assert!(error.column().unwrap_or(1) <= text.chars().count() + 1),
            }
        }
    }
}
