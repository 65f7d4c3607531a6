//! The Todd series as a sum over the points of a box, which is its definition for a shifted cone and in any dimension.

use todd_arith::integer::{multiply, power};
use todd_arith::rational::{Exact, ScaledBernoulli};
use todd_arith::runtime::progress;
use todd_arith::{BigInt, Result};

/// For each index r, the sum of Π B_{rᵢ}(kᵢ/d) over `count` points k from 0 to below d.
/// With `is_periodic`, B₁ is the sawtooth, which is 0 at 0.
pub(crate) fn bernoulli_sums(
    points: impl Iterator<Item = Vec<BigInt>>,
    count: u64,
    denominator: &BigInt,
    indices: &[Vec<u32>],
    is_periodic: bool,
) -> Result<Vec<Exact>> {
    let bernoulli = ScaledBernoulli::new(
        indices.iter().flatten().copied().max().unwrap_or(0).max(1),
        denominator,
    )?;
    let at = |k: &BigInt| {
        let mut values = bernoulli.at(k);
        if is_periodic && *k == BigInt::ZERO {
            values[1] = BigInt::ZERO;
        }
        values
    };
    let mut sums = vec![BigInt::ZERO; indices.len()];
    for (point, done) in points.zip(0..) {
        progress(done, count)?;
        let values: Vec<_> = point.iter().map(at).collect();
        for (sum, index) in sums.iter_mut().zip(indices) {
            *sum += values
                .iter()
                .zip(index)
                .fold(BigInt::from(1), |product, (values, &r)| {
                    multiply(&product, &values[r as usize])
                });
        }
    }
    let scale = |index: &Vec<u32>| {
        power(bernoulli.scale(), index.len() as u32) * power(denominator, index.iter().sum())
    };
    Ok(sums
        .into_iter()
        .zip(indices)
        .map(|(sum, index)| Exact::new(sum, scale(index)))
        .collect())
}

/// tᵣ over the sum Σ Π B_{rᵢ} of its index, which is (−1)ᴺ·qᴺ⁻ⁿ⁺¹ in weight N and dimension n. Every conversion between the
/// coefficients of a Todd series and Dedekind sums uses this, with [`t_over_s_exponent`] where q has symbols.
pub fn t_over_s(q: &Exact, index: &[u32]) -> Exact {
    let (sign, exponent) = t_over_s_exponent(index);
    q.pow(exponent) * Exact::from(sign)
}

/// The sign and the exponent of q in [`t_over_s`].
pub fn t_over_s_exponent(index: &[u32]) -> (i64, i32) {
    let weight = index.iter().sum::<u32>() as i32;
    (
        if weight % 2 == 0 { 1 } else { -1 },
        weight + 1 - index.len() as i32,
    )
}
