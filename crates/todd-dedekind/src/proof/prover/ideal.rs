//! Ideals of polynomials over Z: a strong Gröbner basis, in which each element knows its cofactors.
//!
//! The basis is cut short if it grows. Then some members are missed, and none is claimed wrongly.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use todd_arith::{BigInt, Result};
use todd_poly::Polynomial;

use super::budget::Budget;
use crate::proof::checker::leading;

const MAX_REDUCTIONS: usize = 500;
const MAX_ELEMENTS: usize = 60;
const MAX_COFACTOR_TERMS: usize = 1500;

/// A polynomial, as a sum of multiples of the generators.
#[derive(Clone)]
struct Element {
    value: Polynomial,
    cofactors: Vec<Polynomial>,
}

pub(super) struct Ideal {
    generators: usize,
    /// None stands for an element that a later one has replaced.
    basis: Vec<Option<Element>>,
}

/// Multiples of elements, by their place in the basis.
type Combination = Vec<(Polynomial, usize)>;

impl Ideal {
    pub(super) fn new(generators: &[Polynomial], budget: &Budget) -> Result<Self> {
        let mut ideal = Self {
            generators: generators.len(),
            basis: Vec::new(),
        };
        let generator = |(k, value): (usize, &Polynomial)| Element {
            value: value.clone(),
            cofactors: (0..generators.len())
                .map(|at| i64::from(at == k).into())
                .collect(),
        };
        let mut waiting = generators.iter().enumerate().map(generator).collect_vec();
        waiting
            .sort_by_key(|element| Reverse((element.value.degree(), element.value.term_count())));
        let mut pairs = BinaryHeap::new();
        for _ in 0..MAX_REDUCTIONS {
            if let Some(element) = waiting.pop() {
                let Some(new) = ideal.reduced(element, Vec::new(), budget)? else {
                    continue;
                };
                ideal.insert(new, &mut waiting, &mut pairs)?;
            } else if let Some(Reverse((_, first, second))) = pairs.pop() {
                for combination in ideal.critical(first, second)? {
                    let zero = Element {
                        value: Polynomial::zero(),
                        cofactors: vec![Polynomial::zero(); generators.len()],
                    };
                    waiting.extend(ideal.reduced(zero, combination, budget)?);
                }
            } else {
                break;
            }
            if ideal.elements().count() > MAX_ELEMENTS
                || ideal.elements().any(|(_, element)| element.value.is_one())
            {
                break;
            }
        }
        Ok(ideal)
    }

    fn elements(&self) -> impl Iterator<Item = (usize, &Element)> {
        self.basis
            .iter()
            .enumerate()
            .filter_map(|(k, element)| Some((k, element.as_ref()?)))
    }

    /// Adds an element. Those whose leading term it divides must be reduced again.
    fn insert(
        &mut self,
        new: Element,
        waiting: &mut Vec<Element>,
        pairs: &mut BinaryHeap<Reverse<(u32, usize, usize)>>,
    ) -> Result<()> {
        let (monomial, coefficient) = leading(&new.value);
        let place = self.basis.len();
        for (k, slot) in self.basis.iter_mut().enumerate() {
            let Some((old_monomial, old_coefficient)) =
                slot.as_ref().map(|old| leading(&old.value))
            else {
                continue;
            };
            let common = monomial.gcd(&old_monomial)?;
            if common == monomial && old_coefficient.is_multiple_of(&coefficient) {
                waiting.extend(slot.take());
            } else if !common.is_one() || !coefficient.gcd(&old_coefficient).is_one() {
                pairs.push(Reverse((
                    monomial.degree() + old_monomial.degree() - common.degree(),
                    k,
                    place,
                )));
            } else if !coefficient.is_one() && !old_coefficient.is_one() {
                pairs.push(Reverse((
                    monomial.degree() + old_monomial.degree(),
                    k,
                    place,
                )));
            }
        }
        self.basis.push(Some(new));
        Ok(())
    }

