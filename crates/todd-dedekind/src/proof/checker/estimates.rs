//! The laws that write a sum by a new integer variable: the integrality theorem, and the bound.

use std::collections::BTreeMap;

use todd_arith::Result;
use todd_arith::rational::{Exact, bernoulli_numbers};
use todd_poly::Polynomial;
use todd_poly::poles::WithPoles;

use super::case::Case;
use super::pair::Pair;
use super::sums::{Index, power};
use super::unfolding::whole;
use crate::formulas::{delta, universal_denominator};
use crate::proof::certificate::Reason;

/// The new values of some sums of a pair.
pub(super) type Estimates = BTreeMap<Index, WithPoles>;

/// Rademacher's Φ modulo 12, where up + vq = 1.
fn phi_modulo_12([p, q]: [&Polynomial; 2], [u, v]: &[Polynomial; 2]) -> Polynomial {
    let bracket = whole(3) * (q - whole(1)) * p - v * p + q + whole(3);
    whole(3) + (whole(1) - q * q) * bracket + q * (u + p - whole(3))
}

impl Case {
    /// With a new integer z for each sum, 12·s(p, q) = (u + p)/q − z, where a refined z is known modulo 12; and in weight N
    ///
    /// ```text
    /// qᴺ⁻²·(sᵢⱼ + δᵢⱼ) = z/R + (B_N/N)·(i·pʲ + j·uⁱ)/q.
    /// ```
    pub(super) fn by_integrality(
        &mut self,
        number: usize,
        cofactors: &[Polynomial; 2],
        is_refined: bool,
    ) -> Result<Estimates> {
        let (Pair { p, q, .. }, u) = (self.pairs[&number].clone(), &cofactors[0]);
        let mut values = Estimates::new();
        for (_, (i, j)) in self
            .sums()
            .into_iter()
            .filter(|&(pair, (i, j))| pair == number && i > 0 && j > 0)
        {
            let (z, n) = (self.fresh("z", None, None), i + j);
            let value = if n == 2 {
                if is_refined {
                    let multiple = whole(12) * self.fresh("z", None, None);
                    self.equations
                        .push(&z - phi_modulo_12([&p, &q], cofactors) - multiple);
                }
                WithPoles::from(u + &p - &q * z).over(&(whole(12) * &q))?
            } else {
                let factor = Polynomial::from(&bernoulli_numbers(n)?[n as usize] / Exact::from(n));
                let remainder =
                    factor * (whole(i.into()) * p.pow(j)? + whole(j.into()) * u.pow(i)?);
                let integral = z.over(&universal_denominator(i, j)?.into())? * &q;
                power(&q, 1 - i64::from(n))?
                    .times(&(integral + remainder).into())?
                    .plus(&Polynomial::from(-delta(i, j)?).into())?
            };
            values.insert((i, j), value);
        }
        Ok(values)
    }

    /// ±12q·s(p, q) = (q − 1)(q − 2) − w for a new integer w ≥ 0, since |s(p, q)| ≤ s(1, q) for any p.
    ///
    /// w ≥ 1 if `strict` shows 2 ≤ p ≤ q − 1, or for the negative sign 1 ≤ p ≤ q − 2.
    pub(super) fn by_bound(
        &mut self,
        number: usize,
        is_negative: bool,
        strict: Option<&[Reason; 2]>,
    ) -> Result<Estimates> {
        let Pair { p, q, .. } = self.pairs[&number].clone();
        if let Some([above, below]) = strict {
            self.check_at_least(&p, 2 - i32::from(is_negative), above)?;
            self.check_at_least(&(&q - &p), 1 + i32::from(is_negative), below)?;
        }
        let largest = (&q - whole(1)) * (&q - whole(2));
        let gap = self.fresh("w", None, Some(strict.is_some().into()));
        self.facts.push(whole(2) * &largest - &gap);
        let value = WithPoles::from(largest - gap).over(&(whole(12) * q))?;
        Ok([((1, 1), if is_negative { value.negated() } else { value })].into())
    }
}
