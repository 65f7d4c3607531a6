#![doc = include_str!("../README.md")]

mod check;
pub mod distribution;
pub mod formulas;
pub mod identity;
mod method;
pub mod reciprocity;
mod series;
mod sums;
mod tuned;

pub use check::{Witness, check_parts, check_sum};
pub use method::Method;
pub use series::series_parts;
pub use sums::{Split, Sum, Sums, dedekind_sum, generalized_sum};
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};

/// Shared with the other `todd` crates only. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::check::admit_check;
    pub use crate::formulas::delta;
    pub use crate::series::admit_series;
    pub use crate::tuned::{WORD_LIMIT, Weight, classical_words, closed_cost};
}