    /// The combination of two elements in which the leading terms cancel, and that in which their gcd is left.
    fn critical(&self, first: usize, second: usize) -> Result<Vec<Combination>> {
        let (Some(f), Some(g)) = (&self.basis[first], &self.basis[second]) else {
            return Ok(Vec::new());
        };
        let [(m, a), (n, b)] = [f, g].map(|element| leading(&element.value));
        let common = m.gcd(&n)?;
        let (for_f, for_g) = (n.over(&common)?, m.over(&common)?);
        let euclid = a.extended_gcd(&b);
        let with = |x: BigInt, y: BigInt| {
            vec![
                (&for_f * Polynomial::from(x), first),
                (&for_g * Polynomial::from(y), second),
            ]
        };
        let mut found = vec![with(&b / &euclid.gcd, -&a / &euclid.gcd)];
        found.extend((euclid.gcd != a && euclid.gcd != b).then(|| with(euclid.x, euclid.y)));
        Ok(found)
    }

    /// An element less a combination, reduced, with a positive leading coefficient; None if it is 0 or too large.
    fn reduced(
        &self,
        start: Element,
        mut taken: Combination,
        budget: &Budget,
    ) -> Result<Option<Element>> {
        let mut value = start.value;
        for (multiplier, k) in &taken {
            value = value
                - self.basis[*k]
                    .iter()
                    .map(|element| multiplier * &element.value)
                    .sum::<Polynomial>();
        }
        let value = self.remainder(value, &mut taken, true, budget)?;
        if value.is_zero() {
            return Ok(None);
        }
        let sign = Polynomial::from(leading(&value).1.signum());
        let cofactors = start
            .cofactors
            .iter()
            .zip(self.cofactors(&taken, budget)?)
            .map(|(own, less)| (own - less) * &sign)
            .collect_vec();
        let is_small =
            cofactors.iter().map(Polynomial::term_count).sum::<usize>() <= MAX_COFACTOR_TERMS;
        Ok(is_small.then(|| Element {
            value: value * sign,
            cofactors,
        }))
    }

    fn remainder(
        &self,
        mut f: Polynomial,
        taken: &mut Combination,
        is_over_integers: bool,
        budget: &Budget,
    ) -> Result<Polynomial> {
        loop {
            let before = taken.len();
            for (k, element) in self.elements() {
                let exact = f.over_leading_term(&element.value);
                let quotient = if is_over_integers {
                    exact.rounded()
                } else {
                    exact
                };
                if !quotient.is_zero() {
                    f = f - budget.product(&quotient, &element.value)?;
                    taken.push((quotient, k));
                }
            }
            budget.spend(1 + f.term_count() * self.basis.len() / 200)?;
            if taken.len() == before {
                return Ok(f);
            }
        }
    }

    fn cofactors(&self, taken: &Combination, budget: &Budget) -> Result<Vec<Polynomial>> {
        let of_generator = |at: usize| {
            let terms = taken.iter().filter_map(|(multiplier, k)| {
                Some((multiplier, &self.basis[*k].as_ref()?.cofactors[at]))
            });
            terms
                .filter(|(_, cofactor)| !cofactor.is_zero())
                .map(|(multiplier, cofactor)| budget.product(multiplier, cofactor))
                .sum()
        };
        (0..self.generators).map(of_generator).collect()
    }

    /// f less a member of the ideal, as small as the basis makes it.
    pub(super) fn normal_form(&self, f: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        self.remainder(f.clone(), &mut Vec::new(), true, budget)
    }

    /// The multipliers of the generators that add up to f, with integer or with any coefficients.
    pub(super) fn express(
        &self,
        f: &Polynomial,
        is_over_integers: bool,
        budget: &Budget,
    ) -> Result<Option<Vec<Polynomial>>> {
        let mut taken = Vec::new();
        let rest = self.remainder(f.clone(), &mut taken, is_over_integers, budget)?;
        rest.is_zero()
            .then(|| self.cofactors(&taken, budget))
            .transpose()
    }
}
