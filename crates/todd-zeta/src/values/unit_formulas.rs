//! Siegel's formula and the Higher Meyer formula, for ζ(A, 1 − N) with N = n + 1.
//!
//! With (z² + Tz + 1)ⁿ = Σ eₖzᵏ and wₖ = (−1)ᵏ⁺¹eₖ/((k + 1)(2N − 1 − k)), and sums of index (k + 1, 2N − 1 − k):
//!
//! ```text
//! Meyer:   ζ = aⁿ·q⁻²ⁿ·Σ wₖ·sᴵ(p, q)
//! Siegel:  ζ = aⁿ·[ Σ wₖ·(s + δ)(p, q) + B₂ₙ₊₂/(2n + 2)·q⁻²ⁿ⁻¹·Σ (−1)ᵏeₖTᵏ⁺¹/(k + 1) ]
//! ```

use num_traits::One;
use todd_arith::euclid::Euclid;
use todd_arith::integer::{div_rem, multiply, power, residue};
use todd_arith::rational::Exact;
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result};
use todd_dedekind::Sums;
use todd_dedekind::formulas::delta;
use todd_dedekind::tuned::Weight;

use super::power_of_quadratic;
use crate::NarrowClass;

/// The matrix (p q; r s) of the least totally positive unit (T + u√D)/2 on a form with a > 0.
pub(crate) struct Automorph {
    a: BigInt,
    trace: BigInt,
    p: BigInt,
    q: BigInt,
    r: BigInt,
    s: BigInt,
}

impl Automorph {
    pub(crate) fn new(class: &NarrowClass) -> Result<Self> {
        let ([a, b, c], unit) = (class.form().coefficients(), class.totally_positive_unit()?);
        let (bu, trace) = (multiply(b, &unit.u), unit.t);
        Ok(Self {
            a: a.clone(),
            p: (&trace - &bu) / 2,
            q: multiply(a, &unit.u),
            r: -multiply(c, &unit.u),
            s: (&trace + &bu) / 2,
            trace,
        })
    }

    /// (−1)ᵏ·eₖ/(k + 1), for k = 0 … 2n.
    fn signed_coefficients(&self, n: u32) -> impl DoubleEndedIterator<Item = Exact> {
        let e = power_of_quadratic([&BigInt::one(), &-&self.trace, &BigInt::one()], n);
        e.into_iter().enumerate().map(|(k, e)| Exact::new(e, k + 1))
    }

    /// Σ wₖ·value(i, j).
    fn weighted_sum(&self, n: u32, value: impl Fn(u32, u32) -> Result<Exact>) -> Result<Exact> {
        let terms = self
            .signed_coefficients(n)
            .zip(1..)
            .map(|(coefficient, i)| {
                checkpoint()?;
                Ok(-coefficient / Exact::from(2 * n + 2 - i) * value(i, 2 * n + 2 - i)?)
            });
        terms.sum()
    }

    /// B₂ₙ₊₂(y)/(2n + 2)·Σ (−1)ᵏeₖTᵏ⁺¹/(k + 1).
    fn trace_term(&self, n: u32, y: &Exact) -> Result<Exact> {
        let trace = Exact::from(&self.trace);
        let sum = self
            .signed_coefficients(n)
            .rev()
            .fold(Exact::from(0), |sum, c| (sum + c) * &trace);
        Ok(
            todd_arith::rational::bernoulli_polynomial(2 * n + 2, y)? / Exact::from(2 * n + 2)
                * sum,
        )
    }

    pub(super) fn meyer(&self, n: u32, weight: &Weight) -> Result<Exact> {
        let reduced_p = residue(&self.p, &self.q);
        let euclid = Euclid::new(&self.q, &reduced_p);
        let integral = weight.integral(&euclid)?;
        // Here sᴵ belongs to the unreduced p and to s as p*. That moves a multiple of q out of sᴿ.
        let sum = self.weighted_sum(n, |_, j| {
            let moved = weight.fractional(j, &reduced_p, &euclid.inverse)?
                - weight.fractional(j, &self.p, &self.s)?;
            Ok(Exact::new(
                &integral[j as usize] + div_rem(&moved, &self.q).0,
                weight.denominator(j),
            ))
        })?;
        Ok(sum * Exact::from(power(&self.a, n)) / Exact::from(power(&self.q, 2 * n)))
    }

    pub(super) fn siegel(&self, n: u32, sums: &Sums) -> Result<Exact> {
        // Times q²ⁿ⁺¹ the sums have short denominators, and adding them needs no long gcd.
        let (values, scale) = (
            sums.of(&self.p, &self.q)?,
            Exact::from(power(&self.q, 2 * n + 1)),
        );
        let scaled = |i: u32, j| {
            Ok((Exact::from(values[i as usize].value().clone()) + delta(i, j)?) * &scale)
        };
        Ok(
            (self.weighted_sum(n, scaled)? + self.trace_term(n, &Exact::from(0))?)
                * Exact::from(power(&self.a, n))
                / &scale,
        )
    }

