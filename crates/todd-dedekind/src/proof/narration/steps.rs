//! Each step as a sentence.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Operator, Polynomial};

use super::{Piece, Sentence, by_equations, by_listed, equation, listed, relation};
use crate::proof::certificate::{Rule, Step, Text};
use crate::proof::checker::{Case, Property};

/// The facts or the equations of a reason, without their multipliers.
fn relations_used(multiples: &[[Text; 2]], operator: Operator) -> impl Iterator<Item = Expression> {
    multiples
        .iter()
        .map(move |[_, Text(f)]| relation(f, operator))
}

impl Case {
    pub(super) fn law_in_words(
        &self,
        pair @ [Text(p), Text(q)]: &[Text; 2],
        law: &Rule,
    ) -> Result<Sentence> {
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

    pub(super) fn step_in_words(&self, step: &Step) -> Result<Sentence> {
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
                let facts = relations_used(&reason.facts, Operator::AtLeast);
                let equations = relations_used(&reason.equations, Operator::Equal);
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
                let facts = relations_used(&reason.facts, Operator::AtLeast);
                let squares = reason.squares.iter().map(|[_, Text(f)]| {
                    f.to_expression()
                        .raised(2)
                        .join(Operator::AtLeast, Expression::integer(0))
                });
                let equations = relations_used(&reason.equations, Operator::Equal);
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
