//! The one printer: how numbers, names, powers, fractions and terms are set in each style.
//!
//! Polynomials, series, expressions and the lesson all build their formulas from these pieces.

use itertools::Itertools;
use num_traits::Signed;
use todd_arith::BigRational;
use todd_arith::integer::to_decimal;

/// A way to write formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// The notation that `todd` reads: `5/4*x^2*y`.
    Plain,
    /// For a terminal: `5/4 x²y`.
    Unicode,
    /// For LaTeX's math mode, with `amsmath`: `\frac{5}{4} x^{2} y`.
    Latex,
    /// For PARI/GP.
    Gp,
    /// The contents of a MathML element `math`.
    MathMl,
}

/// A nonzero coefficient, and the formulas that it multiplies with their exponents.
pub type Term<'a> = (BigRational, Vec<(&'a str, i32)>);

/// GP reads a sum as a tree as deep as it is long, and gives up at a depth of some thousands.
const GP_GROUP: usize = 200;

const GREEK: [&str; 14] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "theta", "kappa", "lambda", "mu", "nu", "rho",
    "tau", "phi", "psi",
];

/// The names of GP's own functions and constants, which no variable there can have.
const GP_RESERVED: &str = include_str!("gp_names.txt");

/// Pairs of a character and its raised or lowered form.
const RAISED: &str = "0⁰1¹2²3³4⁴5⁵6⁶7⁷8⁸9⁹-⁻−⁻iⁱjʲIᴵRᴿNᴺ**";
const LOWERED: &str = "0₀1₁2₂3₃4₄5₅6₆7₇8₈9₉-₋−₋+₊iᵢjⱼkₖ,,";

fn shifted(text: &str, pairs: &str) -> Option<String> {
    text.chars()
        .map(|c| {
            pairs
                .chars()
                .tuples()
                .find(|(plain, _)| *plain == c)
                .map(|(_, shifted)| shifted)
        })
        .collect()
}

/// The digit or the sign that a raised character such as `²` or `⁻` stands for.
pub(crate) fn lowered_exponent(raised: char) -> Option<char> {
    RAISED
        .chars()
        .tuples()
        .take(11)
        .find(|(_, shifted)| *shifted == raised)
        .map(|(plain, _)| plain)
}

