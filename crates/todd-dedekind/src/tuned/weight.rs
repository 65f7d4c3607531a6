//! All sums of one even weight, as integers over one denominator.

use std::ops::RangeInclusive;

use todd_arith::cost::{euclid_steps, multiplication_steps};
use todd_arith::euclid::Euclid;
use todd_arith::integer::{multiply, power, taylor_shift};
use todd_arith::rational::{Exact, bernoulli_numbers, binomial_row, factorial, over_one_denominator};
use todd_arith::runtime::Cost;
use todd_arith::{BigInt, Result};
use todd_series::internal::Size;

use super::carry::Carrier;

/// The constants of one even weight N ≥ 2.
///
/// A *numerator* of index j is a value of index (N − j, j) times its [`denominator`](Self::denominator).
#[derive(Clone, Debug)]
pub struct Weight {
    weight: u32,
    binomials: Vec<BigInt>,
    /// L, the least common denominator of the C(N,m)·Bₘ·B_{N−m}.
    scale: BigInt,
    /// L·B_N.
    outer: BigInt,
    carrier: Carrier,
}

impl Weight {
    /// Prepares an even weight of at least 2.
    pub fn new(weight: u32) -> Result<Self> {
        let (bernoulli, binomials, n) = (bernoulli_numbers(weight)?, binomial_row(weight), weight as usize);
        let product = |m: usize| Exact::from(&binomials[m]) * &bernoulli[m] * &bernoulli[n - m];
        let (constants, scale) = over_one_denominator(&(1..=n).map(product).collect::<Vec<_>>())?;
        Ok(Self {
            weight,
            binomials,
            scale,
            outer: constants[n - 1].clone(),
            carrier: Carrier::new(constants),
        })
    }

    /// L·C(N, j).
    pub fn denominator(&self, j: u32) -> BigInt {
        &self.scale * &self.binomials[j as usize]
    }

    /// The numerators of sᴵ for j = 0 … N, with 0 at both ends, for the reduced pair of a run of Euclid.
    pub fn integral(&self, euclid: &Euclid) -> Result<Vec<BigInt>> {
        let mut form = self.carrier.carry(&euclid.quotients().collect::<Vec<_>>())?;
        // The sum is (−1)ⁿ·P(Mₙ₋₁, Mₙ), where Mₙ₋₁ = p*·x + y and Mₙ = (−1)ⁿ·q·x.
        let sign = if euclid.steps().is_multiple_of(2) { 1 } else { -1 };
        let (last_form, mut factor) = (&euclid.reduced_q * sign, BigInt::from(sign));
        for coefficient in form.iter_mut().rev() {
            *coefficient = multiply(coefficient, &factor);
            factor = multiply(&factor, &last_form);
        }
        taylor_shift(&mut form, &euclid.inverse)?;
        Ok([BigInt::ZERO].into_iter().chain(form).chain([BigInt::ZERO]).collect())
    }

    /// The numerator of sᴿ = B_N/N·(i·pʲ + j·p*ⁱ), where `inverse` is p*.
    pub fn fractional(&self, j: u32, p: &BigInt, inverse: &BigInt) -> BigInt {
        let i = self.weight - j;
        let term = |factor: u32, base, exponent| match factor {
            0 => BigInt::ZERO,
            _ => multiply(
                &(&self.binomials[j as usize] * factor / self.weight * &self.outer),
                &power(base, exponent),
            ),
        };
        term(i, p, j) + term(j, inverse, i)
    }

    /// The numerators of t = q·sᴵ + sᴿ for j = 0 … N, and the denominator of them as a polynomial.
    pub(crate) fn part(&self, p: &BigInt, q: &BigInt) -> Result<(Vec<BigInt>, BigInt)> {
        let euclid = Euclid::new(q, p);
        let numerators = self.integral(&euclid)?.into_iter().zip(0..);
        let numerators = numerators.map(|(n, j)| multiply(&n, q) + self.fractional(j, p, &euclid.inverse));
        Ok((numerators.collect(), &self.scale * factorial(self.weight)))
    }
}

/// What the tuned path is expected to cost for these weights, without reducing and printing.
pub fn closed_cost(size: Size, weights: RangeInclusive<u32>) -> Result<Cost> {
    size.over(weights, |n, bits| {
        if n <= 2.0 || n % 2.0 == 1.0 {
            return Cost { steps: 2.0 * euclid_steps(size.bits), bytes: 2.0 * size.bits };
        }
        let by_steps = size.pieces * (3.0 + bits / 128.0);
        let by_splitting =
            3.0 * multiplication_steps(bits / 2.0, bits / 4.0) + 16.0 * n * (3.0 + n * n / 8.0);
        let last_shift = multiplication_steps(2.0 * bits, size.bits);
        Cost { steps: n * n / 2.0 * (by_steps.min(by_splitting) + last_shift), bytes: n * bits / 2.0 }
    })
}
