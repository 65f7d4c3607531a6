//! Polynomials in print. There may be millions of terms, so they are written into one buffer.

use std::fmt;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use itertools::Itertools;
use todd_arith::linear::gcd;

use super::Polynomial;
use crate::style::Style;

fn decimal(n: &UBig, into: &mut String) {
    into.clear();
    match u128::try_from(n) {
        Ok(small) => into.push_str(itoa::Buffer::new().format(small)),
        Err(_) => into.push_str(&n.to_string()),
    }
}

impl Polynomial {
    /// Calls `visit` with each term and its sign, as `-a`, `+ b`, `- c`; with `0` if there is none.
    #[doc(hidden)]
    pub fn for_each_summand(&self, style: Style, mut visit: impl FnMut(&str)) {
        if self.numerators.is_empty() {
            return visit(&style.digits("0"));
        }
        let names = self.variables().map(|name| style.name(name)).collect_vec();
        let mut powers: Vec<hashbrown::HashMap<u32, String>> =
            vec![Default::default(); names.len()];
        let [mut text, mut top, mut bottom] = [const { String::new() }; 3];
        for (k, (row, numerator)) in self.rows().zip(&self.numerators).enumerate() {
            let common = if self.is_integral() {
                UBig::ONE
            } else {
                gcd(numerator, &self.denominator).unsigned_abs()
            };
            decimal(&(numerator.unsigned_abs() / &common), &mut top);
            decimal(&((&self.denominator).unsigned_abs() / common), &mut bottom);
            for ((known, name), &exponent) in powers.iter_mut().zip(&names).zip(&row[1..]) {
                known
                    .entry(exponent)
                    .or_insert_with(|| style.integer_power(name, exponent.into()));
            }
            let factors = powers
                .iter()
                .zip(&row[1..])
                .filter(|(_, exponent)| **exponent > 0);
            text.clear();
            text.push_str(style.sign(*numerator < IBig::ZERO, k == 0));
            style.push_term(
                &mut text,
                [&top, &bottom],
                factors.map(|(known, exponent)| known[exponent].as_str()),
            );
            visit(&text);
        }
    }

    /// The polynomial as a formula.
    ///
    /// ```
    /// use todd_poly::{Polynomial, Style};
    ///
    /// let f: Polynomial = "x1^2/2 - y".parse()?;
    /// assert_eq!(f.written(Style::Latex), r"\frac{1}{2} x_{1}^{2} - y");
    /// # Ok::<(), todd_poly::Error>(())
    /// ```
    pub fn written(&self, style: Style) -> String {
        let mut text = String::new();
        if style == Style::Gp {
            let mut summands = Vec::new();
            self.for_each_summand(style, |summand| summands.push(summand.to_owned()));
            return style.sum(summands);
        }
        self.for_each_summand(style, |summand| {
            text.push_str(if text.is_empty() { "" } else { " " });
            text.push_str(summand);
        });
        text
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.written(Style::Plain))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Polynomial({self})")
    }
}
