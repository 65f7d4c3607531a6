//! Closed forms: formulas without sums, each under its condition.

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::runtime::{invalid, limit};
use todd_arith::{ErrorKind, Result};
use todd_poly::functions::{FLOOR, GCD, INVERSE};
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Operator, Polynomial, Quotient};

use super::cells::{Cell, Progression, merged};
use super::checker::{Assumption, Case, Fragment, Goal, Pair, cases_of, is_indeterminate};
use super::comparison::spot_check;
use super::{USUAL_BUDGET, prover};

/// The values of some expressions, wherever a condition holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedCase {
    /// In the variables of the expressions.
    pub condition: Expression,
    /// In those variables, and in the names of `unknowns`.
    pub values: Vec<Quotient>,
    /// The floors and gcds that are left in the values.
    pub unknowns: Vec<(String, Expression)>,
}

impl ClosedCase {
    /// The case of one expression whose formula was found elsewhere.
    pub fn of_formula(condition: Expression, formula: Expression) -> Self {
        const NAME: &str = "value";
        Self {
            condition,
            values: vec![Polynomial::symbol(NAME).into()],
            unknowns: vec![(NAME.into(), formula)],
        }
    }

    /// One value as a formula, factored where that reads better.
    pub fn formula(&self, k: usize) -> Result<Expression> {
        self.values[k].factored_with(&|name| {
            let unknown = self.unknowns.iter().find(|(unknown, _)| unknown == name);
            unknown.map_or(Expression::Variable(name.into()), |(_, meaning)| {
                meaning.clone()
            })
        })
    }
}

/// With a − b·⌊a/b⌋ for each a % b, where b is positive.
fn without_remainders(expression: &Expression) -> Expression {
    match expression.map_operands(without_remainders) {
        Expression::Chain(a, rest) if matches!(rest[..], [(Operator::Modulo, _)]) => {
            let b = rest[0].1.clone();
            let floor =
                Expression::Call(&FLOOR, vec![(*a).clone().join(Operator::Over, b.clone())]);
            a.join(Operator::Minus, b.join(Operator::Times, floor))
        }
        other => other,
    }
}

/// f with a fraction in place of a variable.
fn put(f: &Quotient, variable: &str, value: &Quotient) -> Result<Quotient> {
    let with_poles = |f: &Quotient| WithPoles::from(f.numerator().clone()).over(f.denominator());
    with_poles(f)?
        .substitute(&[(variable.into(), with_poles(value)?)])?
        .to_quotient()
}

impl Case {
    /// The goals in the variables of the statement. Each of those that was eliminated, as n = 3m + 1 is, gives
    /// back a variable of its value, as m = (n − 1)/3.
    fn closed_values(&self) -> Result<ClosedCase> {
        let is_original = |name: &str| self.values.iter().any(|(original, _)| original == name);
        let mut values: Vec<_> = self
            .goals
            .iter()
            .map(|goal| goal.to_quotient())
            .try_collect()?;
        let mut given_back: Vec<&str> = Vec::new();
        for (original, value) in self.values.iter().rev() {
            for variable in value
                .variables()
                .filter(|name| !is_original(name) && value.degree_in(name) == 1)
            {
                let factor = value.coefficient_of(variable, 1);
                let is_unused = value.variables().all(|name| !given_back.contains(&name));
                let is_alone = value.variables().filter(|name| !is_original(name)).count() == 1;
                if is_unused
                    && is_alone
                    && (self.is_evidently(&factor, 1)? || self.is_evidently(&-&factor, 1)?)
                {
                    let solved = Quotient::new(
                        Polynomial::symbol(original) - value.coefficient_of(variable, 0),
                        factor,
                    )?;
                    values = values
                        .iter()
                        .map(|f| put(f, variable, &solved))
                        .try_collect()?;
                    given_back.push(variable);
                }
            }
        }
        let names = values
            .iter()
            .flat_map(|f| f.numerator().variables().chain(f.denominator().variables()));
        let unknown = |name: &str| match self.meaning(&Polynomial::symbol(name)) {
            Some(meaning) => Ok((name.to_owned(), without_remainders(&meaning))),
            None if is_indeterminate(name) => Err(limit("a sum could not be simplified")),
            None => Err(limit(
                "the value depends on a cofactor of a gcd, or on a power",
            )),
        };
        let unknowns = names
            .unique()
            .filter(|name| !is_original(name))
            .map(unknown)
            .try_collect()?;
        Ok(ClosedCase {
            condition: Expression::integer(1),
            values,
            unknowns,
        })
    }

