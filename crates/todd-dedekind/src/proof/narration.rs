//! A proof for reading: each step as a sentence with its formulas.

use super::certificate::Reason;
use super::checker::{Property, is_indeterminate, name_of, unknown_name};
use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_poly::functions::INVERSE;
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Operator, Polynomial};

use super::certificate::{Rule, Step, Text};
use super::checker::{Assumption, Case, by_sums, sum_named};
use super::prover::Stuck;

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

fn lead_of_unfolding(law: &str) -> &'static str {
    match law {
        "induction" => "By induction on the end of the range,",
        "floor sums" => "By expanding the summand in Bernoulli polynomials,",
        "cotangent" => "By the formulas for sums of cotangents,",
        "shifted sums" => "By the laws of shifted sums,",
        "lens spaces" => "By the laws of the d-invariants,",
        "Jacobi" => "With Dedekind's congruence for the Jacobi symbol,",
        "Cassini" => "By the recurrence,",
        "powers" => "With integers that are not negative, write",
        _ => "By definition,",
    }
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

    /// What a case of the statement names and assumes, how its parts unfold, and what is to be shown.
    fn opening(&self) -> Result<Vec<Sentence>> {
        let in_use = |name: &String| {
            let formulas = self
                .goals
                .iter()
                .chain(&self.links)
                .chain(self.unfoldings.iter().map(|unfolding| &unfolding.value));
            self.equations
                .iter()
                .chain(&self.facts)
                .any(|f| f.degree_in(name) > 0)
                || formulas
                    .flat_map(WithPoles::variables)
                    .any(|own| own == name)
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
        let mut sentences = vec![(pieces, Vec::new())];
        for unfolding in &self.unfoldings {
            let then = Self {
                pairs: unfolding.pairs.clone(),
                ..self.clone()
            };
            let value = then.formula(&unfolding.value)?;
            if value != unfolding.formula {
                sentences.push((
                    say![lead_of_unfolding(unfolding.law)],
                    vec![unfolding.formula.clone().join(Operator::Equal, value)],
                ));
            }
        }
        let is_zero = |f| {
            Ok(self
                .formula(f)?
                .join(Operator::Equal, Expression::integer(0)))
        };
        if !self.links.is_empty() {
            sentences.push((
                say!["The sums satisfy"],
                self.links.iter().map(is_zero).collect::<Result<_>>()?,
            ));
        }
        let (lead, operator) = match self.property {
            Property::Integer => ("It is to be shown that this is an integer:", None),
            Property::Zero => ("It is to be shown that", Some(Operator::Equal)),
            Property::NotNegative => ("It is to be shown that", Some(Operator::AtLeast)),
            Property::Positive => ("It is to be shown that", Some(Operator::Greater)),
        };
        let goal = |goal| {
            Ok(operator
                .into_iter()
                .fold(self.formula(goal)?, |goal, operator| {
                    goal.join(operator, Expression::integer(0))
                }))
        };
        if self.property == Property::Zero
            && self
                .goals
                .iter()
                .all(|goal| goal.numerator.constant().is_some())
            && !self.is_goal_zero()
        {
            sentences.push((
                say!["It is to be shown that this case does not occur."],
                Vec::new(),
            ));
        } else if !self.is_goal_zero() {
            sentences.push((
                say![lead],
                self.goals.iter().map(goal).collect::<Result<_>>()?,
            ));
        }
        // A sentence without a display runs on into the next.
        let joined = |(first, none): Sentence, (second, displays): Sentence| match none.is_empty() {
            true => Ok(([first, second].concat(), displays)),
            false => Err(((first, none), (second, displays))),
        };
        Ok(sentences
            .into_iter()
            .coalesce(joined)
            .filter(|(pieces, _)| !pieces.is_empty())
            .collect())
    }

    fn law_in_words(&self, pair @ [Text(p), Text(q)]: &[Text; 2], law: &Rule) -> Result<Sentence> {
        let mut after = self.clone();
        let values = after.by_law(pair, law)?;
        let gcd = Expression::Call(
            &todd_poly::functions::GCD,
            vec![p.to_expression(), q.to_expression()],
        );
        let congruence = |a: Expression, b: &Polynomial| {
            Expression::Congruence([a, b.to_expression(), q.to_expression()].into())
        };
        let new_variables = || {
            let new = after
                .meanings
                .keys()
                .filter(|name| !self.meanings.contains_key(*name));
            listed(new.map(|name| Expression::Variable(name.clone())))
        };
        let pieces = match law {
            Rule::Period { to, equal, .. } => [
                say![
                    "By the period law, as ",
                    congruence(p.to_expression(), &to.0)
                ],
                by_equations([equal]),
                say![","],
            ]
            .concat(),
            Rule::Negate => say!["By the sign law,"],
            Rule::Scale { factor, .. } => {
                say!["By the scale law, with the factor ", &factor.0, ","]
            }
            Rule::Gcd => {
                let new = after.equations[self.equations.len()..]
                    .iter()
                    .map(|f| relation(f, Operator::Equal));
                [
                    say!["Divide by ", gcd, ": there are integers "],
                    new_variables(),
                    say![" with "],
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
            Rule::SelfInverse {
                negative, equal, ..
            } => {
                let unit = Polynomial::from(if *negative { -1 } else { 1 });
                [
                    say![
                        "By the inverse law, as ",
                        congruence(p.to_expression().raised(2), &unit)
                    ],
                    by_equations([equal]),
                    say![","],
                ]
                .concat()
            }
            Rule::SelfNegative { equal, .. } => [
                say!["By the sign law, as ", congruence(p.to_expression(), &-p)],
                by_equations([equal]),
                say![","],
            ]
            .concat(),
            Rule::Hecke { n } => say!["By Hecke's law for ", Expression::integer(*n), ","],
            Rule::Inverse => say!["By the inverse law,"],
            Rule::TwoTerm { .. } if p.degree() == 0 => say!["By reciprocity,"],
            Rule::TwoTerm { .. } => say![
                "By reciprocity, as ",
                p.to_expression()
                    .join(Operator::AtLeast, Expression::integer(1)),
                ","
            ],
            Rule::ThreeTerm { modulus, .. } => say![
                "By the three-term law, with the third modulus ",
                &modulus.0,
                ","
            ],
            Rule::Partly { parts, law } => {
                let share = Expression::fraction(&Exact::new(1, *parts));
                [
                    self.law_in_words(pair, law)?.0,
                    say![" applied to ", share, " of the sum,"],
                ]
                .concat()
            }
            Rule::Integrality { .. } | Rule::IntegralityOfHypotheses => {
                let [u, v] = self
                    .find_pair(p, q)
                    .and_then(|number| self.pairs[&number].cofactors.clone())
                    .unwrap_or_default();
                let unit = relation(&(u * p + v * q - Polynomial::from(1)), Operator::Equal);
                let known = listed(
                    after.equations[self.equations.len()..]
                        .iter()
                        .map(|f| relation(f, Operator::Equal)),
                );
                let such_that = if known.is_empty() {
                    known
                } else {
                    [say![" such that "], known].concat()
                };
                [
                    say!["By the integrality theorem, as ", unit, ", with integer "],
                    new_variables(),
                    such_that,
                    say![","],
                ]
                .concat()
            }
            Rule::Bound { strict, .. } => {
                let kind = if strict.is_some() {
                    ", with some positive integer "
                } else {
                    ", with some non-negative integer "
                };
                [
                    say!["By the bound on Dedekind sums", kind],
                    new_variables(),
                    say![","],
                ]
                .concat()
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

    fn step_in_words(&self, step: &Step) -> Result<Sentence> {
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
            Step::Divisible {
                numerator,
                modulus,
                equal,
                equations,
            } => {
                let value = Expression::product(
                    &Exact::new(1, *modulus),
                    vec![numerator.0.to_expression()],
                    Vec::new(),
                );
                let start = [say!["What is left is ", value], by_equations([equal])].concat();
                match (*modulus, &equations[..]) {
                    (1, _) => [start, say![", which is an integer."]].concat(),
                    _ => {
                        let check = say![
                            ". This is an integer, as one checks on the residues modulo ",
                            Expression::integer(*modulus)
                        ];
                        let allowed = if equations.is_empty() {
                            Vec::new()
                        } else {
                            say![" that are allowed"]
                        };
                        [start, check, allowed, by_listed(equations), say!["."]].concat()
                    }
                }
            }
            Step::NoSolution { modulus, equations } => {
                let start = say![
                    "This case is empty, since no residues modulo ",
                    Expression::integer(*modulus),
                    " are allowed"
                ];
                [start, by_listed(equations), say!["."]].concat()
            }
            Step::Inequality { reason, .. } => {
                let facts = reason
                    .facts
                    .iter()
                    .map(|[_, Text(f)]| relation(f, Operator::AtLeast));
                let squares = reason.squares.iter().map(|[_, Text(f)]| {
                    f.to_expression()
                        .raised(2)
                        .join(Operator::AtLeast, Expression::integer(0))
                });
                let equations = reason
                    .equations
                    .iter()
                    .map(|[_, Text(f)]| relation(f, Operator::Equal));
                let bound = |name: &str| {
                    Some(Expression::Variable(name.into()).join(
                        Operator::AtLeast,
                        Expression::integer(self.lower_bounds.get(name)?.clone()),
                    ))
                };
                let bounds = self.goals[0].variables().unique().filter_map(bound);
                let used = listed(facts.chain(squares).chain(equations).chain(bounds).dedup());
                let sign = if self.property == Property::Positive {
                    ", which is positive"
                } else {
                    ", which is not negative"
                };
                let since = if used.is_empty() { "" } else { " since " };
                [
                    say![
                        "What is left is ",
                        self.formula(&self.goals[0])?,
                        sign,
                        since
                    ],
                    used,
                    say!["."],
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

/// Several steps that are told as one.
struct Folded {
    count: usize,
    sentence: Sentence,
    /// The case on which the last of them is taken.
    before_last: Case,
}

impl Rule {
    fn is_routine(&self) -> bool {
        matches!(
            self,
            Self::Period { .. } | Self::Negate | Self::Coprime { .. } | Self::Inverse
        )
    }
}

impl Case {
    /// One law with the routine steps around it, as the change of each sum from before them to after them. None if the
    /// first step stands alone.
    ///
    /// The steps are taken on a copy whose goals are the sums themselves, so that none of them cancels.
    fn fold_routine_steps(&self, steps: &[Step]) -> Result<Option<Folded>> {
        let names = self
            .sums()
            .into_iter()
            .map(|(pair, index)| name_of(pair, index))
            .collect_vec();
        let goals = names
            .iter()
            .map(|name| Polynomial::symbol(name).into())
            .collect();
        let mut traced = Self {
            goals,
            links: Vec::new(),
            ..self.clone()
        };
        let (mut case, mut before_last, mut count) = (Some(self.clone()), self.clone(), 0);
        let (mut main, mut routine, mut reasons) = (None, Vec::new(), Vec::new());
        for step in steps {
            let (Step::Sums { pair, law }, Some(current)) = (step, case) else {
                break;
            };
            let next = traced
                .clone()
                .after(step)
                .ok()
                .and_then(|mut left| left.pop());
            let Some(next) = next.filter(|_| law.is_routine() || main.is_none()) else {
                break;
            };
            if law.is_routine() {
                routine.extend(law.law());
            } else {
                main = Some(current.law_in_words(pair, law)?.0);
            }
            if let Rule::Period { equal, .. } = &**law {
                reasons.push(equal);
            }
            (case, before_last, traced, count) =
                (current.clone().after(step)?.pop(), current, next, count + 1);
        }
        let mut displays = Vec::new();
        for (name, value) in names.iter().zip(&traced.goals) {
            let (old, new) = (self.symbol(name), traced.formula(value)?);
            displays.extend((old != new).then(|| old.join(Operator::Equal, new)));
        }
        if count < 2 || displays.is_empty() {
            return Ok(None);
        }
        let routine = routine.into_iter().unique().collect_vec();
        let laws = match &routine[..] {
            [] => String::new(),
            [only] => format!("the {only} law"),
            [first @ .., last] => format!("the {} and {last} laws", first.join(", ")),
        };
        let equations = by_equations(reasons);
        let congruences = if equations.is_empty() {
            equations
        } else {
            [say![", whose congruences hold"], equations].concat()
        };
        let pieces = match main {
            Some(main) if laws.is_empty() => main,
            Some(main) => [
                main,
                say![&*format!(" and by {laws}")],
                congruences,
                say![","],
            ]
            .concat(),
            None if laws.is_empty() => say!["As the arguments are coprime,"],
            None => [say![&*format!("By {laws}")], congruences, say![","]].concat(),
        };
        Ok(Some(Folded {
            count,
            sentence: (pieces, displays),
            before_last,
        }))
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

impl Stuck {
    /// What stopped the search, where, and with which sums left.
    pub(super) fn in_words(&self) -> Result<String> {
        let case = &self.case;
        let sums = case
            .goals
            .iter()
            .flat_map(WithPoles::variables)
            .filter(|name| is_indeterminate(name))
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
                let property = match case.property {
                    Property::Zero => "0",
                    Property::Integer => "an integer",
                    Property::NotNegative => "at least 0",
                    Property::Positive => "positive",
                };
                format!(
                    "; {:.200} could not be shown to be {property}",
                    case.formula(goal)?
                )
            }
            _ if sums.is_empty() => String::new(),
            _ => format!("; {sums} could not be simplified"),
        };
        let cause = self.cause.as_deref().unwrap_or("no known law applies");
        Ok(format!(
            "{cause}{left}{}{place}",
            if place.is_empty() { "" } else { ", where " }
        ))
    }
}
