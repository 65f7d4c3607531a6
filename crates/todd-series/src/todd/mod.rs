//! The Todd series of a cone, in three independent ways.

mod cocycle;
mod definition;
mod partial_fractions;
pub(crate) mod points;
mod residues;
mod symbolic;
mod td;

pub use cocycle::{normalized_series, todd_part, todd_series};
pub use definition::{parts_by_definition, series_by_definition};
pub use partial_fractions::PartialFractions;
pub use residues::Residues;
pub use td::td;
