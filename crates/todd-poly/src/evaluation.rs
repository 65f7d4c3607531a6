//! Exact evaluation of expressions, with a watch on the work.

use itertools::Itertools;
use num_traits::{ToPrimitive, Zero};
use todd_arith::integer::divisors;
use todd_arith::rational::Exact;
use todd_arith::runtime::{Cost, invalid, progress, share};
use todd_arith::{BigInt, Result};

use crate::cost::{FOLD_STEPS, factoring_steps};
use crate::functions::{Function, Meter, Rule, Value, integer, positive};
use crate::notation::{Expression, Fold, Operator};

/// The work of a sum is projected from its terms so far once they have taken this many steps.
const PROJECTED_FROM: f64 = 1e8;

/// Finds `sum(variable = from, to, term)` in a faster way than term by term, if it knows one.
pub type Shortcut =
    for<'a> fn(&mut Evaluator<'a>, &'a str, [&BigInt; 2], &'a Expression) -> Result<Option<Exact>>;

/// Evaluates expressions at values of their variables.
pub struct Evaluator<'a> {
    /// The variables in scope, the innermost last.
    pub scope: Vec<(&'a str, Exact)>,
    /// The work, and what functions remember.
    pub meter: Meter,
    /// What is tried on sums of more than this many terms.
    pub shortcut: Option<(f64, Shortcut)>,
}

impl<'a> Evaluator<'a> {
    /// For this many cases, each of which evaluates the same expressions.
    pub fn new(cases: f64) -> Self {
        Self {
            scope: Vec::new(),
            meter: Meter::new(cases),
            shortcut: None,
        }
    }

    /// The value, which must be a fraction. `role` names it in the error.
    pub fn rational(&mut self, expression: &'a Expression, role: &str) -> Result<Exact> {
        self.evaluate(expression)?.rational(role)
    }

    /// Whether a condition holds.
    pub fn holds(&mut self, condition: &'a Expression) -> Result<bool> {
        Ok(!self.evaluate(condition)?.is_zero())
    }

    /// The value in the current scope.
    pub fn evaluate(&mut self, expression: &'a Expression) -> Result<Value> {
        match expression {
            Expression::Number(n) => Ok(n.into()),
            Expression::Variable(name) => {
                let found = self.scope.iter().rev().find(|(bound, _)| bound == name);
                found
                    .map(|(_, value)| value.clone().into())
                    .ok_or_else(|| invalid(format!("`{name}` has no value")))
            }
            // The parser lets it stand only as the unit of an angle.
            Expression::Pi => Ok(1.into()),
            Expression::Negative(operand) => Ok(self.evaluate(operand)?.negated()),
            Expression::Not(operand) => Ok(Value::truth(!self.holds(operand)?)),
            Expression::Chain(first, rest) => self.chain(first, rest),
            Expression::Power(parts) => {
                let base = self.evaluate(&parts[0])?;
                let exponent = self.rational(&parts[1], "an exponent")?;
                if !exponent.is_integer() && base.sign()?.is_ge() {
                    // Such a power has a value, so the point must not be left out as undefined.
                    return Err(invalid(
                        "a power with a fractional exponent is not supported; write the claim without roots",
                    ));
                }
                base.power(
                    integer(&exponent, "the exponent of a negative number")?,
                    &mut self.meter,
                )
            }
            Expression::Call(function, arguments) => self.call(function, arguments),
            Expression::Congruence(parts) => {
                let [left, right, modulus] = [
                    self.evaluate(&parts[0])?,
                    self.evaluate(&parts[1])?,
                    self.evaluate(&parts[2])?,
                ];
                self.congruent(&left, &right, &modulus).map(Value::truth)
            }
            Expression::If(parts) => {
                let chosen = if self.holds(&parts[0])? { 1 } else { 2 };
                self.evaluate(&parts[chosen])
            }
            Expression::Fold(fold, variable, parts) => self.over_range(*fold, variable, parts),
            Expression::DivisorSum(variable, parts) => {
                let n = self.rational(&parts[0], "the n of sumdiv(n,d,…)")?;
                self.meter.spend(
                    factoring_steps(n.bits()),
                    "finding the divisors in all cases",
                )?;
                let divisors = divisors(positive(&n, "the n of sumdiv(n,d,…)")?)?;
                self.fold(
                    Fold::Sum,
                    variable,
                    divisors.len() as f64,
                    |k| divisors[k as usize].into(),
                    &parts[1],
                )
            }
        }
    }

    /// Whether (left − right)/modulus is an integer.
    pub fn congruent(&mut self, left: &Value, right: &Value, modulus: &Value) -> Result<bool> {
        Ok(left
            .minus(right, &mut self.meter)?
            .over(modulus, &mut self.meter)?
            .is_integer())
    }

    /// Whether a comparison holds.
    pub fn compare(&mut self, left: &Value, operator: Operator, right: &Value) -> Result<bool> {
        Ok(operator.accepts(left.compare(right, &mut self.meter)?))
    }

