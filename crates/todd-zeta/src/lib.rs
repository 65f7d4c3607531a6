#![doc = include_str!("../README.md")]

mod check;
mod class;
mod cost;
mod discriminant;
mod enumerate;
mod form;
mod method;
mod roots;
mod table;
mod unit;
mod values;

pub use check::TotalWitness;
pub use class::NarrowClass;
pub use discriminant::Discriminant;
pub use form::Form;
pub use method::Method;
pub use table::Table;
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};
pub use unit::Unit;
