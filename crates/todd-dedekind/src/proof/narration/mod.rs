//! A proof for reading: each step as a sentence with its formulas.

/// Makes pieces: text in quotes is words, and anything else a formula.
macro_rules! say {
    ($($piece:expr),*) => { vec![$(Piece::from($piece)),*] };
}

mod folding;
mod opening;
mod steps;
mod stuck;

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::Result;
use todd_poly::functions::INVERSE;
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Operator, Polynomial};

use self::folding::Folded;
use super::certificate::{Reason, Step, Text};
use super::checker::{Assumption, Case, by_sums, sum_named, unknown_name};

/// A piece of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Plain words.
    Words(String),
    /// A formula.
    Formula(Expression),
}

/// One step of a proof, or the heading of a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// The number of cases around it.
    pub depth: usize,
    /// The number of the step; None for a heading.
    pub number: Option<usize>,
    /// The sentence.
    pub pieces: Vec<Piece>,
    /// The equations that are shown after it.
    pub displays: Vec<Expression>,
}

/// Words, and the equations that are shown after them.
type Sentence = (Vec<Piece>, Vec<Expression>);

impl From<&str> for Piece {
    fn from(words: &str) -> Self {
        Self::Words(words.into())
    }
}

impl From<Expression> for Piece {
    fn from(formula: Expression) -> Self {
        Self::Formula(formula)
    }
}

impl From<&Polynomial> for Piece {
    fn from(f: &Polynomial) -> Self {
        Self::Formula(f.to_expression())
    }
}

/// The positive terms of f, and the negative ones with their signs turned.
pub(super) fn sides(f: &Polynomial) -> [Polynomial; 2] {
    let positive = f.terms().filter(|(_, c)| c.is_positive());
    let left: Polynomial = positive
        .map(|(monomial, c)| monomial.to_polynomial() * Polynomial::from(c))
        .sum();
    [left.clone(), left - f]
}

fn relation(f: &Polynomial, operator: Operator) -> Expression {
    let [left, right] = sides(f);
    left.to_expression().join(operator, right.to_expression())
}

fn equation(left: &Polynomial, right: &Polynomial) -> Expression {
    left.to_expression()
        .join(Operator::Equal, right.to_expression())
}

/// The equations that some reasons use, after the word "by"; nothing if there is none.
fn by_equations<'a>(reasons: impl IntoIterator<Item = &'a Reason>) -> Vec<Piece> {
    by_listed(
        reasons
            .into_iter()
            .flat_map(|reason| &reason.equations)
            .map(|[_, equation]| equation),
    )
}

fn by_listed<'a>(equations: impl IntoIterator<Item = &'a Text>) -> Vec<Piece> {
    let used = listed(
        equations
            .into_iter()
            .map(|Text(f)| f)
            .unique()
            .map(|f| relation(f, Operator::Equal)),
    );
    if used.is_empty() {
        used
    } else {
        [say![" by "], used].concat()
    }
}

/// The formulas with commas between them.
pub fn listed(formulas: impl IntoIterator<Item = Expression>) -> Vec<Piece> {
    Itertools::intersperse(formulas.into_iter().map(Piece::from), ", ".into()).collect()
}

impl Assumption {
    fn stated(&self) -> Expression {
        match self {
            Self::Sign(f, operator) => relation(f, *operator),
            Self::Residue(variable, value) => equation(&Polynomial::symbol(variable), value),
        }
    }
}

impl Case {
    /// A variable or a sum. In the argument of a sum, a cofactor that is an inverse for its modulus is written as one.
    fn symbol(&self, name: &str) -> Expression {
        let variable = |name: &str| Expression::Variable(name.into());
        let Some((number, index)) = sum_named(name) else {
            let unknown = (0..self.unknowns.len()).find(|&place| unknown_name(place) == name);
            return unknown.map_or_else(|| variable(name), |place| self.unknowns[place].clone());
        };
        let pair = &self.pairs[&number];
        let as_inverse = |name: &str| {
            let ways = self
                .coprime
                .iter()
                .flat_map(|[p, q, u, v]| [[p, q, u], [q, p, v]]);
            let mut inverses =
                ways.filter(|[_, q, u]| **q == pair.q && **u == Polynomial::symbol(name));
            inverses.next().map_or_else(
                || variable(name),
                |[p, q, _]| Expression::Call(&INVERSE, vec![p.to_expression(), q.to_expression()]),
            )
        };
        let argument = |f: &Polynomial| {
            Some(if *f == pair.q {
                f.to_expression()
            } else {
                f.to_expression_with(&as_inverse)
            })
        };
        pair.call(index, argument).unwrap_or_else(|| variable(name))
    }

