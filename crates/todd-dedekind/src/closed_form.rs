//! The value of a formula in the notation, and its closed form if variables are left free.

use itertools::Itertools;
use todd_arith::rational::Exact;
use todd_arith::runtime::invalid;
use todd_arith::{BigRational, ErrorKind, Result};
use todd_poly::Expression;
use todd_poly::notation::{Dialect, parse_conditions, parse_expression};
use todd_polytope::Piecewise;

use crate::identity::{TABLE, Way, evaluator};
use crate::proof::{ClosedCase, closed_form, spot_check};

/// The value of a formula, which may hold Dedekind sums, at these values of its variables.
///
/// # Errors
/// On bad syntax, if a variable has no value, if the value is undefined or not rational, or over the limits.
pub fn evaluate(text: &str, point: &[(&str, BigRational)]) -> Result<BigRational> {
    let formula = parse_expression(text, TABLE, Dialect::default())?;
    if let Some(name) = formula
        .free_variables()
        .into_iter()
        .find(|name| point.iter().all(|(given, _)| given != name))
    {
        return Err(invalid(format!("`{name}` has no value")));
    }
    let mut evaluator = evaluator(1.0, Way::Fast);
    evaluator.scope = point
        .iter()
        .map(|(name, value)| Exact::checked(value).map(|value| (*name, value)))
        .try_collect()?;
    evaluator.rational(&formula, "the formula").map(Into::into)
}

/// A formula without sums, by cases, in variables that are positive integers.
///
/// ```
/// let closed = todd_dedekind::ClosedForm::of("s(1,n)", &[])?;
/// assert_eq!(closed.cases()[0].1.to_string(), "(n - 2)*(n - 1)/(12*n)");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    cases: Vec<(Expression, Expression)>,
}

impl ClosedForm {
    /// The closed form of a formula, wherever these conditions hold.
    ///
    /// # Errors
    /// On bad syntax, or if no closed form is found.
    pub fn of(text: &str, conditions: &[&str]) -> Result<Self> {
        let formula = parse_expression(text, TABLE, Dialect::default())?;
        let conditions: Vec<_> = conditions
            .iter()
            .map(|text| parse_conditions(text, TABLE, Dialect::default()))
            .flatten_ok()
            .try_collect()?;
        let written = |case: &ClosedCase| {
            case.formula(0)
                .map(|formula| (case.condition.clone(), formula))
        };
        Ok(Self {
            cases: closed_cases(&formula, &conditions, None)?
                .iter()
                .map(written)
                .try_collect()?,
        })
    }

    /// Each condition with its formula. The conditions are disjoint, and one is the number 1 if it always holds.
    pub fn cases(&self) -> &[(Expression, Expression)] {
        &self.cases
    }
}

/// The cases of the closed form of one expression, for which the prover may take so many steps.
#[doc(hidden)]
pub fn closed_cases(
    expression: &Expression,
    conditions: &[Expression],
    budget: Option<u64>,
) -> Result<Vec<ClosedCase>> {
    let by_prover = || closed_form(std::slice::from_ref(expression), conditions, budget);
    if !Piecewise::has_symbolic_range(expression) {
        return by_prover();
    }
    with_ranges(expression, conditions, budget).or_else(|error| match error.kind() {
        // A condition may fix the range.
        ErrorKind::Invalid => by_prover().map_err(|_| error.within("no closed form was found")),
        _ => Err(error),
    })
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
