//! The Dedekind sums of a cone outside the plane, or of a family of cones.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use todd_arith::BigRational;
use todd_poly::{Expression, Style};
use todd_series::AnyCone;

use crate::format::{Format, Report};
use crate::layout::{cells, index_columns, write_csv, write_table};
use crate::numbers::Digits;
use crate::wire::{self, Formula, Fraction, symbolic_vectors, write_json};
use crate::{gp, latex};

const OF_CONE: &str = "todd.sum/2";
const OF_FAMILY: &str = "todd.sum/3";

/// Dedekind sums of a cone in any dimension, or by cases of a family of cones whose variables are positive integers.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Document"))]
struct Document<'a, Value> {
    schema: &'static str,
    /// The symbols of a family.
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Vec<String>>,
    rays: Vec<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    det: Option<Value>,
    /// The sums run over this vector plus the lattice.
    #[serde(skip_serializing_if = "Option::is_none")]
    coset: Option<Vec<Fraction>>,
    /// For a cone of numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    sums: Option<Vec<Entry<'a, Value>>>,
    /// For a family. They are disjoint, and cover every value at which there is a cone.
    #[serde(skip_serializing_if = "Option::is_none")]
    cases: Option<Vec<Case<'a>>>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Case<'a> {
    /// "1" if there is no condition.
    #[serde(rename = "where")]
    condition: Formula,
    sums: Vec<Entry<'a, Formula>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "SumOf{Value}"))]
struct Entry<'a, Value> {
    /// One entry for each ray.
    index: &'a [u32],
    value: Value,
    /// The value, correctly rounded, if digits were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<String>,
}

pub(super) enum Value {
    Number(BigRational),
    Formula(Expression),
}

pub(super) struct ConeSumsReport {
    pub(super) cone: AnyCone,
    pub(super) indices: Vec<Vec<u32>>,
    /// Each condition, with a value for each index.
    pub(super) cases: Vec<(Expression, Vec<Value>)>,
    pub(super) digits: Digits,
    pub(super) check: Option<String>,
    pub(super) notes: Vec<String>,
}

/// The line above rows of CSV, for indices with this many entries.
pub(super) fn csv_header(entries: usize, is_family: bool) -> String {
    format!(
        "{}{},value\n",
        if is_family { "where," } else { "" },
        index_columns(entries, is_family && entries == 2)
    )
}

impl ConeSumsReport {
    fn is_family(&self) -> bool {
        matches!(self.cone, AnyCone::Family(_))
    }

    /// Each index with its value.
    fn rows<'a>(
        &'a self,
        values: &'a [Value],
        style: Style,
    ) -> impl Iterator<Item = (String, String)> + Clone + 'a {
        let shown = move |value: &Value| match value {
            Value::Number(number) => self.digits.show(number, style),
            Value::Formula(formula) => formula.written(style),
        };
        self.indices
            .iter()
            .map(|index| index.iter().join(","))
            .zip(values.iter().map(shown))
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (k, (condition, values)) in self.cases.iter().enumerate() {
            let place = (*condition != Expression::integer(1)).then(|| condition.as_condition());
            let rows = self.rows(values, Style::Plain);
            match (rows.clone().exactly_one().ok(), place) {
                (Some((_, value)), None) => writeln!(out, "{value}")?,
                (Some((_, value)), Some(place)) => writeln!(out, "{value}  where {place}")?,
                (None, place) => {
                    if let Some(place) = place {
                        writeln!(out, "{}Where {place}:\n", if k == 0 { "" } else { "\n" })?;
                    }
                    write_table(
                        out,
                        [cells(["index", "s"])]
                            .into_iter()
                            .chain(rows.map(|(index, value)| vec![index, value])),
                    )?;
                }
            }
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let entry = |(index, value): (_, &Value)| match value {
            Value::Number(number) => Entry {
                index,
                value: Formula(crate::layout::plain(number)),
                decimal: self.digits.decimal(number),
            },
            Value::Formula(formula) => Entry {
                index,
                value: Formula(formula.to_string()),
                decimal: None,
            },
        };
        let cases = self.cases.iter().map(|(condition, values)| Case {
            condition: Formula(condition.as_condition()),
            sums: self
                .indices
                .iter()
                .map(Vec::as_slice)
                .zip(values)
                .map(entry)
                .collect(),
        });
        let mut cases = cases.collect_vec();
        let document = Document {
            schema: if self.is_family() { OF_FAMILY } else { OF_CONE },
            variables: self.is_family().then(|| self.cone.variables()),
            rays: symbolic_vectors(&self.cone.rays()),
            det: self
                .cone
                .det()
                .map_err(io::Error::other)?
                .as_ref()
                .map(Formula::of),
            coset: wire::coset(&self.cone.coset()),
            sums: cases.pop_if(|_| !self.is_family()).map(|case| case.sums),
            cases: self.is_family().then_some(cases),
            check: self.check.clone(),
        };
        write_json(out, &document)
    }

    fn write_gp(&self, out: &mut dyn Write) -> io::Result<()> {
        let value = |values: &[Value]| match self.rows(values, Style::Gp).exactly_one() {
            Ok((_, value)) => value,
            Err(rows) => format!(
                "Mat([{}])",
                rows.map(|(index, value)| format!("[{index}], {value}"))
                    .format("; ")
            ),
        };
        let cases = self
            .cases
            .iter()
            .map(|(condition, values)| (condition, value(values)));
        writeln!(
            out,
            "{}",
            gp::by_cases("f", &self.cone.variables(), cases.collect())
        )
    }

    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.cases.iter().flat_map(|(condition, values)| {
            let place = (*condition != Expression::integer(1))
                .then(|| (r"\text{where }".into(), condition.written(Style::Latex)));
            let row = |(index, value)| {
                (
                    format!("s_{{{index}}}"),
                    format!("{} {value}", self.digits.relation()),
                )
            };
            place
                .into_iter()
                .chain(self.rows(values, Style::Latex).map(row))
        });
        latex::write_formulas(out, rows.collect())
    }
}

impl Report for ConeSumsReport {
    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn write_row(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        for (condition, values) in &self.cases {
            let key = self.is_family().then(|| condition.as_condition());
            let row = |(index, value): (String, String)| {
                key.iter()
                    .cloned()
                    .chain(index.split(',').map(String::from))
                    .chain([value])
                    .collect()
            };
            match format {
                Format::Csv => write_csv(out, self.rows(values, Style::Plain).map(row))?,
                Format::Text => writeln!(
                    out,
                    "{}",
                    self.rows(values, Style::Plain)
                        .map(|(_, value)| value)
                        .join("\t")
                )?,
                _ => return self.write(format, out),
            }
        }
        Ok(())
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Gp => self.write_gp(out),
            Format::Latex => self.write_latex(out),
            Format::Csv => out
                .write_all(csv_header(self.cone.dimension(), self.is_family()).as_bytes())
                .and_then(|()| self.write_row(format, out)),
        }
    }
}

#[test]
fn the_schemas_are_current() {
    wire::assert_schema::<Document<Fraction>>(OF_CONE);
    wire::assert_schema::<Document<Formula>>(OF_FAMILY);
}
