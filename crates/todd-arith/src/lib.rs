#![doc = include_str!("../README.md")]

mod bernoulli;
mod cost;
mod decimal;
mod error;
mod euclid;
mod exact;
mod job;
mod large;
pub mod limits;
mod modular;
mod parse;
mod polynomial;

pub use bernoulli::bernoulli;
pub use error::{Error, ErrorKind, Result};
pub use euclid::gcd;
pub use exact::fraction;
pub use job::Job;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use parse::parse_integer;

/// Shared with the other `todd` crates only. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::bernoulli::{bernoulli_numbers, binomial_row, factorial};
    pub use crate::cost::{Cost, euclid_steps, multiplication_steps};
    pub use crate::decimal::{brief, parse_digits, parse_fraction, push_integer, to_decimal};
    pub use crate::error::{invalid, limit, mismatch, precision, syntax, undefined};
    pub use crate::euclid::{Euclid, Matrix, Quotient, gcd_words, inverse_mod};
    pub use crate::exact::{Exact, fraction_over_power, lcm, over_one_denominator};
    pub use crate::job::{checkpoint, parallel, progress};
    pub use crate::large::{div_rem, multiply, power, residue};
    pub use crate::limits::{check_degree, check_modulus, check_size};
    pub use crate::modular::Modulus;
    pub use crate::polynomial::{substitute, taylor_shift};
}
