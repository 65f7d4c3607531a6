//! The search for why a polynomial is not negative.

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_poly::Polynomial;

use super::budget::Budget;
use crate::proof::certificate::{Reason, Text};
use crate::proof::checker::Case;

/// At most this many multiples of facts are taken away, and so many tried.
const DEPTH: u32 = 3;
const TRIES: u32 = 150;

struct Search<'a> {
    case: &'a Case,
    /// How many of the known polynomials are only known not to be negative.
    inequalities: usize,
    /// The facts, the squares and then the equations, in the shifted variables.
    known: Vec<Polynomial>,
    tries: u32,
    /// Multipliers, and places in `known`.
    taken: Vec<(Polynomial, usize)>,
}

impl Search<'_> {
    /// The first term that keeps f from being evidently above −1.
    fn bad_term(&self, f: &Polynomial) -> Option<Polynomial> {
        let (monomial, c) = f.terms().find(|(monomial, c)| match monomial.degree() {
            0 => Exact::from(c.clone()) <= (-1).into(),
            _ => c.is_negative() || !self.case.is_nonnegative_monomial(monomial),
        })?;
        Some(monomial.to_polynomial() * Polynomial::from(c))
    }

    /// Cancels the first bad term by a term of something known, and goes on with the rest.
    fn mends(&mut self, f: &Polynomial, depth: u32) -> bool {
        let Some(bad) = self.bad_term(f) else {
            return true;
        };
        for k in (0..self.known.len()).filter(|_| depth > 0) {
            let known = self.known[k].clone();
            for (monomial, c) in known.terms() {
                let multiplier =
                    bad.over_leading_term(&(monomial.to_polynomial() * Polynomial::from(c)));
                let is_allowed = k >= self.inequalities
                    || multiplier.terms().all(|(monomial, c)| {
                        c.is_positive() && self.case.is_nonnegative_monomial(&monomial)
                    });
                if multiplier.is_zero() || !is_allowed || self.tries == TRIES {
                    continue;
                }
                self.tries += 1;
                let rest = f - &multiplier * &known;
                self.taken.push((multiplier, k));
                if self.mends(&rest, depth - 1) {
                    return true;
                }
                self.taken.pop();
            }
        }
        false
    }
}

/// Why the integer f is at least this, if a reason is found. It may use the squares of `roots`.
pub(super) fn at_least(
    case: &Case,
    f: &Polynomial,
    least: i64,
    roots: &[Polynomial],
    budget: &Budget,
) -> Result<Option<Reason>> {
    budget.spend_on(f, f.degree() as usize)?;
    let f = case.shifted(&(f - Polynomial::from(least)), 1)?;
    let mut search = Search {
        case,
        inequalities: case.facts.len() + roots.len(),
        known: Vec::new(),
        tries: 0,
        taken: Vec::new(),
    };
    if search.bad_term(&f).is_none() {
        return Ok(Some(Reason::default()));
    }
    let squares = roots.iter().map(|root| root * root).collect_vec();
    let known = case
        .facts
        .iter()
        .chain(&squares)
        .chain(&case.equations)
        .collect_vec();
    search.known = known
        .iter()
        .map(|known| case.shifted(known, 1))
        .try_collect()?;
    for depth in 1..=DEPTH {
        search.tries = 0;
        let is_found = search.mends(&f, depth);
        budget.spend(search.tries as usize / 2)?;
        if is_found {
            let mut reason = Reason::default();
            for (multiplier, k) in search.taken {
                let (list, used) = match k.checked_sub(case.facts.len()) {
                    None => (&mut reason.facts, known[k]),
                    Some(place) if place < roots.len() => (&mut reason.squares, &roots[place]),
                    Some(_) => (&mut reason.equations, known[k]),
                };
                list.push([Text(case.shifted(&multiplier, -1)?), used.into()]);
            }
            return Ok(Some(reason));
        }
    }
    Ok(None)
}
