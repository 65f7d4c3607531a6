//! Series in x and y, kept as lists of homogeneous parts.

mod arithmetic;
mod homogeneous;
mod indices;
mod laurent;
mod notation;
mod operators;
mod power;
mod stored;
mod truncated;

pub use homogeneous::{Homogeneous, from_numerators};
pub use indices::indices_of;
pub use laurent::LaurentSeries;
pub use power::PowerSeries;
pub use truncated::TruncatedSeries;
