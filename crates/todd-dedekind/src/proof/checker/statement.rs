//! From a statement to its cases.
//!
//! The statement is read as the evaluator would read it at an unknown point. Wherever that depends on a sign, each
//! outcome is taken in turn. What makes a part defined is assumed once that part is reached.

use std::cmp::Ordering;

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive};
use todd_arith::integer::divisors;
use todd_arith::rational::Exact;
use todd_arith::runtime::{checkpoint, limit};
use todd_arith::{BigInt, Error, ErrorKind, Result};
use todd_poly::functions::GCD;
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Fold, Operator, Polynomial};

use super::case::{Assumption, Case};
use super::claims::{Property, Question, questions};
use super::ranges::without_floor;

/// A statement is read at most this many times, and has at most this many terms in its sums and its polynomials.
const MAX_READINGS: usize = 2000;
const MAX_TERMS: usize = 5000;

/// The most variables and different sums in one formula.
const MAX_UNKNOWNS: usize = 500;

/// How much of the notation is read. A certificate holds for one fragment, since a condition outside it is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::proof) enum Fragment {
    /// Rational functions of sums and of floors.
    Basic,
    /// Also variable ranges and exponents, shifts, and sums in comparisons.
    Extended,
}

/// What is asked in each case.
#[derive(Clone, Copy)]
pub(in crate::proof) enum Goal<'a> {
    /// That these claims hold.
    Claims(&'a [Expression]),
    /// The values of these expressions.
    Values(&'a [Expression]),
}

/// Why a reading ends. A statement outside the fragment is an error of the kind `Limit`.
pub(super) enum Stop {
    /// With these signs a condition fails, or a part is undefined.
    Excluded,
    Failed(Error),
    /// The case is a lemma for another reading: this formula must be shown to be 0 in it.
    Lemma(WithPoles),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        if error.kind() == ErrorKind::Undefined {
            Self::Excluded
        } else {
            Self::Failed(error)
        }
    }
}

pub(super) type Read<T> = std::result::Result<T, Stop>;

pub(super) fn outside<T>(what: impl std::fmt::Display) -> Read<T> {
    Err(Stop::Failed(limit(format!(
        "the method does not reach {what}"
    ))))
}

pub(super) fn number(value: impl Into<Exact>) -> WithPoles {
    Polynomial::from(value.into()).into()
}

pub(super) fn constant(value: &WithPoles) -> Option<Exact> {
    value
        .numerator
        .constant()
        .filter(|_| value.poles.is_empty())
        .map(Exact::from)
}

