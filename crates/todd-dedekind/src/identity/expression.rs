//! The syntax tree of the equation notation, and its printed form.

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;
use todd_arith::BigInt;
use todd_arith::integer::to_decimal;

use super::functions::Function;

/// Binding strength, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Power,
    Atom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Less,
    Greater,
    Plus,
    Minus,
    Times,
    Over,
    Modulo,
}

/// Every spelling, the printed one first, and none after one of its prefixes.
pub(super) const OPERATORS: [(&str, Operator, Level); 19] = [
    ("||", Operator::Or, Level::Or),
    ("&&", Operator::And, Level::And),
    ("==", Operator::Equal, Level::Comparison),
    ("=", Operator::Equal, Level::Comparison),
    ("!=", Operator::Unequal, Level::Comparison),
    ("≠", Operator::Unequal, Level::Comparison),
    ("<=", Operator::AtMost, Level::Comparison),
    ("≤", Operator::AtMost, Level::Comparison),
    (">=", Operator::AtLeast, Level::Comparison),
    ("≥", Operator::AtLeast, Level::Comparison),
    ("<", Operator::Less, Level::Comparison),
    (">", Operator::Greater, Level::Comparison),
    ("+", Operator::Plus, Level::Sum),
    ("-", Operator::Minus, Level::Sum),
    ("−", Operator::Minus, Level::Sum),
    ("*", Operator::Times, Level::Product),
    ("·", Operator::Times, Level::Product),
    ("/", Operator::Over, Level::Product),
    ("%", Operator::Modulo, Level::Product),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expression {
    Number(BigInt),
    Variable(String),
    Negative(Box<Self>),
    Not(Box<Self>),
    /// Operators of one level, from left to right. A list, so that a long sum is not a deep tree.
    Chain(Level, Box<Self>, Vec<(Operator, Self)>),
    Power(Box<[Self; 2]>),
    Call(Function, Vec<Self>),
    /// `sum(variable = from, to, term)`.
    Sum(String, Box<[Self; 3]>),
    /// `sumdiv(n, variable, term)`.
    DivisorSum(String, Box<[Self; 2]>),
}

impl Expression {
    /// The variables that no sum binds.
    pub(super) fn free_variables(&self) -> BTreeSet<&str> {
        fn union<'a>(operands: impl IntoIterator<Item = &'a Expression>) -> BTreeSet<&'a str> {
            operands.into_iter().flat_map(Expression::free_variables).collect()
        }
        fn binding<'a>(bound: &str, outside: &'a [Expression], term: &'a Expression) -> BTreeSet<&'a str> {
            term.free_variables().into_iter().filter(|name| *name != bound).chain(union(outside)).collect()
        }
        match self {
            Self::Number(_) => BTreeSet::new(),
            Self::Variable(name) => [name.as_str()].into(),
            Self::Negative(operand) | Self::Not(operand) => operand.free_variables(),
            Self::Chain(_, first, rest) => union(rest.iter().map(|(_, operand)| operand).chain([&**first])),
            Self::Power(operands) => union(operands.iter()),
            Self::Call(_, arguments) => union(arguments),
            Self::Sum(bound, parts) => binding(bound, &parts[..2], &parts[2]),
            Self::DivisorSum(bound, parts) => binding(bound, &parts[..1], &parts[1]),
        }
    }

    /// Whether `function` is called anywhere.
    pub(super) fn calls(&self, function: Function) -> bool {
        let any = |operands: &[Self]| operands.iter().any(|operand| operand.calls(function));
        match self {
            Self::Number(_) | Self::Variable(_) => false,
            Self::Negative(operand) | Self::Not(operand) => operand.calls(function),
            Self::Chain(_, first, rest) => {
                first.calls(function) || rest.iter().any(|(_, e)| e.calls(function))
            }
            Self::Power(operands) | Self::DivisorSum(_, operands) => any(&**operands),
            Self::Call(called, arguments) => *called == function || any(arguments),
            Self::Sum(_, parts) => any(&**parts),
        }
    }

    /// The text, in brackets unless it binds more tightly than `level`.
    pub(super) fn above(&self, level: Level) -> String {
        let own = match self {
            Self::Chain(level, ..) => *level,
            Self::Negative(_) | Self::Not(_) => Level::Prefix,
            Self::Power(_) => Level::Power,
            _ => Level::Atom,
        };
        if own > level { self.to_string() } else { format!("({self})") }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(n) => f.write_str(&to_decimal(n)),
            Self::Variable(name) => f.write_str(name),
            Self::Negative(operand) => write!(f, "-{}", operand.above(Level::Product)),
            Self::Not(operand) => write!(f, "!{}", operand.above(Level::Product)),
            Self::Chain(level, first, rest) => {
                f.write_str(&first.above(*level))?;
                let space = if *level == Level::Product { "" } else { " " };
                rest.iter().try_for_each(|(operator, operand)| {
                    let symbol =
                        OPERATORS.iter().find(|entry| entry.1 == *operator).map_or("", |entry| entry.0);
                    write!(f, "{space}{symbol}{space}{}", operand.above(*level))
                })
            }
            Self::Power(parts) => {
                write!(f, "{}^{}", parts[0].above(Level::Power), parts[1].above(Level::Product))
            }
            Self::Call(function, arguments) => {
                write!(f, "{}({})", function.name(), arguments.iter().join(","))
            }
            Self::Sum(bound, parts) => write!(f, "sum({bound}={},{}, {})", parts[0], parts[1], parts[2]),
            Self::DivisorSum(bound, parts) => write!(f, "sumdiv({},{bound}, {})", parts[0], parts[1]),
        }
    }
}
