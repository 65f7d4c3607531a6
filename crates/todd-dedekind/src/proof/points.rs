//! The search for points: one that refutes a claim, and one that shows its conditions can be met.

use std::ops::ControlFlow;

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::euclid::inverse_mod;
use todd_arith::integer::residue;
use todd_arith::{BigInt, BigRational, Error, ErrorKind, Result, gcd};
use todd_poly::evaluation::Evaluator;
use todd_poly::{Expression, Operator, Polynomial};

use super::checker::Case as Region;
use crate::identity::{Case, Equation, Search, Way, evaluator, for_each_tuple};

/// A search stops once its evaluations have been estimated at this many steps, so that its result never varies.
const MAX_STEPS: f64 = 1e9;
const TUPLES_OF_A_REGION: f64 = 150.0;

/// What the points so far have shown.
pub(super) struct Points<'a> {
    equation: &'a Equation,
    variables: Vec<&'a str>,
    evaluator: Evaluator<'a>,
    /// The present search ends after so many steps, though one evaluation may take up to [`MAX_STEPS`].
    steps: f64,
    pub(super) instance: Option<Case>,
    pub(super) counterexample: Option<Case>,
    /// Why the claim could not be compared, at the first point at which it could not.
    pub(super) obstacle: Option<Error>,
}

fn limited_evaluator<'a>() -> Evaluator<'a> {
    let mut evaluator = evaluator(1.0, Way::Fast);
    evaluator.meter.limit_to(MAX_STEPS);
    evaluator
}

/// The largest side of a box of at most this many points.
pub(crate) fn side(dimension: usize, points: f64) -> u32 {
    (1..)
        .take_while(|&side| f64::from(side).powi(dimension.max(1) as i32) <= points)
        .last()
        .unwrap_or(1)
        .max(if dimension < 12 { 2 } else { 1 })
}

/// Both sides at a point, by the defining sums where q allows, and whether the claim holds.
pub(super) fn test<'n>(
    equation: &Equation,
    point: impl Iterator<Item = (&'n str, &'n BigInt)>,
) -> Result<(Case, bool)> {
    let mut search = Search::new();
    for (name, value) in point {
        super::ensure(value.is_positive(), || {
            format!("{name} must be a positive integer")
        })?;
        search = search.at(name, value.clone())?;
    }
    super::ensure(equation.variables().len() == search.value_count(), || {
        "each variable needs a value".into()
    })?;
    let outcome = equation.verify(&search)?;
    let case = outcome.counterexample().or(outcome.points().first());
    Ok((
        case.cloned()
            .ok_or_else(|| todd_arith::runtime::invalid("no case was tested"))?,
        outcome.holds(),
    ))
}

/// For p and q in one variable, a value at which they share a factor of their resultant. Euclid over Q passes a
/// remainder ax + b, and a common prime that does not divide a divides both polynomials at −b/a.
fn with_common_factor<'a>(
    p: &'a Polynomial,
    q: &'a Polynomial,
) -> Result<Option<(&'a str, BigInt)>> {
    let variable = p
        .variables()
        .chain(q.variables())
        .unique()
        .exactly_one()
        .ok();
    let Some(variable) = variable.filter(|_| p.degree().max(q.degree()) <= 40) else {
        return Ok(None);
    };
    let mut remainders = [p.clone(), q.clone()];
    while remainders.iter().all(|f| f.degree() > 1) {
        remainders.sort_by_key(Polynomial::degree);
        let [low, high] = &remainders;
        remainders[1] = (high - high.over_leading_term(low) * low).primitive().1;
    }
    let Some(linear) = remainders.iter().find(|f| f.degree() == 1) else {
        return Ok(None);
    };
    let (a, b) = (
        linear.coefficient_of(variable, 1).constant_term(),
        linear.constant_term(),
    );
    let root = [(variable, -&b / &a)];
    let mut common = gcd(p.evaluate(&root)?.numer(), q.evaluate(&root)?.numer());
    while let Some(shared) = Some(gcd(&common, root[0].1.denom()))
        .filter(|shared| shared.bits() > 1 && common.bits() > 0)
    {
        common /= shared;
    }
    let inverse = (common.bits() > 1)
        .then(|| inverse_mod(root[0].1.denom(), &common))
        .flatten();
    Ok(inverse.map(|inverse| {
        (
            variable,
            residue(&(root[0].1.numer() * inverse - 1), &common) + 1,
        )
    }))
}

/// Left minus right, if the condition is an equation between polynomials.
fn as_polynomial_equation(condition: &Expression) -> Option<Polynomial> {
    let Expression::Chain(left, rest) = condition else {
        return None;
    };
    let [(Operator::Equal, right)] = &rest[..] else {
        return None;
    };
    Some(left.to_polynomial().ok()? - right.to_polynomial().ok()?)
}

impl<'a> Points<'a> {
    pub(super) fn new(equation: &'a Equation) -> Self {
        Self {
            equation,
            variables: equation.variables(),
            evaluator: limited_evaluator(),
            steps: MAX_STEPS,
            instance: None,
            counterexample: None,
            obstacle: None,
        }
    }

