#![doc = include_str!("../README.md")]

mod conditions;
mod cones;
mod counter;
mod ehrhart;
mod files;
mod geometry;
mod lattice;
mod listing;
mod methods;
mod polytope;
mod shard;
mod weight;

pub use counter::Counter;
pub use ehrhart::Ehrhart;
pub use files::PolytopeFile;
pub use methods::Method;
pub use polytope::Polytope;
pub use shard::Shard;
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};
