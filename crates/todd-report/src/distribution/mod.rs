//! The report of `todd distribution`.

mod exponential;
mod json;
mod plot;
mod print;
pub(crate) mod request;

use std::io::{self, Write};

pub use exponential::ExponentialSumReport;
use itertools::Itertools;
use todd_arith::Result;
use todd_arith::euclid::gcd_words;
use todd_arith::runtime::progress;
use todd_dedekind::distribution::{Distribution, Sweep};

use crate::format::Picture;
use crate::layout::{cells, write_csv};
use crate::{Format, Report};

/// A measured distribution.
#[derive(Clone, Debug, PartialEq)]
pub struct DistributionReport {
    distribution: Distribution,
    checked: bool,
}

impl DistributionReport {
    /// The report of a distribution.
    pub fn new(distribution: Distribution) -> Self {
        Self {
            distribution,
            checked: false,
        }
    }

    /// Runs [`Distribution::check`], and notes that.
    ///
    /// # Errors
    /// If it fails.
    pub fn checked(self) -> Result<Self> {
        self.distribution.check().map(|()| Self {
            checked: true,
            ..self
        })
    }

    /// The distribution.
    pub fn distribution(&self) -> &Distribution {
        &self.distribution
    }

    /// What it was checked against, if it was.
    pub fn witness(&self) -> Option<&'static str> {
        self.checked
            .then_some("the Dedekind sums themselves, pair by pair")
    }

    /// An SVG of the points, or their density if they are many, beside the decay on logarithmic axes.
    pub fn plot(&self) -> String {
        plot::plot(&self.distribution)
    }
}

impl Report for DistributionReport {
    fn checked_against(&self) -> Option<String> {
        self.witness().map(String::from)
    }

    fn picture(&self, kind: Picture) -> Option<String> {
        (kind == Picture::Svg).then(|| self.plot())
    }

    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json, Format::Csv]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Csv => {
                let decay = self.distribution.decay();
                let rows = decay
                    .iter()
                    .flat_map(|s| s.weyl().iter().map(move |w| (s, w)))
                    .map(|(s, w)| {
                        let fields: [&dyn ToString; 7] = [
                            &s.max_q(),
                            &s.pairs(),
                            &s.discrepancy(),
                            &w.m()[0],
                            &w.m()[1],
                            &w.re(),
                            &w.im(),
                        ];
                        fields.iter().map(|field| field.to_string()).collect_vec()
                    });
                write_csv(
                    out,
                    [cells([
                        "max_q",
                        "pairs",
                        "discrepancy",
                        "m1",
                        "m2",
                        "re",
                        "im",
                    ])]
                    .into_iter()
                    .chain(rows),
                )
            }
            _ => format.refuse(Self::formats()),
        }
    }
}

/// Streams the exact points of a sweep as CSV: p, q, and x and y as fractions in lowest terms.
fn write_points(sweep: &Sweep, out: &mut dyn Write) -> io::Result<()> {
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
