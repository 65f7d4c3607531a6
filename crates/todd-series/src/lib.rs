#![doc = include_str!("../README.md")]

mod cone;
mod decomposition;
mod kernels;
mod series;
mod singularity;
mod todd;

// The hidden modules are shared with the other `todd` crates only, and may change in any release.
#[doc(hidden)]
pub mod cost;

pub use cone::{Cone, Ray, Shift, SimplicialCone, SymbolicCone};
pub use decomposition::{Decomposition, Piece, Run};
pub use kernels::{normalized_series, todd_part, todd_series};
pub use series::{Homogeneous, LaurentSeries, PowerSeries, TruncatedSeries};
pub use singularity::Singularity;
pub use todd::{series_by_definition, td};
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};
pub use todd_poly::Polynomial;

/// Sums over the lattice points of cones, on which `todd-polytope` stands.
#[doc(hidden)]
pub mod lattice {
    pub use crate::cone::simplicial::compact;
    pub use crate::decomposition::barvinok::DECOMPOSITION_VERSION;
    pub use crate::decomposition::unimodular_pieces;
    pub use crate::kernels::multimodular::{
        Expansion, Grid, Share, Side, VertexCone, chinese_remaindering,
    };
    pub use crate::series::indices_of;
}

/// From the inequalities of a cone to its rays.
#[doc(hidden)]
pub mod double_description {
    pub use crate::cone::double_description::{Generators, Ray, Set, transposed};
}

/// Parts as dense lists, and split at their poles.
#[doc(hidden)]
pub mod dense {
    pub use crate::kernels::PartialFractions;
    pub use crate::series::from_numerators;
}

/// Second ways to a result, against which the crates above check theirs.
#[doc(hidden)]
pub mod witnesses {
    pub use crate::decomposition::check_decompositions;
    pub use crate::kernels::Residues;
    pub use crate::todd::parts_by_definition;
}