/// One reading of the statement.
pub(super) struct Reader<'a> {
    pub(super) case: Case,
    pub(super) fragment: Fragment,
    /// Whether a claim is read, and not formulas whose values are wanted.
    pub(super) is_claim: bool,
    /// Whether the reading has come to the claim. In a condition nothing may be left to be proved.
    pub(super) allows_lemmas: bool,
    /// For each choice so far, the option taken and the number of options. It may begin with those to take.
    choices: &'a mut Vec<(usize, usize)>,
    made: usize,
    /// The signs that are still possible, of primitive polynomials.
    signs: Vec<(Polynomial, Vec<Ordering>)>,
    /// The variables of the sums around this place.
    pub(super) scope: Vec<(&'a str, BigInt)>,
    terms: usize,
    /// The unknowns that stand for a function of two integers, by its name and its arguments.
    pub(super) named: Vec<(&'static str, [Polynomial; 2], Vec<Polynomial>)>,
}

/// The cases of a statement in positive integers. A condition that cannot be used is dropped.
pub(in crate::proof) fn cases_of(
    variables: &[&str],
    conditions: &[Expression],
    goal: Goal,
    fragment: Fragment,
) -> Result<Vec<Case>> {
    let mut start = Case::default();
    for &name in variables {
        Polynomial::variable(name)?;
        let variable = start.fresh(name, Some(Expression::Variable(name.into())), Some(1));
        start.values.push((name.into(), variable));
    }
    let questions = match goal {
        Goal::Claims(claims) => claims
            .iter()
            .flat_map(|claim| questions(claim, fragment))
            .collect(),
        Goal::Values(expressions) => vec![Question {
            formulas: expressions.to_vec(),
            property: Property::Zero,
        }],
    };
    let mut cases = Vec::new();
    for question in &questions {
        let mut choices = Vec::new();
        for reading in 1.. {
            if reading > MAX_READINGS {
                return Err(limit(format!(
                    "the statement has over {MAX_READINGS} cases"
                )));
            }
            let (signs, scope, named) = Default::default();
            let mut reader = Reader {
                case: start.clone(),
                fragment,
                is_claim: matches!(goal, Goal::Claims(_)),
                allows_lemmas: false,
                choices: &mut choices,
                made: 0,
                signs,
                scope,
                terms: 0,
                named,
            };
            match reader.read(conditions, question) {
                Ok(()) if !reader.case.is_empty => cases.push(reader.case),
                Ok(()) | Err(Stop::Excluded | Stop::Lemma(_)) => {}
                Err(Stop::Failed(error)) => return Err(error),
            }
            while choices
                .pop_if(|(taken, options)| *taken + 1 == *options)
                .is_some()
            {}
            let Some((taken, _)) = choices.last_mut() else {
                break;
            };
            *taken += 1;
        }
    }
    Ok(cases)
}

impl<'a> Reader<'a> {
    fn read(&mut self, conditions: &'a [Expression], question: &'a Question) -> Read<()> {
        for condition in conditions.iter().flat_map(Expression::conjuncts) {
            match self.assume(condition) {
                Err(Stop::Failed(error)) if error.kind() == ErrorKind::Limit => self.scope.clear(),
                outcome => outcome?,
            }
        }
        self.allows_lemmas = self.is_claim;
        (self.case.goals, self.case.property) = match question
            .formulas
            .iter()
            .map(|goal| self.value(goal))
            .collect()
        {
            Err(Stop::Lemma(goal)) => (vec![goal], Property::Zero),
            goals => (goals?, question.property),
        };
        Ok(self.case.tidy()?)
    }

    fn assume(&mut self, condition: &'a Expression) -> Read<()> {
        if let Expression::Chain(first, rest) = condition
            && let (Expression::Call(function, arguments), [(operator, Expression::Number(n))]) =
                (&**first, &rest[..])
            && let (true, [a, b]) = (**function == GCD, &arguments[..])
        {
            match (operator, n.to_u8()) {
                (Operator::Equal, Some(1)) => {
                    let [a, b] = [self.value(a)?, self.value(b)?];
                    let [a, b] = [self.integer(&a)?, self.integer(&b)?];
                    return self.cofactors(&a, &b).map(drop);
                }
                // These only lift the default of coprime variables.
                (Operator::AtLeast, Some(1)) | (Operator::Greater, Some(0)) => return Ok(()),
                _ => {}
            }
        }
        if self.holds(condition)? {
            Ok(())
        } else {
            Err(Stop::Excluded)
        }
    }

    fn holds(&mut self, condition: &'a Expression) -> Read<bool> {
        let value = self.value(condition)?;
        self.compares(&value, Operator::Unequal)
    }

    /// Whether the value compares so with 0.
    pub(super) fn compares(&mut self, value: &WithPoles, operator: Operator) -> Read<bool> {
        let value = self.without_sums(value)?;
        let mut f = value.numerator.clone();
        if !matches!(operator, Operator::Equal | Operator::Unequal) {
            for pole in &value.poles {
                f = if self.decide(pole, Operator::Less)? {
                    -f
                } else {
                    f
                };
            }
        }
        self.decide(&f, operator)
    }

    /// Whether f compares so with 0. If both are possible, one is chosen and assumed.
    pub(super) fn decide(&mut self, f: &Polynomial, operator: Operator) -> Read<bool> {
        let (scale, f) = f.primitive();
        let accepts = |sign: Ordering| {
            operator.accepts(if scale.is_negative() {
                sign.reverse()
            } else {
                sign
            })
        };
        let mut possible = match self.signs.iter().rev().find(|(known, _)| *known == f) {
            Some((_, signs)) => signs.clone(),
            None => vec![Ordering::Less, Ordering::Equal, Ordering::Greater],
        };
        for (g, against) in [(f.clone(), Ordering::Less), (-&f, Ordering::Greater)] {
            let least = self.case.evident_least(&g)?;
            possible.retain(|&sign| {
                !(least.is_some() && sign == against || least == Some(1) && sign.is_eq())
            });
        }
        let options = possible
            .chunk_by(|&a, &b| accepts(a) == accepts(b) && a != b.reverse())
            .collect_vec();
        let &chosen = options
            .get(self.choose(options.len()))
            .ok_or(Stop::Excluded)?;
        if options.len() > 1 {
            let one = Polynomial::one();
            let (relation, known) = match chosen {
                [Ordering::Less] => (Operator::Less, -&f - one),
                [Ordering::Equal] => (Operator::Equal, f.clone()),
                [Ordering::Greater] => (Operator::Greater, &f - one),
                [Ordering::Less, _] => (Operator::AtMost, -&f),
                _ => (Operator::AtLeast, f.clone()),
            };
            if relation == Operator::Equal {
                &mut self.case.equations
            } else {
                &mut self.case.facts
            }
            .push(known);
            self.case
                .assumptions
                .push(Assumption::Sign(f.clone(), relation));
            self.signs.push((f, chosen.into()));
        }
        Ok(accepts(chosen[0]))
    }

    /// Takes each of this many options in a reading of its own.
    pub(super) fn choose(&mut self, options: usize) -> usize {
        if options <= 1 {
            return 0;
        }
        if self.made == self.choices.len() {
            self.choices.push((0, options));
        }
        self.made += 1;
        self.choices[self.made - 1].0
    }

    /// Assumes f ≥ 1, which makes a part defined.
    pub(super) fn require_positive(&mut self, f: &Polynomial) -> Read<()> {
        if self.decide(f, Operator::Greater)? {
            Ok(())
        } else {
            Err(Stop::Excluded)
        }
    }

    pub(super) fn value(&mut self, expression: &'a Expression) -> Read<WithPoles> {
        checkpoint()?;
        let value = match expression {
            Expression::Number(n) => number(n),
            Expression::Variable(name) => {
                match self.scope.iter().rev().find(|(bound, _)| bound == name) {
                    Some((_, value)) => number(value),
                    None => Polynomial::symbol(name).into(),
                }
            }
            // As in the evaluator, it is the unit of an angle.
            Expression::Pi => number(1),
            Expression::Negative(operand) => self.value(operand)?.negated(),
            Expression::Not(operand) => number(i32::from(!self.holds(operand)?)),
            Expression::Chain(first, rest) => self.chain(first, rest)?,
            Expression::Power(parts) => {
                let [base, exponent] = [self.value(&parts[0])?, self.value(&parts[1])?];
                let is_variable =
                    constant(&exponent).is_none() && constant(&base) != Some((-1).into());
                if is_variable && self.fragment == Fragment::Extended {
                    let value = self.variable_power(&base, &exponent)?;
                    self.record("powers", expression, &value);
                    value
                } else {
                    self.power(&base, &exponent)?
                }
            }
            Expression::Call(function, arguments) => {
                let values: Vec<_> = arguments
                    .iter()
                    .map(|argument| self.value(argument))
                    .try_collect()?;
                match self.basic_call(function, &values)? {
                    Some(value) => value,
                    None if self.fragment == Fragment::Basic => {
                        return outside(format!("{}(…) with a variable in it", function.name()));
                    }
                    None => {
                        let (law, value) = self.unfolded(function, &values)?;
                        self.record(law, expression, &value);
                        value
                    }
                }
            }
            Expression::Congruence(parts) => {
                let difference = self
                    .value(&parts[0])?
                    .plus(&self.value(&parts[1])?.negated())?;
                let modulus = self.value(&parts[2])?;
                let ratio = self.divide(&difference, &modulus)?;
                let [_, fraction] = self.floor_and_fraction(&ratio)?;
                number(i32::from(self.compares(&fraction, Operator::Equal)?))
            }
            Expression::If(parts) => {
                let chosen = if self.holds(&parts[0])? { 1 } else { 2 };
                self.value(&parts[chosen])?
            }
            Expression::Fold(fold, variable, parts) => {
                if (self.fragment, *fold) == (Fragment::Extended, Fold::Sum) {
                    let ends = [
                        self.value(&parts[0])?,
                        self.value(without_floor(&parts[1]))?,
                    ];
                    if ends.iter().any(|end| constant(end).is_none()) {
                        return small(self.sum_over_range(expression, variable, ends, &parts[2])?);
                    }
                }
                let [from, to] = [self.fixed(&parts[0])?, self.fixed(&parts[1])?];
                let from = todd_poly::functions::integer(&from, "the start of a range")?.clone();
                let values = std::iter::successors(Some(from), |k| Some(k + 1));
                self.fold(
                    *fold,
                    variable,
                    values.take_while(|k| *k <= to.floor()),
                    &parts[2],
                )?
            }
            Expression::DivisorSum(variable, parts) => {
                let divisors = divisors(todd_poly::functions::positive(
                    &self.fixed(&parts[0])?,
                    "n",
                )?)?;
                self.fold(
                    Fold::Sum,
                    variable,
                    divisors.into_iter().map(BigInt::from),
                    &parts[1],
                )?
            }
            _ => return outside(format!("{expression:.60}")),
        };
        small(value)
    }

    fn fixed(&mut self, end: &'a Expression) -> Read<Exact> {
        constant(&self.value(end)?)
            .map_or_else(|| outside(format!("a range that depends on {end:.60}")), Ok)
    }

    fn fold(
        &mut self,
        fold: Fold,
        variable: &'a str,
        values: impl Iterator<Item = BigInt>,
        term: &'a Expression,
    ) -> Read<WithPoles> {
        let mut total = number(i32::from(fold == Fold::Product));
        for value in values {
            self.terms += 1;
            if self.terms > MAX_TERMS {
                return outside(format!("sums of over {MAX_TERMS} terms"));
            }
            self.scope.push((variable, value));
            let next = self.value(term)?;
            self.scope.pop();
            total = small(if fold == Fold::Sum {
                total.plus(&next)?
            } else {
                total.times(&next)?.cancelled()?
            })?;
        }
        Ok(total)
    }

    fn chain(
        &mut self,
        first: &'a Expression,
        rest: &'a [(Operator, Expression)],
    ) -> Read<WithPoles> {
        let mut left = self.value(first)?;
        for (operator, operand) in rest {
            if matches!(operator, Operator::Or | Operator::And) {
                let holds = self.compares(&left, Operator::Unequal)?;
                if holds == (*operator == Operator::Or) {
                    return Ok(number(i32::from(holds)));
                }
                left = number(i32::from(self.holds(operand)?));
                continue;
            }
            let right = self.value(operand)?;
            left = small(match operator {
                Operator::Plus => left.plus(&right)?,
                Operator::Minus => left.plus(&right.negated())?,
                Operator::Times => left.times(&right)?.cancelled()?,
                Operator::Over => self.divide(&left, &right)?,
                Operator::Modulo => self.modulo(&left, &right)?,
                _ if self.compares(&left.plus(&right.clone().negated())?, *operator)? => right,
                _ => return Ok(number(0)),
            })?;
        }
        Ok(
            if rest
                .first()
                .is_some_and(|(operator, _)| operator.compares())
            {
                number(1)
            } else {
                left
            },
        )
    }

    fn power(&mut self, base: &WithPoles, exponent: &WithPoles) -> Read<WithPoles> {
        let Some(exponent) = constant(exponent) else {
            if constant(base) != Some((-1).into()) {
                return outside("an exponent with a variable in it");
            }
            let exponent = self.integer(exponent)?;
            let parity = self.modulo(&exponent.into(), &number(2))?;
            return Ok(parity.times(&number(-2))?.plus(&number(1))?);
        };
        if !exponent.is_integer() {
            return outside("a power with a fractional exponent");
        }
        let exponent = exponent.numer();
        let most = if constant(base).is_some() {
            100_000
        } else {
            1000
        };
        let size = exponent.abs().to_u32().filter(|&size| size <= most);
        let Some(size) =
            size.filter(|&size| base.numerator.most_terms_of_power(size) <= MAX_TERMS as f64)
        else {
            return outside("a power of this size");
        };
        let power = base.pow(size)?;
        if exponent.is_negative() {
            self.divide(&number(1), &power)
        } else {
            Ok(power)
        }
    }
}

pub(super) fn small(value: WithPoles) -> Read<WithPoles> {
    if value.numerator.term_count() > MAX_TERMS {
        outside(format!("polynomials of over {MAX_TERMS} terms"))
    } else if value.numerator.variables().len() > MAX_UNKNOWNS {
        outside(format!(
            "formulas in over {MAX_UNKNOWNS} variables and sums"
        ))
    } else {
        Ok(value)
    }
}
