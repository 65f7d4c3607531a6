//! What is done to a case as a whole: solving its equations, and choosing how to split it.

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive, Zero};
use todd_arith::runtime::limit;
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

use super::Aim;
use super::attempt::Attempt;
use super::euclid::{self, blocking, common_factor};
use crate::proof::certificate::{Rule, Step, Text};
use crate::proof::checker::{MAX_RESIDUES, Pair, is_below};

/// A variable with at most this many values is given each in turn; with up to the second, as a last resort.
const FEW_VALUES: u32 = 40;
const MANY_VALUES: u32 = 2000;

/// The gcd of a pair is sought by residues only in a case that comes from fewer splits than this.
const MAX_SPLITS_BY_PRIMES: usize = 12;

impl Attempt<'_> {
    /// Whether the variable has at most this many values, by one fact or equation.
    fn has_few_values(&self, variable: &str, count: u32) -> Result<bool> {
        if !self.case.lower_bounds.contains_key(variable) {
            return Ok(false);
        }
        let beyond = [(
            variable,
            Polynomial::symbol(variable) + Polynomial::from(i64::from(count)),
        )];
        let not_positive = self
            .case
            .facts
            .iter()
            .map(|fact| -fact)
            .chain(self.case.equations.iter().flat_map(|f| [f.clone(), -f]));
        for f in not_positive.filter(|f| f.degree_in(variable) > 0) {
            if self.case.is_evidently(&f.substitute(&beyond)?, 1)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Eliminates variables and cancels positive factors, as long as that goes.
    pub(super) fn solve(&mut self) -> Result<()> {
        while let Some(step) = self.solving_step()? {
            self.take(step)?;
        }
        Ok(())
    }

    fn solving_step(&self) -> Result<Option<Step>> {
        let mut choices = Vec::new();
        for equation in &self.case.equations {
            for variable in equation
                .variables()
                .filter(|name| equation.degree_in(name) == 1)
            {
                let unit = equation.coefficient_of(variable, 1);
                let is_unit = unit.constant().is_some_and(|c| c.abs().is_one());
                // A remainder by a constant is better tried value by value.
                let is_remainder = self
                    .case
                    .facts
                    .iter()
                    .any(|fact| fact.degree() == 1 && fact.variables().eq([variable]));
                if is_unit
                    && !(is_remainder && self.case.values.iter().all(|(name, _)| name != variable))
                {
                    let value = -unit * equation.coefficient_of(variable, 0);
                    let is_original = self
                        .case
                        .values
                        .iter()
                        .any(|(_, value)| value.degree_in(variable) > 0);
                    let loses_sign = self.case.lower_bounds.contains_key(variable)
                        && value.has_negative_coefficient();
                    choices.push((
                        (loses_sign, !is_original, value.degree()),
                        equation,
                        variable,
                    ));
                }
            }
        }
        if let Some((_, equation, variable)) = choices.into_iter().min_by_key(|(rank, ..)| *rank) {
            return Ok(Some(Step::Solve {
                equation: equation.into(),
                variable: variable.into(),
            }));
        }
        for equation in self
            .case
            .equations
            .iter()
            .filter(|equation| equation.term_count() < 20)
        {
            let factors = if self.is_of_cofactors(equation) {
                Vec::new()
            } else {
                equation.easy_factors()?
            };
            for (factor, _) in factors.iter().filter(|(factor, _)| factor != equation) {
                if let Some(positive) = self.at_least(factor, 1)? {
                    return Ok(Some(Step::Cancel {
                        equation: equation.into(),
                        factor: factor.into(),
                        positive,
                    }));
                }
            }
        }
        Ok(None)
    }

    fn is_of_cofactors(&self, equation: &Polynomial) -> bool {
        equation
            .variables()
            .any(|name| self.case.meanings[name].is_none())
    }

    /// The variables that matter: those of the pairs, the goals and the statement's own values, then any other.
    fn variables(&self) -> Vec<&str> {
        let case = &self.case;
        let in_pairs = case.pairs.values().flat_map(|pair| [&pair.p, &pair.q]);
        let polynomials = in_pairs
            .chain(case.goals.iter().map(|goal| &goal.numerator))
            .chain(&case.equations)
            .chain(&case.facts);
        polynomials
            .flat_map(Polynomial::variables)
            .filter(|name| case.meanings.contains_key(*name))
            .unique()
            .collect()
    }

    fn by_value(&self, count: u32) -> Result<Option<Step>> {
        for variable in self.variables() {
            if self.has_few_values(variable, count)? {
                let least = Polynomial::from(self.case.lower_bounds[variable].clone());
                return Ok(Some(Step::Sign(Text(Polynomial::symbol(variable) - least))));
            }
        }
        Ok(None)
    }

    /// In c·x = f, a split by a variable of f modulo c leads to a solution for x.
    fn towards_solution(&self) -> Option<Step> {
        let mut best: Option<(u32, &str)> = None;
        for equation in self
            .case
            .equations
            .iter()
            .filter(|equation| !self.is_of_cofactors(equation))
        {
            for x in equation
                .variables()
                .filter(|name| equation.degree_in(name) == 1)
            {
                let Some(c) = equation
                    .coefficient_of(x, 1)
                    .constant()
                    .and_then(|c| c.numer().abs().to_u32())
                else {
                    continue;
                };
                let mut terms = equation.terms().filter(|(_, a)| !(a.numer() % c).is_zero());
                if let Some((other, _)) = terms.find_map(|(monomial, _)| monomial.powers().next()) {
                    best = best.into_iter().chain([(c, other)]).min();
                }
            }
        }
        best.filter(|(modulus, _)| *modulus <= MAX_RESIDUES)
            .map(|(modulus, variable)| Step::Residues {
                variable: variable.into(),
                modulus,
            })
    }

    /// A split that only gives variables their values, and so comes before any search for relations.
    pub(super) fn plain_split(&self) -> Result<Option<Step>> {
        Ok(self
            .by_value(FEW_VALUES)?
            .or_else(|| self.towards_solution()))
    }

    /// By the sign of f; in one variable of higher degree by its least value, if the sign soon settles.
    pub(super) fn by_sign(&self, f: &Polynomial) -> Result<Step> {
        let f = f.primitive().1;
        if let [variable] = f.variables().collect_vec()[..]
            && let Some(least) = self
                .case
                .lower_bounds
                .get(variable)
                .filter(|_| f.degree() > 1)
        {
            let x = Polynomial::symbol(variable);
            let later =
                f.substitute(&[(variable, &x + Polynomial::from(BigInt::from(FEW_VALUES)))])?;
            if self.case.is_evidently(&later, 1)? {
                return Ok(Step::Sign(Text(x - Polynomial::from(least.clone()))));
            }
        }
        Ok(Step::Sign(Text(f)))
    }

    /// What keeps Euclid from going on with a pair, as the split that removes it.
    fn past_obstacle(&self, pair: &Pair) -> Result<Option<Step>> {
        let mut blocked = blocking(&pair.p, &pair.q);
        if pair.cofactors.is_none() {
            if let Some(common) = common_factor(pair)?.filter(|common| common.degree() > 0) {
                return self.by_sign(&common).map(Some);
            }
            let [top, bottom] = euclid::run(pair, &self.tools.budget)?;
            blocked = blocked.or(blocking(&top[0], &bottom[0]).filter(|_| self.needs_gcd(pair)));
        }
        match blocked {
            Some((_, modulus)) if modulus > MAX_RESIDUES => Err(limit(format!(
                "over {MAX_RESIDUES} residue classes are needed"
            ))),
            Some((variable, modulus)) => Ok(Some(Step::Residues { variable, modulus })),
            None if pair.cofactors.is_some() && is_below(&pair.p, &pair.q) => {
                self.by_sign(&pair.p).map(Some)
            }
            None => Ok(None),
        }
    }

    /// If the gcd of a pair can only divide a constant, as that of p and 2q does, a split modulo a prime of that constant.
    fn by_common_prime(&self, Pair { p, q, .. }: &Pair) -> Result<Option<Step>> {
        for prime in [2u32, 3, 5, 7]
            .into_iter()
            .filter(|_| self.case.assumptions.len() < MAX_SPLITS_BY_PRIMES)
        {
            let power = Polynomial::from(i64::from(prime)).pow(3)?;
            let mut terms = p
                .terms()
                .chain(q.terms())
                .filter(|(_, c)| !(c.numer() % prime).is_zero());
            let variable = terms.find_map(|(monomial, _)| monomial.powers().next());
            if let Some((variable, _)) = variable
                && self.express(&power, &[p, q])?.is_some()
                && self.express(&Polynomial::from(1), &[p, q])?.is_none()
            {
                return Ok(Some(Step::Residues {
                    variable: variable.into(),
                    modulus: prime,
                }));
            }
        }
        Ok(None)
    }

    /// The next step where neither Euclid nor a relation gets further.
    pub(super) fn further_step(&self, aim: Aim) -> Result<Option<Step>> {
        let pairs = self.pairs();
        for pair in &pairs {
            if let Some(step) = self.past_obstacle(pair)? {
                return Ok(Some(step));
            }
        }
        for pair in pairs
            .iter()
            .filter(|pair| aim == Aim::Proof && pair.cofactors.is_none())
        {
            if let Some(step) = self.by_common_prime(pair)? {
                return Ok(Some(step));
            }
        }
        if let Some(pair) = pairs
            .iter()
            .find(|pair| pair.cofactors.is_none() && self.needs_gcd(pair))
        {
            return Ok(Some(Step::Sums {
                pair: [(&pair.p).into(), (&pair.q).into()],
                law: Rule::Gcd.into(),
            }));
        }
        let unsigned = |name: &&str| {
            !self.case.lower_bounds.contains_key(*name) && self.case.meanings[*name].is_some()
        };
        match self
            .case
            .facts
            .iter()
            .chain(&self.case.equations)
            .flat_map(Polynomial::variables)
            .find(unsigned)
        {
            Some(variable) => Ok(Some(Step::Sign(Text(Polynomial::symbol(variable))))),
            None => self.by_value(MANY_VALUES),
        }
    }
}
