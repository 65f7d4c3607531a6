//! A proof for reading: each step as a sentence with its formulas.

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::Result;
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Operator, Polynomial};

use super::certificate::{Rule, Step, Text};
use super::checker::{Assumption, Case, by_sums, sum_named};
use super::prover::Stuck;
use crate::identity::S;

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

/// Makes pieces: text in quotes is words, and anything else a formula.
macro_rules! say {
    ($($piece:expr),*) => { vec![$(Piece::from($piece)),*] };
}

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
    fn symbol(&self, name: &str) -> Expression {
        let Some((number, (i, j))) = sum_named(name) else {
            return Expression::Variable(name.into());
        };
        let indices = [i, j]
            .into_iter()
            .filter(|_| (i, j) != (1, 1))
            .map(Expression::integer);
        let pair = &self.pairs[&number];
        Expression::Call(
            &S,
            indices
                .chain([&pair.p, &pair.q].map(Polynomial::to_expression))
                .collect(),
        )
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

    /// What a case of the statement names and assumes, and what is to be shown.
    fn opening(&self) -> Result<(Vec<Piece>, Vec<Expression>)> {
        let in_use = |name: &String| {
            self.equations
                .iter()
                .chain(&self.facts)
                .any(|f| f.degree_in(name) > 0)
        };
        let named = self
            .meanings
            .iter()
            .filter(|(name, _)| in_use(name) && self.values.iter().all(|(own, _)| own != *name));
        let (defined, cofactors): (Vec<_>, Vec<_>) =
            named.partition(|(_, meaning)| meaning.is_some());
        let variable = |name: &String| Expression::Variable(name.clone());
        let defined = defined.into_iter().filter_map(|(name, meaning)| {
            Some(variable(name).join(Operator::Equal, meaning.clone()?))
        });
        let fixed = self
            .values
            .iter()
            .filter(|(_, value)| value.degree() == 0)
            .map(|(name, value)| equation(&Polynomial::symbol(name), value));
        let known = self
            .equations
            .iter()
            .map(|f| relation(f, Operator::Equal))
            .chain(self.facts.iter().map(|f| relation(f, Operator::AtLeast)));
        let mut pieces = Vec::new();
        for (lead, formulas) in [
            ("Let ", defined.collect_vec()),
            (
                "Take integers ",
                cofactors
                    .into_iter()
                    .map(|(name, _)| variable(name))
                    .collect(),
            ),
            ("We have ", fixed.chain(known).collect()),
        ] {
            if !formulas.is_empty() {
                pieces.extend([say![lead], listed(formulas), say![". "]].concat());
            }
        }
        pieces.push("It is to be shown that".into());
        let goal = |goal| {
            Ok(self
                .formula(goal)?
                .join(Operator::Equal, Expression::integer(0)))
        };
        Ok((pieces, self.goals.iter().map(goal).collect::<Result<_>>()?))
    }

    fn law_in_words(
        &self,
        pair @ [Text(p), Text(q)]: &[Text; 2],
        law: &Rule,
    ) -> Result<(Vec<Piece>, Vec<Expression>)> {
        let mut after = self.clone();
        let values = after.by_law(pair, law)?;
        let gcd = Expression::Call(
            &todd_poly::functions::GCD,
            vec![p.to_expression(), q.to_expression()],
        );
        let congruence = |a: Expression, b: &Polynomial| {
            Expression::Congruence([a, b.to_expression(), q.to_expression()].into())
        };
        let pieces = match law {
            Rule::Period { to, .. } => {
                say![
                    "By the period law, as ",
                    congruence(p.to_expression(), &to.0),
                    ","
                ]
            }
            Rule::Negate => say!["By the sign law,"],
            Rule::Scale { factor, .. } => {
                say!["By the scale law, with the factor ", &factor.0, ","]
            }
            Rule::Gcd => {
                let new = after.equations[self.equations.len()..]
                    .iter()
                    .map(|f| relation(f, Operator::Equal));
                [
                    say!["Divide by ", gcd, ": write "],
                    listed(new),
                    say![". By the scale law,"],
                ]
                .concat()
            }
            Rule::Coprime {
                cofactors: [Text(u), Text(v)],
                ..
            } => {
                let product = |a: &Polynomial, b: &Polynomial| {
                    a.to_expression().join(Operator::Times, b.to_expression())
                };
                let sum = product(u, p).join(Operator::Plus, product(v, q));
                say![
                    "Here ",
                    gcd.join(Operator::Equal, Expression::integer(1)),
                    ", since ",
                    sum.join(Operator::Equal, Expression::integer(1)),
                    "."
                ]
            }
            Rule::SelfInverse { negative, .. } => {
                let unit = Polynomial::from(if *negative { -1 } else { 1 });
                say![
                    "By the inverse law, as ",
                    congruence(p.to_expression().raised(2), &unit),
                    ","
                ]
            }
            Rule::SelfNegative { .. } => {
                say![
                    "By the sign law, as ",
                    congruence(p.to_expression(), &-p),
                    ","
                ]
            }
            Rule::Hecke { n } => say!["By Hecke's law for ", Expression::integer(*n), ","],
            Rule::Inverse => say!["By the inverse law,"],
            Rule::TwoTerm { .. } if p.degree() == 0 => say!["By the two-term law,"],
            Rule::TwoTerm { .. } => say![
                "By the two-term law, as ",
                p.to_expression()
                    .join(Operator::AtLeast, Expression::integer(1)),
                ","
            ],
            Rule::ThreeTerm { modulus, .. } => {
                say![
                    "By the three-term law, with the third modulus ",
                    &modulus.0,
                    ","
                ]
            }
        };
        let changed = values
            .iter()
            .filter(|(name, value)| *value != Polynomial::symbol(name).into());
        let display = |(name, value): &(String, WithPoles)| {
            Ok(after
                .symbol(name)
                .join(Operator::Equal, after.formula(value)?))
        };
        Ok((pieces, changed.map(display).collect::<Result<_>>()?))
    }

    fn step_in_words(&self, step: &Step) -> Result<(Vec<Piece>, Vec<Expression>)> {
        let pieces = match step {
            Step::Solve {
                equation: Text(f),
                variable,
            } => {
                let value = -f.coefficient_of(variable, 1) * f.coefficient_of(variable, 0);
                say![
                    "Substitute ",
                    equation(&Polynomial::symbol(variable), &value),
                    "."
                ]
            }
            Step::Cancel {
                equation, factor, ..
            } => {
                say![
                    "Divide ",
                    relation(&equation.0, Operator::Equal),
                    " by ",
                    &factor.0,
                    ", which is positive."
                ]
            }
            Step::Residues { variable, modulus } => {
                say![
                    "Split by the residue of ",
                    &Polynomial::symbol(variable),
                    " modulo ",
                    Expression::integer(*modulus),
                    "; classes that the hypotheses exclude are left out."
                ]
            }
            Step::Sign(Text(f)) => {
                say![
                    "Split by the sign of ",
                    f,
                    "; signs that the hypotheses exclude are left out."
                ]
            }
            Step::Sums { pair, law } => return self.law_in_words(pair, law),
            Step::Impossible(reason) => {
                let facts = reason
                    .facts
                    .iter()
                    .map(|[_, Text(f)]| relation(f, Operator::AtLeast));
                let equations = reason
                    .equations
                    .iter()
                    .map(|[_, Text(f)]| relation(f, Operator::Equal));
                [
                    say!["This case is empty, since "],
                    listed(facts.chain(equations).dedup()),
                    say![" cannot hold here."],
                ]
                .concat()
            }
            Step::Done(_) if self.is_goal_zero() => say!["Now the two sides are equal."],
            Step::Done(reasons) => {
                let used = reasons
                    .iter()
                    .flat_map(|reason| &reason.equations)
                    .map(|[_, Text(f)]| f)
                    .unique();
                let rest = self
                    .goals
                    .iter()
                    .map(|goal| self.formula(goal))
                    .collect::<Result<Vec<_>>>()?;
                [
                    say!["What is left is "],
                    listed(rest),
                    say![", which is 0 by "],
                    listed(used.map(|f| relation(f, Operator::Equal))),
                    say!["."],
                ]
                .concat()
            }
        };
        Ok((pieces, Vec::new()))
    }
}

