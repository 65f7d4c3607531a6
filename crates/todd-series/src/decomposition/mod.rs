//! The ways to write a cone as a signed sum of nonsingular cones.

pub(crate) mod barvinok;
mod check;
mod continued_fraction;
mod pulling;
mod signed;
mod space;
mod symbolic;
pub(crate) mod triangulation;

pub use check::check_decompositions;
pub use continued_fraction::{Decomposition, Piece, Run};
pub(crate) use signed::constant_vectors;
pub use signed::{DecomposedCone, SignedPiece};
pub use space::{ShortVector, unimodular_pieces};
pub use symbolic::Class;
