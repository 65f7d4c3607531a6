//! Basis reduction after Lenstra, Lenstra and Lovász.
//!
//! Floating point chooses the steps, and each step is exact and unimodular. So the rows stay a basis of the same
//! lattice whatever is rounded, and only their shortness is at stake. For the same reason a reduction can stop
//! early, which it does if its job is cancelled or its attempt has no steps left.

use super::{Int, Vector, approximate, bits, power_of_two};
use crate::runtime::spend;

/// Rows are swapped if that shrinks the squared length of the earlier orthogonal part by this factor.
const GAIN: f64 = 0.85;

/// This many leading bits of long rows are reduced in words at a time.
const LEADING_BITS: usize = 44;

/// The steps of a reduction are counted after every so many turns, which small ones never reach.
const COUNTED_TURNS: u32 = 256;

/// An entry of a row.
trait Entry: Sized {
    /// The steps of one turn among `count` rows of this width, whose entries have about so many bits.
    fn turn_steps(count: usize, width: usize, bits: i64) -> f64;

    /// Writes row/2ᵉ in floating point, and returns e.
    fn approximate(row: &[Self], into: &mut [f64]) -> i64;

    /// Takes factor·2^shift·other from the row. If a word would overflow, nothing is done.
    fn subtract(row: &mut [Self], factor: i64, shift: usize, other: &[Self]) -> bool;
}

impl Entry for i64 {
    fn turn_steps(count: usize, width: usize, _: i64) -> f64 {
        (2 * count * width) as f64
    }

    #[inline]
    fn approximate(row: &[Self], into: &mut [f64]) -> i64 {
        into.iter_mut()
            .zip(row)
            .for_each(|(float, &entry)| *float = entry as f64);
        0
    }

    #[inline]
    fn subtract(row: &mut [Self], factor: i64, shift: usize, other: &[Self]) -> bool {
        let exact =
            |entry: i64, step: i64| i128::from(entry) - i128::from(factor) * i128::from(step);
        let fits = shift == 0
            && row
                .iter()
                .zip(other)
                .all(|(&entry, &step)| exact(entry, step).unsigned_abs() < 1 << 62);
        if fits {
            row.iter_mut()
                .zip(other)
                .for_each(|(entry, &step)| *entry = exact(*entry, step) as i64);
        }
        fits
    }
}

impl Entry for Int {
    fn turn_steps(count: usize, width: usize, bits: i64) -> f64 {
        (count * width) as f64 * (10.0 + bits as f64 / 60.0)
    }

    fn approximate(row: &[Self], into: &mut [f64]) -> i64 {
        let exponent = row[..into.len()].iter().map(bits).max().unwrap_or(0);
        into.iter_mut()
            .zip(row)
            .for_each(|(float, entry)| *float = approximate(entry, exponent));
        exponent as i64
    }

    fn subtract(row: &mut [Self], factor: i64, shift: usize, other: &[Self]) -> bool {
        row.iter_mut()
            .zip(other)
            .for_each(|(entry, step)| *entry -= (step * factor) << shift);
        true
    }
}

#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline]
fn take_multiple(from: &mut [f64], factor: f64, other: &[f64]) {
    from.iter_mut()
        .zip(other)
        .for_each(|(entry, step)| *entry -= factor * step);
}

/// The floating-point tables of a reduction, which are kept from one basis to the next.
#[derive(Clone, Debug, Default)]
pub struct Lll {
    /// Each row over 2 to its exponent, and its part orthogonal to the earlier rows, on the same scale.
    floats: Vec<f64>,
    orthogonal: Vec<f64>,
    exponents: Vec<i64>,
    /// The squared lengths of the orthogonal parts, and their inverses.
    norms: Vec<[f64; 2]>,
}

impl Lll {
    /// Reduces independent rows of this width that lie one after another, and whose entries are below 2⁶².
    pub fn reduce_words(&mut self, rows: &mut [i64], width: usize) {
        // With the width a constant, the short loops are unrolled.
        match width {
            2 => self.run(rows, 2, 2),
            3 => self.run(rows, 3, 3),
            4 => self.run(rows, 4, 4),
            5 => self.run(rows, 5, 5),
            6 => self.run(rows, 6, 6),
            _ => self.run(rows, width, width),
        }
    }

    /// The same for entries of any size. Only the first `measured` columns count, and the others are carried along.
    pub fn reduce(&mut self, rows: &mut [Int], width: usize, measured: usize) {
        let longest = |rows: &[Int]| {
            rows.chunks(width)
                .flat_map(|row| &row[..measured])
                .map(bits)
                .max()
                .unwrap_or(0)
        };
        let mut length = longest(rows);
        let pass_steps = |length: usize| {
            (rows.len() * rows.len() / width) as f64 * (20.0 + length as f64 / 50.0)
        };
        let steps = pass_steps(length);
        while length > 2 * LEADING_BITS && spend(steps).is_ok() {
            self.reduce_leading_bits(rows, width, measured, length - LEADING_BITS);
            if std::mem::replace(&mut length, longest(rows)) < length + 8 {
                break;
            }
        }
        self.run(rows, width, measured);
    }

    /// The same for separate rows.
    pub fn reduce_rows(&mut self, rows: &mut Vec<Vector>, measured: usize) {
        let Some(width) = rows.first().map(Vec::len).filter(|_| rows.len() > 1) else {
            return;
        };
        let mut flat = rows.concat();
        self.reduce(&mut flat, width, measured);
        *rows = flat.chunks(width).map(<[Int]>::to_vec).collect();
    }

