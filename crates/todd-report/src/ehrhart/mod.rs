//! The report of `todd ehrhart`.

pub(crate) mod request;

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::Zero;
use serde::Serialize;
use todd_arith::BigRational;
use todd_arith::integer::to_decimal;
use todd_poly::Style;
use todd_polytope::{Ehrhart, EhrhartSeries};

use crate::format::{Format, Report};
use crate::latex;
use crate::layout::{plain, write_csv, write_table};
use crate::wire::{Formula, Fraction, Integer, write_json};

const SCHEMA: &str = "todd.ehrhart/1";

/// Text shows at most this many constituents.
const MOST_SHOWN: usize = 60;

/// The number of lattice points of t*P, for integers t >= 0.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    /// In the variable t.
    formula: Formula,
    period: Integer,
    /// For t = 0, 1, ... modulo the period, the coefficients from t^0 up. Absent if there are more than 10,000.
    #[serde(skip_serializing_if = "Option::is_none")]
    constituents: Option<Vec<Vec<Fraction>>>,
    /// False only if the period is too long to tell.
    period_is_least: bool,
    /// The number of variables.
    dimension: usize,
    /// The dimension of P itself; null if it is empty.
    degree: Option<usize>,
    /// For a flat P, in the lattice of its own directions.
    volume: Fraction,
    /// If the vertices are lattice points.
    #[serde(skip_serializing_if = "Option::is_none")]
    h_star: Option<Vec<Integer>>,
    /// The sum of L(t)*z^t, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    series: Option<Series>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'a str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Series {
    /// The coefficients from z^0 up, with no 0 last.
    numerator: Vec<Fraction>,
    /// The exponent d of each factor 1 - z^d.
    denominator: Vec<Integer>,
}

struct EhrhartReport {
    series: Option<EhrhartSeries>,
    ehrhart: Ehrhart,
    variables: usize,
    check: Option<String>,
    notes: Vec<String>,
}

fn polynomial(coefficients: &[BigRational]) -> String {
    let terms = coefficients
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| !c.is_zero());
    Style::Unicode
        .summands(terms.map(|(k, c)| (c.clone(), vec![("t", k as i32)])))
        .join(" ")
}

/// For each exponent d, the coefficient of zᵈ in the numerator, and the number of factors 1 − zᵈ in the denominator.
fn series_rows(series: &EhrhartSeries) -> impl Iterator<Item = Vec<String>> {
    let rows = series.numerator().len().max(
        series
            .denominator()
            .last()
            .map_or(0, |&last| last as usize + 1),
    );
    let row = |d: usize| {
        let factors = series
            .denominator()
            .iter()
            .filter(|&&exponent| exponent == d as u64)
            .count();
        vec![
            d.to_string(),
            series.numerator().get(d).map_or("0".into(), plain),
            factors.to_string(),
        ]
    };
    [crate::layout::cells(["exponent", "numerator", "factors"])]
        .into_iter()
        .chain((0..rows).map(row))
}

impl EhrhartReport {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let ehrhart = &self.ehrhart;
        writeln!(out, "L(t) = {}\n", ehrhart.formula())?;
        if let Some(series) = &self.series {
            writeln!(out, "Σ L(t) zᵗ = {}\n", series.formula())?;
        }
        let dimension = ehrhart
            .dimension()
            .map_or("none: the polytope is empty".into(), |d| d.to_string());
        let is_flat = ehrhart.dimension().is_some_and(|d| d < self.variables);
        let facts = [
            ("dimension", Some(dimension)),
            (
                if is_flat { "relative volume" } else { "volume" },
                Some(plain(ehrhart.volume())),
            ),
            ("period", Some(to_decimal(ehrhart.period()))),
            (
                "h*-vector",
                ehrhart
                    .h_star()
                    .map(|entries| entries.iter().map(to_decimal).join(", ")),
            ),
        ];
        write_table(
            out,
            facts
                .into_iter()
                .filter_map(|(name, value)| Some(vec![format!("{name}:"), value?])),
        )?;
        match ehrhart.constituents() {
            Some([_]) => Ok(()),
            Some(all) if all.len() <= MOST_SHOWN => {
                writeln!(out)?;
                write_table(
                    out,
                    all.iter()
                        .enumerate()
                        .map(|(r, own)| vec![format!("t ≡ {r}:"), polynomial(own)]),
                )
            }
            Some(all) => writeln!(out, "\nCSV and JSON have the {} constituents.", all.len()),
            None => Ok(()),
        }
    }
}

impl Report for EhrhartReport {
    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let ehrhart = &self.ehrhart;
        match (format, ehrhart.constituents()) {
            (Format::Text, _) => self.write_text(out),
            (Format::Latex, _) => {
                let series = self.series.iter().map(|series| {
                    latex::equation(
                        r"\sum_{t} L(t) z^{t}",
                        series.formula().written(Style::Latex),
                    )
                });
                latex::write_formulas(
                    out,
                    [latex::equation(
                        "L(t)",
                        ehrhart.formula().written(Style::Latex),
                    )]
                    .into_iter()
                    .chain(series)
                    .collect(),
                )
            }
            (Format::Gp, _) => {
                writeln!(out, "L(t) = {};", ehrhart.formula().written(Style::Gp))?;
                self.series.iter().try_for_each(|series| {
                    writeln!(out, "E = {};", series.formula().written(Style::Gp))
                })
            }
            (Format::Csv, _) if self.series.is_some() => {
                write_csv(out, self.series.iter().flat_map(series_rows))
            }
            (Format::Csv, None) => Err(io::Error::other(todd_arith::runtime::limit(
                "the constituents exceed the limit of 10,000 for a table; the other formats have the formula",
            ))),
            (Format::Csv, Some(all)) => {
                let head = ["residue".into()]
                    .into_iter()
                    .chain((0..all[0].len()).map(|k| format!("t^{k}")))
                    .collect();
                let rows = all.iter().enumerate().map(|(r, own)| {
                    [r.to_string()]
                        .into_iter()
                        .chain(own.iter().map(plain))
                        .collect()
                });
                write_csv(out, [head].into_iter().chain(rows))
            }
            (Format::Json, constituents) => {
                let document = Document {
                    schema: SCHEMA,
                    formula: Formula(ehrhart.formula().to_string()),
                    period: ehrhart.period().into(),
                    constituents: constituents.map(|all| {
                        all.iter()
                            .map(|own| own.iter().map(Fraction::from).collect())
                            .collect()
                    }),
                    period_is_least: ehrhart.is_period_least(),
                    dimension: self.variables,
                    degree: ehrhart.dimension(),
                    volume: ehrhart.volume().into(),
                    h_star: ehrhart
                        .h_star()
                        .map(|entries| entries.iter().map(Integer::from).collect()),
                    series: self.series.as_ref().map(|series| Series {
                        numerator: series.numerator().iter().map(Fraction::from).collect(),
                        denominator: series
                            .denominator()
                            .iter()
                            .map(|&exponent| exponent.into())
                            .collect(),
                    }),
                    check: self.check.as_deref(),
                };
                write_json(out, &document)
            }
        }
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
