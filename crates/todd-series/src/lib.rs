#![doc = include_str!("../README.md")]

mod any_cone;
mod cone;
mod decomposition;
mod kernels;
mod series;
mod singularity;
mod todd;

// The hidden modules are shared with the other `todd` crates only, and may change in any release.
#[doc(hidden)]
pub mod cost;

pub use any_cone::AnyCone;
pub use cone::{Cone, ConeFamily, PointedCone, Ray, Shift, SimplicialCone, SymbolicCone};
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
    pub use crate::cone::pointed::gorenstein_index;
    pub use crate::cone::simplicial::{common_dimension, compact, plain};
    pub use crate::decomposition::barvinok::DECOMPOSITION_VERSION;
    pub use crate::decomposition::triangulation::{
        HalfOpenSimplex, half_open_triangulation, triangulate,
    };
    pub use crate::decomposition::{ShortVector, unimodular_pieces};
    pub use crate::kernels::multimodular::{
        Expansion, Grid, Share, Side, VertexCone, chinese_remaindering,
    };
    pub use crate::series::indices_of;
}

/// The literal cocycle with what it takes and gives, for any kind of cone.
#[doc(hidden)]
pub mod engine {
    pub use crate::any_cone::{constants, integer_entries};
    pub use crate::cone::coset::Coset;
    pub use crate::decomposition::{Class, DecomposedCone, SignedPiece};
    pub use crate::kernels::ambient::sum_over_simplices;
    pub use crate::series::{
        Coefficient, ToddPart, admitted_indices, ambient_variables, index_factorial,
        todd_variables, weights_of,
    };
    pub use crate::todd::cocycle::PieceTerms;
    pub use crate::todd::constant_term::{Summand, generic_direction};
    pub use crate::todd::points::{t_over_s, t_over_s_exponent};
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
