//! The zeta function of a field at a positive even s.

use todd_arith::integer::{power, to_decimal};
use todd_arith::rational::{Exact, pi, to_digits};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::Style;
use todd_zeta::Table;

use crate::numbers::Digits;

/// ζ_K(s) = ρ·π²ˢ/√D.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct PiMultiple {
    pub(super) s: i32,
    pub(super) rho: BigRational,
    pub(super) decimal: Option<String>,
    discriminant: BigInt,
}

impl PiMultiple {
    pub(super) fn new(table: &Table, s: i32, digits: Digits) -> Result<Self> {
        let rho = table.pi_multiple(s)?;
        let discriminant = table.discriminant().value().clone();
        let enclose = |bits: u64| {
            let pi = pi(bits)?;
            let root = (&discriminant << (2 * bits)).sqrt();
            // Each power is cut back to `bits` places, down at the low end and up at the high one.
            let end = |pi: BigInt, up: u8, root: BigInt| {
                let step =
                    |power: BigInt, _| (todd_arith::integer::multiply(&power, &pi) >> bits) + up;
                Exact::new((0..2 * s).fold(power(&2.into(), bits as u32), step), root)
                    * Exact::from(rho.clone())
            };
            Ok([end(&pi - 2, 0, &root + 1), end(&pi + 2, 1, root)])
        };
        let decimal = digits
            .count()
            .map(|digits| to_digits(digits, enclose))
            .transpose()?;
        Ok(Self {
            s,
            rho,
            decimal,
            discriminant,
        })
    }

    /// The exact value as a formula.
    pub(super) fn written(&self, style: Style) -> String {
        let (rho, d) = (style.number(&self.rho), to_decimal(&self.discriminant));
        match style {
            Style::Latex => format!(
                r"{rho} \cdot \frac{{\pi^{{{}}}}}{{\sqrt{{{d}}}}}",
                2 * self.s
            ),
            Style::Unicode => format!(
                "{rho} · {}/√{d}",
                style.integer_power("π", (2 * self.s).into())
            ),
            _ => format!("{rho}*Pi^{}/sqrt({d})", 2 * self.s),
        }
    }
}
