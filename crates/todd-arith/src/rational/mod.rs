//! Fractions, and the Bernoulli numbers.

mod bernoulli;
mod exact;
mod text;

pub use bernoulli::{bernoulli, bernoulli_numbers, binomial_row, factorial};
pub use exact::{Exact, fraction, fraction_over_power, lcm, over_one_denominator};
pub use text::parse_fraction;