/// The first steps of a proof that the checker has accepted.
pub(super) fn narrate(cases: Vec<Case>, steps: &[Step], most_steps: usize) -> Result<Vec<Line>> {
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
    for (step, number) in steps.iter().zip(1..).take(most_steps) {
        let Some((case, depth, heading, is_root)) = stack.pop() else {
            break;
        };
        lines.extend(heading.map(|pieces| Line {
            depth: depth - 1,
            number: None,
            pieces: [pieces, say![":"]].concat(),
            displays: Vec::new(),
        }));
        if is_root && !case.is_goal_zero() {
            let (pieces, displays) = case.opening()?;
            lines.push(Line {
                depth,
                number: None,
                pieces,
                displays,
            });
        }
        let (mut pieces, displays) = case.step_in_words(step)?;
        let is_split = matches!(step, Step::Residues { .. } | Step::Sign(_));
        let left = case.after(step)?;
        if left.is_empty() && !matches!(step, Step::Done(_) | Step::Impossible(_)) {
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
    if steps.len() > most_steps {
        let words = format!(
            "The other {} steps are in the certificate.",
            steps.len() - most_steps
        );
        lines.push(Line {
            depth: 0,
            number: None,
            pieces: vec![Piece::Words(words)],
            displays: Vec::new(),
        });
    }
    Ok(lines)
}

impl Stuck {
    /// What stopped the search, where, and with which sums left.
    pub(super) fn in_words(&self) -> Result<String> {
        let case = &self.case;
        let sums = case
            .goals
            .iter()
            .flat_map(WithPoles::variables)
            .filter(|name| sum_named(name).is_some())
            .unique();
        let sums = sums
            .take(8)
            .map(|name| format!("{:.200}", case.symbol(name)))
            .join(", ");
        let changed = case
            .values
            .iter()
            .filter(|(name, value)| *value != Polynomial::symbol(name));
        let known = case
            .equations
            .iter()
            .filter(|f| f.variables().all(|name| case.meanings[name].is_some()));
        let place = changed
            .map(|(name, value)| equation(&Polynomial::symbol(name), value))
            .chain(known.map(|f| relation(f, Operator::Equal)));
        let place = place
            .map(|equation| format!("{:.100}", equation.stated(todd_poly::Style::Plain)))
            .join(", ");
        let left = match &case.goals[..] {
            [goal] if sums.is_empty() && self.cause.is_none() => {
                format!("; {:.200} is not seen to be 0", case.formula(goal)?)
            }
            _ if sums.is_empty() => String::new(),
            _ => format!("; the sums left are {sums}"),
        };
        let cause = self.cause.as_deref().unwrap_or("no law gets further");
        Ok(format!(
            "{cause}{left}{}{place}",
            if place.is_empty() { "" } else { ", where " }
        ))
    }
}
