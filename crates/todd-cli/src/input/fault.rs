//! A row, or why there is none.

use todd_arith::BigRational;

/// Why a record is no row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The field, counted from 0.
    pub(crate) column: usize,
    pub(crate) cause: String,
}

impl Fault {
    pub(super) fn new(column: usize, cause: impl Into<String>) -> Self {
        Self {
            column,
            cause: cause.into(),
        }
    }
}

/// The values of one row, in the order of the columns that were asked for.
pub(crate) type Row = Result<Vec<BigRational>, Fault>;
