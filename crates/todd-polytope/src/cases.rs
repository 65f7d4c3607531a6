//! A formula by cases, as it is handed over.

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::runtime::{in_order, invalid, mismatch};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::evaluation::Evaluator;
use todd_poly::{Expression, Fold, Operator, Polynomial, Quotient};

use crate::symbolic::fractions::Fractions;
use crate::symbolic::linearize::Linearizer;
use crate::symbolic::piecewise::{Branches, merged};
use crate::symbolic::region::Region;

/// The residue classes of a formula are listed if it has at most this many.
const MOST_CLASSES: usize = 6;

/// A formula, and where it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    condition: Expression,
    value: Expression,
    classes: Vec<Case>,
}

impl Case {
    /// The condition on the parameters, which is the number 1 if there is none.
    pub fn condition(&self) -> &Expression {
        &self.condition
    }

    /// The formula, with fractional parts `frac(…)` for what is periodic.
    pub fn value(&self) -> &Expression {
        &self.value
    }

    /// The same formula by residue classes, without fractional parts. There are none unless it has a short period.
    pub fn classes(&self) -> &[Case] {
        &self.classes
    }
}

/// A function of integer parameters that is a quasi-polynomial in each of some disjoint cases, and 0 elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piecewise {
    parameters: Vec<String>,
    cases: Vec<Case>,
    infinite: Option<Expression>,
    /// Those of the cases, and what their floors stand for.
    regions: Vec<Region>,
    fractions: Fractions,
}

fn any_of<'a>(
    regions: impl IntoIterator<Item = &'a Region>,
    fractions: &Fractions,
) -> Result<Option<Expression>> {
    let conditions: Vec<_> = regions
        .into_iter()
        .map(|region| region.written(fractions))
        .try_collect()?;
    Ok(Expression::joined(Operator::Or, conditions))
}

fn residue_classes(
    value: &Quotient,
    regions: &[&Region],
    fractions: &mut Fractions,
) -> Result<Vec<Case>> {
    let found = fractions
        .constituents(value.numerator())?
        .filter(|found| (2..=MOST_CLASSES).contains(&found.polynomials.len()));
    let Some(found) = found else {
        return Ok(Vec::new());
    };
    let mut classes = Vec::new();
    for (residues, polynomial) in found
        .variables
        .iter()
        .map(|_| 0..found.period)
        .multi_cartesian_product()
        .zip(found.polynomials)
    {
        let mut class = Region::default();
        for (name, residue) in found.variables.iter().zip(residues) {
            let difference = Polynomial::symbol(name) - Polynomial::from(BigInt::from(residue));
            class = class.with_equation(
                &fractions.defect(&difference.over(&BigInt::from(found.period).into())?)?,
            );
        }
        let is_met: Vec<_> = regions
            .iter()
            .map(|region| {
                region
                    .intersection(&class)
                    .is_empty(fractions)
                    .map(|is_empty| !is_empty)
            })
            .try_collect()?;
        if is_met.contains(&true) {
            let value =
                fractions.written(&Quotient::new(polynomial, value.denominator().clone())?)?;
            classes.push(Case {
                condition: class.written(fractions)?,
                value,
                classes: Vec::new(),
            });
        }
    }
    Ok(classes)
}

impl Piecewise {
    /// Regions with the same formula become one case.
    pub(crate) fn new(
        parameters: Vec<String>,
        branches: Branches<Quotient>,
        infinite: &[Region],
        fractions: &mut Fractions,
    ) -> Result<Self> {
        let mut by_value = branches
            .iter()
            .map(|(region, value)| (value, region))
            .into_group_map();
        let groups = branches
            .iter()
            .filter_map(|(_, value)| by_value.remove_entry(value))
            .collect_vec();
        let is_long = groups
            .iter()
            .map(|(value, _)| value.numerator().term_count())
            .sum::<usize>()
            > crate::cost::THREADED_TERMS;
        let written = |(value, regions): &(&Quotient, Vec<&Region>)| {
            let condition =
                any_of(regions.iter().copied(), fractions)?.unwrap_or(Expression::integer(0));
            Ok(Case {
                condition,
                value: fractions.written(value)?,
                classes: Vec::new(),
            })
        };
        let mut cases = in_order(&groups, is_long, written).collect::<Result<Vec<_>>>()?;
        for (case, (value, regions)) in cases.iter_mut().zip(&groups) {
            case.classes = residue_classes(value, regions, fractions)?;
        }
        let regions = branches.iter().map(|(region, _)| region.clone()).collect();
        Ok(Self {
            parameters,
            cases,
            infinite: any_of(infinite, fractions)?,
            regions,
            fractions: fractions.clone(),
        })
    }

