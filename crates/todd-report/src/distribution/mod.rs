//! The report of `todd distribution`.

mod exponential;
mod plot;

use std::io::{self, Write};

pub use exponential::ExponentialSumReport;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use todd_arith::Result;
use todd_arith::euclid::gcd_words;
use todd_arith::runtime::progress;
use todd_dedekind::distribution::{ACCURACY, Distribution, Summary, Sweep};

use crate::layout::{cells, write_csv, write_table};
use crate::wire::{Integer, read_json, write_json};
use crate::{Format, Report};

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
        let weyl = summary.weyl().iter().map(|w| Average { m: w.m(), re: w.re(), im: w.im() }).collect();
        let (max_q, pairs) = (u64::from(summary.max_q()).into(), summary.pairs().into());
        Self { max_q, pairs, discrepancy: summary.discrepancy(), weyl }
    }
}

/// A measured distribution.
#[derive(Clone, Debug)]
pub struct DistributionReport {
    distribution: Distribution,
    checked: bool,
}

/// With ten decimals, and no sign on a value that rounds to 0.
fn decimal(x: f64) -> String {
    format!("{x:13.10}").replace("-0.0000000000", " 0.0000000000")
}

impl DistributionReport {
    /// The report of a distribution.
    pub fn new(distribution: Distribution) -> Self {
        Self { distribution, checked: false }
    }

    /// Reads what [`Format::Json`] wrote, in this or any earlier release.
    ///
    /// # Errors
    /// If it is not such a document, or is truncated or damaged.
    pub fn from_json(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Saved {
            shard: Distribution,
        }
        Ok(Self::new(read_json::<Saved>(text, SCHEMA, "distribution")?.shard))
    }

    /// Runs [`Distribution::check`], and notes that.
    ///
    /// # Errors
    /// If it fails.
    pub fn checked(self) -> Result<Self> {
        self.distribution.check().map(|()| Self { checked: true, ..self })
    }

    /// The distribution.
    pub fn distribution(&self) -> &Distribution {
        &self.distribution
    }

    /// What it was checked against, if it was.
    pub fn witness(&self) -> Option<&'static str> {
        self.checked.then_some("the Dedekind sums themselves, pair by pair")
    }

    /// An SVG of the points, or their density if they are many, beside the decay on logarithmic axes.
    pub fn plot(&self) -> String {
        plot::plot(&self.distribution)
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sweep, summary) = (self.distribution.sweep(), self.distribution.summary());
        writeln!(out, "{}\n", plot::title(sweep, summary.pairs()))?;
        writeln!(out, "Weyl averages E(m), each within {ACCURACY:e}; E(-m) is the conjugate")?;
        let averages = summary.weyl().iter().filter(|w| w.m() > [0, 0]);
        let averages =
            averages.map(|w| vec![format!("({}, {})", w.m()[0], w.m()[1]), decimal(w.re()), decimal(w.im())]);
        write_table(out, [cells(["m", " re", " im"])].into_iter().chain(averages))?;
        writeln!(out, "\nDecay, with the star discrepancy on a grid of {0} × {0} cells", sweep.grid())?;
        let decay = self.distribution.decay();
        let rows = decay.iter().map(|s| {
            vec![
                s.max_q().to_string(),
                s.pairs().to_string(),
                decimal(s.largest_weyl()),
                decimal(s.discrepancy()),
            ]
        });
        write_table(out, [cells(["q ≤", "pairs", " largest |E|", " discrepancy"])].into_iter().chain(rows))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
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
            decay: self.distribution.decay().iter().map(Statistics::new).collect(),
            check: self.witness(),
            shard: &self.distribution,
        };
        write_json(out, &document)
    }
}

impl Report for DistributionReport {
    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json, Format::Csv]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Csv => {
                let decay = self.distribution.decay();
                let rows = decay.iter().flat_map(|s| s.weyl().iter().map(move |w| (s, w))).map(|(s, w)| {
                    let fields: [&dyn ToString; 7] =
                        [&s.max_q(), &s.pairs(), &s.discrepancy(), &w.m()[0], &w.m()[1], &w.re(), &w.im()];
                    fields.iter().map(|field| field.to_string()).collect_vec()
                });
                write_csv(
                    out,
                    [cells(["max_q", "pairs", "discrepancy", "m1", "m2", "re", "im"])]
                        .into_iter()
                        .chain(rows),
                )
            }
            _ => format.refuse(Self::formats()),
        }
    }
}

/// Streams the exact points of a sweep as CSV: p, q, and x and y as fractions in lowest terms.
pub fn write_points(sweep: &Sweep, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "p,q,x,y")?;
    let last = u64::from(*sweep.range().end());
    for point in sweep.graph().points(sweep.range()) {
        let [p, q, residue] = [point.p(), point.q(), point.residue()].map(u64::from);
        if p == 1 {
            progress(q * q, last * last).map_err(io::Error::other)?;
        }
        match gcd_words(residue, q) {
            common if common == q => writeln!(out, "{p},{q},{p}/{q},0")?,
            common => writeln!(out, "{p},{q},{p}/{q},{}/{}", residue / common, q / common)?,
        }
    }
    Ok(())
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
