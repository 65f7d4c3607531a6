//! A pair in lowest terms, and the way from its series back to the sums of the given pair.

use num_traits::{One, Zero};
use todd_arith::euclid::Euclid;
use todd_arith::integer::{div_rem, power, residue};
use todd_arith::rational::{Exact, fraction_over_power};
use todd_arith::{BigInt, Result};
use todd_series::Cone;

use crate::formulas::delta;

/// A pair with p reduced modulo q and their common factor g divided out.
pub(crate) struct Reduced {
    pub(crate) p: BigInt,
    pub(crate) euclid: Euclid,
}

impl Reduced {
    pub(crate) fn new(p: &BigInt, q: &BigInt) -> Self {
        let p = residue(p, q);
        let euclid = Euclid::new(q, &p);
        Self { p: div_rem(&p, &euclid.gcd).0, euclid }
    }

    pub(crate) fn q(&self) -> &BigInt {
        &self.euclid.reduced_q
    }

    pub(crate) fn inverse(&self) -> &BigInt {
        &self.euclid.inverse
    }

    pub(crate) fn cone(&self) -> Result<Cone> {
        Cone::standard(self.p.clone(), self.q().clone())
    }

    /// g¹⁻ⁱ, by which sᵢⱼ of the given pair exceeds that of the reduced one.
    pub(crate) fn excess(&self, i: u32) -> Exact {
        Exact::from(&self.euclid.gcd).pow(1 - i as i32)
    }

    /// sᵢⱼ of the given pair from tᵢⱼ of the reduced one: s = (−1)ᴺ·t/qᴺ⁻¹ − δ, reduced once.
    pub(crate) fn s_from_t(&self, i: u32, j: u32, (top, bottom): (BigInt, BigInt)) -> Result<Exact> {
        let Some(exponent) = (i + j).checked_sub(1) else {
            return Ok(Exact::new(top * self.q(), bottom) * self.excess(0));
        };
        let delta = delta(i, j)?;
        let top = if exponent % 2 == 1 { top } else { -top };
        let s = if delta.is_zero() {
            fraction_over_power(top, &bottom, self.q(), exponent)
        } else {
            let top = top * delta.denom() - power(self.q(), exponent) * (delta.numer() * &bottom);
            fraction_over_power(top, &(bottom * delta.denom()), self.q(), exponent)
        };
        Ok(if self.euclid.gcd.is_one() { s } else { s * self.excess(i) })
    }
}
