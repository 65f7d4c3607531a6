//! Half-gcd: the leading 2d bits of a and b decide the steps that remove d bits, recursively.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_bigint::BigUint;

use super::lehmer::{self, Pair};
use super::quotients::Sink;
use crate::integer::large::{dashu_from_limbs, dashu_limbs, from_dashu, to_dashu};

/// From this size on, half-gcd is faster than Lehmer's method.
pub(super) const THRESHOLD_BITS: u64 = 64 * 700;

/// Up to this size, the recursion ends in Lehmer's method.
pub(super) const LEAF_BITS: usize = 64 * 200;

type Row = [UBig; 2];

fn identity() -> [Row; 2] {
    [[UBig::ONE, UBig::ZERO], [UBig::ZERO, UBig::ONE]]
}

fn times([u, v]: &Row, m: &[Row; 2]) -> Row {
    [0, 1].map(|k| u * &m[0][k] + v * &m[1][k])
}

fn from_pair(pair: Pair) -> Row {
    pair.map(|limbs| dashu_from_limbs(limbs.into_iter()))
}

/// Removes about `drop` bits from a ≥ b, leaving b and a − b at least 2^(bits − drop). None if no step fits.
///
/// The leading t = 2·drop + 2 bits are reduced while b and a − b stay at least 2^(drop + 3), so the entries
/// of the matrix are below 2^(drop − 1). The k bits cut off then change b and a − b by less than
/// 2^(k + drop + 1), which leaves both at least 2^(k + drop + 2) = 2^(bits − drop), and in particular
/// positive: the quotients are the true ones.
fn reduce_by_leading(pair: &mut Row, drop: usize, sink: &mut impl Sink) -> Option<[Row; 2]> {
    let cut = pair[0].bit_len() - (2 * drop + 2);
    let [(low_a, high_a), (low_b, high_b)] = pair.clone().map(|n| n.split_bits(cut));
    let mut high = [high_a, high_b];
    let m = reduce_to(&mut high, drop + 3, sink);
    if m[1][0].is_zero() {
        return None;
    }
    // The determinant is ±1, so its residue mod 4 tells its sign.
    let [[m00, m01], [m10, m11]] = m
        .each_ref()
        .map(|row| row.each_ref().map(|entry| entry & 3u8));
    let even = (m00 * m11 + 12 - m01 * m10) % 4 == 1;
    let low = [
        IBig::from(&m[1][1] * &low_a) - &m[0][1] * &low_b,
        IBig::from(&m[0][0] * &low_b) - &m[1][0] * &low_a,
    ];
    for ((n, high), low) in pair.iter_mut().zip(high).zip(low) {
        *n = (IBig::from(high << cut) + if even { low } else { -low }).unsigned_abs();
    }
    Some(m)
}

/// One plain division by b ≠ 0, unless the remainder or its gap to b would be below `least`.
fn divide(pair: &mut Row, least: &UBig, sink: &mut impl Sink) -> Option<[Row; 2]> {
    let (quotient, r) = (&pair[0]).div_rem(&pair[1]);
    if r < *least || &pair[1] - &r < *least {
        return None;
    }
    sink.any(&from_dashu(&quotient));
    *pair = [std::mem::take(&mut pair[1]), r];
    Some([[quotient, UBig::ONE], [UBig::ONE, UBig::ZERO]])
}

/// Takes steps that leave b and a − b at least 2^floor, which is above √a, and returns their matrix.
fn reduce_to(pair: &mut Row, floor: usize, sink: &mut impl Sink) -> [Row; 2] {
    let bits = pair[0].bit_len();
    if bits <= LEAF_BITS {
        let mut limbs = pair.each_ref().map(dashu_limbs);
        let rows = lehmer::reduce_to(&mut limbs, floor as u64, sink);
        *pair = from_pair(limbs);
        return rows.map(from_pair);
    }
    // Two rounds come within a few limbs of the floor; a third for those would cost more than it gains.
    let (most, slack) = ((bits - floor) / 2 + 64, (bits - floor) / 16);
    let mut product: Option<[Row; 2]> = None;
    while pair[1].bit_len() > floor && pair[0].bit_len() > floor + slack {
        let drop = (pair[0].bit_len() - floor).min(most + slack);
        let steps = reduce_by_leading(pair, drop, sink)
            .or_else(|| divide(pair, &(UBig::ONE << floor), sink));
        let Some(steps) = steps else { break };
        product = Some(match product {
            Some(product) => product.each_ref().map(|row| times(row, &steps)),
            None => steps,
        });
    }
    product.unwrap_or_else(identity)
}

/// The limbs of gcd(a, b), for a ≥ b. Each of `rows` starts as (1, 0) and ends as (qₙ, qₙ₋₁).
pub(super) fn gcd(a: &BigUint, b: &BigUint, sink: &mut impl Sink, rows: &mut [Pair]) -> Vec<u64> {
    let mut pair = [a, b].map(to_dashu);
    let mut matrices = Vec::new();
    while pair[1].bit_len() >= 2 * LEAF_BITS {
        let drop = pair[0].bit_len() / 4;
        let steps = reduce_by_leading(&mut pair, drop, sink)
            .or_else(|| divide(&mut pair, &UBig::ZERO, sink));
        matrices.extend(steps.filter(|_| !rows.is_empty()));
    }
    let mut last = [[vec![1], vec![0]], [vec![0], vec![1]]];
    let tracked = if rows.is_empty() {
        &mut [][..]
    } else {
        &mut last[..]
    };
    let gcd = lehmer::gcd(pair.each_ref().map(dashu_limbs), sink, tracked);
    for row in rows {
        // qₙ₋₁ heads the second column of the product. From the short end, the factors are of like length.
        let mut column = last
            .clone()
            .map(|[_, entry]| dashu_from_limbs(entry.into_iter()));
        let entry = |[u, v]: &Row, column: &Row| u * &column[0] + v * &column[1];
        for m in matrices.iter().skip(1).rev() {
            column = m.each_ref().map(|row| entry(row, &column));
        }
        let previous = matrices
            .first()
            .map_or_else(|| column[0].clone(), |m| entry(&m[0], &column));
        *row = [
            to_dashu(a) / dashu_from_limbs(gcd.iter().copied()),
            previous,
        ]
        .each_ref()
        .map(dashu_limbs);
    }
    gcd
}
