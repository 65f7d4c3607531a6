//! Sums, by merging the ordered terms.

use std::iter::Sum;
use std::ops::{AddAssign, Neg};

use dashu_int::IBig;
use itertools::{EitherOrBoth, Itertools};
use num_traits::Zero;
use todd_arith::linear::gcd;

use super::Polynomial;

impl Polynomial {
    pub(super) fn merged(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let (variables, [our_rows, their_rows]) = self.aligned(other);
        let width = variables.len() + 1;
        let common = gcd(&self.denominator, &other.denominator);
        let our_factor = &other.denominator / &common;
        let their_factor = &self.denominator / &common;
        let scaled = |numerator: &IBig, factor: &IBig| {
            if factor.is_one() {
                numerator.clone()
            } else {
                numerator * factor
            }
        };

        let ours = our_rows.chunks_exact(width).zip(&self.numerators);
        let theirs = their_rows.chunks_exact(width).zip(&other.numerators);
        let mut rows = Vec::with_capacity(our_rows.len().max(their_rows.len()));
        let mut numerators = Vec::with_capacity(self.term_count().max(other.term_count()));
        for terms in ours.merge_join_by(theirs, |(a, _), (b, _)| b.cmp(a)) {
            let (row, numerator) = match terms {
                EitherOrBoth::Left((row, a)) => (row, scaled(a, &our_factor)),
                EitherOrBoth::Right((row, b)) => (row, scaled(b, &their_factor)),
                EitherOrBoth::Both((row, a), (_, b)) => {
                    (row, scaled(a, &our_factor) + scaled(b, &their_factor))
                }
            };
            if !numerator.is_zero() {
                rows.extend_from_slice(row);
                numerators.push(numerator);
            }
        }
        Self::from_rows(variables, rows, numerators, &self.denominator * our_factor)
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.numerators
            .iter_mut()
            .for_each(|numerator| *numerator = -std::mem::take(numerator));
        self
    }
}

impl AddAssign for Polynomial {
    fn add_assign(&mut self, other: Self) {
        *self = if self.is_zero() {
            other
        } else {
            self.merged(&other)
        };
    }
}

impl Sum for Polynomial {
    /// In a balanced tree, so that n short summands take n·log n steps.
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        summands.tree_reduce(|a, b| a + b).unwrap_or_default()
    }
}
