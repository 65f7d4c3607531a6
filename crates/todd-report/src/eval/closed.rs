//! An expression with free variables, as formulas by cases.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::Result;
use todd_dedekind::proof::{ClosedCase, check_closed_form, closed_form};
use todd_poly::notation::Level;
use todd_poly::{Expression, Style};

use crate::format::{Format, Report};
use crate::layout::{cells, write_csv};
use crate::{gp, latex};

pub(super) struct ClosedReport {
    pub(super) expression: Expression,
    pub(super) variables: Vec<String>,
    pub(super) cases: Vec<ClosedCase>,
    pub(super) check: Option<String>,
}

/// What a closed form was checked against.
pub(crate) fn checked(
    expressions: &[Expression],
    conditions: &[Expression],
    cases: &[ClosedCase],
) -> Result<String> {
    Ok(format!(
        "the defining sums at {} points",
        check_closed_form(expressions, conditions, cases)?
    ))
}

impl ClosedReport {
    pub(super) fn new(
        expression: Expression,
        conditions: &[Expression],
        variables: Vec<String>,
        budget: Option<u64>,
        check: bool,
    ) -> Result<Self> {
        let expressions = std::slice::from_ref(&expression);
        let cases = closed_form(expressions, conditions, budget)?;
        let check = check
            .then(|| checked(expressions, conditions, &cases))
            .transpose()?;
        Ok(Self {
            expression,
            variables,
            cases,
            check,
        })
    }
}

impl Report for ClosedReport {
    fn checked_against(&self) -> Option<String> {
        self.check.clone()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let formula = |case| ClosedCase::formula(case, 0).map(|formula| (&case.condition, formula));
        let cases: Vec<_> = self
            .cases
            .iter()
            .map(formula)
            .try_collect()
            .map_err(io::Error::other)?;
        let is_bare = |condition: &Expression| *condition == Expression::integer(1);
        match format {
            Format::Json => self.write_json(out),
            Format::Csv => {
                let rows = cases.iter().map(|(condition, formula)| {
                    vec![condition.as_condition(), formula.to_string()]
                });
                write_csv(out, [cells(["where", "value"])].into_iter().chain(rows))
            }
            Format::Gp => {
                let cases = cases
                    .iter()
                    .map(|(condition, formula)| (*condition, formula.written(Style::Gp)));
                writeln!(
                    out,
                    "{}",
                    gp::by_cases("f", &self.variables, cases.collect())
                )
            }
            Format::Latex => {
                let row = |(condition, formula): &(&Expression, Expression)| {
                    let place = if is_bare(condition) {
                        String::new()
                    } else {
                        format!(r" \quad \text{{if }} {}", condition.written(Style::Latex))
                    };
                    latex::equation(
                        self.expression.above(Level::Comparison, Style::Latex),
                        formula.written(Style::Latex) + &place,
                    )
                };
                latex::write_formulas(out, cases.iter().map(row).collect())
            }
            Format::Text => {
                let width = cases
                    .iter()
                    .map(|(_, formula)| formula.to_string().len())
                    .filter(|&n| n <= 70)
                    .max()
                    .unwrap_or(0);
                cases
                    .iter()
                    .try_for_each(|(condition, formula)| match is_bare(condition) {
                        true => writeln!(out, "{formula}"),
                        false => {
                            writeln!(out, "{formula:width$}  where {}", condition.as_condition())
                        }
                    })
            }
        }
    }
}
