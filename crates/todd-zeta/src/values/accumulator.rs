//! Long sums of short terms.

use todd_arith::BigInt;

/// A sum that stays in two words until it would overflow.
#[derive(Clone, Default)]
pub(crate) struct Accumulator {
    words: i128,
    long: BigInt,
}

impl Accumulator {
    #[inline]
    pub(crate) fn add(&mut self, term: i128) {
        self.words = self.words.checked_add(term).unwrap_or_else(|| {
            self.long += self.words;
            term
        });
    }

    pub(crate) fn total(self) -> BigInt {
        self.long + self.words
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_accumulator_spills_instead_of_wrapping() {
        let mut sum = Accumulator::default();
        [i128::MAX, i128::MAX, 2, i128::MIN, -5, i128::MAX]
            .into_iter()
            .for_each(|term| sum.add(term));
        assert_eq!(sum.total(), BigInt::from(i128::MAX) * 2 - 4);
    }
}
