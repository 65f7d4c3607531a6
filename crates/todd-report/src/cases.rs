//! A formula by cases, as text, CSV, LaTeX and GP.

use std::io::{self, Write};

use itertools::Itertools;
use todd_poly::{Expression, Style};

use crate::format::Format;
use crate::layout::{cells, write_csv};
use crate::{gp, latex};

/// A formula that is longer than this does not move the conditions of the others to the right.
const MOST_ALIGNED: usize = 70;

pub(crate) struct ShownCase<'a> {
    pub(crate) condition: &'a Expression,
    pub(crate) value: Expression,
    /// The same formula by residue classes, which text shows under it.
    pub(crate) classes: Vec<ShownCase<'a>>,
}

pub(crate) struct Cases<'a> {
    /// What the formula is for, in LaTeX.
    pub(crate) name: String,
    pub(crate) variables: &'a [String],
    pub(crate) cases: Vec<ShownCase<'a>>,
    /// The value where no case holds, if there is one.
    pub(crate) elsewhere: Option<Expression>,
    /// Where the sum has infinitely many terms.
    pub(crate) infinite: Option<&'a Expression>,
}

fn is_always(condition: &Expression) -> bool {
    *condition == Expression::integer(1)
}

impl Cases<'_> {
    /// Each formula with its condition; None stands for all other points.
    fn rows(&self, style: Style, infinity: &str) -> Vec<(String, Option<&Expression>)> {
        let finite = self
            .cases
            .iter()
            .map(|case| (case.value.written(style), Some(case.condition)));
        let mut rows = finite
            .chain(
                self.infinite
                    .map(|condition| (infinity.into(), Some(condition))),
            )
            .collect_vec();
        if !rows
            .iter()
            .any(|(_, condition)| condition.is_some_and(is_always))
        {
            rows.extend(
                self.elsewhere
                    .iter()
                    .map(|value| (value.written(style), None)),
            );
        }
        rows
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.rows(Style::Plain, "infinite");
        let width = rows
            .iter()
            .map(|(formula, _)| formula.len())
            .filter(|&length| length <= MOST_ALIGNED)
            .max()
            .unwrap_or(0);
        for (k, (formula, condition)) in rows.iter().enumerate() {
            match condition {
                Some(condition) if !is_always(condition) => {
                    writeln!(out, "{formula:width$}  where {}", condition.as_condition())?
                }
                None if k > 0 => writeln!(out, "{formula:width$}  elsewhere")?,
                _ => writeln!(out, "{formula}")?,
            }
            for class in self.cases.get(k).iter().flat_map(|case| &case.classes) {
                writeln!(
                    out,
                    "    for {}:  {}",
                    class.condition.as_condition(),
                    class.value
                )?;
            }
        }
        Ok(())
    }

    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |(k, (formula, condition)): (usize, (String, Option<&Expression>))| {
            let place = match condition {
                Some(condition) if !is_always(condition) => {
                    format!(r" \quad \text{{if }} {}", condition.written(Style::Latex))
                }
                None if k > 0 => r" \quad \text{otherwise}".into(),
                _ => String::new(),
            };
            latex::equation(self.name.clone(), formula + &place)
        };
        latex::write_formulas(
            out,
            self.rows(Style::Latex, r"\infty")
                .into_iter()
                .enumerate()
                .map(row)
                .collect(),
        )
    }

    /// JSON is each report's own.
    pub(crate) fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Latex => self.write_latex(out),
            Format::Csv => {
                let rows = self.rows(Style::Plain, "infinite").into_iter().filter_map(
                    |(formula, condition)| Some(vec![condition?.as_condition(), formula]),
                );
                write_csv(out, [cells(["where", "value"])].into_iter().chain(rows))
            }
            Format::Gp => {
                let always = Expression::integer(1);
                let cases = self
                    .rows(Style::Gp, "oo")
                    .into_iter()
                    .map(|(formula, condition)| (condition.unwrap_or(&always), formula));
                writeln!(
                    out,
                    "{}",
                    gp::by_cases("f", self.variables, cases.collect())
                )
            }
            _ => self.write_text(out),
        }
    }
}
