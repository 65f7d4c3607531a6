//! The beginning of each part of a proof: its variables, its hypotheses and its goal.

use itertools::Itertools;
use todd_arith::Result;
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Operator, Polynomial};

use super::{Piece, Sentence, equation, listed, relation};
use crate::proof::checker::{Case, Property};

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

impl Case {
    /// What a case of the statement names and assumes, how its parts unfold, and what is to be shown.
    pub(super) fn opening(&self) -> Result<Vec<Sentence>> {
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
}
