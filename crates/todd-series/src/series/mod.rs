//! Series as lists of homogeneous parts: dense ones in x and y, and those in any variables, to which they convert.

mod arithmetic;
mod homogeneous;
mod indices;
mod laurent;
mod notation;
mod operators;
mod part;
mod power;
mod stored;
mod truncated;

pub use homogeneous::{Homogeneous, from_numerators};
pub use indices::{admitted_indices, ambient_variables, indices_of, todd_variables, weights_of};
pub use laurent::LaurentSeries;
pub use part::{Coefficient, ToddPart, index_factorial};
pub use power::PowerSeries;
pub use truncated::TruncatedSeries;
