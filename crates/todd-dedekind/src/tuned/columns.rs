//! A polynomial whose coefficients are digits of 24 bits in doubles, so that a Taylor shift is one vector loop.
//!
//! Digits have either sign and may exceed their base, so a sum needs no carry until the next [`Columns::carry`]. All
//! of it is exact: every digit stays an integer below 2⁴⁹ in size, and sums and products of that size are not rounded.

use fearless_simd::dispatch;
use todd_arith::BigInt;
use todd_arith::runtime::vector_level;

const BASE: f64 = (1 << 24) as f64;

/// After a carry no digit is above 2²⁵, and each may grow by so many bits before the next.
pub(super) const ROOM_BITS: u32 = 23;

/// The width grows by so many digits at a time.
const SPARE: usize = 4;

/// Coefficient after coefficient, each with its lowest digit first. The last digit of each is 0, to take a carry.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    width: usize,
    digits: Vec<f64>,
}

impl Columns {
    pub(super) fn new(coefficients: &[BigInt]) -> Self {
        let width = coefficients.iter().map(BigInt::bits).max().unwrap_or(0) as usize / 24 + 2;
        let width = width.next_multiple_of(SPARE);
        let mut digits = vec![0.0; width * coefficients.len()];
        for (row, n) in digits.chunks_mut(width).zip(coefficients) {
            let sign = if *n < BigInt::ZERO { -1.0 } else { 1.0 };
            for (digit, bytes) in row.iter_mut().zip(n.magnitude().to_bytes_le().chunks(3)) {
                *digit = sign * bytes.iter().rev().fold(0.0, |digit, &byte| 256.0 * digit + f64::from(byte));
            }
        }
        Self { width, digits }
    }

    pub(super) fn to_integers(&self) -> Vec<BigInt> {
        let integer = |row: &[f64]| {
            let (mut bytes, mut carry) = (Vec::with_capacity(3 * row.len() + 8), 0);
            for &digit in row {
                carry += digit as i64;
                bytes.extend_from_slice(&carry.to_le_bytes()[..3]);
                carry >>= 24;
            }
            bytes.extend(carry.to_le_bytes());
            BigInt::from_signed_bytes_le(&bytes)
        };
        self.digits.chunks(self.width).map(integer).collect()
    }

    fn widen(&mut self) {
        let mut digits = Vec::with_capacity(self.digits.len() / self.width * (self.width + SPARE));
        for row in self.digits.chunks(self.width) {
            digits.extend_from_slice(row);
            digits.extend([0.0; SPARE]);
        }
        (self.width, self.digits) = (self.width + SPARE, digits);
    }

    /// From this coefficient on, moves the nearest multiple of the base out of each digit into the next. A digit below
    /// 2⁴⁸ + 2²⁴ keeps at most 2²³ and is handed at most 2²⁴ + 2.
    #[inline(always)]
    fn carry(&mut self, first: usize) {
        // Next to 1.5·2⁵² the doubles are the integers, so adding it rounds.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let (mut excesses, mut is_full) = (vec![0.0; self.width], false);
        for row in self.digits[first * self.width..].chunks_exact_mut(self.width) {
            for (digit, excess) in row.iter_mut().zip(&mut excesses) {
                *excess = (*digit / BASE + ROUNDER) - ROUNDER;
                *digit -= BASE * *excess;
            }
            row[1..].iter_mut().zip(&excesses).for_each(|(digit, excess)| *digit += excess);
            is_full |= row[row.len() - 1] != 0.0;
        }
        if is_full {
            self.widen();
        }
    }

    /// Σ cₘ zᵐ becomes Σ cₘ (z + a)ᵐ, for 1 ≤ a < 2²³. The top coefficient stays as it is.
    ///
    /// By Horner's rule, each pass multiplies the top coefficients by z + a, and so a digit by at most 1 + a.
    pub(super) fn shift(&mut self, a: u32) {
        #[inline(always)]
        fn passes(columns: &mut Columns, a: u32) {
            let between_carries = (ROOM_BITS / (a.ilog2() + 1)) as usize;
            columns.carry(0);
            for (first, done) in (0..columns.digits.len() / columns.width - 1).rev().zip(1..) {
                let (mut row, higher) = columns.digits[first * columns.width..].split_at_mut(columns.width);
                for above in higher.chunks_exact_mut(row.len()) {
                    for (digit, above) in row.iter_mut().zip(&*above) {
                        *digit += f64::from(a) * above;
                    }
                    row = above;
                }
                if done % between_carries == 0 && first > 0 {
                    columns.carry(first);
                }
            }
        }
        dispatch!(vector_level(), _simd => passes(self, a));
    }

    /// Reverses all coefficients but the top one, and subtracts them from those of `minuend`, which is fresh.
    pub(super) fn reverse_and_subtract_from(&mut self, minuend: &Self) {
        while self.width < minuend.width {
            self.widen();
        }
        let count = self.digits.len() - self.width;
        self.digits[..count].reverse();
        for (row, from) in
            self.digits[..count].chunks_mut(self.width).zip(minuend.digits.chunks(minuend.width))
        {
            row.reverse();
            row.iter_mut().for_each(|digit| *digit = -*digit);
            row.iter_mut().zip(from).for_each(|(digit, from)| *digit += from);
        }
    }
}
