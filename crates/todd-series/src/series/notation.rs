//! Sums of monomials in print.

use std::fmt;

use num_traits::{One, Signed};
use todd_arith::BigRational;
use todd_arith::integer::{push_integer, to_decimal};

use super::{Homogeneous, LaurentSeries, PowerSeries};

/// A way to write formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `5/4*x^2*y`, which PARI/GP reads.
    Plain,
    /// `5/4 x²y`.
    Unicode,
    /// `\frac{5}{4} x^{2} y`.
    Latex,
}

/// A nonzero coefficient and the symbols that it multiplies, with their exponents.
pub type Term<'a> = (BigRational, Vec<(&'a str, i32)>);

impl Notation {
    /// A fraction.
    pub fn number(self, value: &BigRational) -> String {
        let sign = if value.is_negative() { "-" } else { "" };
        format!("{sign}{}", self.magnitude(value))
    }

    fn magnitude(self, value: &BigRational) -> String {
        let mut top = to_decimal(&value.numer().abs());
        if value.denom().is_one() {
            return top;
        }
        if self == Self::Latex {
            return format!("\\frac{{{top}}}{{{}}}", to_decimal(value.denom()));
        }
        top.push('/');
        push_integer(&mut top, value.denom());
        top
    }

    /// A symbol to a power.
    pub fn power(self, symbol: &str, exponent: i32) -> String {
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        match self {
            _ if exponent == 1 => symbol.to_owned(),
            Self::Plain => format!("{symbol}^{exponent}"),
            Self::Latex => format!("{symbol}^{{{exponent}}}"),
            Self::Unicode => {
                let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
                symbol.chars().chain(exponent.to_string().chars().map(raise)).collect()
            }
        }
    }

    /// A term without its sign.
    pub fn unsigned_term(self, (coefficient, symbols): &Term) -> String {
        let (after_number, between) = match self {
            Self::Plain => ("*", "*"),
            Self::Unicode => (" ", ""),
            Self::Latex => (" ", " "),
        };
        let powers: Vec<_> =
            symbols.iter().filter(|s| s.1 != 0).map(|&(name, e)| self.power(name, e)).collect();
        let number = self.magnitude(coefficient);
        match number.as_str() {
            _ if powers.is_empty() => number,
            "1" => powers.join(between),
            _ => format!("{number}{after_number}{}", powers.join(between)),
        }
    }

    /// The terms with their signs, as `-a`, `+ b`, `- c`; just `0` if there are none.
    pub fn summands<'a>(self, terms: impl IntoIterator<Item = Term<'a>>) -> Vec<String> {
        let summands = terms.into_iter().enumerate().map(|(k, term)| {
            let signs = if k == 0 { ["", "-"] } else { ["+ ", "- "] };
            format!("{}{}", signs[usize::from(term.0.is_negative())], self.unsigned_term(&term))
        });
        let summands: Vec<_> = summands.collect();
        if summands.is_empty() { vec!["0".into()] } else { summands }
    }

    /// The summands of a part, ending in O(yᵏ) if it is not exact.
    pub fn part_summands(self, part: &Homogeneous) -> Vec<String> {
        let mut summands = self.summands(part.terms().map(|(i, j, c)| (c, vec![("x", i), ("y", j)])));
        summands.extend(part.y_precision().map(|known| format!("+ O({})", self.power("y", known))));
        summands
    }

    /// A part on one line.
    pub fn part(self, part: &Homogeneous) -> String {
        self.part_summands(part).join(" ")
    }
}

impl fmt::Display for Homogeneous {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Notation::Plain.part(self))
    }
}

fn write_series<'a>(
    f: &mut fmt::Formatter<'_>,
    parts: impl Iterator<Item = &'a Homogeneous>,
    precision: i32,
) -> fmt::Result {
    for part in parts.filter(|part| !part.is_zero()) {
        let text = part.to_string();
        if text.contains([' ', '-']) { write!(f, "({text}) + ")? } else { write!(f, "{text} + ")? }
    }
    write!(f, "O(degree {precision})")
}

impl fmt::Display for LaurentSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_series(f, self.parts(), self.precision())
    }
}

impl fmt::Display for PowerSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_series(f, self.parts(), self.degree() as i32 + 1)
    }
}
