//! The sums in a case. Each is an indeterminate, whose name holds its pair and its index.

use std::collections::BTreeSet;

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::Result;
use todd_arith::rational::bernoulli_numbers;
use todd_poly::Polynomial;
use todd_poly::poles::WithPoles;

use super::case::Case;
use super::pair::Pair;
use crate::formulas::delta;

pub(in crate::proof) type Index = (u32, u32);

/// No sum has this index. It stands for gcd(p, q), which obeys the period, sign and scale laws of such a sum.
pub(in crate::proof) const COMMON_FACTOR: Index = (0, 1000);

/// The name of one of the [`unknowns`](Case::unknowns).
pub(in crate::proof) fn unknown_name(place: usize) -> String {
    format!("s#{place}")
}

/// Whether this is the name of a sum, shifted or not, and so of no integer.
pub(in crate::proof) fn is_indeterminate(name: &str) -> bool {
    name.starts_with("s#")
}

/// No variable of a statement has such a name.
pub(in crate::proof) fn name_of(pair: usize, (i, j): Index) -> String {
    format!("s#{pair}#{i}#{j}")
}

/// The pair and the index, if this is the name of a sum.
pub(in crate::proof) fn sum_named(name: &str) -> Option<(usize, Index)> {
    let (pair, i, j) = name.strip_prefix("s#")?.split('#').collect_tuple()?;
    Some((pair.parse().ok()?, (i.parse().ok()?, j.parse().ok()?)))
}

/// The products of sums in f, each with its coefficient.
pub(in crate::proof) fn by_sums(f: &Polynomial) -> Result<Vec<(Polynomial, Polynomial)>> {
    let Some(name) = f.variables().find(|name| is_indeterminate(name)) else {
        return Ok(Vec::from_iter(
            (!f.is_zero()).then(|| (Polynomial::one(), f.clone())),
        ));
    };
    let mut found = Vec::new();
    for (exponent, coefficient) in f.coefficients_in(name).into_iter().rev() {
        let power = Polynomial::symbol(name).pow(exponent)?;
        found.extend(
            by_sums(&coefficient)?
                .into_iter()
                .map(|(sums, rest)| (sums * &power, rest)),
        );
    }
    Ok(found)
}

/// baseᵉ for a base that is not 0.
pub(super) fn power(base: &Polynomial, exponent: i64) -> Result<WithPoles> {
    let unit = if exponent < 0 {
        WithPoles::from(Polynomial::one()).over(base)?
    } else {
        base.clone().into()
    };
    unit.pow(exponent.unsigned_abs() as u32)
}

impl Case {
    /// The sums in the goals and the links.
    pub(in crate::proof) fn sums(&self) -> BTreeSet<(usize, Index)> {
        self.goals
            .iter()
            .chain(&self.links)
            .flat_map(WithPoles::variables)
            .filter_map(sum_named)
            .collect()
    }

    /// The number of the pair (p, q), if there is one.
    pub(in crate::proof) fn find_pair(&self, p: &Polynomial, q: &Polynomial) -> Option<usize> {
        self.pairs
            .iter()
            .find(|(_, pair)| pair.p == *p && pair.q == *q)
            .map(|(&number, _)| number)
    }

    /// The number of this pair. The caller has shown q ≥ 1, which is kept as a fact.
    pub(super) fn pair(&mut self, pair: Pair) -> Result<usize> {
        let fact = &pair.q - Polynomial::one();
        self.is_empty |= self.is_evidently(&-&pair.q, 0)?;
        if !self.facts.contains(&fact) && !self.is_evidently(&fact, 0)? {
            self.facts.push(fact);
        }
        let unused = self.pairs.last_key_value().map_or(0, |(last, _)| last + 1);
        let number = self.find_pair(&pair.p, &pair.q).unwrap_or(unused);
        let known = self.pairs.entry(number).or_insert_with(|| pair.clone());
        known.cofactors = known.cofactors.take().or(pair.cofactors);
        Ok(number)
    }

    /// sᵢⱼ of a pair: its value if that is trivial, and else its indeterminate.
    pub(super) fn sum(&self, number: usize, (i, j): Index) -> Result<WithPoles> {
        let pair = &self.pairs[&number];
        if (i, j) == COMMON_FACTOR {
            let is_coprime = pair.cofactors.is_some() || pair.q.is_one();
            return Ok(if is_coprime {
                Polynomial::one()
            } else {
                Polynomial::symbol(&name_of(number, (i, j)))
            }
            .into());
        }
        let bernoulli = bernoulli_numbers(i + j)?;
        if (i + j) % 2 == 1 {
            Ok(WithPoles::default())
        } else if j == 0 || (i == 0 && pair.cofactors.is_some()) {
            power(&pair.q, 1 - i64::from(i + j))?
                .times(&Polynomial::from(bernoulli[(i + j) as usize].clone()).into())
        } else if pair.q.is_one() {
            Ok(
                Polynomial::from(&bernoulli[i as usize] * &bernoulli[j as usize] - delta(i, j)?)
                    .into(),
            )
        } else {
            Ok(Polynomial::symbol(&name_of(number, (i, j))).into())
        }
    }

    /// tᵢⱼ = −(−q)ᴺ⁻¹·(sᵢⱼ + δᵢⱼ) of a coprime pair.
    pub(super) fn t(&self, number: usize, (i, j): Index) -> Result<WithPoles> {
        let whole = self
            .sum(number, (i, j))?
            .plus(&Polynomial::from(delta(i, j)?).into())?;
        whole
            .times(&power(&-&self.pairs[&number].q, i64::from(i + j) - 1)?)?
            .negated()
            .cancelled()
    }

    /// Joins equal pairs, puts in the values that have become trivial, and forgets the pairs that are not used.
    pub(super) fn tidy_sums(&mut self) -> Result<()> {
        let sums = self.sums();
        let numbers: Vec<_> = sums
            .iter()
            .map(|(number, _)| self.pair(self.pairs[number].clone()))
            .try_collect()?;
        let mut values = Vec::new();
        for (&(old, index), new) in sums.iter().zip(numbers) {
            let value = self.sum(new, index)?;
            if old != new || value.variables().all(|name| sum_named(name).is_none()) {
                values.push((name_of(old, index), value));
            }
        }
        self.rewrite_goals(&values)?;
        let used: BTreeSet<_> = self.sums().into_iter().map(|(number, _)| number).collect();
        self.pairs.retain(|number, _| used.contains(number));
        let has_sums = |link: &WithPoles| link.variables().any(is_indeterminate);
        let (links, equations): (_, Vec<_>) = std::mem::take(&mut self.links)
            .into_iter()
            .partition(has_sums);
        self.links = links;
        if equations.is_empty() {
            return Ok(());
        }
        self.equations
            .extend(equations.into_iter().map(|link| link.numerator));
        self.tidy()
    }
}
