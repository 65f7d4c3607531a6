//! The report of `todd sum`.

mod cones;
mod json;
pub(crate) mod request;
pub(crate) mod words;

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::integer::to_decimal;
use todd_arith::{BigInt, BigRational, Result};
use todd_dedekind::{Sum, Sums, Witness};
use todd_poly::Style;

use crate::latex::{self};
use crate::layout::{cells, write_csv, write_table};
use crate::numbers::Digits;
use crate::{Format, Report};

/// Dedekind sums at one pair.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SumReport {
    p: BigInt,
    q: BigInt,
    /// If one was given.
    shift: Option<todd_series::Shift>,
    sums: Vec<Sum>,
    split: bool,
    digits: Digits,
    witness: Option<Witness>,
    is_handed_over: bool,
}

impl SumReport {
    /// Computes the requested sums, and checks them in a second way if `check` is set.
    ///
    /// # Errors
    /// If q < 1, past the limits, or if the check fails.
    pub fn compute(request: &Sums, p: BigInt, q: BigInt, check: bool) -> Result<Self> {
        if check {
            request.admit_check(&p, &q)?;
        }
        let sums = request.of(&p, &q)?;
        let witness = check.then(|| request.check(&p, &q, &sums)).transpose()?;
        let shift = Some(request.shift().clone()).filter(|shift| !shift.is_integral());
        Ok(Self {
            is_handed_over: request.is_handed_over(&p, &q)?,
            p,
            q,
            shift,
            sums,
            split: request.splits(),
            digits: Digits::default(),
            witness,
        })
    }

    /// The sums.
    pub fn sums(&self) -> &[Sum] {
        &self.sums
    }

    /// What they were checked against, if they were.
    pub fn witness(&self) -> Option<Witness> {
        self.witness
    }

    fn header(has_shift: bool, split: bool) -> String {
        format!(
            "{}i,j,value{}\n",
            crate::request::ShiftInput::csv_columns(has_shift),
            if split { ",integral,fractional" } else { "" }
        )
    }

    /// p and q, and x and y if there is a shift.
    fn arguments(&self) -> Vec<String> {
        let shift = self
            .shift
            .iter()
            .flat_map(|shift| [shift.x(), shift.y()])
            .map(crate::layout::plain);
        [&self.p, &self.q]
            .map(to_decimal)
            .into_iter()
            .chain(shift)
            .collect()
    }

    /// The value, and the two parts if they were asked for.
    fn columns(&self, sum: &Sum, style: Style, missing: &str) -> Vec<String> {
        let write = |value: &BigRational| self.digits.show(value, style);
        let parts = sum
            .split()
            .map_or([missing, missing].map(String::from), |s| {
                [s.integral(), s.fractional()].map(write)
            });
        [write(sum.value())]
            .into_iter()
            .chain(parts.into_iter().filter(|_| self.split))
            .collect()
    }

    /// The formulas, as left and right sides.
    fn latex(&self) -> impl Iterator<Item = (String, String)> {
        let pair = format!(
            "({})",
            self.arguments()
                .chunks(2)
                .map(|two| two.join(","))
                .join(";")
        );
        self.sums.iter().flat_map(move |sum| {
            let ((i, j), pair) = (sum.index(), pair.clone());
            let values = ["s", "s^I", "s^R"]
                .into_iter()
                .zip(self.columns(sum, Style::Latex, ""));
            values
                .filter(|(_, value)| !value.is_empty())
                .map(move |(name, value)| (format!("{name}_{{{i},{j}}}{pair}"), value))
        })
    }
}

impl Report for SumReport {
    fn checked_against(&self) -> Option<String> {
        self.witness().map(|witness| witness.to_string())
    }

    fn notes(&self) -> Vec<String> {
        Vec::from_iter(
            self.is_handed_over
                .then(|| crate::series::HANDED_OVER.into()),
        )
    }

    fn write_row(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => {
                writeln!(
                    out,
                    "{}",
                    self.sums
                        .iter()
                        .flat_map(|sum| self.columns(sum, Style::Plain, "-"))
                        .join("\t")
                )
            }
            Format::Json => self.write_json(out),
            Format::Latex => latex::write_formulas(
                out,
                self.latex()
                    .map(|(left, right)| (left, format!("{} {right}", self.digits.relation())))
                    .collect(),
            ),
            Format::Csv => {
                let pair = self.arguments();
                let rows = self.sums.iter().map(|sum| {
                    let index = <[u32; 2]>::from(sum.index()).map(|n| n.to_string());
                    [&pair[..], &index, &self.columns(sum, Style::Plain, "")].concat()
                });
                write_csv(out, rows)
            }
            Format::Gp => {
                let vector = |items: Vec<String>, always| {
                    if always || items.len() > 1 {
                        format!("[{}]", items.join(", "))
                    } else {
                        items.concat()
                    }
                };
                let entries = self
                    .sums
                    .iter()
                    .map(|sum| vector(self.columns(sum, Style::Plain, "[]"), self.split));
                writeln!(out, "{}", vector(entries.collect(), false))
            }
        }
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text if self.split || self.sums.len() > 1 => {
                let head = cells(["i", "j", "s", "integral", "fractional"])
                    [..if self.split { 5 } else { 3 }]
                    .to_vec();
                let rows = self.sums.iter().map(|sum| {
                    [
                        vec![sum.index().0.to_string(), sum.index().1.to_string()],
                        self.columns(sum, Style::Plain, "-"),
                    ]
                    .concat()
                });
                write_table(out, [head].into_iter().chain(rows.collect_vec()))
            }
            Format::Csv => out
                .write_all(Self::header(self.shift.is_some(), self.split).as_bytes())
                .and_then(|()| self.write_row(format, out)),
            _ => self.write_row(format, out),
        }
    }
}
