//! One coefficient of the two-term relation, brought into the shape of Dedekind's law.

use std::cmp::Reverse;

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::rational::{Exact, over_one_denominator};
use todd_arith::runtime::{checkpoint, mismatch};
use todd_arith::{BigInt, Result, gcd};
use todd_series::internal::{Notation, Term};

use super::Identity;
use super::polynomial::{Monomial, Unknown};

type Terms = Vec<(Exact, Monomial)>;

/// The law Σ terms = 0, with the sums on the left, free of common factors, and one fraction on the right.
///
/// The trivial coefficients have cancelled to 0 by now, so one without a sum would be a false law.
pub(super) fn simplify(weight: u32, terms: Terms) -> Result<Identity> {
    checkpoint()?;
    let (mut left, mut right): (Terms, Terms) =
        terms.into_iter().partition(|(_, monomial)| monomial.sum.is_some());
    left.sort_by_key(|(_, monomial)| monomial.sum);
    right.sort_by_key(|(_, monomial)| Reverse((monomial.p + monomial.q, monomial.p)));
    let (first, _) = left.first().ok_or_else(|| mismatch("the two-term relation has a false coefficient"))?;

    let content = left.iter().fold(BigInt::zero(), |content, (c, _)| gcd(&content, c.numer()));
    let content = Exact::from(content * first.numer().signum());
    let common = least_exponents(&left);
    let (left, right) = (divided(left, &content, common), divided(right, &-content, common));

    let least = least_exponents(&right);
    let below = (least.0.min(0), least.1.min(0));
    let is_apart = |m: &Monomial| below != (0, 0) && (m.p, m.q) == (0, 0);
    let (constant, fraction): (Terms, Terms) =
        right.into_iter().partition(|(_, monomial)| is_apart(monomial));
    let denominator = over_one_denominator(&fraction.iter().map(|(c, _)| c.clone()).collect_vec())?.1;
    let numerator = divided(fraction, &Exact::new(1, denominator.clone()), below);
    let denominator = vec![(denominator.into(), Monomial { p: -below.0, q: -below.1, ..Monomial::ONE })];

    let write = |notation: Notation| {
        let [left, top, bottom, rest] =
            [&left, &numerator, &denominator, &constant].map(|terms| written(notation, weight, terms));
        let bracketed = |text: &str, if_any: &[char]| {
            if text.contains(if_any) { format!("({text})") } else { text.into() }
        };
        let fraction = match notation {
            _ if denominator[0].0.is_one() && below == (0, 0) => top,
            Notation::Latex => format!("\\frac{{{top}}}{{{bottom}}}"),
            _ => format!("{}/{}", bracketed(&top, &[' ']), bracketed(&bottom, &['*'])),
        };
        match rest.strip_prefix('-') {
            _ if constant.is_empty() => format!("{left} = {fraction}"),
            Some(size) => format!("{left} = {fraction} - {size}"),
            None => format!("{left} = {fraction} + {rest}"),
        }
    };
    Ok(Identity { equation: write(Notation::Plain), latex: write(Notation::Latex) })
}

fn least_exponents(terms: &Terms) -> (i32, i32) {
    let least = |exponent: fn(&Monomial) -> i32| terms.iter().map(|(_, m)| exponent(m)).min().unwrap_or(0);
    (least(|m| m.p), least(|m| m.q))
}

fn divided(terms: Terms, number: &Exact, (p, q): (i32, i32)) -> Terms {
    terms.into_iter().map(|(c, m)| (c / number, Monomial { p: m.p - p, q: m.q - q, ..m })).collect()
}

fn written(notation: Notation, weight: u32, terms: &Terms) -> String {
    let name = |Unknown { swapped, i }| {
        let (arguments, j) = (if swapped { "q,p" } else { "p,q" }, weight - i);
        match notation {
            _ if weight == 2 => format!("s({arguments})"),
            Notation::Latex => format!("s_{{{i},{j}}}({arguments})"),
            _ => format!("s({i},{j},{arguments})"),
        }
    };
    let names = terms.iter().map(|(_, monomial)| monomial.sum.map(name)).collect_vec();
    let terms = terms.iter().zip(&names).map(|((c, m), name)| -> Term {
        (
            c.clone().into(),
            [("p", m.p), ("q", m.q)].into_iter().chain(name.as_deref().map(|s| (s, 1))).collect(),
        )
    });
    notation.summands(terms).join(" ")
}
