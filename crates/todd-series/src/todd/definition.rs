//! The definition of the Todd series: a sum over the finite group Z²/(Zu + Zv).
//!
//! For the normal form (p, q) the group is cyclic, and with ζ running over the q-th roots of unity
//!
//! ```text
//! Todd(x, y) = Σ_ζ  x/(1 − ζ⁻ᵖ e⁻ˣ) · y/(1 − ζ e⁻ʸ).
//! ```
//!
//! ζ = 1 gives td(x)·td(y). All other roots are handled at once, as z in Q\[z\]/(1 + z + … + z^(q−1)).

use std::ops::RangeInclusive;

use num_traits::{One, ToPrimitive, Zero};
use todd_arith::integer::power;
use todd_arith::rational::{Exact, binomial_row, factorial};
use todd_arith::runtime::{checkpoint, limit};
use todd_arith::{BigInt, Result};

use super::td::td_coefficients;
use crate::{Cone, Homogeneous, PowerSeries};

/// The Todd series up to `degree` from its definition, in O(q·degree²) exact operations.
///
/// ```
/// use todd_series::{Cone, series_by_definition, todd_series};
///
/// let cone = Cone::standard(3, 7)?;
/// assert_eq!(series_by_definition(&cone, 4)?, todd_series(&cone, 4)?);
/// # Ok::<(), todd_series::Error>(())
/// ```
///
/// # Errors
/// If the degree or the estimated cost exceeds the limits.
pub fn series_by_definition(cone: &Cone, degree: u32) -> Result<PowerSeries> {
    PowerSeries::new(parts_by_definition(cone, 0..=degree)?, degree)
}

/// The parts of [`series_by_definition`] of these degrees.
pub fn parts_by_definition(cone: &Cone, degrees: RangeInclusive<u32>) -> Result<Vec<Homogeneous>> {
    cone.size()
        .definition(degrees.clone())?
        .admit("the sum over the group")?;
    let (p, q) = cone.normal_form();
    let (Some(p), Some(order)) = (p.to_u32(), q.to_u32()) else {
        return Err(limit(
            "the sum over the group has a limit of 2^32 - 1 elements",
        ));
    };
    if !cone.shift().is_integral() {
        return degrees
            .map(|degree| shifted_part(cone, order, degree))
            .collect();
    }
    let td = td_coefficients(*degrees.end())?;
    let derivatives = derivatives(order, degrees.end().saturating_sub(1))?;
    let coefficient = |i: u32, j: u32| {
        checkpoint()?;
        let trivial = &td[i as usize] * &td[j as usize];
        if i == 0 || j == 0 {
            return Ok(trivial);
        }
        let others = sum_over_roots(
            &derivatives[i as usize - 1],
            &derivatives[j as usize - 1],
            p,
        );
        Ok(trivial
            + Exact::new(
                others,
                power(q, i + j) * factorial(i - 1) * factorial(j - 1),
            ))
    };
    let part = |n: u32| {
        let coefficients = (0..=n)
            .map(|j| coefficient(n - j, j))
            .collect::<Result<Vec<_>>>()?;
        Homogeneous::from_exact(n as i32, 0, &coefficients)
    };
    degrees.map(part).collect()
}

/// With a shift the group gives way to its q points: tᵢⱼ = −(−q)ᴺ⁻¹·Σ Bᵢ({(k + y)/q})·Bⱼ({p(k + y)/q + x}).
fn shifted_part(cone: &Cone, order: u32, degree: u32) -> Result<Homogeneous> {
    let ((p, q), shift) = (cone.normal_form(), cone.normal_shift());
    let ([x, y], d) = (shift.numerators(), shift.denominator());
    let modulus = q * &d;
    let points = (0..order)
        .map(|k| &d * k + &y)
        .map(|first| vec![first.clone(), (p * first + &x * q) % &modulus]);
    let indices: Vec<_> = (0..=degree).map(|j| vec![degree - j, j]).collect();
    let sums = super::points::bernoulli_sums(points, order.into(), &modulus, &indices, false)?;
    let factor = -Exact::from(-q).pow(degree as i32 - 1);
    let coefficient =
        |(sum, j): (Exact, u32)| sum * &factor / Exact::from(factorial(degree - j) * factorial(j));
    Homogeneous::from_exact(
        degree as i32,
        0,
        &sums
            .into_iter()
            .zip(0..)
            .map(coefficient)
            .collect::<Vec<_>>(),
    )
}

/// qⁿ⁺¹·f⁽ⁿ⁾(0) for f(x) = 1/(1 − z e⁻ˣ) and n below `count`, as coefficients of 1, z, …, z^(q−1).
///
/// Leibniz's rule on (1 − z e⁻ˣ)·f = 1 gives (1 − z)·f⁽ⁿ⁾ = z·Σ_{k<n} (−1)ⁿ⁻ᵏ C(n,k) f⁽ᵏ⁾ for n ≥ 1.
fn derivatives(q: u32, count: u32) -> Result<Vec<Vec<BigInt>>> {
    let mut found: Vec<Vec<BigInt>> = Vec::new();
    for n in 0..count {
        let mut right = vec![BigInt::zero(); q as usize];
        for ((k, earlier), binomial) in (0..n).zip(&found).zip(binomial_row(n)) {
            checkpoint()?;
            let factor = -binomial * power(&-BigInt::from(q), n - 1 - k);
            right
                .iter_mut()
                .zip(earlier)
                .for_each(|(sum, c)| *sum += c * &factor);
        }
        right.rotate_right(1);
        if n == 0 {
            right[0] = BigInt::one();
        }
        found.push(times_q_over_one_minus_z(right));
    }
    Ok(found)
}

/// q·g/(1 − z). Subtracting g(1)·(1 + z + …), which is 0 in the ring, makes q·g divisible by 1 − z.
fn times_q_over_one_minus_z(mut g: Vec<BigInt>) -> Vec<BigInt> {
    let (q, at_one) = (g.len(), g.iter().sum::<BigInt>());
    let mut running = BigInt::zero();
    for c in &mut g {
        running += &*c * q - &at_one;
        c.clone_from(&running);
    }
    g
}

/// Σ a(ζ⁻ᵖ)·b(ζ) over the roots ζ ≠ 1. Over all roots, only the powers of ζ divisible by q survive.
fn sum_over_roots(a: &[BigInt], b: &[BigInt], p: u32) -> BigInt {
    let q = a.len() as u64;
    let constant_term: BigInt = (0..q)
        .zip(a)
        .map(|(k, a)| a * &b[(k * u64::from(p) % q) as usize])
        .sum();
    constant_term * q - a.iter().sum::<BigInt>() * b.iter().sum::<BigInt>()
}
