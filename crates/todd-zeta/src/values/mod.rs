//! Partial zeta values, by each method.

mod accumulator;
mod cycle;
mod power_sums;
mod unit_formulas;

pub(crate) use accumulator::Accumulator;
use cycle::CycleFormula;
use todd_arith::integer::{div_rem, multiply, power};
use todd_arith::{BigInt, BigRational, Result};
use todd_dedekind::Sums;
use todd_dedekind::tuned::Weight;
pub(crate) use unit_formulas::Automorph;

use crate::method::{Method, order};
use crate::{NarrowClass, cost};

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
pub(crate) fn power_of_quadratic([c0, c1, c2]: [&BigInt; 3], n: u32) -> Vec<BigInt> {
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

impl NarrowClass {
    /// The partial zeta value ζ(class, s) at an integer s ≤ 0.
    ///
    /// ```
    /// use todd_zeta::{Form, Method};
    ///
    /// assert_eq!(Form::new(2, 8, 3)?.class()?.zeta(-1, Method::Auto)?.to_string(), "23/60");
    /// # Ok::<(), todd_zeta::Error>(())
    /// ```
    ///
    /// # Errors
    /// If s > 0, or if s or the estimated cost exceeds the limits.
    pub fn zeta(&self, s: i32, method: Method) -> Result<BigRational> {
        cost::value(self.extent(), s, method)?.admit("the zeta value")?;
        Evaluator::new(s, method)?.value(self)
    }
}
