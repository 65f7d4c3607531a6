//! The notation: its tree, read from text and printed in any style, and converted to and from quotients.

mod convert;
mod domain;
mod expression;
mod gp;
mod hints;
mod lists;
mod operands;
mod parser;
mod print;
mod readings;
mod relations;
mod semicolon;
#[cfg(test)]
mod tests;

pub use expression::{Expression, Fold, Level, Operator};
pub use parser::{Dialect, parse_claim, parse_conditions, parse_expression, reading_notes};
pub use readings::{Reading, other_readings};
pub use semicolon::needs_shifted_reading;
