//! One coefficient of the two-term relation, brought into the shape of Dedekind's law.

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::rational::Exact;
use todd_arith::runtime::checkpoint;
use todd_arith::{BigInt, Result, gcd};
use todd_poly::{Expression, Operator, Polynomial, Quotient};

use crate::identity::S;

/// s_{i, N−i}(p, q), or with `swapped` s_{i, N−i}(q, p).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unknown {
    pub(super) swapped: bool,
    pub(super) i: u32,
}

impl Unknown {
    fn expression(self, weight: u32) -> Expression {
        let index = [self.i, weight - self.i]
            .map(Expression::integer)
            .into_iter()
            .filter(|_| weight > 2);
        let pair = if self.swapped { ["q", "p"] } else { ["p", "q"] };
        Expression::Call(
            &S,
            index
                .chain(pair.map(|name| Expression::Variable(name.into())))
                .collect(),
        )
    }
}

/// The law Σ factor·sum + known/(pq)ᴺ⁻¹ = 0, in which each factor is one term.
///
/// The sums stand on the left, free of common factors, and one fraction on the right.
pub(super) fn simplify(
    weight: u32,
    mut sums: Vec<(Unknown, Polynomial)>,
    known: Polynomial,
) -> Result<Expression> {
    checkpoint()?;
    sums.sort();
    let numbers = sums
        .iter()
        .map(|(_, factor)| factor.primitive().0.to_integer())
        .collect_vec();
    let content = numbers
        .iter()
        .fold(BigInt::zero(), |content, number| gcd(&content, number))
        * numbers[0].signum();
    let monomial = sums
        .iter()
        .try_fold(Polynomial::zero(), |common, (_, factor)| common.gcd(factor))?;
    let common = monomial * Polynomial::from(content);

    let mut left = Vec::new();
    for (unknown, factor) in sums {
        for (monomial, coefficient) in factor.over(&common)?.terms() {
            let powers = monomial
                .powers()
                .map(|(name, exponent)| Expression::Variable(name.into()).raised(exponent));
            let factors = powers.chain([unknown.expression(weight)]).collect();
            left.push((
                coefficient.is_negative(),
                Expression::product(&Exact::from(coefficient).abs(), factors, Vec::new()),
            ));
        }
    }
    let denominator = (Polynomial::symbol("p") * Polynomial::symbol("q")).pow(weight - 1)? * common;
    Ok(Expression::sum(left).join(
        Operator::Equal,
        right_side(&Quotient::new(-known, denominator)?),
    ))
}

/// A polynomial with integer coefficients over one term, and after it any constant.
fn right_side(value: &Quotient) -> Expression {
    let below = value.denominator();
    let is_constant = |(monomial, _): &(todd_poly::Monomial, _)| {
        below.degree() > 0 && monomial.to_polynomial() == *below
    };
    let constant = value
        .numerator()
        .terms()
        .find(is_constant)
        .map(|(_, constant)| Exact::from(constant));
    let above = value.numerator() - below * Polynomial::from(constant.clone().unwrap_or_default());
    let scale = Polynomial::from(above.primitive().0.denom().clone());
    let (above, below) = (above * &scale, below * scale);
    let fraction = match below == Polynomial::from(1) {
        true => above.to_expression(),
        false => above
            .to_expression()
            .join(Operator::Over, below.to_expression()),
    };
    Expression::sum(
        [(false, fraction)]
            .into_iter()
            .chain(constant.map(|c| (c.is_negative(), Expression::fraction(&c.abs())))),
    )
}