/// The name of a variable in GP. A reserved name gets a `_` after it, and so does such a name that has one already.
fn gp_variable(name: &str) -> String {
    let stem = name.trim_end_matches('_');
    let is_plain_letter = stem.len() == 1 && stem != "I" && stem != "O";
    let is_reserved = !is_plain_letter
        && GP_RESERVED
            .split_ascii_whitespace()
            .any(|reserved| reserved == stem);
    if is_reserved {
        format!("{name}_")
    } else {
        name.into()
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// Each method takes and gives formulas that are already in this style, unless it says otherwise.
#[doc(hidden)]
impl Style {
    /// Plain digits.
    pub fn digits(self, digits: &str) -> String {
        if self == Self::MathMl {
            format!("<mn>{}</mn>", escaped(digits))
        } else {
            digits.into()
        }
    }

    /// A variable, by its plain name.
    pub fn name(self, name: &str) -> String {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        match self {
            Self::Latex | Self::MathMl
                if stem.len() < name.len() && !stem.is_empty() && !stem.contains('_') =>
            {
                self.indexed(&self.name(stem), &self.digits(&name[stem.len()..]))
            }
            Self::Latex | Self::MathMl if name.split('_').map(str::is_empty).eq([false, false]) => {
                let (stem, index) = name.split_once('_').unwrap_or_default();
                let is_number = index.bytes().all(|byte| byte.is_ascii_digit());
                let stem = if self == Self::Latex && stem.ends_with(|c: char| c.is_ascii_digit()) {
                    format!("{{{}}}", self.name(stem))
                } else {
                    self.name(stem)
                };
                self.indexed(
                    &stem,
                    &if is_number {
                        self.digits(index)
                    } else {
                        self.name(index)
                    },
                )
            }
            Self::Latex if GREEK.contains(&name) => format!("\\{name}"),
            Self::Latex if name.len() > 1 => format!("\\mathit{{{}}}", name.replace('_', "\\_")),
            Self::MathMl => format!("<mi>{}</mi>", escaped(name)),
            Self::Gp => gp_variable(name),
            _ => name.into(),
        }
    }

    /// The O before the first unknown term of a series.
    pub fn big_o(self) -> String {
        if self == Self::Gp {
            "O".into()
        } else {
            self.name("O")
        }
    }

    /// An operator or a bracket, by its plain text.
    pub fn symbol(self, symbol: &str) -> String {
        match (self, symbol) {
            (Self::MathMl, "(" | ")" | "[" | "]" | "|" | "/" | "′" | "*") => {
                format!(r#"<mo stretchy="false" lspace="0" rspace="0">{symbol}</mo>"#)
            }
            (Self::MathMl, _) => format!("<mo>{}</mo>", escaped(symbol)),
            _ => symbol.into(),
        }
    }

    /// The sign before a summand.
    pub fn sign(self, is_negative: bool, is_first: bool) -> &'static str {
        let signs = match self {
            Self::MathMl => [
                r#"<mo form="infix">+</mo>"#,
                r#"<mo form="infix">−</mo>"#,
                "",
                r#"<mo form="prefix">−</mo>"#,
            ],
            _ => ["+ ", "- ", "", "-"],
        };
        signs[2 * usize::from(is_first) + usize::from(is_negative)]
    }

    /// The formula in round brackets.
    pub fn bracketed(self, inside: &str) -> String {
        match self {
            // Unlike \left and \right, these may stand on different lines.
            Self::Latex if inside.contains("\\frac") || inside.contains("\\sum") => {
                format!("\\Bigl({inside}\\Bigr)")
            }
            Self::MathMl => format!("<mrow><mo>(</mo>{inside}<mo>)</mo></mrow>"),
            _ => format!("({inside})"),
        }
    }

    /// A fraction. Each side says whether it may stand beside a slash without brackets.
    pub fn fraction(self, top: (&str, bool), bottom: (&str, bool)) -> String {
        let side = |(text, is_tight): (&str, bool)| {
            if is_tight {
                text.into()
            } else {
                self.bracketed(text)
            }
        };
        match self {
            Self::Latex => format!("\\frac{{{}}}{{{}}}", top.0, bottom.0),
            Self::MathMl => format!(
                "<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>",
                top.0, bottom.0
            ),
            _ => format!("{}/{}", side(top), side(bottom)),
        }
    }

    /// A power. `is_tight` says whether the exponent may stand after `^` without brackets.
    pub fn power(self, base: &str, exponent: &str, is_tight: bool) -> String {
        match self {
            Self::Latex => format!("{base}^{{{exponent}}}"),
            Self::MathMl => format!("<msup><mrow>{base}</mrow><mrow>{exponent}</mrow></msup>"),
            _ => match shifted(exponent, RAISED).filter(|_| self == Self::Unicode) {
                Some(raised) => format!("{base}{raised}"),
                None if is_tight => format!("{base}^{exponent}"),
                None => format!("{base}^({exponent})"),
            },
        }
    }

    /// A power with a number as its exponent, which is left out if it is 1.
    pub fn integer_power(self, base: &str, exponent: i64) -> String {
        let exponent_text = format!(
            "{}{}",
            self.sign(exponent < 0, true),
            self.digits(&exponent.abs().to_string())
        );
        if exponent == 1 {
            base.into()
        } else {
            self.power(base, &exponent_text, true)
        }
    }

    /// A symbol with a subscript.
    pub fn indexed(self, base: &str, index: &str) -> String {
        match self {
            Self::Latex => format!("{base}_{{{index}}}"),
            Self::MathMl => format!("<msub><mrow>{base}</mrow><mrow>{index}</mrow></msub>"),
            _ => format!(
                "{base}{}",
                shifted(index, LOWERED).unwrap_or_else(|| format!("_({index})"))
            ),
        }
    }

    /// Appends a term without its sign: the plain digits of its coefficient, and its factors.
    pub fn push_term<'a>(
        self,
        out: &mut String,
        [top, bottom]: [&str; 2],
        factors: impl Iterator<Item = &'a str>,
    ) {
        let (mut next, between) = match self {
            Self::Plain | Self::Gp => ("*", "*"),
            Self::Unicode => (" ", ""),
            Self::Latex => (" ", " "),
            Self::MathMl => ("", ""),
        };
        let mut factors = factors.peekable();
        match (self, bottom) {
            (_, "1") if top == "1" && factors.peek().is_some() => next = "",
            (Self::MathMl, "1") => out.push_str(&self.digits(top)),
            (Self::Latex | Self::MathMl, _) if bottom != "1" => out
                .push_str(&self.fraction((&self.digits(top), true), (&self.digits(bottom), true))),
            (_, "1") => out.push_str(top),
            _ => out.extend([top, "/", bottom]),
        }
        for factor in factors {
            out.extend([next, factor]);
            // Names of several letters must not run together.
            next = if self == Self::Unicode
                && factor
                    .chars()
                    .filter(char::is_ascii_alphanumeric)
                    .nth(1)
                    .is_some()
            {
                " "
            } else {
                between
            };
        }
    }

    /// The terms with their signs, as `-a`, `+ b`, `- c`; just `0` if there are none.
    pub fn summands<'a>(self, terms: impl IntoIterator<Item = Term<'a>>) -> Vec<String> {
        let summand = |(k, (coefficient, symbols)): (usize, Term)| {
            let powers = symbols
                .iter()
                .filter(|(_, exponent)| *exponent != 0)
                .map(|&(base, exponent)| self.integer_power(base, exponent.into()))
                .collect_vec();
            let digits = [&coefficient.numer().abs(), coefficient.denom()].map(to_decimal);
            let mut text = self.sign(coefficient.is_negative(), k == 0).to_owned();
            self.push_term(
                &mut text,
                [&digits[0], &digits[1]],
                powers.iter().map(String::as_str),
            );
            text
        };
        let summands = terms.into_iter().enumerate().map(summand).collect_vec();
        if summands.is_empty() {
            vec![self.digits("0")]
        } else {
            summands
        }
    }

    /// Summands with their signs as one sum. For GP, many are bracketed in groups.
    pub fn sum(self, summands: Vec<String>) -> String {
        if self != Self::Gp || summands.len() <= GP_GROUP {
            return summands.join(" ");
        }
        let group = |(k, group): (usize, &[String])| {
            format!(
                "{}({})",
                self.sign(false, k == 0),
                group.join(" ").trim_start_matches("+ ")
            )
        };
        self.sum(summands.chunks(GP_GROUP).enumerate().map(group).collect())
    }

    /// A fraction of integers.
    pub fn number(self, value: &BigRational) -> String {
        let digits = [value.numer(), value.denom()].map(to_decimal);
        let mut text = self.sign(value.is_negative(), true).to_owned();
        self.push_term(
            &mut text,
            [digits[0].trim_start_matches('-'), &digits[1]],
            std::iter::empty(),
        );
        text
    }
}