    /// log₂ of the length of each row's part orthogonal to the earlier ones, after a reduction.
    pub fn orthogonal_bits(&self) -> impl Iterator<Item = f64> {
        self.norms
            .iter()
            .zip(&self.exponents)
            .map(|([norm, _], &exponent)| libm::log2(*norm) / 2.0 + exponent as f64)
    }

    /// As in Lehmer's gcd: the steps that reduce the leading bits, found in words, are applied to the whole rows.
    fn reduce_leading_bits(
        &mut self,
        rows: &mut [Int],
        width: usize,
        measured: usize,
        dropped: usize,
    ) {
        let count = rows.len() / width;
        let mut words = Vec::with_capacity(count * (measured + count));
        for (k, row) in rows.chunks(width).enumerate() {
            words.extend(
                row[..measured]
                    .iter()
                    .map(|entry| approximate(entry, dropped) as i64),
            );
            words.extend((0..count).map(|at| i64::from(at == k)));
        }
        self.run(&mut words, measured + count, measured + count);
        let old = rows.to_vec();
        for (row, steps) in rows.chunks_mut(width).zip(words.chunks(measured + count)) {
            for (column, entry) in row.iter_mut().enumerate() {
                *entry = steps[measured..]
                    .iter()
                    .zip(old[column..].iter().step_by(width))
                    .map(|(&step, old)| old * step)
                    .sum();
            }
        }
    }

    #[inline(always)]
    fn run<T: Entry>(&mut self, rows: &mut [T], width: usize, measured: usize) {
        let count = rows.len() / width;
        self.floats.resize(count * measured, 0.0);
        self.orthogonal.resize(count * measured, 0.0);
        self.exponents.resize(count, 0);
        self.norms.resize(count, [0.0; 2]);
        let mut k = 0;
        let mut turns_left = None;
        let mut turns = 0u32;
        while k < count {
            turns = turns.wrapping_add(1);
            if turns.is_multiple_of(COUNTED_TURNS)
                && spend(f64::from(COUNTED_TURNS) * T::turn_steps(count, width, self.exponents[k]))
                    .is_err()
            {
                return;
            }
            self.size_reduce(rows, width, measured, k);
            let (earlier, own) = self.orthogonal.split_at_mut(k * measured);
            let own = &mut own[..measured];
            own.copy_from_slice(&self.floats[k * measured..][..measured]);
            let mut last = 0.0;
            for (other, [_, inverse]) in earlier.chunks_exact(measured).zip(&self.norms) {
                last = dot(own, other) * inverse;
                take_multiple(own, last, other);
            }
            let norm = dot(own, own);
            self.norms[k] = [norm, 1.0 / norm];
            let is_shorter = k > 0 && {
                let [before, _] = self.norms[k - 1];
                (norm + last * last * before)
                    * power_of_two(2 * (self.exponents[k] - self.exponents[k - 1]))
                    < GAIN * before
            };
            // Exact arithmetic needs fewer swaps than this, so rounding cannot make a loop.
            let most = || {
                10 * count
                    * count
                    * (64 + self.exponents.iter().copied().max().unwrap_or(0) as usize)
            };
            if is_shorter && *turns_left.get_or_insert_with(most) > 0 {
                turns_left = turns_left.map(|left| left - 1);
                let (before, after) = rows.split_at_mut(k * width);
                before[(k - 1) * width..].swap_with_slice(&mut after[..width]);
                k -= 1;
            } else {
                k += 1;
            }
        }
    }

    /// Takes from row k the nearest multiples of the earlier rows, again while a multiple was too large to be precise.
    #[inline(always)]
    fn size_reduce<T: Entry>(&mut self, rows: &mut [T], width: usize, measured: usize, k: usize) {
        let (earlier, own) = rows.split_at_mut(k * width);
        let (earlier_floats, floats) = self.floats.split_at_mut(k * measured);
        let (own, floats) = (&mut own[..width], &mut floats[..measured]);
        let mut exponent = T::approximate(own, floats);
        for _ in 0..exponent + 4 {
            let mut largest = 0.0;
            for j in (0..k).rev() {
                let ratio =
                    dot(floats, &self.orthogonal[j * measured..][..measured]) * self.norms[j][1];
                let gap = exponent - self.exponents[j];
                // Of a far longer row, such a small part is rounding error.
                let is_noise = gap > 30 && ratio * ratio * self.norms[j][0] < 1e-26;
                if is_noise || !ratio.is_finite() || ratio.abs() * power_of_two(gap) < 0.51 {
                    continue;
                }
                let shift = (gap + (ratio.to_bits() >> 52 & 0x7ff) as i64 - 1023 - 52).max(0);
                let factor = (ratio * power_of_two(gap - shift) + 0.5f64.copysign(ratio)) as i64;
                if T::subtract(own, factor, shift as usize, &earlier[j * width..][..width]) {
                    take_multiple(
                        floats,
                        factor as f64 * power_of_two(shift - gap),
                        &earlier_floats[j * measured..][..measured],
                    );
                    largest = (factor as f64).abs().max(largest);
                }
            }
            if largest > 0.0 {
                exponent = T::approximate(own, floats);
            }
            if largest < 1e6 {
                break;
            }
        }
        self.exponents[k] = exponent;
    }
}
