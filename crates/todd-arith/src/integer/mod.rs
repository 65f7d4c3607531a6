//! Integers, long and modular, and dense forms with integer coefficients.

mod decimal;
mod digits;
mod field;
mod forms;
pub(crate) mod large;
mod modular;
mod pair;
mod primes;
mod ring;

pub use decimal::{brief, parse_digits, push_integer, to_decimal};
pub use digits::{join_digits, push_signed, push_unsigned};
pub use field::{Field, Primes};
pub use forms::{substitute, taylor_shift};
pub use large::{div_rem, from_compact, multiply, power, residue, to_compact};
pub use modular::{Modulus, gcd_words};
pub use pair::check_modulus;
pub use primes::{divisors, is_prime, kronecker, prime_powers};
pub use ring::Ring;