    fn chain(
        &mut self,
        first: &'a Expression,
        rest: &'a [(Operator, Expression)],
    ) -> Result<Value> {
        let mut left = self.evaluate(first)?;
        for (operator, operand) in rest {
            if matches!(
                (operator, left.is_zero()),
                (Operator::Or, false) | (Operator::And, true)
            ) {
                return Ok(Value::truth(!left.is_zero()));
            }
            let right = self.evaluate(operand)?;
            let meter = &mut self.meter;
            left = match operator {
                Operator::Or | Operator::And => Value::truth(!right.is_zero()),
                Operator::Plus => left.plus(&right, meter)?,
                Operator::Minus => left.minus(&right, meter)?,
                Operator::Times => left.times(&right, meter)?,
                Operator::Over => left.over(&right, meter)?,
                Operator::Modulo => left.modulo(&right, meter)?,
                _ if self.compare(&left, *operator, &right)? => right,
                _ => return Ok(Value::truth(false)),
            };
        }
        Ok(
            if rest
                .first()
                .is_some_and(|(operator, _)| operator.compares())
            {
                Value::truth(true)
            } else {
                left
            },
        )
    }

    fn call(&mut self, function: &Function, arguments: &'a [Expression]) -> Result<Value> {
        let values: Vec<_> = arguments
            .iter()
            .map(|argument| self.evaluate(argument))
            .try_collect()?;
        let fractions = |values: Vec<Value>| {
            values
                .into_iter()
                .map(|value| value.rational("an argument"))
                .collect::<Result<Vec<_>>>()
        };
        match function.rule() {
            Rule::Real(rule) => rule(&values, &mut self.meter),
            Rule::Angle(rule) => rule(&fractions(values)?[0], &mut self.meter),
            Rule::Rational(rule) => {
                let fractions = fractions(values)?;
                self.meter
                    .spend_on(fractions.iter().map(Exact::bits).max().unwrap_or(0) as f64)?;
                rule(&fractions, &mut self.meter).map(Value::from)
            }
        }
    }

    fn over_range(
        &mut self,
        fold: Fold,
        variable: &'a str,
        [from, to, term]: &'a [Expression; 3],
    ) -> Result<Value> {
        let from = self.rational(from, "the start of a range")?;
        let to = self.evaluate(to)?.floor()?;
        let from = integer(&from, "the start of a range")?;
        let count = (&to - from + 1u8)
            .to_f64()
            .unwrap_or(f64::INFINITY)
            .max(0.0);
        if let Some((_, shortcut)) = self
            .shortcut
            .filter(|(least, _)| fold == Fold::Sum && count > *least)
            && let Some(sum) = shortcut(self, variable, [from, &to], term)?
        {
            return Ok(sum.into());
        }
        self.fold(fold, variable, count, |k| from + k, term)
    }

    /// Adds or multiplies the terms at `value(0)`, `value(1)`, ….
    ///
    /// They are taken from both ends in turn, so that the first few show what all will cost.
    fn fold(
        &mut self,
        fold: Fold,
        variable: &'a str,
        count: f64,
        value: impl Fn(u64) -> BigInt,
        term: &'a Expression,
    ) -> Result<Value> {
        self.meter.spend(
            count * FOLD_STEPS,
            "adding the terms of the sums in all cases",
        )?;
        let outer = self.meter.repeats;
        self.meter.repeats *= count.max(1.0);
        let count = count as u64;
        // Only the outermost sum of a single case is a measure of the progress.
        let is_whole_work = outer == 1.0 && self.meter.cases <= 1.0;
        let mut sample_start = (0, self.meter.spent);
        let total = (0..count).try_fold(
            Value::from(i32::from(fold == Fold::Product)),
            |total, done| {
                if done.is_power_of_two() {
                    let (first, spent) =
                        std::mem::replace(&mut sample_start, (done, self.meter.spent));
                    self.project(
                        self.meter.spent - spent,
                        done - first,
                        outer * (count - done) as f64,
                    )?;
                }
                self.scope.push((
                    variable,
                    value(if done % 2 == 0 {
                        done / 2
                    } else {
                        count - 1 - done / 2
                    })
                    .into(),
                ));
                let next = match is_whole_work {
                    true => share(done, count, || {
                        progress(0, 1).and_then(|()| self.evaluate(term))
                    }),
                    false => todd_arith::runtime::checkpoint().and_then(|()| self.evaluate(term)),
                };
                self.scope.pop();
                if fold == Fold::Sum {
                    total.plus(&next?, &mut self.meter)
                } else {
                    total.times(&next?, &mut self.meter)
                }
            },
        );
        self.meter.repeats = outer;
        total
    }

    /// Refuses the remaining terms, if they are hopeless at the rate of a sample that is long enough to tell.
    fn project(&self, sample_steps: f64, sample_terms: u64, remaining: f64) -> Result<()> {
        if sample_steps < PROJECTED_FROM && sample_terms < 64 {
            return Ok(());
        }
        let steps = sample_steps / sample_terms as f64 * remaining * self.meter.cases;
        Cost::steps(steps).admit("computing the terms of the sums in all cases")
    }
}

impl Value {
    /// The number as an expression: a fraction, or a sum of cosines.
    pub fn to_expression(&self) -> Expression {
        let number = match self {
            Self::Rational(value) => return Expression::fraction(value),
            Self::Irrational(number) => number,
        };
        let term = |(coefficient, angle): (Exact, Exact)| {
            let cosine = (!angle.is_zero()).then(|| {
                Expression::Call(
                    &crate::functions::COS,
                    vec![Expression::product(
                        &angle,
                        vec![Expression::Pi],
                        Vec::new(),
                    )],
                )
            });
            (
                coefficient.is_negative(),
                Expression::product(&coefficient.abs(), cosine.into_iter().collect(), Vec::new()),
            )
        };
        Expression::sum(number.cosine_terms().into_iter().map(term))
    }
}