    /// Siegel's formula for a ray class, over N(f)ⁿ: the same with ŝ(p, q; −x, y), along the orbit of the shift.
    pub(crate) fn shifted_siegel(&self, n: u32, start: [Exact; 2]) -> Result<Exact> {
        let cone = todd_series::Cone::standard(self.p.clone(), self.q.clone())?;
        let mut shift = start.clone();
        let mut sum = Exact::from(0);
        loop {
            let [x, y] = &shift;
            let shifted = cone.clone().with_shift(todd_series::Shift::new(
                (-x.clone()).into(),
                y.clone().into(),
            )?);
            // In even weight tᵢⱼ is q²ⁿ⁺¹·ŝᵢⱼ.
            let parts = todd_dedekind::series_parts(
                &shifted,
                2 * n + 2..=2 * n + 2,
                todd_dedekind::Method::Closed,
            )?;
            sum = sum
                + self.weighted_sum(n, |_, j| parts[0].t(j).map(Exact::from))?
                + self.trace_term(n, y)?;
            shift = [[&self.p, &self.r], [&self.q, &self.s]]
                .map(|[a, b]| (x * Exact::from(a) + y * Exact::from(b)).frac());
            if shift == start {
                return Ok(sum * Exact::new(power(&self.a, n), power(&self.q, 2 * n + 1)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Zero;

    use super::*;
    use crate::{Discriminant, Form, Method};

    /// sᴿ with the matrix entries p and s, from its definition.
    fn fractional(m: &Automorph, i: u32, j: u32, inverse: &BigInt) -> Exact {
        let bernoulli = Exact::from(todd_arith::bernoulli(i + j).unwrap());
        bernoulli / Exact::from(i + j) * Exact::from(m.p.pow(j) * i + inverse.pow(i) * j)
    }

    /// sᴵ with the matrix entries p and s, from the defining sum.
    fn integral(m: &Automorph, i: u32, j: u32) -> Exact {
        let s = Exact::from(
            todd_dedekind::formulas::defining_sum(i, j, m.p.clone(), m.q.clone()).unwrap(),
        );
        let q = Exact::from(&m.q);
        (s + delta(i, j).unwrap()) * q.pow((i + j) as i32 - 2) - fractional(m, i, j, &m.s) / q
    }

    fn classes() -> impl Iterator<Item = (NarrowClass, Automorph)> {
        let classes = [5, 12, 40, 45, 60, 136, 316]
            .into_iter()
            .flat_map(|d| Discriminant::new(d).unwrap().classes().unwrap());
        classes.map(|class| (class.clone(), Automorph::new(&class).unwrap()))
    }

    fn zeta(class: &NarrowClass, s: i32) -> Exact {
        class.zeta(s, Method::Cycle).unwrap().into()
    }

    #[test]
    fn erratum_the_fractional_parts_cancel_with_s_but_not_with_the_convergent() {
        let mut printed_fails = 0;
        for (_, m) in classes() {
            let convergent = Euclid::new(&m.q, &residue(&m.p, &m.q)).inverse;
            assert!(residue(&(&convergent - &m.s), &m.q).is_zero());
            for n in 0..6 {
                let rest = |inverse| {
                    m.weighted_sum(n, |i, j| Ok(fractional(&m, i, j, inverse)))
                        .unwrap()
                        + m.trace_term(n, &Exact::from(0)).unwrap()
                };
                assert!(rest(&m.s).is_zero());
                printed_fails += usize::from(!rest(&convergent).is_zero());
            }
        }
        assert!(printed_fails > 0);
    }

    #[test]
    fn erratum_the_examples_at_minus_one_and_minus_two() {
        let (mut first_fails, mut second_fails) = (0, 0);
        for (class, m) in classes() {
            let (a, q, t) = (Exact::from(&m.a), Exact::from(&m.q), Exact::from(&m.trace));
            let part = |i, j, over: i32| integral(&m, i, j) / Exact::from(over);
            let first = part(1, 3, -3) + &t * part(2, 2, 4) + part(3, 1, -3);
            assert_eq!(&a * &first / q.pow(2), zeta(&class, -1));
            first_fails += usize::from(&a * &first / q.pow(3) != zeta(&class, -1));

            let outer = part(1, 5, -5) + &t * (part(2, 4, 4) + part(4, 2, 4)) + part(5, 1, -5);
            let second = |factor: Exact| a.pow(2) * (&outer + factor * part(3, 3, -9)) / q.pow(4);
            assert_eq!(second(t.pow(2) + Exact::from(2)), zeta(&class, -2));
            second_fails += usize::from(second(t.pow(2)) != zeta(&class, -2));
        }
        assert!(first_fails > 0 && second_fails > 0);
    }

    #[test]
    fn erratum_theorem_1_2_and_siegels_formula_lack_the_norm() {
        let class = Form::new(2, 8, 3).unwrap().class().unwrap();
        let m = Automorph::new(&class).unwrap();
        let printed =
            m.weighted_sum(1, |i, j| Ok(integral(&m, i, j))).unwrap() / Exact::from(&m.q).pow(2);
        assert_eq!(
            (printed.to_string(), zeta(&class, -1).to_string()),
            ("23/120".into(), "23/60".into())
        );

        // Siegel's formula, times B₄/4: as displayed, its second sum keeps a factor (B₄/4)².
        let s = |i, j| {
            Ok(todd_dedekind::formulas::defining_sum(i, j, m.p.clone(), m.q.clone())?.into())
        };
        let (first, second) = (
            m.trace_term(1, &Exact::from(0)).unwrap() / Exact::from(&m.q).pow(3),
            m.weighted_sum(1, s).unwrap(),
        );
        assert_eq!(&first + &second, printed);
        assert_ne!(first + second * Exact::new(1, 120).pow(2), printed);
    }

    #[test]
    fn erratum_meyers_formula_has_no_three_outside_the_twelfth() {
        for (class, m) in classes() {
            assert_eq!(-integral(&m, 1, 1), zeta(&class, 0));
        }
        // D = 12 has the values ±1/12; the printed case for odd n is below −2 for every class here.
        for (class, m) in classes().filter(|(class, _)| class.form().discriminant().0 == 12.into())
        {
            let printed = Exact::new(
                Euclid::new(&m.q, &residue(&m.p, &m.q)).alternating_sum(),
                12,
            ) - Exact::from(3);
            assert!(printed < Exact::from(-2) && zeta(&class, 0).pow(2) == Exact::new(1, 144));
        }
    }
}
