//! A table of subproblems. Keys and sums lie in two flat lists, so that an entry costs no allocation.

use hashbrown::HashTable;
use todd_arith::linear::Int;

/// A hash that is the same on every platform and in every release, since shards are divided by it.
pub(super) fn hash(key: &[i64]) -> u64 {
    let mixed = key.iter().fold(0u64, |hash, &entry| {
        (hash.rotate_left(26) ^ entry as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    });
    mixed ^ (mixed >> 29)
}

/// Which of this many classes a key is in. It uses the bits of the hash that the table itself does not.
pub(super) fn class_of(hash: u64, classes: u64) -> u64 {
    ((hash >> 32) & 0x1ff_ffff) % classes
}

/// For each list of remaining right-hand sides, the sum of each term of the weight over the choices that lead to it.
pub(super) struct Table {
    key_length: usize,
    terms: usize,
    keys: Vec<i64>,
    sums: Vec<Int>,
    places: HashTable<usize>,
}

impl Table {
    pub(super) fn new(key_length: usize, terms: usize) -> Self {
        Self {
            key_length,
            terms,
            keys: Vec::new(),
            sums: Vec::new(),
            places: HashTable::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    /// The key and the sums at one place.
    pub(super) fn get(&self, place: usize) -> (&[i64], &[Int]) {
        (
            &self.keys[place * self.key_length..][..self.key_length],
            &self.sums[place * self.terms..][..self.terms],
        )
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&[i64], &[Int])> {
        (0..self.len()).map(|place| self.get(place))
    }

    /// The sums of a key with this hash, which are 0 if it is new.
    pub(super) fn sums_of(&mut self, key: &[i64], key_hash: u64) -> &mut [Int] {
        let (next, keys) = (self.len(), &self.keys);
        let key_at = |place: usize| &keys[place * key.len()..][..key.len()];
        let entry = self.places.entry(
            key_hash,
            |&place| key_at(place) == key,
            |&place| hash(key_at(place)),
        );
        let place = *entry.or_insert(next).get();
        if place == next {
            self.keys.extend_from_slice(key);
            self.sums.resize((next + 1) * self.terms, Int::ZERO);
        }
        &mut self.sums[place * self.terms..][..self.terms]
    }

    /// Adds to the sums of a key.
    pub(super) fn add(&mut self, key: &[i64], sums: &[Int]) {
        for (total, sum) in self.sums_of(key, hash(key)).iter_mut().zip(sums) {
            *total += sum;
        }
    }
}