    /// The values of each variable, if the case is just a product of arithmetic progressions.
    fn progressions(&self) -> Option<Vec<Progression>> {
        let own = self
            .values
            .iter()
            .flat_map(|(_, value)| value.variables())
            .collect_vec();
        // An equation with cofactors repeats a given condition, unless the case has chosen the value of a gcd or an inverse.
        let has_choice = self
            .meanings
            .values()
            .flatten()
            .any(|meaning| meaning.calls(&GCD) || meaning.calls(&INVERSE));
        let is_bare = self.facts.is_empty()
            && own.iter().all_unique()
            && self
                .equations
                .iter()
                .all(|f| !has_choice && f.variables().any(|name| self.meanings[name].is_none()))
            && self
                .lower_bounds
                .keys()
                .all(|name| own.contains(&name.as_str()));
        let progression = |(_, value): &(String, Polynomial)| {
            let start = value.constant_term().to_integer();
            let Some(variable) = value.variables().next() else {
                return Some(Progression {
                    first: start,
                    step: Zero::zero(),
                });
            };
            let step = value
                .coefficient_of(variable, 1)
                .constant()
                .filter(|_| value.degree() == 1 && value.variables().len() == 1)?;
            let step = Some(step.to_integer()).filter(Signed::is_positive)?;
            Some(Progression {
                first: start + &step * self.lower_bounds.get(variable)?,
                step,
            })
        };
        self.values
            .iter()
            .map(progression)
            .collect::<Option<_>>()
            .filter(|_| is_bare)
    }

    /// What was assumed on the way to this case, in the variables of the statement.
    fn condition(&self) -> Result<Expression> {
        let stated = |assumption: &Assumption| match assumption {
            Assumption::Sign(f, relation) => {
                let [left, right] = super::narration::sides(f).map(|side| self.meaning(&side));
                Some(left?.join(*relation, right?))
            }
            Assumption::Residue(variable, value) => {
                let remainder = self.meaning(&Polynomial::symbol(variable))?.join(
                    Operator::Modulo,
                    Expression::fraction(&value.terms().next()?.1.into()),
                );
                Some(remainder.join(
                    Operator::Equal,
                    Expression::fraction(&value.constant_term().into()),
                ))
            }
        };
        // A lower bound says nothing beside a later bound or value of the same polynomial.
        let is_implied = |k: usize| match (&self.assumptions[k], self.assumptions.get(k + 1)) {
            (
                Assumption::Sign(f, Operator::Greater),
                Some(Assumption::Sign(g, Operator::Greater | Operator::Equal)),
            ) => (f - g).constant().is_some_and(|gap| gap.is_positive()),
            _ => false,
        };
        let needed = self
            .assumptions
            .iter()
            .enumerate()
            .filter(|(k, _)| !is_implied(*k));
        let conditions: Option<Vec<_>> = needed.map(|(_, assumption)| stated(assumption)).collect();
        conditions
            .map(Expression::all)
            .ok_or_else(|| limit("a case depends on a cofactor of a gcd"))
    }
}

pub(super) fn variables_of<'a>(
    expressions: &'a [Expression],
    conditions: &'a [Expression],
) -> Vec<&'a str> {
    expressions
        .iter()
        .chain(conditions)
        .flat_map(Expression::free_variables)
        .sorted()
        .dedup()
        .collect()
}

