//! A pair in lowest terms, and the way from its series back to the sums of the given pair.

use num_traits::{One, Zero};
use todd_arith::euclid::Euclid;
use todd_arith::integer::{div_rem, power, residue};
use todd_arith::rational::{Exact, fraction_over_power, periodic_bernoulli};
use todd_arith::{BigInt, Result};
use todd_series::engine::t_over_s;
use todd_series::{Cone, Shift};

use crate::formulas::delta;

/// A pair with p reduced modulo q and their common factor g divided out.
pub(crate) struct Reduced {
    pub(crate) p: BigInt,
    pub(crate) euclid: Euclid,
    /// Moved along with p.
    shift: Shift,
}

/// p mod q, and the shift that gives the same sums with it: each q that is taken from p adds y to x.
pub(crate) fn modulo_q(p: &BigInt, q: &BigInt, shift: &Shift) -> (BigInt, Shift) {
    let reduced = residue(p, q);
    if shift.is_integral() {
        return (reduced, Shift::default());
    }
    let [zero, one] = [0, 1].map(BigInt::from);
    let moved = shift.in_basis([&one, &zero], [&div_rem(&(p - &reduced), q).0, &one]);
    (reduced, moved)
}

impl Reduced {
    pub(crate) fn new(p: &BigInt, q: &BigInt, shift: &Shift) -> Self {
        let (p, shift) = modulo_q(p, q, shift);
        let euclid = Euclid::new(q, &p);
        Self {
            p: div_rem(&p, &euclid.gcd).0,
            euclid,
            shift,
        }
    }

    pub(crate) fn q(&self) -> &BigInt {
        &self.euclid.reduced_q
    }

    pub(crate) fn inverse(&self) -> &BigInt {
        &self.euclid.inverse
    }

    pub(crate) fn cone(&self) -> Result<Cone> {
        Ok(Cone::standard(self.p.clone(), self.q().clone())?.with_shift(self.shift.clone()))
    }

    /// What the sum gains if B₁ is −1/2 at integers. With pp′ + qq′ = 1, and [·] being 1 or 0, that is
    /// δᵢⱼ = [i = j = 1; x, y ∈ Z]/4 − [i = 1; y ∈ Z]·B̄ⱼ(x)/2 − [j = 1; py + qx ∈ Z]·B̄ᵢ(q′y − p′x)/2.
    fn delta(&self, i: u32, j: u32) -> Result<Exact> {
        if self.shift.is_integral() {
            return delta(i, j);
        }
        let mut twice = Exact::zero();
        if i == 1 && self.shift.y().is_integer() {
            twice = twice - periodic_bernoulli(j, &self.shift.x().clone().into())?;
        }
        if j == 1 && self.shift.at(&self.p, self.q()).is_zero() {
            let other = (1 - &self.p * self.inverse()) / self.q();
            twice = twice - periodic_bernoulli(i, &self.shift.at(&other, &-self.inverse()))?;
        }
        Ok(twice / Exact::from(2))
    }

    /// tᵢⱼ = −(−q)ᴺ⁻¹·(sᵢⱼ + δᵢⱼ) of the reduced pair, from sᵢⱼ of the given one.
    pub(crate) fn t_from_s(&self, i: u32, j: u32, s: &Exact) -> Result<Exact> {
        Ok(t_over_s(&self.q().into(), &[i, j]) * (s / self.excess(i) + self.delta(i, j)?))
    }

    /// g¹⁻ⁱ, by which sᵢⱼ of the given pair exceeds that of the reduced one.
    pub(crate) fn excess(&self, i: u32) -> Exact {
        Exact::from(&self.euclid.gcd).pow(1 - i as i32)
    }

    /// sᵢⱼ of the given pair from tᵢⱼ of the reduced one: s = (−1)ᴺ·t/qᴺ⁻¹ − δ, reduced once.
    pub(crate) fn s_from_t(
        &self,
        i: u32,
        j: u32,
        (top, bottom): (BigInt, BigInt),
    ) -> Result<Exact> {
        let Some(exponent) = (i + j).checked_sub(1) else {
            return Ok(Exact::new(top * self.q(), bottom) * self.excess(0));
        };
        let delta = self.delta(i, j)?;
        let top = if exponent % 2 == 1 { top } else { -top };
        let s = if delta.is_zero() {
            fraction_over_power(top, &bottom, self.q(), exponent)
        } else {
            let top = top * delta.denom() - power(self.q(), exponent) * (delta.numer() * &bottom);
            fraction_over_power(top, &(bottom * delta.denom()), self.q(), exponent)
        };
        Ok(if self.euclid.gcd.is_one() {
            s
        } else {
            s * self.excess(i)
        })
    }
}
