//! The same sum as the literal cocycle in [`crate::todd`], fast. The tests hold each kernel against that.

pub(crate) mod ambient;
pub(crate) mod multimodular;
mod partial_fractions;
pub(crate) mod plane;
mod residues;

pub use partial_fractions::PartialFractions;
pub use plane::{normalized_series, todd_part, todd_series};
pub use residues::Residues;
