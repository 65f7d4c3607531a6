//! The three ways to a partial zeta value.

mod cycle;
mod unit_formulas;

use std::str::FromStr;

pub(crate) use cycle::Accumulator;
use cycle::CycleFormula;
use todd_arith::cost::{euclid_steps, multiplication_steps};
use todd_arith::integer::{div_rem, multiply, power};
use todd_arith::limits::MAX_DEGREE;
use todd_arith::runtime::{Cost, invalid, limit};
use todd_arith::{BigInt, BigRational, Error, Result};
use todd_dedekind::Sums;
use todd_dedekind::internal::{Weight, closed_cost};
use todd_series::internal::Size;
use unit_formulas::Automorph;

use crate::NarrowClass;

/// How a partial zeta value is computed. All give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest, which is [`Cycle`](Self::Cycle).
    #[default]
    Auto,
    /// A sum over the class's cycle of reduced forms; it never needs the unit.
    Cycle,
    /// The Higher Meyer formula, from the integral parts of Dedekind sums alone.
    Meyer,
    /// Siegel's formula, from full Dedekind sums.
    Siegel,
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "cycle" => Ok(Self::Cycle),
            "meyer" => Ok(Self::Meyer),
            "siegel" => Ok(Self::Siegel),
            _ => Err(invalid(format!("unknown method {name:?}; use auto, cycle, meyer or siegel"))),
        }
    }
}

/// n = −s.
fn order(s: i32) -> Result<u32> {
    let lowest = 1 - MAX_DEGREE as i32 / 2;
    match s {
        1.. => {
            Err(invalid(format!("s = {s} is positive; the values are rational only at s = 0, -1, -2, ...")))
        }
        _ if s < lowest => Err(limit(format!("s = {s} is past the limit of {lowest}"))),
        _ => Ok(s.unsigned_abs()),
    }
}

/// One method at one s = −n, prepared for many classes.
pub(crate) enum Evaluator {
    Cycle(CycleFormula),
    Meyer(u32, Weight),
    Siegel(u32, Sums),
}

impl Evaluator {
    pub(crate) fn new(s: i32, method: Method) -> Result<Self> {
        let n = order(s)?;
        Ok(match method {
            Method::Auto | Method::Cycle => Self::Cycle(CycleFormula::new(n)?),
            Method::Meyer => Self::Meyer(n, Weight::new(2 * n + 2)?),
            Method::Siegel => Self::Siegel(n, Sums::weight(2 * n + 2)?),
        })
    }

    /// The steps for this class, and the bytes of its value.
    pub(crate) fn cost(class: &NarrowClass, s: i32, method: Method) -> Result<Cost> {
        let (weight, d_bits) = (2 * order(s)? + 2, class.form().discriminant().0.bits() as f64);
        let (terms, period) = (f64::from(weight), class.period() as f64);
        let value_bits = terms * (d_bits / 2.0 + terms.log2());
        let steps = match method {
            Method::Auto | Method::Cycle if terms * d_bits < 500.0 => 30.0 * period,
            Method::Auto | Method::Cycle => {
                6.0 * period * terms * multiplication_steps(value_bits / 2.0, d_bits)
            }
            Method::Meyer | Method::Siegel => {
                let size =
                    Size { pieces: period, bits: class.unit_bits as f64 + d_bits, order: f64::INFINITY };
                closed_cost(size, weight..=weight)?.steps + 2.0 * terms * euclid_steps(terms * size.bits)
            }
        };
        Ok(Cost { steps: steps + terms * euclid_steps(value_bits), bytes: 64.0 + value_bits / 4.0 })
    }

    pub(crate) fn value(&self, class: &NarrowClass) -> Result<BigRational> {
        Ok(match self {
            Self::Cycle(formula) => formula.value(class)?,
            Self::Meyer(n, weight) => Automorph::new(class)?.meyer(*n, weight)?,
            Self::Siegel(n, sums) => Automorph::new(class)?.siegel(*n, sums)?,
        }
        .into())
    }
}

/// The coefficients of (c₀ + c₁x + c₂x²)ⁿ for c₀ ≠ 0, from P·(Pⁿ)′ = n·P′·Pⁿ. Each division is exact.
fn power_of_quadratic([c0, c1, c2]: [&BigInt; 3], n: u32) -> Vec<BigInt> {
    let (mut d, n) = (vec![power(c0, n)], i64::from(n));
    for k in 1..=2 * n {
        let mut sum = multiply(&d[k as usize - 1], &(c1 * (n + 1 - k)));
        if k >= 2 {
            sum += multiply(&d[k as usize - 2], &(c2 * (2 * n + 2 - k)));
        }
        d.push(div_rem(&sum, &(c0 * k)).0);
    }
    d
}
