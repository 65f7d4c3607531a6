//! What arithmetic on long integers is expected to cost, in steps of about a nanosecond.
//!
//! The constants come from the benchmark rows of s(p,q), from 100 digits to a million.

/// The steps of one product of integers with these many bits.
pub fn multiplication_steps(a_bits: f64, b_bits: f64) -> f64 {
    let (short, long) = (
        a_bits.min(b_bits) / 64.0 + 1.0,
        a_bits.max(b_bits) / 64.0 + 1.0,
    );
    25.0 + long * short.min(6.0 * short.sqrt()).min(500.0)
}

/// The steps of Euclid's algorithm, or of a decimal conversion, on integers of `bits` bits.
pub fn euclid_steps(bits: f64) -> f64 {
    5.0 * bits + 8.0 * multiplication_steps(bits, bits)
}
