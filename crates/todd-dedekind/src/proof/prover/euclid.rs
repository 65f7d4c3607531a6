//! Euclid's algorithm on the pairs of a case, while their leading terms fall.

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use todd_arith::{Result, gcd};
use todd_poly::Polynomial;

use super::attempt::Attempt;
use super::budget::Budget;
use crate::proof::certificate::{Reason, Rule, Text};
use crate::proof::checker::{self, Pair, is_below, leading};

/// Division with remainder, charged to the budget.
fn divide(p: &Polynomial, q: &Polynomial, budget: &Budget) -> Result<[Polynomial; 2]> {
    checker::divide(p, q, |f, g| budget.product(f, g))
}

/// A variable and a modulus, if only the leading coefficient of q keeps it from dividing the leading term of p.
pub(super) fn blocking(p: &Polynomial, q: &Polynomial) -> Option<(String, u32)> {
    let [(m, a), (n, b)] = [p, q].map(leading);
    let variable = m.over_leading_term(&n).variables().next()?.to_owned();
    Some((variable, (b.abs() / a.gcd(&b)).to_u32().unwrap_or(u32::MAX)))
        .filter(|(_, modulus)| *modulus > 1)
}

/// Where Euclid on polynomials stops: the last two remainders, each with its cofactors of p and q.
pub(super) fn run(pair: &Pair, budget: &Budget) -> Result<[[Polynomial; 3]; 2]> {
    let mut top = [pair.p.clone(), Polynomial::one(), Polynomial::zero()];
    let mut bottom = [pair.q.clone(), Polynomial::zero(), Polynomial::one()];
    loop {
        let [k, rest] = divide(&top[0], &bottom[0], budget)?;
        top = [
            rest,
            &top[1] - budget.product(&k, &bottom[1])?,
            &top[2] - budget.product(&k, &bottom[2])?,
        ];
        if top[0].is_zero() || !is_below(&top[0], &bottom[0]) {
            return Ok([top, bottom]);
        }
        std::mem::swap(&mut top, &mut bottom);
    }
}

/// The gcd over Z, if it is not 1.
pub(super) fn common_factor(pair: &Pair) -> Result<Option<Polynomial>> {
    let content = gcd(pair.p.primitive().0.numer(), pair.q.primitive().0.numer());
    Ok(Some(pair.p.gcd(&pair.q)? * Polynomial::from(content)).filter(|common| !common.is_one()))
}

impl Attempt<'_> {
    /// Takes steps until none applies. Without `swaps`, reciprocity is left out.
    pub(super) fn euclid(&mut self, swaps: bool) -> Result<()> {
        let mut stopped: Vec<Pair> = Vec::new();
        loop {
            let is_same = |a: &Pair, b: &Pair| {
                (&a.p, &a.q, a.cofactors.is_some()) == (&b.p, &b.q, b.cofactors.is_some())
            };
            let open = self
                .case
                .pairs
                .values()
                .filter(|pair| !stopped.iter().any(|other| is_same(pair, other)));
            // The largest goes first, so that it meets the pairs that it runs into.
            let Some(pair) = open
                .reduce(|a, b| if is_below(&a.q, &b.q) { b } else { a })
                .cloned()
            else {
                return Ok(());
            };
            let has_moved = self.reduce(&pair)? || (swaps && self.advance(&pair)?);
            if !has_moved {
                stopped.push(pair);
            }
        }
    }

    /// One step by period, sign or scale, if there is one.
    fn reduce(&mut self, pair @ Pair { p, q, .. }: &Pair) -> Result<bool> {
        let [quotient, to] = divide(p, q, &self.tools.budget)?;
        if !quotient.is_zero() {
            return self
                .apply(
                    [p, q],
                    Rule::Period {
                        quotient: Text(quotient),
                        to: Text(to),
                        equal: Reason::default(),
                    },
                )
                .map(|()| true);
        }
        // Only the true sign will do before reciprocity, but else the leading coefficient chooses.
        let is_negative = self.at_least(p, 0)?.is_none() && self.at_least(&-p, 0)?.is_some();
        let leads_negative = leading(p).1.is_negative() && !is_below(p, q);
        if (is_negative && is_below(p, q) || leads_negative)
            && divide(&-p, q, &self.tools.budget)?[0].is_zero()
        {
            return self.apply([p, q], Rule::Negate).map(|()| true);
        }
        if let Some(common) = common_factor(pair)? {
            for factor in [-&common, common] {
                if let Some(positive) = self.at_least(&factor, 0)? {
                    return self
                        .apply(
                            [p, q],
                            Rule::Scale {
                                factor: Text(factor),
                                positive,
                            },
                        )
                        .map(|()| true);
                }
            }
        }
        Ok(false)
    }

    /// One step towards reciprocity, or towards the gcd that a sum with the index 0 needs.
    fn advance(&mut self, pair: &Pair) -> Result<bool> {
        if pair.cofactors.is_none() {
            return Ok(self.needs_gcd(pair) && self.find_cofactors(pair)?);
        }
        Ok(is_below(&pair.p, &pair.q) && self.swap(pair)?)
    }

    pub(super) fn needs_gcd(&self, Pair { p, q, .. }: &Pair) -> bool {
        let number = self.case.find_pair(p, q);
        is_below(p, q)
            || self.needs_integrality()
            || self
                .case
                .sums()
                .iter()
                .any(|&(pair, (i, _))| Some(pair) == number && i == 0)
    }

    /// Reciprocity on a coprime pair, if the sign of p is known.
    pub(super) fn swap(&mut self, Pair { p, q, .. }: &Pair) -> Result<bool> {
        for size in [p.clone(), -p] {
            if let Some(positive) = self.at_least(&size, 1)? {
                if size != *p {
                    self.apply([p, q], Rule::Negate)?;
                }
                return self
                    .apply([&size, q], Rule::TwoTerm { positive })
                    .map(|()| true);
            }
        }
        Ok(false)
    }

    /// Shows a pair to be coprime: by Euclid, and where that stops by the equations.
    pub(super) fn find_cofactors(&mut self, pair: &Pair) -> Result<bool> {
        let [top, bottom] = run(pair, &self.tools.budget)?;
        let found =
            if top[0].is_zero() && bottom[0].constant().is_some_and(|last| last.abs().is_one()) {
                Some((
                    vec![Polynomial::zero(), bottom[0].clone()],
                    Reason::default(),
                ))
            } else if self.case.equations.is_empty()
                && (top[0].is_zero() || blocking(&top[0], &bottom[0]).is_some())
            {
                None
            } else {
                self.express(&Polynomial::one(), &[&top[0], &bottom[0]])?
            };
        let Some((multipliers, reason)) = found else {
            return Ok(false);
        };
        let cofactors =
            [1, 2].map(|k| Text(&multipliers[0] * &top[k] + &multipliers[1] * &bottom[k]));
        self.apply(
            [&pair.p, &pair.q],
            Rule::Coprime {
                cofactors,
                equal: reason.negated(),
            },
        )
        .map(|()| true)
    }
}
