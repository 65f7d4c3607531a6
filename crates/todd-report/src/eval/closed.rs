//! An expression with free variables, as formulas by cases.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::ErrorKind;
use todd_arith::Result;
use todd_dedekind::proof::spot_check;
use todd_dedekind::proof::{ClosedCase, check_closed_form, closed_form};
use todd_poly::notation::Level;
use todd_poly::{Expression, Style};
use todd_polytope::Piecewise;

use crate::cases::{Cases, ShownCase};
use crate::format::{Format, Report};

pub(super) struct ClosedReport {
    pub(super) expression: Expression,
    pub(super) variables: Vec<String>,
    pub(super) cases: Vec<ClosedCase>,
    pub(super) check: Option<String>,
}

/// The closed form of an expression with sums over symbolic ranges. If what stands around those sums is not linear, each is
/// replaced by its formula, and the prover closes the rest.
fn with_ranges(
    expression: &Expression,
    conditions: &[Expression],
    budget: Option<u64>,
) -> Result<Vec<ClosedCase>> {
    let cases = match Piecewise::of_expression(expression, conditions) {
        Ok(closed) => closed
            .cases()
            .iter()
            .map(|case| ClosedCase::of_formula(case.condition().clone(), case.value().clone()))
            .collect(),
        Err(error) if error.kind() == ErrorKind::Invalid => closed_form(
            &[Piecewise::without_ranges(expression)?],
            conditions,
            budget,
        )?,
        Err(error) => return Err(error),
    };
    spot_check(std::slice::from_ref(expression), conditions, &cases).map(|()| cases)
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
        let cases = match Piecewise::has_symbolic_range(&expression) {
            true => with_ranges(&expression, conditions, budget).or_else(|error| {
                match error.kind() {
                    // A condition may fix the range.
                    ErrorKind::Invalid => closed_form(expressions, conditions, budget)
                        .map_err(|_| error.within("no closed form was found")),
                    _ => Err(error),
                }
            })?,
            false => closed_form(expressions, conditions, budget)?,
        };
        let check = check
            .then(|| check_closed_form(expressions, conditions, &cases))
            .transpose()?
            .map(|points| format!("the defining sums at {points} points"));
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
        let name = self.expression.above(Level::Comparison, Style::Latex);
        let shown = cases.into_iter().map(|(condition, value)| ShownCase {
            condition,
            value,
            classes: Vec::new(),
        });
        match format {
            Format::Json => self.write_json(out),
            _ => Cases {
                name,
                variables: &self.variables,
                cases: shown.collect(),
                elsewhere: None,
                infinite: None,
            }
            .write(format, out),
        }
    }
}
