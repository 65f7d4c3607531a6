//! Rows of exponents as keys that add and compare as their monomials multiply and compare.

use std::hash::Hash;

/// Where each column of a row lies in a packed key. The first column has the highest bits.
pub(super) struct Packing {
    /// The place and the mask of each column.
    fields: Vec<(u32, u32)>,
    pub(super) bits: u32,
}

impl Packing {
    /// For rows whose columns never pass these.
    pub(super) fn new(largest: &[u32]) -> Self {
        let mut bits = 0;
        let mut fields = vec![(0, 0); largest.len()];
        for (field, &most) in fields.iter_mut().zip(largest).rev() {
            let width = most.max(1).ilog2() + 1;
            *field = (bits, u32::MAX >> (32 - width));
            bits += width;
        }
        Self { fields, bits }
    }
}

/// The largest entry of each column.
pub(super) fn largest(rows: &[u32], width: usize) -> Vec<u32> {
    let mut largest = vec![0; width];
    for row in rows.chunks_exact(width) {
        largest
            .iter_mut()
            .zip(row)
            .for_each(|(most, &entry)| *most = entry.max(*most));
    }
    largest
}

pub(super) trait Key: Clone + Ord + Hash {
    fn pack(row: &[u32], packing: &Packing) -> Self;
    fn unpack(&self, packing: &Packing, into: &mut Vec<u32>);
    fn plus(&self, other: &Self) -> Self;
}

macro_rules! packed_keys {
    ($($word:ty),*) => {$(
        impl Key for $word {
            fn pack(row: &[u32], packing: &Packing) -> Self {
                row.iter().zip(&packing.fields).fold(0, |key, (&entry, (place, _))| key | Self::from(entry) << place)
            }

            fn unpack(&self, packing: &Packing, into: &mut Vec<u32>) {
                into.extend(packing.fields.iter().map(|(place, mask)| (self >> place) as u32 & mask));
            }

            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
        }
    )*};
}
packed_keys!(u64, u128);

/// The plain key, for rows of any length.
impl Key for Vec<u32> {
    fn pack(row: &[u32], _: &Packing) -> Self {
        row.into()
    }

    fn unpack(&self, _: &Packing, into: &mut Vec<u32>) {
        into.extend(self);
    }

    fn plus(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a + b).collect()
    }
}
