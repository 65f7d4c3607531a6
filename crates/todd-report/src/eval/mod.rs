//! The report of `todd eval`.

pub(crate) mod closed;
pub(crate) mod json;
pub(crate) mod request;

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::rational::Exact;
use todd_poly::{Expression, Style};

use crate::layout::{write_csv, write_table};
use crate::numbers::styled;
use crate::{Format, Report, latex};

/// An exact number, and its decimal if one was asked for.
struct Shown {
    exact: Expression,
    decimal: Option<String>,
}

struct Row {
    point: Vec<Exact>,
    /// None where it is undefined.
    value: Option<Shown>,
}

/// The value of an expression at one point, or a table of its values.
struct EvalReport {
    expression: Expression,
    variables: Vec<String>,
    /// Those that meet the conditions.
    rows: Vec<Row>,
    is_table: bool,
    check: Option<String>,
    notes: Vec<String>,
}

fn csv_header(variables: &[String]) -> String {
    variables
        .iter()
        .map(String::as_str)
        .chain(["value\n"])
        .join(",")
}

impl Row {
    fn value(&self, style: Style, undefined: &str) -> String {
        match &self.value {
            Some(Shown {
                decimal: Some(decimal),
                ..
            }) => styled(decimal.clone(), style),
            Some(Shown { exact, .. }) => exact.written(style),
            None => undefined.into(),
        }
    }

    fn cells(&self, style: Style, undefined: &str) -> Vec<String> {
        self.point
            .iter()
            .map(|value| style.number(value.as_ratio()))
            .chain([self.value(style, undefined)])
            .collect()
    }
}

impl EvalReport {
    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let formula = |row: &Row| {
            let at = self
                .variables
                .iter()
                .zip(&row.point)
                .fold(self.expression.clone(), |at, (name, value)| {
                    at.at(name, value)
                });
            let relation = match &row.value {
                None => r"\text{ is undefined}",
                Some(Shown {
                    decimal: Some(_), ..
                }) => r"\approx",
                Some(_) => "=",
            };
            (
                at.above(todd_poly::notation::Level::Comparison, Style::Latex),
                format!("{relation} {}", row.value(Style::Latex, "")),
            )
        };
        latex::write_formulas(out, self.rows.iter().map(formula).collect())
    }
}

impl Report for EvalReport {
    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    /// A row that does not meet the conditions is left out.
    fn write_row(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            _ if self.rows.is_empty() => Ok(()),
            Format::Csv => write_csv(out, self.rows.iter().map(|row| row.cells(Style::Plain, ""))),
            _ => self.write(format, out),
        }
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Json => self.write_json(out),
            Format::Latex => self.write_latex(out),
            Format::Csv => out
                .write_all(csv_header(&self.variables).as_bytes())
                .and_then(|()| self.write_row(format, out)),
            Format::Text if self.is_table => {
                let head = self
                    .variables
                    .iter()
                    .cloned()
                    .chain(["value".into()])
                    .collect();
                write_table(
                    out,
                    [head].into_iter().chain(
                        self.rows
                            .iter()
                            .map(|row| row.cells(Style::Plain, "undefined")),
                    ),
                )
            }
            Format::Gp if self.is_table => {
                writeln!(
                    out,
                    r"\\ a row for each point: {}, and the value, or [] if there is none",
                    self.variables.join(", ")
                )?;
                writeln!(
                    out,
                    "Mat([{}])",
                    self.rows
                        .iter()
                        .map(|row| row.cells(Style::Gp, "[]").join(", "))
                        .format("; ")
                )
            }
            _ => self
                .rows
                .iter()
                .try_for_each(|row| writeln!(out, "{}", row.value(Style::Plain, ""))),
        }
    }
}
