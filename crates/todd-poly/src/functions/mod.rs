//! The functions of the notation: one entry each, in a table that the crates above extend.

mod cyclotomic;
mod elementary;
mod entry;
mod meter;
mod number_theory;
mod trigonometry;
mod value;

pub use cyclotomic::{Cyclotomic, MAX_FIELD_DEGREE};
pub use elementary::{ABS, BERNOULLI, CEIL, FACTORIAL, FLOOR, FRAC, PERIODIC_BERNOULLI, SAW};
pub use entry::{Function, Rule};
pub use meter::Meter;
pub use number_theory::{GCD, INVERSE, IS_PRIME, KRONECKER};
pub(crate) use trigonometry::COS;
pub use value::{Value, index, integer, positive};

/// The functions of this crate, and those that a crate above adds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Table(pub &'static [&'static Function]);

impl Table {
    /// All functions, the added ones first.
    pub fn functions(self) -> impl Iterator<Item = &'static Function> {
        [
            self.0,
            elementary::ALL,
            number_theory::ALL,
            trigonometry::ALL,
        ]
        .into_iter()
        .flatten()
        .copied()
    }

    /// The function of this name or alias.
    pub fn find(self, name: &str) -> Option<&'static Function> {
        self.functions()
            .find(|function| function.name() == name || function.aliases().contains(&name))
    }
}
