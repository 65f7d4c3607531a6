//! Fractions as they are shown: exactly, or as decimals.

use todd_arith::rational::{Exact, to_digits};
use todd_arith::{BigRational, Result};
use todd_poly::Style;

/// The significant digits of decimals, if those were asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Digits(Option<u32>);

impl Digits {
    pub(crate) fn new(digits: Option<u32>) -> Result<Self> {
        digits
            .map(|digits| to_digits(digits, |_| Ok(Default::default())))
            .transpose()?;
        Ok(Self(digits))
    }

    pub(crate) fn count(self) -> Option<u32> {
        self.0
    }

    /// The correctly rounded decimal, if one was asked for.
    pub(crate) fn decimal(self, value: &BigRational) -> Option<String> {
        let value = Exact::from(value.clone());
        to_digits(self.0?, |_| Ok([value.clone(), value.clone()])).ok()
    }

    /// The decimal, or else the fraction.
    pub(crate) fn show(self, value: &BigRational, style: Style) -> String {
        self.decimal(value)
            .map_or_else(|| style.number(value), |decimal| styled(decimal, style))
    }

    /// The sign between a number and what is shown of it, in LaTeX.
    pub(crate) fn relation(self) -> &'static str {
        if self.0.is_some() { r"\approx" } else { "=" }
    }
}

/// A decimal such as `1.5e-7` in a style.
pub(crate) fn styled(decimal: String, style: Style) -> String {
    match decimal.split_once('e') {
        Some((mantissa, exponent)) if style == Style::Latex => {
            format!(r"{mantissa} \cdot 10^{{{exponent}}}")
        }
        _ => decimal,
    }
}
