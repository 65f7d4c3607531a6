//! The laws that tie sᵢⱼ(p, q) to sᵢⱼ(q, p), derived symbolically for any weight.
//!
//! ```
//! let laws = todd_dedekind::reciprocity::derive(2)?;
//! assert_eq!(laws[0].equation(), "s(p,q) + s(q,p) = (p^2 + q^2 + 1)/(12*p*q) - 1/4");
//! # Ok::<(), todd_dedekind::Error>(())
//! ```

mod polynomial;
mod simplify;

use itertools::Itertools;
use polynomial::{Monomial, Polynomial, Unknown};
use simplify::simplify;
use todd_arith::Result;
use todd_arith::limits::check_degree;
use todd_arith::rational::{Exact, bernoulli_numbers, binomial_row};
use todd_arith::runtime::{Cost, checkpoint, mismatch};

use crate::formulas::delta;
use crate::identity::{Equation, Search};

/// One law, for coprime p, q ≥ 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    equation: String,
    latex: String,
}

impl Identity {
    /// The law in the notation of [`Equation`].
    pub fn equation(&self) -> &str {
        &self.equation
    }

    /// The law in LaTeX, for math mode.
    pub fn latex(&self) -> &str {
        &self.latex
    }

    /// Tests the law with the defining sums at all coprime p, q ≤ max.
    ///
    /// # Errors
    /// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) at a counterexample.
    pub fn check(&self, max: u32) -> Result<()> {
        match Equation::parse(&self.equation)?.verify(&Search::new().with_max(max))?.counterexample() {
            Some(case) => Err(mismatch(format!("{:.60} fails at {case}", self.equation))),
            None => Ok(()),
        }
    }
}

/// The laws of this weight, simplified, without trivial or repeated ones. An odd weight, or 0, has none.
///
/// They are the coefficients of degree N + 1 in X and Y of the two-term relation, in which L = qX − pY:
///
/// ```text
/// qX·Todd_pq(L/q, Y/q) − pY·Todd_qp(−L/p, X/p) = L·td(X)·td(Y)
/// ```
///
/// # Errors
/// If the weight or the estimated size of the laws, which grows as N³, is past the limits.
pub fn derive(weight: u32) -> Result<Vec<Identity>> {
    let n = f64::from(check_degree("weight", weight)?);
    if weight == 0 || weight % 2 == 1 {
        return Ok(Vec::new());
    }
    Cost { steps: 300.0 * n * n * n, bytes: n * n * (400.0 + 4.0 * n) }.admit("writing out the laws")?;
    let by_power_of_x = two_term_relation(weight)?.into_terms().into_group_map_by(|(_, monomial)| monomial.x);
    let coefficients = by_power_of_x.into_iter().sorted_by_key(|(x, _)| *x);
    let mut laws = coefficients.map(|(_, terms)| simplify(weight, terms)).collect::<Result<Vec<_>>>()?;
    laws.dedup();
    Ok(laws)
}

/// N! times the part of degree N + 1 of the left side less the right side, for even N.
///
/// There tᵢⱼ(p, q) = qᴺ⁻¹·(sᵢⱼ + δᵢⱼ), and that power of q cancels against the arguments of Todd_pq.
fn two_term_relation(weight: u32) -> Result<Polynomial> {
    let (bernoulli, binomials, n) = (bernoulli_numbers(weight)?, binomial_row(weight), weight as i32);
    let one = Monomial::ONE;
    let l = Polynomial::new([
        (1.into(), Monomial { x: 1, q: 1, ..one }),
        ((-1).into(), Monomial { y: 1, p: 1, ..one }),
    ]);

    // s + δ. With an index 0 the sum is known: B_N/qᴺ⁻¹.
    let sum = |i: u32, swapped: bool| -> Result<Polynomial> {
        let known = if swapped { Monomial { p: 1 - n, ..one } } else { Monomial { q: 1 - n, ..one } };
        Ok(Polynomial::new(match i % weight {
            0 => vec![(bernoulli[weight as usize].clone(), known)],
            _ => vec![
                (1.into(), Monomial { sum: Some(Unknown { swapped, i }), ..one }),
                (delta(i, weight - i)?, one),
            ],
        }))
    };

    let (mut relation, mut l_power) = (Polynomial::default(), Polynomial::new([(1.into(), one)]));
    for (i, binomial) in (0..=weight).zip(&binomials) {
        checkpoint()?;
        let (j, binomial) = (n - i as i32, Exact::from(binomial));
        let term = |factor: Exact, x, y| Polynomial::new([(factor * &binomial, Monomial { x, y, ..one })]);
        let product_of_td = &bernoulli[i as usize] * &bernoulli[j as usize];

        let mut bracket = term(1.into(), 1, j).times(&sum(i, false)?);
        bracket.add(term((-(-1i32).pow(i)).into(), j, 1).times(&sum(i, true)?).into_terms());
        relation.add(bracket.times(&l_power).into_terms());
        relation.add(term(-product_of_td, i as i32, j).times(&l).into_terms());
        l_power = l_power.times(&l);
    }
    Ok(relation)
}
