//! The exponents of the terms of one degree.

/// All indices of n entries with this sum, by falling first entry, then falling second entry, and so on.
pub fn indices_of(n: usize, weight: u32) -> Vec<Vec<u32>> {
    if n <= 1 {
        return vec![vec![weight; n]];
    }
    let with = |first: u32| {
        indices_of(n - 1, weight - first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (0..=weight).rev().flat_map(with).collect()
}
