//! Bernoulli numbers, binomial coefficients and factorials.

use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::exact::Exact;
use crate::Result;
use crate::limits::{MAX_DEGREE, check_degree};
use crate::runtime::checkpoint;

/// The Bernoulli number Bₙ, with B₁ = −1/2.
///
/// All of B₀ … Bₙ are computed, in O(n²) operations on integers of O(n log n) bits, and kept.
///
/// # Errors
/// If `n` is past [`MAX_DEGREE`].
pub fn bernoulli(n: u32) -> Result<BigRational> {
    Ok(bernoulli_numbers(n)?[n as usize].clone().into())
}

/// A table that holds at least B₀ … Bₙ.
pub fn bernoulli_numbers(n: u32) -> Result<Arc<[Exact]>> {
    static TABLE: Mutex<Option<Arc<[Exact]>>> = Mutex::new(None);
    let table = || TABLE.lock().unwrap_or_else(PoisonError::into_inner);

    check_degree("Bernoulli index", n)?;
    let known = table().clone();
    let length = known.as_ref().map_or(0, |known| known.len());
    if let Some(known) = known.filter(|_| length > n as usize) {
        return Ok(known);
    }
    // Doubling keeps a caller that counts upwards within a constant factor of one computation.
    let longer: Arc<[Exact]> =
        compute((n as usize).max(2 * length).min(MAX_DEGREE as usize))?.into();
    *table() = Some(longer.clone());
    Ok(longer)
}

/// B₂ₖ = (−1)ᵏ⁻¹ 2k Tₖ / (4ᵏ (4ᵏ − 1)), where tan z = Σ Tₖ z²ᵏ⁻¹ / (2k − 1)!.
///
/// The tangent numbers Tₖ are integers, and come from the recurrence of Brent and Harvey.
fn compute(n: usize) -> Result<Vec<Exact>> {
    let half = n / 2;
    let mut tangent = vec![BigInt::one(); half + 1];
    for k in 2..=half {
        tangent[k] = &tangent[k - 1] * (k - 1);
    }
    for k in 2..=half {
        checkpoint()?;
        for j in k..=half {
            let carried = &tangent[j - 1] * (j - k);
            tangent[j] *= j - k + 2;
            tangent[j] += carried;
        }
    }
    let number = |m: usize| match m {
        0 => Exact::one(),
        1 => Exact::new(-1, 2),
        _ if m % 2 == 1 => Exact::zero(),
        _ => {
            let four_k = BigInt::one() << m;
            let size = Exact::new(&tangent[m / 2] * m, (&four_k - 1u8) << m);
            if m % 4 == 2 { size } else { -size }
        }
    };
    Ok((0..=n).map(number).collect())
}

/// The coefficients of the Bernoulli polynomial Bₙ(x) = Σ C(n,m)·Bₘ·xⁿ⁻ᵐ, from the leading one.
pub fn bernoulli_coefficients(n: u32) -> Result<Vec<Exact>> {
    let numbers = bernoulli_numbers(n)?;
    Ok(numbers
        .iter()
        .zip(binomial_row(n))
        .map(|(number, binomial)| number * Exact::from(binomial))
        .collect())
}

/// Bₙ(x).
pub fn bernoulli_polynomial(n: u32, x: &Exact) -> Result<Exact> {
    Ok(bernoulli_coefficients(n)?
        .into_iter()
        .fold(Exact::zero(), |value, coefficient| value * x + coefficient))
}

/// B̄ₙ(x): Bₙ at the fractional part of x, except that B̄₁ is 0 at integers.
pub fn periodic_bernoulli(n: u32, x: &Exact) -> Result<Exact> {
    if n == 1 && x.is_integer() {
        Ok(Exact::zero())
    } else {
        bernoulli_polynomial(n, &x.frac())
    }
}

/// The Bernoulli polynomials up to a degree, at fractions of one denominator d, as the integers L·dᵐ·Bₘ(u/d).
pub struct ScaledBernoulli {
    /// L·dᵐ·Bₘ.
    at_zero: Vec<BigInt>,
}

impl ScaledBernoulli {
    /// For this degree and this denominator.
    pub fn new(degree: u32, denominator: &BigInt) -> Result<Self> {
        let (numbers, _) =
            super::exact::over_one_denominator(&bernoulli_numbers(degree)?[..=degree as usize])?;
        Ok(Self {
            at_zero: numbers
                .iter()
                .zip(0..)
                .map(|(number, m)| number * crate::integer::power(denominator, m))
                .collect(),
        })
    }

    /// L, the least common denominator of the Bernoulli numbers.
    pub fn scale(&self) -> &BigInt {
        &self.at_zero[0]
    }

    /// The values for m = 0, 1, …. They are Σ C(m,k)·(value k at 0)·uᵐ⁻ᵏ, which Pascal's triangle builds.
    pub fn at(&self, u: &BigInt) -> Vec<BigInt> {
        let mut values = self.at_zero.clone();
        for start in (1..values.len()).filter(|_| !u.is_zero()) {
            for m in (start..values.len()).rev() {
                let carried = crate::integer::multiply(&values[m - 1], u);
                values[m] += carried;
            }
        }
        values
    }
}

/// C(n, 0) … C(n, n).
pub fn binomial_row(n: u32) -> Vec<BigInt> {
    let mut row = vec![BigInt::one()];
    for k in 0..n {
        row.push(&row[k as usize] * (n - k) / (k + 1));
    }
    row
}

/// n!.
pub fn factorial(n: u32) -> BigInt {
    (1..=n).fold(BigInt::one(), |product, k| product * k)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_defining_recurrence_holds() {
        let numbers = bernoulli_numbers(120).unwrap();
        assert!(numbers[0].is_one());
        for n in 2..=121 {
            let row = binomial_row(n);
            let sum: Exact = (0..n as usize)
                .map(|k| &numbers[k] * Exact::from(&row[k]))
                .sum();
            assert!(sum.is_zero(), "n = {n}");
        }
    }

    #[test]
    fn an_index_past_the_limit_is_refused() {
        assert_eq!(
            bernoulli(u32::MAX).unwrap_err().kind(),
            crate::ErrorKind::Limit
        );
    }
}
