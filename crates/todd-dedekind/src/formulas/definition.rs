//! The defining sum.

use std::ops::{AddAssign, MulAssign};

use num_traits::{Signed, ToPrimitive, Zero};
use todd_arith::cost::multiplication_steps;
use todd_arith::integer::{Modulus, check_modulus, power};
use todd_arith::rational::{Exact, bernoulli_numbers, binomial_row, over_one_denominator};
use todd_arith::runtime::{Cost, limit, progress};
use todd_arith::{BigInt, BigRational, Result};
use todd_series::internal::Size;

use super::weight_of;

/// sᵢⱼ(p, q) = Σ_{k=0}^{q−1} B̄ᵢ(k/q)·B̄ⱼ(pk/q), term by term, in O(q·(i + j)) operations.
///
/// B̄ₙ(x) is the Bernoulli polynomial at the fractional part of x, except that B̄₁ is 0 at integers.
///
/// # Errors
/// If q < 1, or if the weight or the estimated cost is past the limits.
pub fn defining_sum(i: u32, j: u32, p: impl Into<BigInt>, q: impl Into<BigInt>) -> Result<BigRational> {
    let (p, q) = (p.into(), q.into());
    check_modulus(&p, &q)?;
    defining_sum_cost(weight_of(i, j)?, Size::new(&BigInt::zero(), &q)).admit("the defining sum")?;
    let order = q.to_u64().filter(|&q| q < 1 << 63);
    let order = Modulus(order.ok_or_else(|| limit("the defining sum has a limit of 2^63 - 1 terms"))?);
    let (first, second) = (Periodic::new(i, &q)?, Periodic::new(j, &q)?);

    // No value along Horner's rule, and no partial sum, is larger than this.
    let fits_words = (first.bound(&q) * second.bound(&q) * &q).bits() < 127;
    let total = match (first.to_words(), second.to_words()) {
        (Some(first), Some(second)) if fits_words => {
            add_terms(&first, &second, order.reduce(&p), order)?.into()
        }
        _ => add_terms(&first.coefficients, &second.coefficients, order.reduce(&p), order)?,
    };
    Ok(Exact::new(total, first.denominator * second.denominator).into())
}

pub(crate) fn defining_sum_cost(weight: u32, size: Size) -> Cost {
    let (n, bits) = (f64::from(weight), size.coefficient_bits(f64::from(weight) + 2.0));
    let term = n * multiplication_steps(bits / 2.0, 1.0) + multiplication_steps(bits / 2.0, bits / 2.0);
    Cost::steps(size.order * if bits < 127.0 { 2.0 * n + 4.0 } else { term })
}

/// Bₙ(k/q) = Σ C(n,m)·Bₘ·(k/q)ⁿ⁻ᵐ, as an integer polynomial in k over one denominator.
struct Periodic {
    /// From the highest power of k down.
    coefficients: Vec<BigInt>,
    denominator: BigInt,
}

impl Periodic {
    fn new(n: u32, q: &BigInt) -> Result<Self> {
        let (bernoulli, denominator) = over_one_denominator(&bernoulli_numbers(n)?[..=n as usize])?;
        let coefficients = (0..=n).zip(bernoulli).zip(binomial_row(n)).map(|((m, b), c)| b * c * power(q, m));
        Ok(Self { coefficients: coefficients.collect(), denominator: denominator * power(q, n) })
    }

    fn bound(&self, q: &BigInt) -> BigInt {
        self.coefficients.iter().fold(BigInt::zero(), |bound, c| bound * q + c.abs())
    }

    fn to_words(&self) -> Option<Vec<i128>> {
        self.coefficients.iter().map(ToPrimitive::to_i128).collect()
    }
}

fn add_terms<T>(first: &[T], second: &[T], p: u64, q: Modulus) -> Result<T>
where
    T: Zero + From<u64> + for<'a> AddAssign<&'a T> + for<'a> MulAssign<&'a T>,
{
    let periodic = |polynomial: &[T], k: u64| {
        let (mut value, is_sawtooth_at_zero, k) = (T::zero(), polynomial.len() == 2 && k == 0, T::from(k));
        for coefficient in polynomial.iter().filter(|_| !is_sawtooth_at_zero) {
            value *= &k;
            value += coefficient;
        }
        value
    };
    let (mut total, mut pk) = (T::zero(), 0);
    for k in 0..q.0 {
        if (k + 1) % (1 << 17) == 0 {
            progress(k, q.0)?;
        }
        let mut term = periodic(first, k);
        term *= &periodic(second, pk);
        total += &term;
        pk = q.add(pk, p);
    }
    Ok(total)
}
