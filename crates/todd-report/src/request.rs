//! What every command is: a request with named fields, which runs to a report.

use std::any::Any;

use todd_arith::{BigRational, Result};

use crate::{Format, Report};

/// A report of any command. A front end that wants its values asks for its type.
pub trait Answer: Report + Any + Send + Sync {}

impl<R: Report + Any + Send + Sync> Answer for R {}

/// All that one run of a command is told. It holds the checks of its fields, and the order of its steps.
pub trait Request: Send + 'static {
    /// The formats of its report, which are known before any work is done.
    fn formats(&self) -> &'static [Format] {
        Format::ALL
    }

    /// Does the work.
    fn run(self) -> Result<Box<dyn Answer>>;
}

/// The values that each row of a batch gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    /// As a header names them.
    pub names: Vec<String>,
    /// How many of the first columns hold integers. The others may hold fractions.
    pub integers: usize,
    /// Whether the first two are a pair: q ≥ 1, and both may stand in one field as p/q.
    pub is_pair: bool,
}

impl Columns {
    /// p and q.
    pub fn pair() -> Self {
        Self { is_pair: true, ..Self::integers(["p", "q"]) }
    }

    /// Integers of these names.
    pub fn integers(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let names: Vec<_> = names.into_iter().map(Into::into).collect();
        Self { integers: names.len(), names, is_pair: false }
    }
}

/// The report for the values of one row, in the order of the columns.
pub type RowAnswer = dyn Fn(Vec<BigRational>) -> Result<Box<dyn Answer>> + Send + Sync;

/// A request that is prepared to be run on each row of a batch.
pub struct Batch {
    /// What a row gives.
    pub columns: Columns,
    /// The formats of the rows.
    pub formats: &'static [Format],
    /// The line above rows of CSV.
    pub csv_header: String,
    /// Whether the answer is the bare classical sum, which has a lane of its own in machine words.
    pub is_classical: bool,
    /// Answers one row.
    pub answer: Box<RowAnswer>,
}

/// The first N values of a row, which stand in columns of integers.
pub(crate) fn integers<const N: usize>(row: &[BigRational]) -> [todd_arith::BigInt; N] {
    std::array::from_fn(|k| row[k].numer().clone())
}
