//! Fractions, and the Bernoulli numbers.

mod bernoulli;
mod exact;
mod real;
mod text;

pub use bernoulli::{
    ScaledBernoulli, bernoulli, bernoulli_coefficients, bernoulli_numbers, bernoulli_polynomial,
    binomial_row, factorial, periodic_bernoulli,
};
pub use exact::{Exact, fraction, fraction_over_power, lcm, over_one_denominator};
pub use real::{Enclosure, MAX_SHOWN_DIGITS, cosines, pi, to_digits};
pub use text::{parse_decimal, parse_fraction};
