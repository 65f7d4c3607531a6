//! Series in x and y, kept as lists of homogeneous parts.

mod arithmetic;
mod homogeneous;
mod laurent;
mod notation;
mod power;
mod stored;

pub use homogeneous::{Homogeneous, from_numerators};
pub use laurent::LaurentSeries;
pub use notation::{Notation, Term};
pub use power::PowerSeries;
