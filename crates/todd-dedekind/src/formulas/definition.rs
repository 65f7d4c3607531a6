//! The defining sum.

use std::ops::{AddAssign, MulAssign};

use num_traits::{Signed, ToPrimitive, Zero};
use todd_arith::integer::{Modulus, check_modulus, power};
use todd_arith::rational::{Exact, bernoulli_numbers, binomial_row, over_one_denominator};
use todd_arith::runtime::{limit, progress};
use todd_arith::{BigInt, BigRational, Result};
use todd_series::cost::Size;

use super::weight_of;

/// sᵢⱼ(p, q) = Σ_{k=0}^{q−1} B̄ᵢ(k/q)·B̄ⱼ(pk/q), term by term, in O(q·(i + j)) operations.
///
/// B̄ₙ(x) is the Bernoulli polynomial at the fractional part of x, except that B̄₁ is 0 at integers.
///
/// ```
/// assert_eq!(todd_dedekind::formulas::defining_sum(3, 1, 3, 7)?.to_string(), "6/343");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// If q < 1, or if the weight or the estimated cost is past the limits.
pub fn defining_sum(i: u32, j: u32, p: impl Into<BigInt>, q: impl Into<BigInt>) -> Result<BigRational> {
    let p = p.into();
    let q = q.into();
    check_modulus(&p, &q)?;
    crate::cost::defining_sum_cost(weight_of(i, j)?, Size::new(&BigInt::zero(), &q))
        .admit("the defining sum")?;
    let order = q.to_u64().filter(|&q| q < 1 << 63);
    let order = Modulus(order.ok_or_else(|| limit("the defining sum has a limit of 2^63 - 1 terms"))?);
    let (first, first_denominator) = Periodic::new(i, &q)?;
    let (second, second_denominator) = Periodic::new(j, &q)?;

    // No value along Horner's rule, and no partial sum, is larger than this.
    let fits_words = (first.bound(&q) * second.bound(&q) * &q).bits() < 127;
    let total = match (first.to_words(), second.to_words()) {
        (Some(first), Some(second)) if fits_words => {
            add_terms(&first, &second, order.reduce(&p), order)?.into()
        }
        _ => add_terms(&first, &second, order.reduce(&p), order)?,
    };
    Ok(Exact::new(total, first_denominator * second_denominator).into())
}

/// Words, or long integers.
trait Number: Zero + From<u64> + for<'a> AddAssign<&'a Self> + for<'a> MulAssign<&'a Self> {}

impl Number for i128 {}
impl Number for BigInt {}

/// B̄ₙ(k/q) for 0 ≤ k < q, times a denominator that makes it an integer polynomial in k.
struct Periodic<T> {
    /// From the highest power of k down.
    coefficients: Vec<T>,
    /// Whether it is the sawtooth, which is 0 at k = 0 although its polynomial is not.
    is_sawtooth: bool,
}

impl Periodic<BigInt> {
    /// Bₙ(k/q) = Σ C(n,m)·Bₘ·(k/q)ⁿ⁻ᵐ, and its denominator.
    fn new(n: u32, q: &BigInt) -> Result<(Self, BigInt)> {
        let (bernoulli, denominator) = over_one_denominator(&bernoulli_numbers(n)?[..=n as usize])?;
        let coefficients = (0..=n).zip(bernoulli).zip(binomial_row(n)).map(|((m, b), c)| b * c * power(q, m));
        Ok((Self { coefficients: coefficients.collect(), is_sawtooth: n == 1 }, denominator * power(q, n)))
    }

    fn bound(&self, q: &BigInt) -> BigInt {
        self.coefficients.iter().fold(BigInt::zero(), |bound, c| bound * q + c.abs())
    }

    fn to_words(&self) -> Option<Periodic<i128>> {
        let coefficients = self.coefficients.iter().map(ToPrimitive::to_i128).collect::<Option<_>>()?;
        Some(Periodic { coefficients, is_sawtooth: self.is_sawtooth })
    }
}

impl<T: Number> Periodic<T> {
    #[inline]
    fn at(&self, k: u64) -> T {
        let mut value = T::zero();
        if self.is_sawtooth && k == 0 {
            return value;
        }
        let k = T::from(k);
        for coefficient in &self.coefficients {
            value *= &k;
            value += coefficient;
        }
        value
    }
}

/// Σ first(k)·second(pk mod q).
fn add_terms<T: Number>(first: &Periodic<T>, second: &Periodic<T>, p: u64, q: Modulus) -> Result<T> {
    let mut total = T::zero();
    let mut pk = 0;
    for k in 0..q.0 {
        if (k + 1) % (1 << 17) == 0 {
            progress(k, q.0)?;
        }
        let mut term = first.at(k);
        term *= &second.at(pk);
        total += &term;
        pk = q.add(pk, p);
    }
    Ok(total)
}
