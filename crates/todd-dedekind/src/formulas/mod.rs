//! The formulas as they stand on paper: slow, and easy to hold against the page.
//!
//! [`Sums`](crate::Sums) computes the same values on a separate, tuned path.

mod definition;
mod hickerson;
pub(crate) mod split;

pub use definition::defining_sum;
pub(crate) use definition::shifted_sum;
pub use hickerson::{hickerson, higher_hickerson};
use num_traits::{One, Zero};
use todd_arith::limits::check_degree;
use todd_arith::rational::{Exact, bernoulli_numbers, binomial_row, lcm};
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, Result};

/// The weight i + j, unless it exceeds the limit.
pub(crate) fn weight_of(i: u32, j: u32) -> Result<u32> {
    check_degree("weight", u64::from(i) + u64::from(j))
}

/// The weight of an index whose sums have an integral and a fractional part.
pub(crate) fn splitting_weight(i: u32, j: u32) -> Result<u32> {
    let weight = weight_of(i, j)?;
    if i == 0 || j == 0 || weight % 2 == 1 {
        return Err(invalid(format!(
            "the index must have i, j ≥ 1 and an even weight i + j, but it is {i},{j}"
        )));
    }
    Ok(weight)
}

/// δᵢⱼ = Bᵢ·Bⱼ if i or j is 1, and 0 otherwise.
#[doc(hidden)]
pub fn delta(i: u32, j: u32) -> Result<Exact> {
    if i != 1 && j != 1 {
        return Ok(Exact::zero());
    }
    let bernoulli = bernoulli_numbers(i.max(j))?;
    Ok(&bernoulli[i as usize] * &bernoulli[j as usize])
}

/// tᵢⱼ = −(−q)ᴺ⁻¹·(sᵢⱼ + δᵢⱼ), for coprime p and q.
pub(crate) fn t_from_s(i: u32, j: u32, q: &BigInt, s: &Exact) -> Result<Exact> {
    Ok(todd_series::engine::t_over_s(&q.into(), &[i, j]) * (s + delta(i, j)?))
}

/// r_N: the least common denominator of β_N·C(N,k)·Bₖ·B_{N−k} over even k from 2 to N − 2.
pub(crate) fn r(weight: u32) -> Result<BigInt> {
    let (b, binomials, n) = (
        bernoulli_numbers(weight)?,
        binomial_row(weight),
        weight as usize,
    );
    let term = |k: usize| Exact::from(b[n].denom() * &binomials[k]) * &b[k] * &b[n - k];
    Ok((2..n)
        .step_by(2)
        .fold(BigInt::one(), |r, k| lcm(&r, term(k).denom())))
}

/// R = C(N,i)·β_N·r_N, for which R·sᴵᵢⱼ(p, q) is an integer; β_N is the denominator of B_N.
///
/// ```
/// assert_eq!(todd_dedekind::formulas::universal_denominator(2, 4)?, 1260.into());
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// Unless i, j ≥ 1 and N = i + j is even and within the limit.
pub fn universal_denominator(i: u32, j: u32) -> Result<BigInt> {
    let weight = splitting_weight(i, j)?;
    Ok(&binomial_row(weight)[i as usize]
        * bernoulli_numbers(weight)?[weight as usize].denom()
        * r(weight)?)
}
