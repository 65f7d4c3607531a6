//! Integers, long and modular, and dense forms with integer coefficients.

mod decimal;
mod forms;
pub(crate) mod large;
mod modular;
mod pair;

pub use decimal::{brief, parse_digits, push_integer, to_decimal};
pub use forms::{substitute, taylor_shift};
pub use large::{div_rem, multiply, power, residue};
pub use modular::Modulus;
pub use pair::check_modulus;
