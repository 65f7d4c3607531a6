//! The syntax tree.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use num_traits::{One, Signed};
use todd_arith::BigInt;
use todd_arith::rational::Exact;

use crate::functions::Function;

/// Binding strength, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// `||`
    Or,
    /// `&&`
    And,
    /// `==`, `<` and the like.
    Comparison,
    /// `+` and `-`.
    Sum,
    /// `*`, `/` and `%`.
    Product,
    /// `-x` and `!x`.
    Prefix,
    /// `^`
    Power,
    /// Numbers, variables and calls.
    Atom,
}

/// An operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `||`
    Or,
    /// `&&`
    And,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `<`
    Less,
    /// `>`
    Greater,
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `*`
    Times,
    /// `/`
    Over,
    /// `%`, whose value is never negative.
    Modulo,
}

#[doc(hidden)]
impl Operator {
    /// How tightly it binds.
    pub fn level(self) -> Level {
        match self {
            Self::Or => Level::Or,
            Self::And => Level::And,
            Self::Plus | Self::Minus => Level::Sum,
            Self::Times | Self::Over | Self::Modulo => Level::Product,
            _ => Level::Comparison,
        }
    }

    /// Whether it is a comparison.
    pub fn compares(self) -> bool {
        self.level() == Level::Comparison
    }

    /// Whether this comparison holds between two numbers in this order.
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Unequal => order.is_ne(),
            Self::AtMost => order.is_le(),
            Self::AtLeast => order.is_ge(),
            Self::Less => order.is_lt(),
            Self::Greater => order.is_gt(),
            _ => order.is_eq(),
        }
    }
}

/// How the terms of a range are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fold {
    /// `sum`
    Sum,
    /// `prod`
    Product,
}

/// A formula in the notation. Conditions are formulas too: true is 1, and false is 0.
///
/// ```
/// use todd_poly::{Expression, Style};
///
/// let formula: Expression = "sum(k=1,q-1, {k/q}²)".parse()?;
/// assert_eq!(formula.to_string(), "sum(k=1,q - 1, frac(k/q)^2)");
/// assert_eq!(formula.written(Style::Latex), r"\sum_{k=1}^{q - 1} \{\frac{k}{q}\}^{2}");
/// assert!(formula.free_variables().into_iter().eq(["q"]));
/// # Ok::<(), todd_poly::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// An integer that is not negative.
    Number(BigInt),
    /// A variable.
    Variable(String),
    /// π, in the argument of a trigonometric function.
    Pi,
    /// `-x`
    Negative(Box<Self>),
    /// `!x`
    Not(Box<Self>),
    /// Operators of one level, from left to right: a list, so that a long sum is not a deep tree.
    /// Comparisons hold if each holds between its neighbours.
    Chain(Box<Self>, Vec<(Operator, Self)>),
    /// A base and its exponent.
    Power(Box<[Self; 2]>),
    /// A function at its arguments.
    Call(&'static Function, Vec<Self>),
    /// `a ≡ b (mod m)`: whether (a − b)/m is an integer.
    Congruence(Box<[Self; 3]>),
    /// `if(condition, then, otherwise)`.
    If(Box<[Self; 3]>),
    /// `sum(variable = from, to, term)`, or `prod`.
    Fold(Fold, String, Box<[Self; 3]>),
    /// `sumdiv(n, variable, term)`.
    DivisorSum(String, Box<[Self; 2]>),
}

impl Expression {
    /// The expressions directly below this one, in the order in which they are written.
    pub fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Pi => Vec::new(),
            Self::Negative(operand) | Self::Not(operand) => vec![operand],
            Self::Chain(first, rest) => [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, operand)| operand))
                .collect(),
            Self::Power(parts) | Self::DivisorSum(_, parts) => parts.iter().collect(),
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::Congruence(parts) | Self::If(parts) | Self::Fold(_, _, parts) => {
                parts.iter().collect()
            }
        }
    }

    /// The variables that no sum or product binds.
    pub fn free_variables(&self) -> BTreeSet<&str> {
        let mut operands = self.operands();
        let mut found = match self {
            Self::Variable(name) => [name.as_str()].into(),
            Self::Fold(_, bound, _) | Self::DivisorSum(bound, _) => operands
                .pop()
                .into_iter()
                .flat_map(Self::free_variables)
                .filter(|name| name != bound)
                .collect(),
            _ => BTreeSet::new(),
        };
        found.extend(operands.into_iter().flat_map(Self::free_variables));
        found
    }
}

#[doc(hidden)]
impl Expression {
    /// The first part, this one included, for which `test` gives something.
    pub fn find<'a, T>(&'a self, test: &impl Fn(&'a Self) -> Option<T>) -> Option<T> {
        test(self).or_else(|| {
            self.operands()
                .into_iter()
                .find_map(|operand| operand.find(test))
        })
    }

    /// Whether this function is called anywhere.
    pub fn calls(&self, function: &Function) -> bool {
        self.find(&|part| {
            matches!(part, Self::Call(called, _) if *called == function).then_some(())
        })
        .is_some()
    }

