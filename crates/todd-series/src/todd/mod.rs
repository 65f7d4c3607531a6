//! The Todd series of a cone as it stands on paper: the cocycle, and the definition.

mod definition;
pub(crate) mod points;
mod symbolic;
pub(crate) mod td;

pub use definition::{parts_by_definition, series_by_definition};
pub use td::td;