    /// Tries a point with the fast formulas, and confirms what it shows. Breaks when the search is to end.
    fn visit(&mut self, point: &[BigInt]) -> Result<ControlFlow<()>> {
        self.evaluator.scope = self
            .variables
            .iter()
            .zip(point)
            .map(|(&name, value)| (name, value.into()))
            .collect();
        let tried = self
            .equation
            .holds_in(&mut self.evaluator)
            .and_then(|holds| {
                let is_news = holds.is_some_and(|holds| !holds || self.instance.is_none());
                is_news
                    .then(|| test(self.equation, self.variables.iter().copied().zip(point)))
                    .transpose()
            });
        match tried {
            Ok(Some((case, true))) => self.instance = Some(case),
            Ok(Some((case, false))) => self.counterexample = Some(case),
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => {
                let is_hopeless = matches!(error.kind(), ErrorKind::Estimate | ErrorKind::Limit);
                let place = self
                    .variables
                    .iter()
                    .zip(point)
                    .map(|(name, value)| format!("{name} = {value}"))
                    .join(", ");
                self.obstacle.get_or_insert(if point.is_empty() {
                    error
                } else {
                    error.within(format!("at {place}"))
                });
                if is_hopeless {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(None) => {}
        }
        let is_over = self.counterexample.is_some() || self.evaluator.meter.spent() > self.steps;
        Ok(if is_over {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    }

    /// Tries about so many of the smallest points.
    pub(super) fn in_box(&mut self, points: f64, steps: f64) -> Result<()> {
        (self.evaluator, self.steps) = (limited_evaluator(), steps);
        for_each_tuple(
            self.variables.len(),
            side(self.variables.len(), points),
            &mut |tuple| self.visit(&tuple.iter().map(|&n| n.into()).collect_vec()),
        )
    }

    /// Tries about so many points that solve an equation among the conditions, for a variable in which it is linear.
    pub(super) fn along_equations(&mut self, points: f64) -> Result<()> {
        let conditions = self
            .equation
            .conditions
            .iter()
            .flat_map(Expression::conjuncts);
        let solvable = conditions.filter_map(as_polynomial_equation).find_map(|f| {
            let place = self
                .variables
                .iter()
                .rposition(|name| f.degree_in(name) == 1)?;
            Some((
                [0, 1].map(|power| f.coefficient_of(self.variables[place], power)),
                place,
            ))
        });
        let Some(([constant, factor], place)) = solvable else {
            return Ok(());
        };
        let mut others = self.variables.clone();
        others.remove(place);
        (self.evaluator, self.steps) = (limited_evaluator(), MAX_STEPS);
        for_each_tuple(others.len(), side(others.len(), points), &mut |tuple| {
            let at = others
                .iter()
                .zip(tuple)
                .map(|(&name, &n)| (name, BigInt::from(n).into()))
                .collect_vec();
            let (top, bottom) = (-constant.evaluate(&at)?, factor.evaluate(&at)?);
            let solution = (!bottom.is_zero())
                .then(|| top / bottom)
                .filter(|x| x.is_integer() && x.is_positive());
            let Some(solution) = solution else {
                return Ok(ControlFlow::Continue(()));
            };
            let mut point = tuple.iter().map(|&n| n.into()).collect_vec();
            point.insert(place, solution.to_integer());
            self.visit(&point)
        })
    }

    /// Tries the points at which the two arguments of a sum have a common factor.
    pub(super) fn at_common_factors(&mut self, region: &Region) -> Result<()> {
        for pair in region
            .pairs
            .values()
            .filter(|_| self.counterexample.is_none())
            .collect_vec()
        {
            if let Some((variable, value)) = with_common_factor(&pair.p, &pair.q)? {
                let ones = region
                    .values
                    .iter()
                    .flat_map(|(_, value)| value.variables())
                    .map(|name| (name, BigInt::from(1).into()));
                let at = [(variable, value.into())]
                    .into_iter()
                    .chain(ones)
                    .collect_vec();
                if self.visit_region(region, &at)?.is_break() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn visit_region(
        &mut self,
        region: &Region,
        at: &[(&str, BigRational)],
    ) -> Result<ControlFlow<()>> {
        let point: Vec<_> = region
            .values
            .iter()
            .map(|(_, value)| value.evaluate(at).map(|n| n.to_integer()))
            .try_collect()?;
        if point.iter().all(Signed::is_positive) {
            self.visit(&point)
        } else {
            Ok(ControlFlow::Continue(()))
        }
    }

    /// Tries the points that a region gives for the smallest values of its own variables.
    pub(super) fn in_region(&mut self, region: &Region) -> Result<()> {
        (self.evaluator, self.steps) = (limited_evaluator(), MAX_STEPS);
        let free = region
            .values
            .iter()
            .flat_map(|(_, value)| value.variables())
            .unique()
            .collect_vec();
        for_each_tuple(
            free.len(),
            side(free.len(), TUPLES_OF_A_REGION),
            &mut |tuple| {
                let nth = |(&name, &n): (&&'_ str, &u32)| match region.lower_bounds.get(name) {
                    Some(least) => BigRational::from(least + (n - 1)),
                    None => BigInt::from(i64::from(n / 2) * if n % 2 == 0 { 1 } else { -1 }).into(),
                };
                let at = free
                    .iter()
                    .copied()
                    .zip(free.iter().zip(tuple).map(nth))
                    .collect_vec();
                self.visit_region(region, &at)
            },
        )
    }
}
