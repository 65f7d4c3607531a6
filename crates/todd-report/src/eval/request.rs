//! What `todd eval` is asked.

use itertools::Itertools;
use num_traits::{Signed, ToPrimitive};
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, progress, share};
use todd_arith::{BigInt, BigRational, ErrorKind, Result};
use todd_dedekind::identity::{Source, TABLE, Way, evaluator};
use todd_poly::Expression;
use todd_poly::evaluation::Evaluator;
use todd_poly::notation::{Dialect, needs_shifted_reading, parse_conditions, parse_expression};

use super::{EvalReport, Row, Shown};
use crate::Format;
use crate::numbers::Digits;
use crate::request::{Answer, Batch, Columns, Request, readings_of};
use crate::verify::request::point_at;

/// The values that a variable is given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Values {
    /// One number.
    One(BigRational),
    /// The integers from one to the other, upwards or downwards.
    Range(BigInt, BigInt),
    /// These numbers.
    List(Vec<BigRational>),
}

impl Values {
    fn count(&self) -> f64 {
        match self {
            Self::One(_) => 1.0,
            Self::Range(from, to) => (to - from).abs().to_f64().unwrap_or(f64::INFINITY) + 1.0,
            Self::List(values) => values.len() as f64,
        }
    }

    fn get(&self, k: usize) -> Result<Exact> {
        match self {
            Self::One(value) => Exact::checked(value),
            Self::Range(from, to) => Ok((from + (to - from).signum() * k).into()),
            Self::List(values) => Exact::checked(&values[k]),
        }
    }
}

/// The exact value of an expression, or its closed form if some variable has no value.
#[derive(Clone, Debug, Default)]
pub struct EvalRequest {
    /// In the notation.
    pub expression: String,
    /// Values of its variables. More than one for any of them makes a table.
    pub at: Vec<(String, Values)>,
    /// Conditions on its variables.
    pub conditions: Vec<String>,
    /// The significant digits of decimals to show.
    pub digits: Option<u32>,
    /// The steps after which the search for a closed form ends.
    pub budget: Option<u64>,
    /// Whether to check each Dedekind sum in it against the engine.
    pub check: bool,
}

/// A request whose text has been read.
#[derive(Clone)]
struct Parsed {
    expression: Expression,
    conditions: Vec<Expression>,
    digits: Digits,
    way: Way,
}

impl EvalRequest {
    /// `s(h,k;x,y)` is the shifted sum if the given values leave s(i,j,p,q) undefined.
    fn dialect(&self) -> Dialect {
        let at_first_values = |expression: Expression| {
            let given = self.at.iter().filter(|(_, values)| values.count() > 0.0);
            let first = given.filter_map(|(name, values)| Some((name, values.get(0).ok()?)));
            first.fold(expression, |expression, (name, value)| {
                expression.at(name, &value)
            })
        };
        let shifted = self.expression.contains(';')
            && parse_expression(&self.expression, TABLE, Dialect::default())
                .map(at_first_values)
                .is_ok_and(|at| needs_shifted_reading(&at));
        Dialect {
            shifted,
            ..Dialect::default()
        }
    }

    /// The request as it was read, and the variables that have no value.
    fn parse(&self) -> Result<(Parsed, Vec<String>)> {
        let (text, dialect) = (&self.expression, self.dialect());
        let expression =
            parse_expression(text, TABLE, dialect).map_err(|error| point_at(text, error))?;
        let read = |text: &String| {
            parse_conditions(text, TABLE, dialect)
                .map_err(|error| point_at(text, error).within("in the condition"))
        };
        let conditions: Vec<_> = self
            .conditions
            .iter()
            .map(read)
            .flatten_ok()
            .try_collect()?;
        let mut free = conditions
            .iter()
            .chain([&expression])
            .flat_map(Expression::free_variables)
            .sorted()
            .dedup()
            .map(String::from)
            .collect_vec();
        if let Some(name) = self.at.iter().map(|(name, _)| name).duplicates().next() {
            return Err(invalid(format!("`{name}` is given two values")));
        }
        if let Some((name, _)) = self.at.iter().find(|(name, _)| !free.contains(name)) {
            let known = if free.is_empty() {
                "none".into()
            } else {
                free.join(", ")
            };
            return Err(invalid(format!(
                "`{name}` is not a variable of the expression, which has {known}"
            )));
        }
        free.retain(|name| self.at.iter().all(|(given, _)| given != name));
        let way = if self.check { Way::Checked } else { Way::Fast };
        Ok((
            Parsed {
                expression,
                conditions,
                digits: Digits::new(self.digits)?,
                way,
            },
            free,
        ))
    }

