#![doc = include_str!("../README.md")]

// The hidden modules are shared with the other `todd` crates only, and may change in any release.
#[doc(hidden)]
pub mod cost;
#[doc(hidden)]
pub mod euclid;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod integer;
#[doc(hidden)]
pub mod interpolation;
#[doc(hidden)]
pub mod linear;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod rational;
#[doc(hidden)]
pub mod runtime;

#[doc(inline)]
pub use euclid::gcd;
#[doc(inline)]
pub use grammar::parse_integer;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
#[doc(inline)]
pub use rational::{bernoulli, fraction};
#[doc(inline)]
pub use runtime::{Error, ErrorKind, Job, Result, limits};
