//! The ways to write a cone as a signed sum of nonsingular cones.

pub(crate) mod barvinok;
mod check;
mod continued_fraction;
mod space;

pub use check::check_decompositions;
pub use continued_fraction::{Decomposition, Piece, Run};
pub use space::unimodular_pieces;
