//! An identity in the equation notation, and the search for a counterexample.

use std::fmt;
use std::ops::ControlFlow;

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::integer::brief;
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, limit, progress};
use todd_arith::{BigInt, ErrorKind, Result, gcd};

use super::evaluate::Evaluator;
use super::expression::{Expression, Level};
use super::functions::Function;
use super::outcome::Verification;
use super::parser::{parse_conditions, parse_equation};
use super::search::{Search, admit_cases, for_each_tuple};

const MAX_VARIABLES: usize = 26;

/// After this many tuples the largest one is tried, so that a search that ends hopelessly is refused early.
const PROBE_AFTER: u64 = 300;

/// An identity such as `s(p,q) + s(q,p) = (p/q + q/p + 1/(p*q))/12 - 1/4`, with conditions on its variables.
///
/// The notation is PARI/GP's: `+ - * / % ^ !`, `s(p,q)`, `s(i,j,p,q)`, `t(i,j,p,q)`, `B(n)`, `binomial`,
/// `factorial`, `gcd`, `inv(a,m)`, `abs`, `sign`, `floor`, `sum(k=a,b,…)` and `sumdiv(n,d,…)`.
///
/// A variable that runs is kept coprime to every other one, unless a condition speaks of `gcd` itself or
/// [`with_common_factors`](Self::with_common_factors) is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// Left and right; more than one pair only in a built-in law.
    pub(super) sides: Vec<[Expression; 2]>,
    conditions: Vec<Expression>,
    common_factors: bool,
}

/// Variables such as the weight, which run through the given values inside each case.
pub(super) struct Parameters {
    pub(super) names: Vec<&'static str>,
    pub(super) values: Vec<Vec<u32>>,
    pub(super) description: Option<String>,
}

impl Equation {
    /// Reads `left = right`.
    ///
    /// # Errors
    /// On bad syntax, with the [`column`](crate::Error::column).
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self { sides: vec![parse_equation(text)?], conditions: Vec::new(), common_factors: false })
    }

    /// Adds conditions such as `p < q, q % 2 == 1`, with `== != < <= > >= && || !`.
    ///
    /// # Errors
    /// On bad syntax, with the [`column`](crate::Error::column).
    pub fn provided(mut self, conditions: &str) -> Result<Self> {
        self.conditions.extend(parse_conditions(conditions)?);
        Ok(self)
    }

    /// Whether the variables may share factors.
    #[must_use]
    pub fn with_common_factors(self, common_factors: bool) -> Self {
        Self { common_factors, ..self }
    }

    /// Compares both sides in every case of the search, up to the first counterexample.
    ///
    /// # Errors
    /// If no case could be tested, a value is given to an unknown variable, or past the limits.
    pub fn verify(&self, search: &Search) -> Result<Verification> {
        if search.weight.is_some() && (!self.variables().contains(&"N") || search.values.contains_key("N")) {
            return Err(invalid("a weight sets the variable N, but the equation has no N that is free"));
        }
        let parameters = Parameters {
            names: search.weight.map(|_| "N").into_iter().collect(),
            values: vec![search.weight.into_iter().collect()],
            description: search.weight.map(|weight| format!("N = {weight}")),
        };
        search.check_names(&self.variables(), "the equation")?;
        self.run(search, &parameters, None)
    }

    /// The free variables, in alphabetical order.
    pub(super) fn variables(&self) -> Vec<&str> {
        let expressions = self.sides.iter().flatten().chain(&self.conditions);
        expressions.flat_map(Expression::free_variables).sorted().dedup().collect()
    }

    pub(super) fn statements(&self) -> Vec<String> {
        self.sides
            .iter()
            .map(|sides| sides.iter().map(|side| side.above(Level::Comparison)).join(" = "))
            .collect()
    }

    pub(super) fn run(
        &self,
        search: &Search,
        parameters: &Parameters,
        usual_max: Option<u32>,
    ) -> Result<Verification> {
        let variables =
            self.variables().into_iter().filter(|name| !parameters.names.contains(name)).collect_vec();
        if variables.len() > MAX_VARIABLES {
            return Err(limit(format!(
                "{} free variables are past the limit of {MAX_VARIABLES}",
                variables.len()
            )));
        }
        let running =
            variables.iter().copied().filter(|name| !search.values.contains_key(*name)).collect_vec();
        let by_count = [30, 30, 30, 16, 10, 7, 5].get(running.len()).copied();
        let max = search.max.or(usual_max).or(by_count).unwrap_or(3);
        let tuples = f64::from(max).powi(running.len() as i32);
        let cases = tuples * (parameters.values.len() * self.sides.len()) as f64;
        admit_cases(cases)?;

        let coprime = !self.common_factors && !self.conditions.iter().any(|c| c.calls(Function::Gcd));
        let coprime = coprime && !running.is_empty() && variables.len() > 1;
        let domain = (search.values.iter().map(|(name, value)| format!("{name} = {}", brief(value))))
            .chain((!running.is_empty()).then(|| format!("{} from 1 to {max}", running.join(", "))))
            .chain(coprime.then(|| "pairwise coprime".into()))
            .chain(self.conditions.iter().map(Expression::to_string))
            .chain(parameters.description.clone())
            .join("; ");
        let mut trial = Trial {
            equation: self,
            parameters,
            evaluator: Evaluator::new(cases),
            outcome: Verification::new(self.statements(), domain, running.is_empty()),
        };
        let assign = |tuple: &[u32]| {
            let mut tuple = tuple.iter();
            let mut value =
                |name: &str| search.values.get(name).cloned().or_else(|| tuple.next().map(|&n| n.into()));
            variables.iter().map(|&name| (name, Exact::from(value(name).unwrap_or_default()))).collect_vec()
        };
        let share_a_factor = |tuple: &[u32]| {
            let values = tuple.iter().map(|&n| BigInt::from(n)).collect_vec();
            let others = |k: usize| values[..k].iter().chain(search.values.values());
            values.iter().enumerate().any(|(k, a)| others(k).any(|b| !gcd(a, b).is_one()))
        };
        let mut done = 0;
        for_each_tuple(running.len(), max, &mut |tuple| {
            done += 1;
            if done % 64 == 0 {
                progress(done, tuples as u64)?;
            }
            // A built-in law, which has a usual maximum, has no early counterexample to wait for.
            if done == usual_max.map_or(PROBE_AFTER, |_| 1) && !running.is_empty() {
                let largest = (0..running.len() as u32).rev().map(|below| max.saturating_sub(below).max(1));
                trial.probe(assign(&largest.collect_vec()))?;
            }
            if coprime && share_a_factor(tuple) {
                Ok(ControlFlow::Continue(()))
            } else {
                trial.test(assign(tuple))
            }
        })?;
        trial.outcome.finish(&trial.evaluator.source)
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statements().join("; "))
    }
}

