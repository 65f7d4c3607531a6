//! Where the quotients of Euclid's algorithm go.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

/// One partial quotient. Nearly all fit a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotient<'a> {
    /// A quotient from 1 to 2⁶⁴ − 1.
    Word(u64),
    /// Any longer one.
    Large(&'a BigInt),
}

impl From<Quotient<'_>> for BigInt {
    fn from(quotient: Quotient) -> Self {
        match quotient {
            Quotient::Word(a) => a.into(),
            Quotient::Large(a) => a.clone(),
        }
    }
}

/// Receives quotients in order. `()` drops them, for a bare gcd.
pub(super) trait Sink {
    fn word(&mut self, _quotient: u64) {}
    fn any(&mut self, _quotient: &BigUint) {}
}

impl Sink for () {}

/// All the quotients, at a word each; a 0 in `words` stands for the next of `large`.
#[derive(Clone, Debug)]
pub(super) struct Quotients {
    words: Vec<u64>,
    large: Vec<BigInt>,
}

impl Quotients {
    /// Room for a typical run, which has 0.584 quotients for each bit.
    pub(super) fn for_bits(bits: u64) -> Self {
        Self {
            words: Vec::with_capacity(bits as usize * 5 / 8 + 16),
            large: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    pub(super) fn alternating_sum(&self) -> BigInt {
        // Fewer than 2⁶³ terms below 2⁶⁴ cannot overflow an i128.
        let (pairs, last) = self.words.as_chunks();
        let words = pairs.iter().fold(0i128, |sum, &[a, b]| {
            sum.wrapping_add(i128::from(a) - i128::from(b))
        });
        let places = self
            .words
            .iter()
            .enumerate()
            .filter(|(_, word)| **word == 0);
        let large = self
            .large
            .iter()
            .zip(places)
            .map(|(a, (k, _))| if k % 2 == 0 { a.clone() } else { -a });
        large.sum::<BigInt>() + (words + i128::from(last.first().copied().unwrap_or(0)))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Quotient<'_>> {
        let mut large = self.large.iter();
        self.words.iter().filter_map(move |&word| match word {
            0 => large.next().map(Quotient::Large),
            _ => Some(Quotient::Word(word)),
        })
    }
}

impl Sink for Quotients {
    #[inline]
    fn word(&mut self, quotient: u64) {
        self.words.push(quotient);
    }

    fn any(&mut self, quotient: &BigUint) {
        let word = quotient.to_u64();
        self.words.push(word.unwrap_or(0));
        if word.is_none() {
            self.large.push(quotient.clone().into());
        }
    }
}
