//! An expression with free variables, as formulas by cases.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::Result;
use todd_dedekind::proof::{ClosedCase, check_closed_form};
use todd_poly::notation::Level;
use todd_poly::{Expression, Style};

use crate::cases::{Cases, ShownCase};
use crate::format::{Format, Report};

pub(super) struct ClosedReport {
    pub(super) expression: Expression,
    pub(super) variables: Vec<String>,
    pub(super) cases: Vec<ClosedCase>,
    pub(super) check: Option<String>,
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
        let cases = todd_dedekind::closed_cases(&expression, conditions, budget)?;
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
