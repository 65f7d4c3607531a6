#![doc = include_str!("../README.md")]

mod cases;
mod conditions;
mod cones;
mod cost;
mod counter;
mod ehrhart;
mod fan;
mod files;
mod generating;
mod geometry;
mod integral;
mod lattice;
mod listing;
mod methods;
mod polygon;
mod polytope;
mod search;
mod set;
mod shard;
mod symbolic;
mod weight;

pub use cases::{Case, Piecewise};
pub use counter::Counter;
pub use ehrhart::{Ehrhart, EhrhartSeries};
pub use fan::{Fan, ToddClass};
pub use files::PolytopeFile;
pub use generating::{GeneratingFunction, GeneratingTerm};
pub use methods::Method;
pub use polytope::Polytope;
pub use set::IntegerSet;
pub use shard::Shard;
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};

/// The text of a condition with `*` in its products, as the notation reads it.
#[doc(hidden)]
pub fn with_products(text: &str) -> String {
    symbolic::syntax::with_products(text)
}