    /// The same expression, at the values that each row gives to the variables that have none.
    pub fn batch(self) -> Result<Batch> {
        let (parsed, free) = self.parse()?;
        if free.is_empty()
            || self
                .at
                .iter()
                .any(|(_, values)| !matches!(values, Values::One(_)))
        {
            return Err(invalid(
                "--input needs a variable without a value, and cannot be combined with a range in --at",
            ));
        }
        let names = free
            .iter()
            .chain(self.at.iter().map(|(name, _)| name))
            .cloned()
            .collect_vec();
        Ok(Batch {
            columns: if free == ["p", "q"] {
                Columns::pair()
            } else {
                Columns {
                    names: free.clone(),
                    integers: 0,
                    is_pair: false,
                }
            },
            formats: Format::ALL,
            csv_header: super::csv_header(&names),
            is_classical: false,
            answer: Box::new(move |row| {
                let at = free
                    .iter()
                    .cloned()
                    .zip(row.into_iter().map(Values::One))
                    .chain(self.at.iter().cloned());
                Ok(Box::new(parsed.report(&at.collect_vec(), true)?))
            }),
        })
    }
}

impl Parsed {
    /// The value in the evaluator's scope, unless a condition fails.
    fn value<'a>(&'a self, evaluator: &mut Evaluator<'a>) -> Result<Option<Shown>> {
        for condition in &self.conditions {
            if !evaluator.holds(condition)? {
                return Ok(None);
            }
        }
        let value = evaluator.evaluate(&self.expression)?;
        let decimal = self
            .digits
            .count()
            .map(|digits| value.to_digits(digits))
            .transpose()?;
        Ok(Some(Shown {
            exact: value.to_expression(),
            decimal,
        }))
    }

    /// A single point that fails a condition is an error, unless it is a row of a batch.
    fn report(&self, at: &[(String, Values)], is_row: bool) -> Result<EvalReport> {
        let is_table = at
            .iter()
            .any(|(_, values)| !matches!(values, Values::One(_)));
        let count: f64 = at.iter().map(|(_, values)| values.count()).product();
        crate::cost::admit_table(count, at.len() as f64 + 1.0)?;
        let mut evaluator = evaluator(count, self.way);
        let mut rows = Vec::new();
        let mut undefined = None;
        for (places, done) in at
            .iter()
            .map(|(_, values)| 0..values.count() as usize)
            .multi_cartesian_product()
            .zip(0..)
        {
            let point: Vec<_> = at
                .iter()
                .zip(places)
                .map(|((_, values), k)| values.get(k))
                .try_collect()?;
            evaluator.scope = at
                .iter()
                .map(|(name, _)| name.as_str())
                .zip(point.clone())
                .collect();
            match share(done, count as u64, || {
                progress(0, 1).and_then(|()| self.value(&mut evaluator))
            }) {
                Ok(None) if !is_table && !is_row => {
                    return Err(invalid("these values do not meet the conditions"));
                }
                Ok(None) => {}
                Ok(value) => rows.push(Row { point, value }),
                Err(error) if is_table && error.kind() == ErrorKind::Undefined => {
                    undefined.get_or_insert(error);
                    rows.push(Row { point, value: None });
                }
                Err(error) => return Err(error),
            }
        }
        let witnesses = evaluator
            .meter
            .memory::<Source>()
            .witnesses()
            .iter()
            .join(", or ");
        let nothing_checked = (self.way == Way::Checked && witnesses.is_empty())
            .then(|| "nothing was checked: the expression has no Dedekind sum".into());
        Ok(EvalReport {
            expression: self.expression.clone(),
            variables: at.iter().map(|(name, _)| name.clone()).collect(),
            rows,
            is_table,
            check: Some(witnesses).filter(|names| !names.is_empty()),
            notes: undefined
                .map(|error| format!("some rows have no value; the first fails with: {error}"))
                .into_iter()
                .chain(nothing_checked)
                .collect(),
        })
    }
}

impl Request for EvalRequest {
    fn readings(&self) -> Vec<String> {
        readings_of(
            [&self.expression].into_iter().chain(&self.conditions),
            self.dialect(),
        )
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let (parsed, free) = self.parse()?;
        let Some(name) = free.first() else {
            return Ok(Box::new(parsed.report(&self.at, false)?));
        };
        let Parsed {
            mut expression,
            mut conditions,
            ..
        } = parsed;
        let fixed = self.at.iter().filter_map(|(name, values)| {
            if let Values::One(value) = values {
                Some((name, value))
            } else {
                None
            }
        });
        if self.digits.is_some() || fixed.clone().count() < self.at.len() {
            return Err(invalid(format!(
                "`{name}` has no value, which decimals and tables need; give it one, as in --at {name}=3"
            )));
        }
        for (name, value) in fixed {
            let value = Exact::checked(value)?;
            conditions
                .iter_mut()
                .chain([&mut expression])
                .for_each(|part| *part = part.at(name, &value));
        }
        Ok(Box::new(super::closed::ClosedReport::new(
            expression,
            &conditions,
            free,
            self.budget,
            self.check,
        )?))
    }
}