struct Trial<'a> {
    equation: &'a Equation,
    parameters: &'a Parameters,
    evaluator: Evaluator<'a>,
    outcome: Verification,
}

impl<'a> Trial<'a> {
    /// Both sides in the current scope, or `None` if a condition fails.
    fn sides(&mut self, [left, right]: &'a [Expression; 2]) -> Result<Option<[Exact; 2]>> {
        for condition in &self.equation.conditions {
            if self.evaluator.evaluate(condition)?.is_zero() {
                return Ok(None);
            }
        }
        Ok(Some([self.evaluator.evaluate(left)?, self.evaluator.evaluate(right)?]))
    }

    fn test(&mut self, variables: Vec<(&'a str, Exact)>) -> Result<ControlFlow<()>> {
        let count = variables.len();
        self.evaluator.scope = variables;
        for (values, sides) in self.parameters.values.iter().cartesian_product(&self.equation.sides) {
            self.evaluator.scope.truncate(count);
            self.evaluator
                .scope
                .extend(self.parameters.names.iter().zip(values).map(|(&name, &n)| (name, n.into())));
            let found = self.sides(sides);
            let at = || {
                self.evaluator.scope.iter().map(|(name, n)| (name.to_string(), n.numer().clone())).collect()
            };
            match found {
                Ok(None) => {}
                Ok(Some(sides)) => {
                    if self.outcome.record(sides, at).is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                Err(error) if error.kind() == ErrorKind::Undefined => {
                    self.outcome.record_undefined(error, at)
                }
                Err(error) => return Err(error),
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Runs one case for the sake of its limits, and counts nothing.
    fn probe(&self, variables: Vec<(&'a str, Exact)>) -> Result<()> {
        let evaluator = Evaluator::new(self.evaluator.cases);
        Trial { evaluator, outcome: Verification::default(), ..*self }.test(variables).map(drop)
    }
}
