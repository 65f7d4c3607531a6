//! Exact evaluation of expressions, with a watch on the work.

use num_integer::{Integer, Roots};
use num_traits::{One, Signed, ToPrimitive, Zero};
use todd_arith::cost::euclid_steps;
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, checkpoint, invalid, limit, undefined};
use todd_arith::{BigInt, Result};

use super::expression::{Expression, Operator};
use super::functions::{floor, integer, positive};
use super::source::Source;

/// The longest value that an expression may reach: ten times the longest argument.
const MAX_VALUE_DIGITS: f64 = 2e7;

/// What one term of a sum is taken to cost, which allows 10⁹ terms in all.
const TERM_STEPS: f64 = 1e3;

pub(super) struct Evaluator<'a> {
    /// The variables in scope, the innermost last.
    pub(super) scope: Vec<(&'a str, Exact)>,
    pub(super) source: Source,
    /// The number of cases of the whole search.
    pub(super) cases: f64,
    /// How often the sums around the current expression repeat it in one case.
    repeats: f64,
}

fn truth(holds: bool) -> Exact {
    i32::from(holds).into()
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(cases: f64) -> Self {
        Self { scope: Vec::new(), source: Source::default(), cases, repeats: 1.0 }
    }

    fn admit_steps(&self, steps: f64, what: &str) -> Result<()> {
        Cost::steps(self.cases * self.repeats * steps).admit(what)
    }

    /// Refuses an operation on values of this many bits, if it or all its repeats would be hopeless.
    pub(super) fn admit_size(&self, bits: f64) -> Result<()> {
        if bits < 256.0 {
            return Ok(());
        }
        if bits * std::f64::consts::LOG10_2 > MAX_VALUE_DIGITS {
            return Err(limit(format!(
                "a value in the equation is past the limit of {MAX_VALUE_DIGITS} digits"
            )));
        }
        checkpoint()?;
        self.admit_steps(euclid_steps(bits) / 4.0, "the arithmetic of all cases")
    }

    pub(super) fn evaluate(&mut self, expression: &'a Expression) -> Result<Exact> {
        match expression {
            Expression::Number(n) => Ok(n.into()),
            Expression::Variable(name) => {
                let found = self.scope.iter().rev().find(|(bound, _)| bound == name);
                found.map(|(_, value)| value.clone()).ok_or_else(|| invalid(format!("`{name}` has no value")))
            }
            Expression::Negative(operand) => Ok(-self.evaluate(operand)?),
            Expression::Not(operand) => Ok(truth(self.evaluate(operand)?.is_zero())),
            Expression::Chain(_, first, rest) => {
                let first = self.evaluate(first)?;
                rest.iter().try_fold(first, |left, (operator, right)| match (operator, left.is_zero()) {
                    (Operator::Or, false) | (Operator::And, true) => Ok(truth(!left.is_zero())),
                    _ => self.evaluate(right).and_then(|right| self.operate(*operator, &left, &right)),
                })
            }
            Expression::Power(parts) => {
                let (base, exponent) = (self.evaluate(&parts[0])?, self.evaluate(&parts[1])?);
                self.power(&base, integer(&exponent, "an exponent")?)
            }
            Expression::Call(function, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.evaluate(argument)).collect::<Result<Vec<_>>>()?;
                function.apply(&arguments, self)
            }
            Expression::Sum(bound, parts) => {
                let (from, to) = (self.evaluate(&parts[0])?, floor(&self.evaluate(&parts[1])?));
                let from = integer(&from, "the start of a sum")?.clone();
                let count = (&to - &from + 1u8).to_f64().unwrap_or(f64::INFINITY);
                let values = std::iter::successors(Some(from), |k| Some(k + 1u8)).take_while(|k| *k <= to);
                self.add_up(bound, values, count, &parts[2])
            }
            Expression::DivisorSum(bound, parts) => {
                let n = self.evaluate(&parts[0])?;
                let divisors = self.divisors(positive(&n, "the n of sumdiv(n,d,…)")?)?;
                self.add_up(bound, divisors.iter().map(|&d| d.into()), divisors.len() as f64, &parts[1])
            }
        }
    }

    fn operate(&self, operator: Operator, left: &Exact, right: &Exact) -> Result<Exact> {
        let is_product = matches!(operator, Operator::Times | Operator::Over);
        let is_integral = left.denom().is_one() && right.denom().is_one();
        let bits = if is_integral && !is_product {
            left.bits().max(right.bits())
        } else {
            left.bits() + right.bits()
        };
        self.admit_size(bits as f64)?;
        Ok(match operator {
            Operator::Or | Operator::And => truth(!right.is_zero()),
            Operator::Equal => truth(left == right),
            Operator::Unequal => truth(left != right),
            Operator::AtMost => truth(left <= right),
            Operator::AtLeast => truth(left >= right),
            Operator::Less => truth(left < right),
            Operator::Greater => truth(left > right),
            Operator::Plus => left + right,
            Operator::Minus => left - right,
            Operator::Times => left * right,
            Operator::Over | Operator::Modulo if right.is_zero() => {
                return Err(undefined("division by zero"));
            }
            Operator::Over => left / right,
            Operator::Modulo => {
                let size = right * Exact::from(right.numer().signum());
                left - Exact::from(floor(&(left / &size))) * size
            }
        })
    }

    fn power(&self, base: &Exact, exponent: &BigInt) -> Result<Exact> {
        if base.is_zero() && exponent.is_negative() {
            return Err(undefined("division by zero"));
        }
        if base.bits() <= 1 && !exponent.is_zero() {
            return Ok(base.pow(if exponent.is_even() { 2 } else { 1 }));
        }
        let exponent = exponent.to_i32().unwrap_or(i32::MAX);
        self.admit_size((base.bits() as f64 - 0.5) * f64::from(exponent).abs())?;
        Ok(base.pow(exponent))
    }

    fn add_up(
        &mut self,
        bound: &'a str,
        mut values: impl Iterator<Item = BigInt>,
        count: f64,
        term: &'a Expression,
    ) -> Result<Exact> {
        self.admit_steps(count * TERM_STEPS, "adding the terms of the sums in all cases")?;
        let outer = self.repeats;
        self.repeats *= count.max(1.0);
        let total = values.try_fold(Exact::zero(), |total, value| {
            checkpoint()?;
            self.scope.push((bound, value.into()));
            let term = self.evaluate(term);
            self.scope.pop();
            self.operate(Operator::Plus, &total, &term?)
        });
        self.repeats = outer;
        total
    }

    /// By trial division. The largest come first, since their terms show soonest if the work is hopeless.
    fn divisors(&self, n: &BigInt) -> Result<Vec<u64>> {
        let n = n.to_u64().filter(|&n| n <= 10u64.pow(16));
        let n = n.ok_or_else(|| limit("the n of sumdiv(n,d,…) is past the limit of 10^16"))?;
        self.admit_steps(4.0 * n.sqrt() as f64, "finding the divisors in all cases")?;
        let small: Vec<_> = (1..=n.sqrt()).filter(|&d| n.is_multiple_of(d)).collect();
        Ok(small.iter().filter(|&d| d * d != n).map(|d| n / d).chain(small.iter().rev().copied()).collect())
    }
}
