//! One case under work, with the steps taken on it. Each step goes through the checker at once.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;
use itertools::Itertools;
use num_traits::Zero;
use todd_arith::Result;
use todd_poly::Polynomial;
use todd_poly::poles::WithPoles;

use super::budget::Budget;
use super::ideal::Ideal;
use crate::proof::certificate::{Reason, Rule, Step, Text};
use crate::proof::checker::{Case, Pair, Property, is_indeterminate};

/// What all attempts of one search share.
pub(super) struct Tools {
    pub(super) budget: Budget,
    ideals: RefCell<HashMap<Vec<Polynomial>, Rc<Ideal>>>,
}

impl Tools {
    pub(super) fn new(budget: u64) -> Self {
        Self {
            budget: Budget::new(budget),
            ideals: RefCell::default(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Attempt<'a> {
    /// Empty once it is closed.
    pub(super) case: Case,
    pub(super) steps: Vec<Step>,
    pub(super) tools: &'a Tools,
}

impl Attempt<'_> {
    pub(super) fn is_closed(&self) -> bool {
        self.case.is_empty
    }

    /// Takes a step that does not split.
    pub(super) fn take(&mut self, step: Step) -> Result<()> {
        self.tools.budget.spend(4)?;
        self.case
            .goals
            .iter()
            .try_for_each(|goal| self.tools.budget.spend_on(&goal.numerator, 30))?;
        let left = std::mem::take(&mut self.case).after(&step)?.pop();
        self.case = left.unwrap_or(Case {
            is_empty: true,
            ..Case::default()
        });
        self.steps.push(step);
        Ok(())
    }

    /// Applies a law to the pair (p, q), unless its sums have cancelled.
    pub(super) fn apply(&mut self, [p, q]: [&Polynomial; 2], law: Rule) -> Result<()> {
        if self.case.find_pair(p, q).is_none() {
            return Ok(());
        }
        self.take(Step::Sums {
            pair: [p.into(), q.into()],
            law: law.into(),
        })
    }

    pub(super) fn pairs(&self) -> Vec<Pair> {
        self.case.pairs.values().cloned().collect()
    }

    pub(super) fn at_least(&self, f: &Polynomial, least: i64) -> Result<Option<Reason>> {
        super::signs::at_least(&self.case, f, least, &[], &self.tools.budget)
    }

    /// The ideal of these polynomials and the equations of the case.
    pub(super) fn ideal(&self, more: &[&Polynomial]) -> Result<Rc<Ideal>> {
        let generators = more
            .iter()
            .copied()
            .chain(&self.case.equations)
            .cloned()
            .collect_vec();
        if let Some(known) = self.tools.ideals.borrow().get(&generators) {
            return Ok(known.clone());
        }
        let ideal = Rc::new(Ideal::new(&generators, &self.tools.budget)?);
        self.tools
            .ideals
            .borrow_mut()
            .insert(generators, ideal.clone());
        Ok(ideal)
    }

    /// Integer multipliers of `more` whose sum is f by the equations, with the reason.
    pub(super) fn express(
        &self,
        f: &Polynomial,
        more: &[&Polynomial],
    ) -> Result<Option<(Vec<Polynomial>, Reason)>> {
        let found = self
            .ideal(more)?
            .express(f, !more.is_empty(), &self.tools.budget)?;
        Ok(found.map(|mut multipliers| {
            let used = multipliers
                .split_off(more.len())
                .into_iter()
                .zip(&self.case.equations);
            let used = used.filter(|(multiplier, _)| !multiplier.is_zero());
            let equations = used
                .map(|(multiplier, equation)| [Text(multiplier), equation.into()])
                .collect();
            (
                multipliers,
                Reason {
                    equations,
                    ..Reason::default()
                },
            )
        }))
    }

    /// Why f is 0.
    pub(super) fn zero(&self, f: &Polynomial) -> Result<Option<Reason>> {
        if f.is_zero() || self.case.equations.is_empty() {
            return Ok(f.is_zero().then(Reason::default));
        }
        Ok(self.express(f, &[])?.map(|(_, reason)| reason))
    }

    /// The integer k with f = k·m, and why.
    pub(super) fn multiple(
        &self,
        f: &Polynomial,
        m: &Polynomial,
    ) -> Result<Option<(Polynomial, Reason)>> {
        let exact = f.divide_exactly(m)?.filter(Polynomial::is_integral);
        if exact.is_some() || self.case.equations.is_empty() {
            return Ok(exact.map(|k| (k, Reason::default())));
        }
        Ok(self
            .express(f, &[m])?
            .map(|(mut k, reason)| (k.swap_remove(0), reason)))
    }

    pub(super) fn goal_has_sums(&self) -> bool {
        self.case
            .goals
            .iter()
            .flat_map(WithPoles::variables)
            .any(is_indeterminate)
    }

    /// Closes the case if its goal is seen to have the property that is asked.
    pub(super) fn close(&mut self) -> Result<()> {
        let has_sums = self.goal_has_sums();
        match self.case.property {
            _ if self.is_closed() => Ok(()),
            Property::Integer if !has_sums => self.close_as_integer(),
            Property::NotNegative | Property::Positive if !has_sums => self.close_inequality(),
            Property::Positive => Ok(()),
            _ => self.close_as_zero(),
        }
    }

    fn close_as_zero(&mut self) -> Result<()> {
        let mut reasons = Vec::new();
        for coefficient in self.case.coefficients()? {
            let Some(reason) = self.zero(&coefficient)? else {
                return Ok(());
            };
            reasons.push(reason);
        }
        if self.is_closed() {
            Ok(())
        } else {
            self.take(Step::Done(reasons))
        }
    }

    /// Closes the case if it is seen to have no point.
    pub(super) fn close_if_impossible(&mut self) -> Result<()> {
        if self.case.facts.is_empty() && self.case.equations.is_empty() {
            return Ok(());
        }
        let minus_one = Polynomial::from(-1);
        match self
            .at_least(&minus_one, 0)?
            .map_or_else(|| self.zero(&minus_one), |reason| Ok(Some(reason)))?
        {
            Some(reason) => self.take(Step::Impossible(reason)),
            None => Ok(()),
        }
    }
}
