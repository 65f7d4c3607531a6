//! The Todd series of a cone as it stands on paper: the cocycle, and the definition.

mod box_sum;
pub(crate) mod cocycle;
pub(crate) mod constant_term;
mod definition;
pub(crate) mod points;
pub(crate) mod td;

pub use definition::{parts_by_definition, series_by_definition};
pub use td::td;