    /// The same node over other operands.
    #[must_use]
    pub fn map_operands(&self, change: impl Fn(&Self) -> Self) -> Self {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Pi => self.clone(),
            Self::Negative(operand) => Self::Negative(change(operand).into()),
            Self::Not(operand) => Self::Not(change(operand).into()),
            Self::Chain(first, rest) => Self::Chain(
                change(first).into(),
                rest.iter()
                    .map(|(operator, operand)| (*operator, change(operand)))
                    .collect(),
            ),
            Self::Power(parts) => Self::Power(parts.each_ref().map(change).into()),
            Self::Call(function, arguments) => {
                Self::Call(function, arguments.iter().map(change).collect())
            }
            Self::Congruence(parts) => Self::Congruence(parts.each_ref().map(change).into()),
            Self::If(parts) => Self::If(parts.each_ref().map(change).into()),
            Self::Fold(fold, bound, parts) => {
                Self::Fold(*fold, bound.clone(), parts.each_ref().map(change).into())
            }
            Self::DivisorSum(bound, parts) => {
                Self::DivisorSum(bound.clone(), parts.each_ref().map(change).into())
            }
        }
    }

    /// With a number in place of a free variable.
    #[must_use]
    pub fn at(&self, variable: &str, value: &Exact) -> Self {
        match self {
            Self::Variable(name) if name == variable => Self::fraction(value),
            Self::Fold(fold, bound, parts) if bound == variable => Self::Fold(
                *fold,
                bound.clone(),
                [
                    parts[0].at(variable, value),
                    parts[1].at(variable, value),
                    parts[2].clone(),
                ]
                .into(),
            ),
            Self::DivisorSum(bound, parts) if bound == variable => Self::DivisorSum(
                bound.clone(),
                [parts[0].at(variable, value), parts[1].clone()].into(),
            ),
            _ => self.map_operands(|operand| operand.at(variable, value)),
        }
    }

    /// How tightly it binds.
    pub fn level(&self) -> Level {
        match self {
            Self::Chain(first, rest) => rest
                .first()
                .map_or_else(|| first.level(), |(operator, _)| operator.level()),
            Self::Congruence(_) => Level::Comparison,
            Self::Negative(_) | Self::Not(_) => Level::Prefix,
            Self::Power(_) => Level::Power,
            _ => Level::Atom,
        }
    }

    /// An integer of either sign.
    pub fn integer(n: impl Into<BigInt>) -> Self {
        Self::fraction(&n.into().into())
    }

    /// A fraction.
    pub fn fraction(value: &Exact) -> Self {
        Self::product(value, Vec::new(), Vec::new())
    }

    /// Two operands with an operator between them.
    #[must_use]
    pub fn join(self, operator: Operator, right: Self) -> Self {
        Self::Chain(self.into(), vec![(operator, right)])
    }

    /// The operands with one operator between them; None if there is no operand.
    pub fn joined(operator: Operator, operands: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut operands = operands.into_iter();
        Some(Self::chain(
            operands.next()?,
            operands.map(|operand| (operator, operand)).collect(),
        ))
    }

    /// All of these conditions, which is 1 if there is none.
    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(Operator::And, conditions).unwrap_or(Self::integer(1))
    }

    /// The operands of a chain of `&&`, and of those within it.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::Chain(_, rest) if rest.iter().all(|(operator, _)| *operator == Operator::And) => {
                self.operands()
                    .into_iter()
                    .flat_map(Self::conjuncts)
                    .collect()
            }
            _ => vec![self],
        }
    }

    /// A chain, or its first operand if there is no other.
    pub fn chain(first: Self, rest: Vec<(Operator, Self)>) -> Self {
        if rest.is_empty() {
            first
        } else {
            Self::Chain(first.into(), rest)
        }
    }

    /// The negative, with the sign on the first factor of a product.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Chain(first, rest)
                if rest
                    .iter()
                    .all(|(operator, _)| matches!(operator, Operator::Times | Operator::Over)) =>
            {
                Self::Chain(first.negated().into(), rest)
            }
            other => Self::Negative(other.into()),
        }
    }

    /// The sum of terms, each with whether it is subtracted.
    pub fn sum(terms: impl IntoIterator<Item = (bool, Self)>) -> Self {
        let mut terms = terms.into_iter();
        let Some((is_negative, first)) = terms.next() else {
            return Self::integer(0);
        };
        let rest = terms.map(|(is_negative, term)| {
            (
                if is_negative {
                    Operator::Minus
                } else {
                    Operator::Plus
                },
                term,
            )
        });
        Self::chain(
            if is_negative { first.negated() } else { first },
            rest.collect(),
        )
    }

    /// number·above/below, as one fraction.
    pub fn product(number: &Exact, mut above: Vec<Self>, mut below: Vec<Self>) -> Self {
        if !number.numer().magnitude().is_one() || above.is_empty() {
            above.insert(0, Self::Number(number.numer().abs()));
        }
        if !number.is_integer() {
            below.insert(0, Self::Number(number.denom().clone()));
        }
        let first = above.remove(0);
        let rest = above.into_iter().map(|factor| (Operator::Times, factor));
        let product = Self::chain(
            first,
            rest.chain(Self::joined(Operator::Times, below).map(|below| (Operator::Over, below)))
                .collect(),
        );
        if number.is_negative() {
            product.negated()
        } else {
            product
        }
    }

    /// The power, or the base itself for the exponent 1.
    #[must_use]
    pub fn raised(self, exponent: u32) -> Self {
        if exponent == 1 {
            self
        } else {
            Self::Power([self, Self::integer(exponent)].into())
        }
    }
}
