//! The report of the exponential sums of one q.

use std::io::{self, Write};

use serde::Serialize;
use todd_arith::Result;
use todd_dedekind::distribution::{ExponentialSum, Graph, Sweep};

use crate::layout::{cells, write_csv, write_table};
use crate::wire::{Integer, write_json};
use crate::{Format, Report};

const SCHEMA: &str = "todd.exponential-sum/1";

/// The exponential sums K(m*F, q) of one index and one q.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document {
    schema: &'static str,
    index: [u32; 2],
    q: Integer,
    sums: Vec<Entry>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Entry {
    m: [i32; 2],
    re: f64,
    im: f64,
    /// N*sqrt(q), where Weil's bound applies.
    #[serde(skip_serializing_if = "Option::is_none")]
    weil_bound: Option<f64>,
}

/// K(m·F, q) for the modes of one q, compared with the Weil bound.
#[derive(Clone, Debug, PartialEq)]
pub struct ExponentialSumReport {
    index: (u32, u32),
    q: u32,
    sums: Vec<ExponentialSum>,
    check: Option<&'static str>,
}

impl ExponentialSumReport {
    /// Computes [`Graph::exponential_sums`], and checks the sweep under them if `check` is set.
    ///
    /// # Errors
    /// As for that function, or if the check fails.
    pub fn compute(graph: &Graph, q: u32, modes: u32, check: bool) -> Result<Self> {
        let sweep = Sweep::new(graph.clone(), q..=q)?.with_modes(modes)?;
        let checked = check.then(|| {
            super::DistributionReport::new(sweep.admit_check().and_then(|()| sweep.run())?)
                .checked()
        });
        let check = checked.transpose()?.and_then(|report| report.witness());
        Ok(Self {
            index: graph.index(),
            q,
            sums: graph.exponential_sums(q, modes)?,
            check,
        })
    }

    /// The sums, by their mode.
    pub fn sums(&self) -> &[ExponentialSum] {
        &self.sums
    }

    /// What the sums were checked against, if they were.
    pub fn witness(&self) -> Option<&'static str> {
        self.check
    }
}

impl Report for ExponentialSumReport {
    fn checked_against(&self) -> Option<String> {
        self.witness().map(String::from)
    }

    fn formats() -> &'static [Format] {
        &[Format::Text, Format::Json, Format::Csv]
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let ((i, j), q, check, sums) = (self.index, self.q, self.check, self.sums.iter());
        match format {
            Format::Text => {
                let kind = if i + j == 2 {
                    ", the Kloosterman sums S(m₁ + m₂, m₂; q)"
                } else {
                    ""
                };
                writeln!(
                    out,
                    "Exponential sums K(m·F, q) of index {i},{j} at q = {q}{kind}\n"
                )?;
                let rows = sums.filter(|sum| sum.m() > [0, 0]).map(|sum| {
                    let number = |x: f64| format!("{x:14.4}").replace("-0.0000", " 0.0000");
                    let (m, size) = (
                        format!("({}, {})", sum.m()[0], sum.m()[1]),
                        sum.re().hypot(sum.im()),
                    );
                    let bound = sum.weil_bound().map_or("does not apply".into(), number);
                    vec![m, number(sum.re()), number(sum.im()), number(size), bound]
                });
                let head = ["re", "im", "|K|", "Weil bound"].map(|name| format!("{name:>14}"));
                write_table(
                    out,
                    [[&["m".into()], &head[..]].concat()]
                        .into_iter()
                        .chain(rows),
                )
            }
            Format::Json => {
                let sums = sums
                    .map(|s| Entry {
                        m: s.m(),
                        re: s.re(),
                        im: s.im(),
                        weil_bound: s.weil_bound(),
                    })
                    .collect();
                write_json(
                    out,
                    &Document {
                        schema: SCHEMA,
                        index: [i, j],
                        q: u64::from(q).into(),
                        sums,
                        check,
                    },
                )
            }
            Format::Csv => {
                let rows = sums.map(|s| {
                    let bound = s
                        .weil_bound()
                        .map_or(String::new(), |bound| bound.to_string());
                    vec![
                        s.m()[0].to_string(),
                        s.m()[1].to_string(),
                        s.re().to_string(),
                        s.im().to_string(),
                        bound,
                    ]
                });
                write_csv(
                    out,
                    [cells(["m1", "m2", "re", "im", "weil_bound"])]
                        .into_iter()
                        .chain(rows),
                )
            }
            _ => format.refuse(Self::formats()),
        }
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
