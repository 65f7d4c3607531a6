//! What the form of an expression shows about its values, for variables that are positive integers.

use num_traits::Zero;

use super::expression::{Expression, Operator};

#[doc(hidden)]
impl Expression {
    /// Whether the value is an integer wherever the variables are.
    pub fn is_evidently_integer(&self) -> bool {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Not(_) | Self::Congruence(_) => true,
            Self::Chain(_, rest)
                if rest.iter().any(|(operator, _)| *operator == Operator::Over) =>
            {
                false
            }
            Self::Negative(_) | Self::Chain(..) | Self::If(_) => {
                self.operands().into_iter().all(Self::is_evidently_integer)
            }
            Self::Power(parts) => {
                parts[0].is_evidently_integer() && parts[1].is_evidently_positive_integer()
            }
            Self::Call(function, _) => ["floor", "ceil", "gcd", "lcm", "inv", "sign", "kronecker"]
                .contains(&function.name()),
            _ => false,
        }
    }

    /// Whether it is made of positive integers and variables by sums, products and powers.
    pub fn is_evidently_positive_integer(&self) -> bool {
        let keeps_sign =
            |(operator, _): &(Operator, Self)| matches!(operator, Operator::Plus | Operator::Times);
        match self {
            Self::Number(n) => !n.is_zero(),
            Self::Variable(_) => true,
            Self::Chain(_, rest) if !rest.iter().all(keeps_sign) => false,
            Self::Chain(..) | Self::Power(_) => self
                .operands()
                .into_iter()
                .all(Self::is_evidently_positive_integer),
            _ => false,
        }
    }

    /// The same formula without the case d = 0 of each `d | n` whose d is positive.
    #[must_use]
    pub fn without_zero_divisors(&self) -> Self {
        match self {
            Self::If(parts) if parts[0].is_zero_test(Self::is_evidently_positive_integer) => {
                parts[2].without_zero_divisors()
            }
            // The variable of a sum may be 0.
            Self::Fold(..) => self.clone(),
            _ => self.map_operands(Self::without_zero_divisors),
        }
    }

    /// Whether this is `d == 0` for a d that passes the test.
    fn is_zero_test(&self, test: impl Fn(&Self) -> bool) -> bool {
        matches!(self, Self::Chain(d, rest) if rest[..] == [(Operator::Equal, Self::integer(0))] && test(d))
    }

    /// The parts that may have no value at some point, such as a quotient by `a - b`.
    pub fn partial_operations(&self) -> Vec<&Self> {
        match self {
            // This is `d | n`, whose remainder is taken only if d is not 0.
            Self::If(parts)
                if matches!(&parts[2], Self::Chain(_, rest)
                if matches!(&rest[..], [(Operator::Modulo, d)] if parts[0].is_zero_test(|tested| tested == d))) =>
            {
                [&parts[1]]
                    .into_iter()
                    .chain(parts[2].operands())
                    .flat_map(Self::partial_operations)
                    .collect()
            }
            Self::Fold(..)
                if self
                    .find(&|part| part.may_be_undefined_at_any_integer().then_some(()))
                    .is_some() =>
            {
                vec![self]
            }
            _ if self.may_be_undefined() => vec![self],
            _ => self
                .operands()
                .into_iter()
                .flat_map(Self::partial_operations)
                .collect(),
        }
    }

    /// Whether this operation itself may have no value, where its operands have one.
    fn may_be_undefined(&self) -> bool {
        const TOTAL: [&str; 10] = [
            "floor",
            "ceil",
            "frac",
            "saw",
            "abs",
            "sign",
            "min",
            "max",
            "numerator",
            "denominator",
        ];
        let divides_by_zero = |(operator, divisor): &(Operator, Self)| {
            matches!(operator, Operator::Over | Operator::Modulo)
                && !divisor.is_evidently_positive_integer()
        };
        match self {
            Self::Chain(_, rest) => rest.iter().any(divides_by_zero),
            Self::Congruence(parts) => !parts[2].is_evidently_positive_integer(),
            Self::Power(parts) => !parts[1].is_evidently_positive_integer(),
            Self::DivisorSum(_, parts) => !parts[0].is_evidently_positive_integer(),
            Self::Fold(_, _, parts) => !parts[0].is_evidently_integer(),
            Self::Call(function, arguments) => match (function.name(), &arguments[..]) {
                (name, _) if TOTAL.contains(&name) => false,
                ("gcd" | "kronecker" | "isprime", _) => {
                    !arguments.iter().all(Self::is_evidently_integer)
                }
                ("s", [p, q]) => !(p.is_evidently_integer() && q.is_evidently_positive_integer()),
                _ => true,
            },
            _ => false,
        }
    }

    /// The same, where a variable may be 0 or negative, as that of a sum may.
    fn may_be_undefined_at_any_integer(&self) -> bool {
        let divides = |(operator, divisor): &(Operator, Self)| {
            matches!(operator, Operator::Over | Operator::Modulo)
                && !matches!(divisor, Self::Number(_))
        };
        self.may_be_undefined() || matches!(self, Self::Chain(_, rest) if rest.iter().any(divides))
    }
}