    /// The closed form of an expression with sums over symbolic ranges, such as `sum(k=1,n,k^2)`. Its variables are the
    /// positive integers that meet the conditions, and its cases cover those.
    ///
    /// ```
    /// let closed = todd_polytope::Piecewise::of_expression(&"sum(k=1,n,k^3)".parse()?, &[])?;
    /// assert_eq!(closed.cases()[0].value().to_string(), "n^2*(n + 1)^2/4");
    /// # Ok::<(), todd_polytope::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the bounds, floors and conditions are linear, and each summand is a polynomial in its variable; or over the limits.
    pub fn of_expression(expression: &Expression, conditions: &[Expression]) -> Result<Self> {
        let variables = conditions
            .iter()
            .chain([expression])
            .flat_map(Expression::free_variables)
            .sorted()
            .dedup()
            .map(String::from)
            .collect_vec();
        let positive: Region = variables
            .iter()
            .map(|name| Polynomial::symbol(name) - Polynomial::from(1))
            .collect();
        let mut linearizer = Linearizer::default();
        let domain = linearizer.holds(
            &Expression::all(conditions.iter().cloned()),
            &positive,
            true,
        )?;
        let branches = domain
            .iter()
            .map(|region| linearizer.value(expression, region))
            .flatten_ok()
            .try_collect()?;
        let fractions = &mut linearizer.fractions;
        let mut branches = merged(branches, fractions)?;
        if branches.is_empty() {
            return Err(invalid(
                "there are no positive integers that meet the conditions",
            ));
        }
        // That the variables are positive goes without saying.
        for (region, _) in &mut branches {
            *region = region
                .rows()
                .iter()
                .filter(|row| !positive.rows().contains(row))
                .cloned()
                .collect();
        }
        Self::new(variables, branches, &[], fractions)
    }

    /// Whether an expression has a sum whose range depends on a variable.
    pub fn has_symbolic_range(expression: &Expression) -> bool {
        let is_symbolic = |part: &Expression| matches!(part, Expression::Fold(Fold::Sum, _, parts) if parts[..2].iter().any(|end| end.free_variables().iter().any(|name| expression.free_variables().contains(name))));
        expression
            .find(&|part| is_symbolic(part).then_some(()))
            .is_some()
    }

    /// The same expression with the closed form of each such sum in its place.
    ///
    /// # Errors
    /// As for [`of_expression`](Self::of_expression).
    pub fn without_ranges(expression: &Expression) -> Result<Expression> {
        if !Self::has_symbolic_range(expression) {
            return Ok(expression.clone());
        }
        if matches!(expression, Expression::Fold(..)) {
            return Ok(Self::of_expression(expression, &[])?.to_expression());
        }
        let operands = expression.operands();
        let closed: Vec<_> = operands
            .iter()
            .map(|operand| Self::without_ranges(operand))
            .try_collect()?;
        Ok(expression.map_operands(|operand| {
            operands
                .iter()
                .position(|own| *own == operand)
                .map_or(operand, |k| &closed[k])
                .clone()
        }))
    }

    /// The parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The cases.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// The condition under which the set has infinitely many points, if there are such parameters.
    pub fn infinite(&self) -> Option<&Expression> {
        self.infinite.as_ref()
    }

    /// The same function as one expression, with `if` for its cases.
    fn to_expression(&self) -> Expression {
        self.cases
            .iter()
            .rev()
            .fold(Expression::integer(0), |otherwise, case| {
                match case.condition == Expression::integer(1) {
                    true => case.value.clone(),
                    false => Expression::If(
                        [case.condition.clone(), case.value.clone(), otherwise].into(),
                    ),
                }
            })
    }

    /// Points inside each case, on its walls and just beyond them.
    pub(crate) fn sample_points(&self) -> Result<Vec<Vec<BigInt>>> {
        let everywhere = Region::default();
        let points = self
            .regions
            .iter()
            .chain([&everywhere])
            .map(|region| region.sample_points(&self.parameters, &self.fractions));
        points
            .flatten_ok()
            .process_results(|points| points.unique().collect())
    }

    fn evaluator(&self, point: &[BigInt]) -> Result<Evaluator<'_>> {
        if point.len() != self.parameters.len() {
            return Err(invalid(format!(
                "give a value for each parameter: {}",
                self.parameters.join(", ")
            )));
        }
        let mut evaluator = Evaluator::new(1.0);
        evaluator.scope = self
            .parameters
            .iter()
            .zip(point)
            .map(|(name, value)| (name.as_str(), value.into()))
            .collect();
        Ok(evaluator)
    }

    pub(crate) fn is_infinite_at(&self, point: &[BigInt]) -> Result<bool> {
        self.infinite.as_ref().map_or(Ok(false), |condition| {
            self.evaluator(point)?.holds(condition)
        })
    }

    /// The value at these values of the parameters.
    ///
    /// # Errors
    /// Unless there is a value for each parameter, or if the set is infinite there.
    pub fn at(&self, point: &[BigInt]) -> Result<BigRational> {
        if self.is_infinite_at(point)? {
            return Err(invalid(
                "the set is unbounded at these values of the parameters",
            ));
        }
        let mut evaluator = self.evaluator(point)?;
        let holds: Vec<_> = self
            .cases
            .iter()
            .map(|case| evaluator.holds(&case.condition))
            .try_collect()?;
        match holds.into_iter().positions(|holds| holds).at_most_one() {
            Ok(Some(k)) => evaluator
                .rational(&self.cases[k].value, "the formula")
                .map(Into::into),
            Ok(None) => Ok(BigRational::zero()),
            Err(_) => Err(mismatch("two cases of the formula hold at one point")),
        }
    }
}
