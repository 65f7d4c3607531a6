//! An identity in the notation.

use std::fmt;

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::runtime::invalid;
use todd_poly::evaluation::Evaluator;
use todd_poly::functions::GCD;
use todd_poly::notation::{Dialect, parse_claim, parse_conditions};
use todd_poly::{Expression, Style};

use super::functions::TABLE;

/// An identity such as `s(p,q) + s(q,p) = (p/q + q/p + 1/(p*q))/12 - 1/4`, with conditions on its variables.
///
/// It may also be an inequality, a congruence `A ≡ B (mod M)`, or a chain of these. The notation is that of
/// [`todd_poly`], with `s(p,q)`, `s(i,j,p,q)`, `t(i,j,p,q)` and the other functions of our subject.
///
/// A variable that runs is kept coprime to every other one, unless a condition speaks of `gcd` itself or
/// [`with_common_factors`](Self::with_common_factors) is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// More than one only in a built-in law.
    pub(crate) claims: Vec<Expression>,
    pub(crate) conditions: Vec<Expression>,
    common_factors: bool,
}

impl Equation {
    /// Reads `left = right`.
    ///
    /// # Errors
    /// On bad syntax, with the [`column`](crate::Error::column).
    pub fn parse(text: &str) -> Result<Self> {
        parse_claim(text, TABLE, Dialect::default()).map(Self::claiming)
    }

    /// For what [`parse_claim`] gives.
    pub(crate) fn claiming(claim: Expression) -> Self {
        Self {
            claims: vec![claim.without_zero_divisors()],
            conditions: Vec::new(),
            common_factors: false,
        }
    }

    /// Another claim under the same conditions.
    #[doc(hidden)]
    #[must_use]
    pub fn with_claim(&self, claim: Expression) -> Self {
        Self {
            claims: vec![claim],
            ..self.clone()
        }
    }

    /// Adds conditions such as `p < q, q odd`, with `== != < <= > >= && || !`.
    ///
    /// # Errors
    /// On bad syntax, with the [`column`](crate::Error::column).
    pub fn provided(mut self, conditions: &str) -> Result<Self> {
        let parsed = parse_conditions(conditions, TABLE, Dialect::default())?;
        self.conditions
            .extend(parsed.iter().map(Expression::without_zero_divisors));
        Ok(self)
    }

    /// Whether the variables may share factors.
    #[must_use]
    pub fn with_common_factors(self, common_factors: bool) -> Self {
        Self {
            common_factors,
            ..self
        }
    }

    /// Whether the variables are taken to be pairwise coprime.
    pub(crate) fn is_coprime_by_default(&self) -> bool {
        !self.common_factors
            && !self
                .conditions
                .iter()
                .any(|condition| condition.calls(&GCD))
    }

    /// A gcd in the claim that has two variables in it, which the default keeps coprime.
    #[doc(hidden)]
    pub fn gcd_of_variables(&self) -> Option<&Expression> {
        let free = self.variables();
        let is_of_two = |call: &Expression| {
            call.free_variables()
                .iter()
                .filter(|name| free.contains(name))
                .count()
                > 1
        };
        let test = |part| {
            matches!(part, &Expression::Call(function, _) if *function == GCD && is_of_two(part))
                .then_some(part)
        };
        self.claims.iter().find_map(|claim| claim.find(&test))
    }

    /// The free variables, in alphabetical order.
    #[doc(hidden)]
    pub fn variables(&self) -> Vec<&str> {
        self.claims
            .iter()
            .chain(&self.conditions)
            .flat_map(Expression::free_variables)
            .sorted()
            .dedup()
            .collect()
    }

    /// The claims, and the conditions.
    #[doc(hidden)]
    pub fn parts(&self) -> [&[Expression]; 2] {
        [&self.claims, &self.conditions]
    }

    /// The parts of the conditions that may be undefined. A point at which one is does not meet the conditions.
    #[doc(hidden)]
    pub fn exclusions(&self) -> Vec<&Expression> {
        let mut parts = self
            .conditions
            .iter()
            .flat_map(Expression::partial_operations)
            .collect_vec();
        parts.dedup();
        parts
    }

    /// The equation with these statements and conditions, and no default.
    #[doc(hidden)]
    pub fn from_texts(statements: &[String], conditions: &[String]) -> Result<Self> {
        let claims: Vec<_> = statements
            .iter()
            .map(|text| parse_claim(text, TABLE, Dialect::default()))
            .try_collect()?;
        if claims.is_empty() {
            return Err(invalid("there is no statement"));
        }
        let bare = Self {
            claims,
            conditions: Vec::new(),
            common_factors: true,
        };
        conditions
            .iter()
            .try_fold(bare, |equation, text| equation.provided(text))
    }

    /// With a number in place of a variable.
    #[doc(hidden)]
    #[must_use]
    pub fn at(&self, variable: &str, value: u32) -> Self {
        let put = |list: &[Expression]| {
            list.iter()
                .map(|part| part.at(variable, &value.into()))
                .collect()
        };
        Self {
            claims: put(&self.claims),
            conditions: put(&self.conditions),
            ..*self
        }
    }

    /// The same claim with the default of coprime variables among its conditions, just as its text is read back.
    #[doc(hidden)]
    pub fn with_explicit_hypotheses(&self) -> Result<Self> {
        let pairs = self
            .variables()
            .into_iter()
            .array_combinations()
            .filter(|_| self.is_coprime_by_default());
        let own = self
            .conditions
            .iter()
            .filter(|condition| **condition != Expression::integer(1))
            .map(Expression::as_condition);
        Self::from_texts(
            &self.statements(),
            &pairs
                .map(|[a, b]| format!("gcd({a},{b}) == 1"))
                .chain(own)
                .collect_vec(),
        )
    }

    /// Whether every claim holds in the evaluator's scope; None if a condition fails.
    pub(crate) fn holds_in<'a>(&'a self, evaluator: &mut Evaluator<'a>) -> Result<Option<bool>> {
        for (k, part) in self.conditions.iter().chain(&self.claims).enumerate() {
            if !evaluator.holds(part)? {
                return Ok((k >= self.conditions.len()).then_some(false));
            }
        }
        Ok(Some(true))
    }

    /// The claims as text.
    #[doc(hidden)]
    pub fn statements(&self) -> Vec<String> {
        self.claims
            .iter()
            .map(|claim| claim.stated(Style::Plain))
            .collect()
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statements().join("; "))
    }
}
