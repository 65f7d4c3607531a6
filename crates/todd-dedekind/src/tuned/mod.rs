//! The tuned path: its cost follows the digits of q, and each result is reduced once.

mod carry;
mod classical;
mod columns;
mod lanes;
mod separated;
mod weight;

pub(crate) use classical::classical;
pub use classical::{WORD_LIMIT, classical_words};
pub use weight::Weight;
pub(crate) use weight::shifted_part;
