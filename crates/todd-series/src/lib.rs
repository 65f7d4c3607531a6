#![doc = include_str!("../README.md")]

mod cone;
mod series;
mod space;
mod todd;

// The hidden modules are shared with the other `todd` crates only, and may change in any release.
#[doc(hidden)]
pub mod cost;

pub use cone::{Cone, Decomposition, Piece, Ray, Run, Shift, Singularity, SymbolicCone};
pub use series::{Homogeneous, LaurentSeries, PowerSeries, TruncatedSeries};
pub use space::SimplicialCone;
pub use todd::{normalized_series, series_by_definition, td, todd_part, todd_series};
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};
pub use todd_poly::Polynomial;

/// Sums over the lattice points of cones, on which `todd-polytope` stands.
#[doc(hidden)]
pub mod lattice {
    pub use crate::space::{
        Corner, DECOMPOSITION_VERSION, Expansion, Grid, Share, Side, compact, indices_of, lifted,
        random_words, unimodular_pieces,
    };
}

/// Parts as dense lists, and split at their poles.
#[doc(hidden)]
pub mod dense {
    pub use crate::series::from_numerators;
    pub use crate::todd::PartialFractions;
}

/// Second ways to a result, against which the crates above check theirs.
#[doc(hidden)]
pub mod witnesses {
    pub use crate::cone::check_decompositions;
    pub use crate::todd::{Residues, parts_by_definition};
}
