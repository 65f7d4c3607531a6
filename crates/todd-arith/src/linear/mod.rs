//! Integer linear algebra: dual bases, the Hermite form, and LLL.
//!
//! Entries are dashu's integers, which stay in two words until they overflow. The crates that offer these
//! algorithms either bind GMP or FLINT, which are copyleft, or work in floating point or in words alone.

mod lll;
#[cfg(test)]
mod tests;

pub use dashu_int::IBig as Int;
use dashu_int::ops::{Abs, DivEuclid, Gcd, UnsignedAbs};
pub use lll::Lll;

use crate::cost::multiplication_steps;
use crate::integer::{from_compact, to_compact};
use crate::runtime::{Result, spend};

/// Smaller steps of an elimination are not worth counting.
const COUNTED_STEPS: f64 = 2e3;

/// With at least this many bits, our gcd gains more than the conversions cost.
const HALF_GCD_BITS: usize = 20_000;

/// A row of integers.
pub type Vector = Vec<Int>;

/// The scalar product.
pub fn dot(a: &[Int], b: &[Int]) -> Int {
    a.iter()
        .zip(b)
        .filter(|(a, b)| !a.is_zero() && !b.is_zero())
        .map(|(a, b)| a * b)
        .sum()
}

/// The k-th unit vector of this length.
pub fn unit(length: usize, k: usize) -> Vector {
    (0..length).map(|at| u8::from(at == k).into()).collect()
}

/// The bits of |n|.
pub fn bits(n: &Int) -> usize {
    n.as_sign_words().1.last().map_or(0, |top| {
        n.as_sign_words().1.len() * dashu_int::Word::BITS as usize - top.leading_zeros() as usize
    })
}

/// n/2^exponent with a relative error below 2⁻⁵², or 0 if that is below 2⁻⁹⁰⁰. It must be below 2⁹⁰⁰.
pub fn approximate(n: &Int, exponent: usize) -> f64 {
    let (sign, words) = n.as_sign_words();
    let dropped = words
        .len()
        .saturating_sub(128 / dashu_int::Word::BITS as usize);
    let top = words[dropped..].iter().rev().fold(0u128, |top, &word| {
        top << dashu_int::Word::BITS | u128::from(word)
    });
    let scale = (dropped * dashu_int::Word::BITS as usize) as i64 - exponent as i64;
    let size = top as f64 * power_of_two(scale);
    if size < power_of_two(-900) {
        0.0
    } else if sign == dashu_int::Sign::Negative {
        -size
    } else {
        size
    }
}

/// 2ᵉ, with e clamped to the range of normal numbers, and 0 below it.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1023) + 1023) as u64) << 52)
}

/// log₂|n| for estimates, and 0 for 0. It comes from `libm`, so it is rounded in the same way on every platform.
pub fn logarithm(n: &Int) -> f64 {
    if n.is_zero() {
        0.0
    } else {
        bits(n) as f64 + libm::log2(approximate(n, bits(n)).abs())
    }
}

/// ⌊a/b⌋ for b > 0.
pub fn floor_div(a: &Int, b: &Int) -> Int {
    a.div_euclid(b)
}

/// ⌈a/b⌉ for b > 0.
pub fn ceil_div(a: &Int, b: &Int) -> Int {
    -(-a).div_euclid(b)
}

/// The gcd of two integers. Long ones go to our half-gcd, since dashu's takes quadratic time.
pub fn gcd(a: &Int, b: &Int) -> Int {
    if a.is_zero() || b.is_zero() {
        abs(a) + abs(b)
    } else if bits(a).min(bits(b)) < HALF_GCD_BITS {
        a.gcd(b).into()
    } else {
        to_compact(&crate::gcd(&from_compact(a), &from_compact(b)))
    }
}

/// The gcd of the entries, which is 0 only if all are.
pub fn content<'a>(entries: impl IntoIterator<Item = &'a Int>) -> Int {
    let mut common = Int::ZERO;
    for entry in entries.into_iter().filter(|entry| !entry.is_zero()) {
        common = gcd(&common, entry);
        if common.is_one() {
            break;
        }
    }
    common
}

/// The vector over its content.
pub fn primitive(mut vector: Vector) -> Vector {
    let common = content(&vector);
    if common > Int::ONE {
        vector.iter_mut().for_each(|entry| *entry /= &common);
    }
    vector
}

/// The rows of the transposed matrix.
pub fn transposed(rows: &[Vector], width: usize) -> Vec<Vector> {
    (0..width)
        .map(|k| rows.iter().map(|row| row[k].clone()).collect())
        .collect()
}