/// Disjoint cases that cover every point at which the conditions hold and the expressions are defined.
/// They have been compared with the expressions at some points.
pub(super) fn under(
    expressions: &[Expression],
    conditions: &[Expression],
    budget: u64,
) -> Result<Vec<ClosedCase>> {
    let cases = derive(expressions, conditions, budget)?;
    spot_check(expressions, conditions, &cases).map(|()| cases)
}

fn derive(
    expressions: &[Expression],
    conditions: &[Expression],
    budget: u64,
) -> Result<Vec<ClosedCase>> {
    let variables = variables_of(expressions, conditions);
    let read = |fragment| cases_of(&variables, conditions, Goal::Values(expressions), fragment);
    let (cases, keeps_sums) = match read(Fragment::Basic) {
        Err(error) if error.kind() == ErrorKind::Limit => {
            let cases = read(Fragment::Extended)?;
            // A sum over a range may be given by Dedekind sums that have no closed form themselves.
            let is_free = |pair: &Pair| {
                pair.p
                    .variables()
                    .chain(pair.q.variables())
                    .unique()
                    .count()
                    > 1
            };
            let keeps_sums = cases.iter().any(|case| case.pairs.values().any(is_free));
            (cases, keeps_sums)
        }
        cases => (cases?, false),
    };
    let leaves = match keeps_sums {
        true => cases,
        false => {
            prover::eliminate_sums(cases, budget)?.or_else(|stuck| Err(limit(stuck.in_words()?)))?
        }
    };
    let closed: Vec<_> = leaves.iter().map(Case::closed_values).try_collect()?;
    let progressions: Option<Vec<_>> = leaves.iter().map(Case::progressions).collect();
    if let Some(progressions) =
        progressions.filter(|_| closed.iter().all(|case| case.unknowns.is_empty()))
    {
        let cells = progressions
            .into_iter()
            .zip(closed)
            .map(|(sides, case)| Cell {
                sides,
                values: case.values,
            });
        let case = |(condition, values)| ClosedCase {
            condition,
            values,
            unknowns: Vec::new(),
        };
        return Ok(merged(cells.collect(), &variables)?
            .into_iter()
            .map(case)
            .collect());
    }
    let mut groups: Vec<(ClosedCase, Vec<Expression>)> = Vec::new();
    for (case, leaf) in closed.into_iter().zip(&leaves) {
        let condition = if leaves.len() == 1 && !conditions.is_empty() {
            Expression::integer(1)
        } else {
            leaf.condition()?
        };
        match groups.iter_mut().find(|(other, _)| *other == case) {
            Some((_, conditions)) => conditions.push(condition),
            None => groups.push((case, vec![condition])),
        }
    }
    let joined = |(case, conditions)| {
        Some(ClosedCase {
            condition: Expression::joined(Operator::Or, conditions)?,
            ..case
        })
    };
    Ok(groups.into_iter().filter_map(joined).collect())
}

/// Formulas without sums for the expressions, in positive integers that need not be coprime. The cases are
/// disjoint, include the given conditions, and cover every point at which those hold and all values are defined.
pub fn closed_form(
    expressions: &[Expression],
    conditions: &[Expression],
    budget: Option<u64>,
) -> Result<Vec<ClosedCase>> {
    let mut cases = under(expressions, conditions, budget.unwrap_or(USUAL_BUDGET)).map_err(
        |error| match error.kind() {
            ErrorKind::Limit => error.within("no closed form was found"),
            _ => error,
        },
    )?;
    if cases.is_empty() {
        return Err(invalid(
            "there are no positive integers at which this is defined and meets the conditions",
        ));
    }
    for case in &mut cases {
        let all = conditions
            .iter()
            .chain([&case.condition])
            .filter(|condition| **condition != Expression::integer(1));
        case.condition = Expression::all(all.cloned().collect_vec());
    }
    Ok(cases)
}
