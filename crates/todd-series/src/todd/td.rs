//! The series td(z) = z/(1 − e⁻ᶻ), of which everything here is made.

use num_traits::Zero;
use todd_arith::rational::{Exact, bernoulli_numbers, factorial};
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

use crate::TruncatedSeries;

/// The coefficients (−1)ⁿ Bₙ/n! of td(z) = z/(1 − e⁻ᶻ), up to z^degree.
pub(crate) fn td_coefficients(degree: u32) -> Result<Vec<Exact>> {
    let bernoulli = bernoulli_numbers(degree)?;
    let coefficient = |n: u32| &bernoulli[n as usize] * Exact::new((-1i32).pow(n), factorial(n));
    Ok((0..=degree).map(coefficient).collect())
}

/// The coefficients (−1)ⁿ Bₙ(θ)/n! of td(z; θ) = e^(−θz)·td(z).
pub(crate) fn shifted_td(degree: u32, theta: &Exact) -> Result<Vec<Exact>> {
    if theta.is_zero() {
        return td_coefficients(degree);
    }
    let bernoulli = todd_arith::rational::ScaledBernoulli::new(degree, theta.denom())?;
    let mut denominator = bernoulli.scale().clone();
    let coefficient = |(value, n): (BigInt, u32)| {
        let next = &denominator * theta.denom() * -i64::from(n + 1);
        Exact::new(value, std::mem::replace(&mut denominator, next))
    };
    Ok(bernoulli
        .at(theta.numer())
        .into_iter()
        .zip(0..)
        .map(coefficient)
        .collect())
}

/// td(z) = z/(1 − e⁻ᶻ) up to this degree, for a polynomial z with no constant term.
///
/// It is a series in x and y if z has either; its other variables are then part of the coefficients.
/// Otherwise it is a series in all variables of z.
///
/// ```
/// use todd_series::{Polynomial, td};
///
/// let [m, next_m]: [Polynomial; 2] = ["y".parse()?, "x".parse()?];
/// let quadrant = td(&m, 2)? * td(&next_m, 2)?;
/// assert_eq!(quadrant.part(2)?.to_string(), "1/12*x^2 + 1/4*x*y + 1/12*y^2");
/// # Ok::<(), todd_series::Error>(())
/// ```
///
/// # Errors
/// If z has a constant term, or over the limits.
pub fn td(z: &Polynomial, degree: u32) -> Result<TruncatedSeries> {
    let coefficients = td_coefficients(degree)?;
    TruncatedSeries::new(z.clone(), &TruncatedSeries::usual_variables(z), degree)?
        .put_into(&coefficients)
}
