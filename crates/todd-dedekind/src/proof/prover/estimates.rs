//! Congruences and inequalities: the search for an integrality law or a bound that settles a case, and the steps that close it.

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive};
use todd_arith::{ErrorKind, Result};
use todd_poly::Polynomial;

use super::attempt::Attempt;
use crate::proof::certificate::{Rule, SignOfPole, Step, Text};
use crate::proof::checker::{Assumption, Pair, Property};

/// Bounds are tried on at most this many pairs at once.
const MAX_BOUNDED_PAIRS: usize = 3;

/// The steps of the budget for one pass through residues.
const STEPS_OF_RESIDUES: usize = 2000;

impl Attempt<'_> {
    /// Whether the claim is a congruence, or a hypothesis has a sum in it.
    pub(super) fn needs_integrality(&self) -> bool {
        self.case.property == Property::Integer || !self.case.links.is_empty()
    }

    pub(super) fn is_inequality(&self) -> bool {
        matches!(
            self.case.property,
            Property::NotNegative | Property::Positive
        )
    }

    /// Takes over a trial if it has closed the case.
    fn adopt(&mut self, mut trial: Self) -> Result<bool> {
        trial.close()?;
        trial.solve()?;
        trial.close()?;
        trial.close_if_impossible()?;
        let is_closed = trial.is_closed();
        if is_closed {
            *self = trial;
        }
        Ok(is_closed)
    }

    /// Tries to close the case by integrality or by the bound; first from `unswapped`, which is this attempt before reciprocity.
    pub(super) fn estimate(&mut self, unswapped: &Self) -> Result<bool> {
        if self.case.pairs.is_empty() || !(self.needs_integrality() || self.is_inequality()) {
            return Ok(false);
        }
        for mut start in [unswapped.clone(), self.clone()] {
            start.evaluate_unit_pairs()?;
            start.identify()?;
            if self.by_bounds(&start)? || self.by_integrality(&start)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The sums of (±1, q) are known, and are not to be estimated.
    fn evaluate_unit_pairs(&mut self) -> Result<()> {
        for pair in self
            .pairs()
            .iter()
            .filter(|pair| pair.p.constant().is_some_and(|p| p.abs().is_one()))
        {
            if pair.cofactors.is_some() || self.find_cofactors(pair)? {
                self.swap(pair)?;
            }
        }
        self.euclid(false)
    }

    fn by_integrality(&mut self, start: &Self) -> Result<bool> {
        if !start.needs_integrality() || start.pairs().iter().any(|pair| pair.cofactors.is_none()) {
            return Ok(false);
        }
        let of_hypotheses = (!start.case.links.is_empty() && start.goal_has_sums())
            .then_some(Rule::IntegralityOfHypotheses);
        for law in [false, true]
            .map(|refined| Rule::Integrality { refined })
            .into_iter()
            .chain(of_hypotheses)
        {
            let mut trial = start.clone();
            for Pair { p, q, .. } in start.pairs() {
                trial.apply([&p, &q], law.clone())?;
            }
            trial.identify()?;
            if self.adopt(trial)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Each sum is bounded from above or below, before or after reciprocity.
    fn by_bounds(&mut self, start: &Self) -> Result<bool> {
        if !start.is_inequality() || start.case.pairs.len() > MAX_BOUNDED_PAIRS {
            return Ok(false);
        }
        for swapped in start
            .pairs()
            .into_iter()
            .filter(|pair| pair.cofactors.is_some())
            .powerset()
        {
            let mut turned = start.clone();
            for pair in &swapped {
                turned.swap(pair)?;
            }
            let pairs = turned.pairs();
            for from_below in (0..pairs.len()).powerset() {
                let mut trial = turned.clone();
                for (k, pair) in pairs.iter().enumerate() {
                    trial.bound(pair, from_below.contains(&k))?;
                }
                if self.adopt(trial)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn bound(&mut self, Pair { p, q, .. }: &Pair, negative: bool) -> Result<()> {
        let above = self.at_least(p, 2 - i64::from(negative))?;
        let below = self.at_least(&(q - p), 1 + i64::from(negative))?;
        self.apply(
            [p, q],
            Rule::Bound {
                negative,
                strict: above.zip(below).map(Into::into),
            },
        )
    }

    /// The fewest equations of a few likely choices by which the modulus divides f.
    fn equations_that_divide(&self, f: &Text, modulus: u32) -> Result<Option<Vec<Text>>> {
        let is_own = |name: &str| f.0.degree_in(name) > 0;
        let choose = |test: &dyn Fn(&Polynomial) -> bool| {
            self.case
                .equations
                .iter()
                .filter(|g| test(g))
                .map(Text::from)
                .collect_vec()
        };
        let choices = [
            Vec::new(),
            choose(&|g| g.variables().all(is_own)),
            choose(&|g| g.variables().any(is_own)),
            choose(&|_| true),
        ];
        for equations in choices.into_iter().dedup() {
            self.tools.budget.spend(if equations.is_empty() {
                1
            } else {
                STEPS_OF_RESIDUES
            })?;
            match self.case.check_divisible(f, modulus, &equations) {
                Ok(()) => return Ok(Some(equations)),
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                Err(_) => {}
            }
        }
        Ok(None)
    }

    /// Closes the case if its goal is a polynomial over a number, by the equations, and that number divides the polynomial.
    pub(super) fn close_as_integer(&mut self) -> Result<()> {
        let goal = self.case.goals[0].clone();
        let (scale, primitive) = goal.numerator.primitive();
        let denominator = goal.denominator()?;
        for extra in [1u32, 2, 12] {
            let Some(modulus) = (scale.denom() * extra).to_u32() else {
                break;
            };
            let scaled = &primitive * Polynomial::from(scale.numer() * extra);
            if let Some((numerator, equal)) = self.multiple(&scaled, &denominator)? {
                let numerator = Text(numerator);
                return match self.equations_that_divide(&numerator, modulus)? {
                    Some(equations) => self.take(Step::Divisible {
                        numerator,
                        modulus,
                        equal,
                        equations,
                    }),
                    None => Ok(()),
                };
            }
        }
        Ok(())
    }

    /// Closes the case if the signs of the numerator and of each pole are found.
    pub(super) fn close_inequality(&mut self) -> Result<()> {
        let mut poles = Vec::new();
        for pole in &self.case.goals[0].poles {
            poles.push(match (self.at_least(pole, 0)?, self.at_least(&-pole, 0)?) {
                (Some(reason), _) => SignOfPole {
                    negative: false,
                    reason,
                },
                (None, Some(reason)) => SignOfPole {
                    negative: true,
                    reason,
                },
                (None, None) => return Ok(()),
            });
        }
        let numerator = self.case.signed_numerator(&poles)?;
        let least = i64::from(self.case.property == Property::Positive);
        let difference = |[x, y]: [&str; 2]| Polynomial::symbol(x) - Polynomial::symbol(y);
        let differences = numerator
            .variables()
            .take(4)
            .array_combinations()
            .map(difference)
            .collect_vec();
        for roots in [&[], &differences[..]].into_iter().dedup() {
            if let Some(reason) =
                super::signs::at_least(&self.case, &numerator, least, roots, &self.tools.budget)?
            {
                return self.take(Step::Inequality { poles, reason });
            }
        }
        Ok(())
    }

    /// A step for a case that nothing else has settled.
    pub(super) fn last_resort(&self) -> Result<Option<Step>> {
        if let Some(pair) = self.case.pairs.values().next() {
            let law = if pair.cofactors.is_some() {
                Rule::Integrality { refined: true }
            } else {
                Rule::Gcd
            };
            let step = Step::Sums {
                pair: [(&pair.p).into(), (&pair.q).into()],
                law: law.into(),
            };
            return Ok(self.needs_integrality().then_some(step));
        }
        if self.is_inequality() && self.case.unknowns.is_empty() {
            let goal = &self.case.goals[0];
            for f in goal
                .poles
                .iter()
                .chain([&goal.numerator])
                .filter(|f| f.degree() > 0)
            {
                let step = self.by_sign(f)?;
                let is_repeated = |assumption: &Assumption| matches!(assumption, Assumption::Sign(g, _) if step == Step::Sign(g.into()));
                let is_known = f != &goal.numerator && self.at_least(f, 0)?.is_some();
                if !is_known && !self.case.assumptions.iter().any(is_repeated) {
                    return Ok(Some(step));
                }
            }
        }
        for modulus in [4, 3, 8, 5] {
            if let Some(equations) =
                self.equations_that_divide(&Text(Polynomial::one()), modulus)?
            {
                return Ok(Some(Step::NoSolution { modulus, equations }));
            }
        }
        Ok(None)
    }
}
