//! What `todd sum` is asked.

use todd_arith::{BigInt, Result};
use todd_dedekind::{Method, Sums};

use super::SumReport;
use crate::Format;
use crate::numbers::Digits;
use crate::request::{Answer, Batch, Columns, Request, integers};

/// Which sums are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indices {
    /// sᵢⱼ.
    One(u32, u32),
    /// All with i + j = N.
    Weight(u32),
}

impl Default for Indices {
    fn default() -> Self {
        Self::One(1, 1)
    }
}

/// Dedekind sums at one pair.
#[derive(Clone, Debug, Default)]
pub struct SumRequest {
    /// p and q.
    pub pair: [BigInt; 2],
    /// Which sums.
    pub indices: Indices,
    /// Whether to add the integral and the fractional part.
    pub split: bool,
    /// The significant digits of decimals to show.
    pub digits: Option<u32>,
    /// How they are computed.
    pub method: Method,
    /// Whether to check them in a second way.
    pub check: bool,
}

impl SumRequest {
    fn sums(&self) -> Result<Sums> {
        let sums = match self.indices {
            Indices::One(i, j) => Sums::index(i, j)?,
            Indices::Weight(weight) => Sums::weight(weight)?,
        };
        Ok(sums.with_method(self.method).with_split(self.split))
    }

    /// The same sums, at the pair of each row.
    pub fn batch(self) -> Result<Batch> {
        let sums = self.sums()?;
        let digits = Digits::new(self.digits)?;
        Ok(Batch {
            columns: Columns::pair(),
            formats: Format::ALL,
            csv_header: SumReport::header(self.split).into(),
            is_classical: sums.is_classical() && !self.check && self.digits.is_none(),
            answer: Box::new(move |row| {
                let [p, q] = integers(&row);
                Ok(Box::new(SumReport { digits, ..SumReport::compute(&sums, p, q, self.check)? }))
            }),
        })
    }
}

impl Request for SumRequest {
    fn run(self) -> Result<Box<dyn Answer>> {
        let sums = self.sums()?;
        let digits = Digits::new(self.digits)?;
        let [p, q] = self.pair;
        Ok(Box::new(SumReport { digits, ..SumReport::compute(&sums, p, q, self.check)? }))
    }
}
