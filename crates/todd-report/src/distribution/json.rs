//! The document of `todd distribution`.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use todd_arith::Result;
use todd_dedekind::distribution::{ACCURACY, Distribution, Summary};

use super::DistributionReport;
use crate::wire::{Integer, read_json, write_json};

const SCHEMA: &str = "todd.distribution/1";

/// How the points of one index are distributed. Any such document is a shard that can be merged.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    index: [u32; 2],
    /// R.
    multiplier: Integer,
    min_q: Integer,
    modes: u32,
    grid: u32,
    /// A bound on the error in each `re` and `im`.
    accuracy: f64,
    #[serde(flatten)]
    whole: Statistics,
    /// The points in each cell: rows from y = 0, each from x = 0.
    histogram: Vec<Vec<Integer>>,
    /// The statistics up to 2, 5, 10, 20, 50, ... and up to `max_q`.
    decay: Vec<Statistics>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'static str>,
    /// The exact state from which all of the above follows. Only this is read for merging.
    #[cfg_attr(test, schemars(with = "serde_json::Map<String, serde_json::Value>"))]
    shard: &'a Distribution,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Statistics {
    max_q: Integer,
    pairs: Integer,
    /// The star discrepancy over the corners of the grid.
    discrepancy: f64,
    weyl: Vec<Average>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Average {
    m: [i32; 2],
    re: f64,
    im: f64,
}

impl Statistics {
    fn new(summary: &Summary) -> Self {
        let weyl = summary
            .weyl()
            .iter()
            .map(|w| Average {
                m: w.m(),
                re: w.re(),
                im: w.im(),
            })
            .collect();
        let (max_q, pairs) = (u64::from(summary.max_q()).into(), summary.pairs().into());
        Self {
            max_q,
            pairs,
            discrepancy: summary.discrepancy(),
            weyl,
        }
    }
}

impl DistributionReport {
    /// Reads what [`Format::Json`](crate::Format::Json) wrote, in this or any earlier release.
    ///
    /// # Errors
    /// If it is not such a document, or is truncated or damaged.
    pub fn from_json(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Saved {
            shard: Distribution,
        }
        Ok(Self::new(
            read_json::<Saved>(text, &[SCHEMA], "distribution")?.shard,
        ))
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sweep, summary) = (self.distribution.sweep(), self.distribution.summary());
        let document = Document {
            schema: SCHEMA,
            index: sweep.graph().index().into(),
            multiplier: sweep.graph().multiplier().into(),
            min_q: u64::from(*sweep.range().start()).into(),
            modes: sweep.modes(),
            grid: sweep.grid(),
            accuracy: ACCURACY,
            whole: Statistics::new(&summary),
            histogram: summary
                .histogram()
                .map(|row| row.iter().map(|&count| count.into()).collect())
                .collect(),
            decay: self
                .distribution
                .decay()
                .iter()
                .map(Statistics::new)
                .collect(),
            check: self.witness(),
            shard: &self.distribution,
        };
        write_json(out, &document)
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