    /// A fraction as a sum of multiples of sums.
    fn formula(&self, value: &WithPoles) -> Result<Expression> {
        let term = |(sums, coefficient): (Polynomial, Polynomial)| {
            let is_negative = coefficient.primitive().0.is_negative();
            let numerator = sums
                * if is_negative {
                    -coefficient
                } else {
                    coefficient
                };
            let size = WithPoles {
                numerator,
                poles: value.poles.clone(),
            }
            .to_quotient()?;
            Ok((is_negative, size.factored_with(&|name| self.symbol(name))?))
        };
        Ok(Expression::sum(
            by_sums(&value.numerator)?
                .into_iter()
                .map(term)
                .collect::<Result<Vec<_>>>()?,
        ))
    }

    fn is_goal_zero(&self) -> bool {
        self.goals.iter().all(|goal| goal.numerator.is_zero())
    }
}

/// The first steps of a proof that the checker has accepted.
pub(super) fn narrate(
    cases: Vec<Case>,
    steps: &[Step],
    most_steps: usize,
    every_step: bool,
) -> Result<Vec<Line>> {
    let count = cases.len();
    // Each case with its depth, its heading, and whether it is one of the statement.
    let root = |(k, case): (usize, Case)| {
        let assumed = listed(case.assumptions.iter().map(Assumption::stated));
        let title = format!(
            "Part {} of {count}{}",
            k + 1,
            if assumed.is_empty() { "" } else { ", where " }
        );
        (
            case,
            usize::from(count > 1),
            (count > 1).then(|| [vec![Piece::Words(title)], assumed].concat()),
            true,
        )
    };
    let mut stack = cases.into_iter().enumerate().map(root).rev().collect_vec();
    let mut lines = Vec::new();
    let mut rest = steps;
    for number in 1..=most_steps {
        let (Some(step), Some((mut case, depth, heading, is_root))) = (rest.first(), stack.pop())
        else {
            break;
        };
        lines.extend(heading.map(|pieces| Line {
            depth: depth - 1,
            number: None,
            pieces: [pieces, say![":"]].concat(),
            displays: Vec::new(),
        }));
        if is_root && (!case.is_goal_zero() || !case.unfoldings.is_empty()) {
            lines.extend(case.opening()?.into_iter().map(|(pieces, displays)| Line {
                depth,
                number: None,
                pieces,
                displays,
            }));
        }
        let folded = if every_step {
            None
        } else {
            case.fold_routine_steps(rest)?
        };
        let (count, (mut pieces, displays)) = match folded {
            Some(Folded {
                count,
                sentence,
                before_last,
            }) => {
                case = before_last;
                (count, sentence)
            }
            None => (1, case.step_in_words(step)?),
        };
        let step = &rest[count - 1];
        rest = &rest[count..];
        let is_split = matches!(step, Step::Residues { .. } | Step::Sign(_));
        let left = case.after(step)?;
        if left.is_empty()
            && (is_split
                || matches!(
                    step,
                    Step::Solve { .. } | Step::Cancel { .. } | Step::Sums { .. }
                ))
        {
            pieces.push(" No value is left.".into());
        }
        lines.push(Line {
            depth,
            number: Some(number),
            pieces,
            displays,
        });
        stack.extend(left.into_iter().rev().map(|case| {
            let heading = case
                .assumptions
                .last()
                .filter(|_| is_split)
                .map(|last| say!["Case ", last.stated()]);
            (case, depth + usize::from(is_split), heading, false)
        }));
    }
    if !rest.is_empty() {
        let words = format!("The other {} steps are in the certificate.", rest.len());
        lines.push(Line {
            depth: 0,
            number: None,
            pieces: vec![Piece::Words(words)],
            displays: Vec::new(),
        });
    }
    Ok(lines)
}
