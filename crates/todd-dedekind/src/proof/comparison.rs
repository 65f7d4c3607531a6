//! Compares closed forms with the expressions that they stand for, at the smallest points.

use std::ops::ControlFlow;

use itertools::Itertools;
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;
use todd_arith::{ErrorKind, Result};
use todd_poly::Expression;
use todd_poly::evaluation::Evaluator;

use super::closed::{ClosedCase, variables_of};
use super::ensure;
use crate::identity::{Way, evaluator, for_each_tuple};

/// The points of `--check`, apart from two more for each case.
const CHECKED_POINTS: usize = 200;

/// The points at which every closed form is compared before it is given out, and the most steps for that.
const SPOT_POINTS: usize = 40;
const SPOT_STEPS: f64 = 5e7;

/// A condition, and the formula of each expression under it.
pub(super) struct Branch {
    pub(super) condition: Expression,
    pub(super) formulas: Vec<Expression>,
}

/// A closed form beside what it stands for.
pub(super) struct Comparison<'a> {
    pub(super) expressions: &'a [Expression],
    pub(super) conditions: &'a [Expression],
    pub(super) branches: Vec<Branch>,
}

fn values<'a>(formulas: &'a [Expression], evaluator: &mut Evaluator<'a>) -> Result<Vec<Exact>> {
    formulas
        .iter()
        .map(|formula| evaluator.rational(formula, "a value"))
        .collect()
}

impl<'a> Comparison<'a> {
    fn new(
        expressions: &'a [Expression],
        conditions: &'a [Expression],
        cases: &[ClosedCase],
    ) -> Result<Self> {
        let branch = |case: &ClosedCase| {
            let formulas = (0..expressions.len())
                .map(|k| case.formula(k))
                .try_collect()?;
            Ok(Branch {
                condition: case.condition.clone(),
                formulas,
            })
        };
        Ok(Self {
            expressions,
            conditions,
            branches: cases.iter().map(branch).collect::<Result<_>>()?,
        })
    }

    /// The values of the expressions in the evaluator's scope; None if a condition fails.
    fn expected(&'a self, evaluator: &mut Evaluator<'a>) -> Result<Option<Vec<Exact>>> {
        for condition in self.conditions {
            if !evaluator.holds(condition)? {
                return Ok(None);
            }
        }
        values(self.expressions, evaluator).map(Some)
    }

    /// The values of each case that holds in the evaluator's scope.
    fn found(&'a self, evaluator: &mut Evaluator<'a>) -> Result<Vec<Vec<Exact>>> {
        let mut found = Vec::new();
        for branch in &self.branches {
            if evaluator.holds(&branch.condition)? {
                found.push(values(&branch.formulas, evaluator)?);
            }
        }
        Ok(found)
    }

    /// Checks that exactly one case holds at each of about so many points, and that its values are right. Returns the
    /// number of those points that meet the conditions, and at which the expressions are defined.
    pub(super) fn run(&'a self, points: usize, mut evaluator: Evaluator<'a>) -> Result<u64> {
        let variables = variables_of(self.expressions, self.conditions);
        let mut compared = 0;
        for_each_tuple(
            variables.len(),
            super::points::side(variables.len(), points as f64),
            &mut |tuple| {
                evaluator.scope = variables
                    .iter()
                    .zip(tuple)
                    .map(|(&name, &n)| (name, n.into()))
                    .collect();
                let expected = match self.expected(&mut evaluator) {
                    Err(error) if error.kind() == ErrorKind::Undefined => None,
                    expected => expected?,
                };
                if let Some(expected) = expected {
                    let is_right = match self.found(&mut evaluator) {
                        Err(error) if error.kind() == ErrorKind::Undefined => false,
                        found => found? == [expected],
                    };
                    let place = || {
                        variables
                            .iter()
                            .zip(tuple)
                            .map(|(name, n)| format!("{name} = {n}"))
                            .join(", ")
                    };
                    ensure(is_right, || {
                        format!("the closed form is wrong at {}", place())
                    })?;
                    compared += 1;
                }
                Ok(ControlFlow::Continue(()))
            },
        )?;
        Ok(compared)
    }
}

/// A quick comparison, which ends without complaint where the values are too costly.
pub(crate) fn spot_check(
    expressions: &[Expression],
    conditions: &[Expression],
    cases: &[ClosedCase],
) -> Result<()> {
    let comparison = Comparison::new(expressions, conditions, cases)?;
    let mut evaluator = evaluator(1.0, Way::Fast);
    evaluator.meter.limit_to(SPOT_STEPS);
    match comparison.run(SPOT_POINTS, evaluator) {
        Err(error) if matches!(error.kind(), ErrorKind::Mismatch | ErrorKind::Cancelled) => {
            Err(error)
        }
        _ => Ok(()),
    }
}

/// Compares the formulas with the expressions, whose sums come from their definition, at the smallest points.
/// Returns the number of points compared.
pub fn check_closed_form(
    expressions: &[Expression],
    conditions: &[Expression],
    cases: &[ClosedCase],
) -> Result<u64> {
    let comparison = Comparison::new(expressions, conditions, cases)?;
    match comparison.run(
        CHECKED_POINTS + 2 * cases.len(),
        evaluator(1.0, Way::Defined),
    )? {
        0 => Err(invalid(
            "no small point meets the conditions, so nothing can be checked",
        )),
        compared => Ok(compared),
    }
}
