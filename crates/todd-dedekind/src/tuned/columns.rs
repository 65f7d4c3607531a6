//! A polynomial whose coefficients are limbs in two's complement, so that a Taylor shift runs in place.

use todd_arith::BigInt;

/// Coefficients of one common width. Arithmetic is modulo 2^(64·width), which is exact as long as the
/// caller has [`reserve`](Self::reserve)d room for the results.
#[derive(Clone, Debug)]
pub(super) struct Limbs(Vec<Vec<u64>>);

/// The limb that continues a number upwards.
fn extension(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |&top| (top as i64 >> 63) as u64)
}

/// The bits of a number without its sign, so that its size is at most 2^bits.
fn bits(limbs: &[u64]) -> usize {
    let fill = extension(limbs);
    let top = limbs.iter().rposition(|&limb| limb != fill);
    top.map_or(0, |top| 64 * (top + 1) - (limbs[top] ^ fill).leading_zeros() as usize)
}

impl Limbs {
    pub(super) fn new(coefficients: &[BigInt]) -> Self {
        let limbs = |n: &BigInt| {
            let mut bytes = n.to_signed_bytes_le();
            bytes.resize(bytes.len().next_multiple_of(8), if *n < BigInt::ZERO { 0xFF } else { 0 });
            bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect()
        };
        let mut polynomial = Self(coefficients.iter().map(limbs).collect());
        polynomial.reserve(polynomial.bits());
        polynomial
    }

    pub(super) fn to_integers(&self) -> Vec<BigInt> {
        let bytes = |limbs: &[u64]| limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>();
        self.0.iter().map(|limbs| BigInt::from_signed_bytes_le(&bytes(limbs))).collect()
    }

    /// The bits of the longest coefficient.
    pub(super) fn bits(&self) -> usize {
        self.0.iter().map(|limbs| bits(limbs)).max().unwrap_or(0)
    }

    /// Sets the width to hold every number of less than `bits` bits, and those there are now.
    pub(super) fn reserve(&mut self, bits: usize) {
        for limbs in &mut self.0 {
            limbs.resize(bits / 64 + 1, extension(limbs));
        }
    }

    /// Σ cₘ zᵐ becomes Σ cₘ (z + a)ᵐ. The top coefficient stays as it is.
    pub(super) fn shift(&mut self, a: u64) {
        for start in 1..self.0.len() {
            for m in (start..self.0.len()).rev() {
                let (below, above) = self.0.split_at_mut(m);
                add_multiple(&mut below[m - 1], &above[0], a);
            }
        }
    }

    /// Reverses all coefficients but the top one, and subtracts them from those of `minuend`.
    pub(super) fn reverse_and_subtract_from(&mut self, minuend: &Self) {
        let count = self.0.len() - 1;
        self.0[..count].reverse();
        for (limbs, from) in self.0[..count].iter_mut().zip(&minuend.0) {
            let from = from.iter().copied().chain(std::iter::repeat(extension(from)));
            let mut borrow = false;
            for (limb, from) in limbs.iter_mut().zip(from) {
                let (difference, first) = from.overflowing_sub(*limb);
                let (difference, second) = difference.overflowing_sub(borrow.into());
                (*limb, borrow) = (difference, first | second);
            }
        }
    }
}

/// sum += a·term. A product of two limbs plus two more limbs is below 2¹²⁸.
#[inline]
fn add_multiple(sum: &mut [u64], term: &[u64], a: u64) {
    let mut carry = 0u64;
    for (sum, &term) in sum.iter_mut().zip(term) {
        let total = (u128::from(term) * u128::from(a)).wrapping_add((*sum).into()).wrapping_add(carry.into());
        (*sum, carry) = (total as u64, (total >> 64) as u64);
    }
}
