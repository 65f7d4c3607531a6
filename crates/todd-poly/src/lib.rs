#![doc = include_str!("../README.md")]

mod cost;

mod polynomial;
mod quotient;

// The hidden modules are shared with the other `todd` crates only, and may change in any release.
#[doc(hidden)]
pub mod evaluation;
#[doc(hidden)]
pub mod functions;
#[doc(hidden)]
pub mod notation;
#[doc(hidden)]
pub mod operators;
#[doc(hidden)]
pub mod poles;
#[doc(hidden)]
pub mod style;

#[doc(inline)]
pub use functions::Function;
#[doc(inline)]
pub use notation::{Expression, Fold, Operator};
pub use polynomial::{Monomial, Polynomial};
pub use quotient::Quotient;
#[doc(inline)]
pub use style::Style;
pub use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result};
