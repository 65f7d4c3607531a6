//! The Todd series of a cone, in three independent ways.

mod cocycle;
mod definition;
mod partial_fractions;
mod residues;
mod size;

pub use cocycle::{normalized_series, todd_part, todd_series};
pub use definition::{parts_by_definition, series_by_definition};
pub use partial_fractions::PartialFractions;
pub use residues::Residues;
pub use size::Size;
use todd_arith::Result;
use todd_arith::rational::{Exact, bernoulli_numbers, factorial};

/// The coefficients (−1)ⁿ Bₙ/n! of td(z) = z/(1 − e⁻ᶻ), up to z^degree.
fn td_coefficients(degree: u32) -> Result<Vec<Exact>> {
    let bernoulli = bernoulli_numbers(degree)?;
    let coefficient = |n: u32| &bernoulli[n as usize] * Exact::new((-1i32).pow(n), factorial(n));
    Ok((0..=degree).map(coefficient).collect())
}
