#![doc = include_str!("../README.md")]

mod check;
mod class;
mod cost;
mod discriminant;
mod enumerate;
mod equivalence;
mod form;
mod method;
mod ray;
mod roots;
mod table;
mod unit;
mod values;

pub use check::TotalWitness;
pub use class::NarrowClass;
pub use discriminant::Discriminant;
pub use form::Form;
pub use method::Method;
pub use ray::{Ideal, RayClass, RayTable};
pub use table::Table;
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};
pub use unit::Unit;