/// The determinant of a square matrix, and the vectors uᵢ with ⟨uᵢ, rowⱼ⟩ = |det| for i = j and 0 otherwise; None
/// if the rows are dependent. By fraction-free elimination, in which each division is exact.
pub fn dual_basis(rows: &[Vector]) -> Result<Option<(Int, Vec<Vector>)>> {
    let n = rows.len();
    let columns = transposed(rows, n).into_iter().enumerate();
    let mut matrix: Vec<Vector> = columns
        .map(|(k, column)| [column, unit(n, k)].concat())
        .collect();
    let mut previous = Int::ONE;
    let mut is_swapped = false;
    for k in 0..n {
        let Some(place) = (k..n).find(|&at| !matrix[at][k].is_zero()) else {
            return Ok(None);
        };
        matrix.swap(k, place);
        is_swapped ^= place != k;
        let pivot_row = std::mem::take(&mut matrix[k]);
        let pivot_bits = bits(&pivot_row[k]) as f64;
        let row_steps = 4.0 * n as f64 * multiplication_steps(pivot_bits, pivot_bits);
        for row in matrix.iter_mut().filter(|row| !row.is_empty()) {
            let factor = std::mem::take(&mut row[k]);
            if factor.is_zero() && pivot_row[k] == previous {
                continue;
            }
            if row_steps > COUNTED_STEPS {
                spend(row_steps)?;
            }
            for (entry, above) in row.iter_mut().zip(&pivot_row).skip(k + 1) {
                if !entry.is_zero() || !above.is_zero() {
                    *entry = (&*entry * &pivot_row[k] - &factor * above) / &previous;
                }
            }
        }
        previous = pivot_row[k].clone();
        matrix[k] = pivot_row;
    }
    let sign = previous.signum();
    let duals = matrix
        .into_iter()
        .map(|row| row[n..].iter().map(|entry| entry * &sign).collect())
        .collect();
    Ok(Some((if is_swapped { -previous } else { previous }, duals)))
}

/// Brings the first `columns` columns to Hermite form by unimodular steps on whole rows, and returns their rank.
/// Each pivot is positive, and the entries above it lie from 0 to below it.
pub fn hermite(rows: &mut [Vector], columns: usize) -> usize {
    let mut rank = 0;
    for column in 0..columns {
        // Euclid on the column: the least entry reduces the others.
        let least = |rows: &[Vector]| {
            (rank..rows.len())
                .filter(|&k| !rows[k][column].is_zero())
                .min_by_key(|&k| (&rows[k][column]).unsigned_abs())
        };
        while let Some(place) = least(rows) {
            rows.swap(rank, place);
            let mut pivot = std::mem::take(&mut rows[rank]);
            if pivot[column] < Int::ZERO {
                pivot.iter_mut().for_each(|entry| *entry = -&*entry);
            }
            let reduce = |row: &mut Vector, offset: &Int| {
                let quotient = floor_div(&(&row[column] + offset), &pivot[column]);
                if !quotient.is_zero() {
                    row.iter_mut()
                        .zip(&pivot)
                        .skip(column)
                        .for_each(|(entry, step)| *entry -= &quotient * step);
                }
            };
            let half = &pivot[column] >> 1;
            rows[rank + 1..]
                .iter_mut()
                .for_each(|row| reduce(row, &half));
            let is_done = rows[rank + 1..].iter().all(|row| row[column].is_zero());
            rows[..rank]
                .iter_mut()
                .filter(|_| is_done)
                .for_each(|row| reduce(row, &Int::ZERO));
            rows[rank] = pivot;
            if is_done {
                break;
            }
        }
        rank += usize::from(rows.get(rank).is_some_and(|row| !row[column].is_zero()));
    }
    rank
}

/// A reduced basis of the integer vectors of this length on which all the equations vanish.
pub fn kernel(equations: &[Vector], length: usize) -> Vec<Vector> {
    let mut basis: Vec<Vector> = (0..length).map(|k| unit(length, k)).collect();
    for equation in equations {
        let mut rows: Vec<Vector> = basis
            .into_iter()
            .map(|vector| [vec![dot(equation, &vector)], vector].concat())
            .collect();
        let rank = hermite(&mut rows, 1);
        basis = rows[rank..].iter().map(|row| row[1..].to_vec()).collect();
        if rank > 0 {
            Lll::default().reduce_rows(&mut basis, length);
        }
    }
    basis
}

/// |n|.
pub fn abs(n: &Int) -> Int {
    n.abs()
}
