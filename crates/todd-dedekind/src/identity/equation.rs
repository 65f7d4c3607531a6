//! An identity in the notation.

use std::fmt;

use itertools::Itertools;
use todd_arith::Result;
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
        Self { claims: vec![claim], conditions: Vec::new(), common_factors: false }
    }

    /// Another claim under the same conditions.
    #[doc(hidden)]
    #[must_use]
    pub fn with_claim(&self, claim: Expression) -> Self {
        Self { claims: vec![claim], ..self.clone() }
    }

    /// Adds conditions such as `p < q, q odd`, with `== != < <= > >= && || !`.
    ///
    /// # Errors
    /// On bad syntax, with the [`column`](crate::Error::column).
    pub fn provided(mut self, conditions: &str) -> Result<Self> {
        self.conditions.extend(parse_conditions(conditions, TABLE, Dialect::default())?);
        Ok(self)
    }

    /// Whether the variables may share factors.
    #[must_use]
    pub fn with_common_factors(self, common_factors: bool) -> Self {
        Self { common_factors, ..self }
    }

    /// Whether the variables are taken to be pairwise coprime.
    pub(crate) fn is_coprime_by_default(&self) -> bool {
        !self.common_factors && !self.conditions.iter().any(|condition| condition.calls(&GCD))
    }

    /// A gcd in the claim that has two variables in it, which the default keeps coprime.
    #[doc(hidden)]
    pub fn gcd_of_variables(&self) -> Option<&Expression> {
        let free = self.variables();
        let is_of_two =
            |call: &Expression| call.free_variables().iter().filter(|name| free.contains(name)).count() > 1;
        let test = |part| {
            matches!(part, &Expression::Call(function, _) if *function == GCD && is_of_two(part))
                .then_some(part)
        };
        self.claims.iter().find_map(|claim| claim.find(&test))
    }

    /// The free variables, in alphabetical order.
    pub(crate) fn variables(&self) -> Vec<&str> {
        self.claims
            .iter()
            .chain(&self.conditions)
            .flat_map(Expression::free_variables)
            .sorted()
            .dedup()
            .collect()
    }

    pub(crate) fn statements(&self) -> Vec<String> {
        self.claims.iter().map(|claim| claim.stated(Style::Plain)).collect()
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statements().join("; "))
    }
}
