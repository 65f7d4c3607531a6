//! The notation: its tree, read from text and printed in any style, and converted to and from quotients.

mod convert;
mod expression;
mod hints;
mod operands;
mod parser;
mod print;
mod readings;
mod relations;
#[cfg(test)]
mod tests;

pub use expression::{Expression, Fold, Level, Operator};
pub use parser::{Dialect, parse_claim, parse_conditions, parse_expression};
pub use readings::{Reading, other_readings};
