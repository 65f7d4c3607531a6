//! Numbers that look random, for choices that must be generic but repeatable.

/// Words that look random, and are the same on every machine: the generator SplitMix64.
pub fn random_words(seed: u64) -> impl Iterator<Item = u64> {
    (1u64..).map(move |k| {
        let z = seed.wrapping_add(k.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    })
}
