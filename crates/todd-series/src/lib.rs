#![doc = include_str!("../README.md")]

mod cone;
mod series;
mod todd;

pub use cone::{Cone, Decomposition, Piece, Ray, Run};
pub use series::{Homogeneous, LaurentSeries, PowerSeries};
pub use todd::{normalized_series, series_by_definition, todd_part, todd_series};
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};

/// Shared with the other `todd` crates only. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cone::check_decompositions;
    pub use crate::series::{Notation, Term, from_numerators};
    pub use crate::todd::{PartialFractions, Residues, Size, parts_by_definition};
}
