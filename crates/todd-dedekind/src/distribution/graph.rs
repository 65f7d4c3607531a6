//! The graph of one generalized Dedekind sum, as exact points on the torus.

use std::ops::RangeInclusive;

use todd_arith::integer::Modulus;
use todd_arith::rational::{bernoulli_numbers, binomial_row};
use todd_arith::{BigInt, Result};

use super::residues::Residues;
use crate::formulas::{r, splitting_weight, universal_denominator};

/// The points H(p, q) of one index. With B_N = α_N/β_N and pp′ ≡ 1 (mod q), modulo 1
///
/// ```text
/// R·qᴺ⁻²·sᵢⱼ(p, q) = α_N·r_N·(C(N−1,i)·p′ⁱ + C(N−1,j)·pʲ)/q,
/// ```
///
/// so no Dedekind sum has to be computed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub(super) i: u32,
    pub(super) j: u32,
    /// The coefficients of p′ⁱ and pʲ.
    coefficients: [BigInt; 2],
    multiplier: BigInt,
}

/// The point (p/q, residue/q).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    p: u32,
    q: u32,
    residue: u32,
}

impl Point {
    /// p, coprime to q and below it.
    pub fn p(&self) -> u32 {
        self.p
    }

    /// q.
    pub fn q(&self) -> u32 {
        self.q
    }

    /// R·qᴺ⁻¹·sᵢⱼ(p, q) mod q.
    pub fn residue(&self) -> u32 {
        self.residue
    }
}

impl Graph {
    /// The graph of sᵢⱼ.
    ///
    /// # Errors
    /// Unless i, j ≥ 1 and i + j is even and within the limit.
    pub fn new(i: u32, j: u32) -> Result<Self> {
        let weight = splitting_weight(i, j)?;
        let (factor, binomials) = (
            bernoulli_numbers(weight)?[weight as usize].numer() * r(weight)?,
            binomial_row(weight - 1),
        );
        let coefficients = [i, j].map(|k| &factor * &binomials[k as usize]);
        Ok(Self {
            i,
            j,
            coefficients,
            multiplier: universal_denominator(i, j)?,
        })
    }

    /// (i, j).
    pub fn index(&self) -> (u32, u32) {
        (self.i, self.j)
    }

    /// R.
    pub fn multiplier(&self) -> &BigInt {
        &self.multiplier
    }

    pub(super) fn coefficients_mod(&self, q: u32) -> [u64; 2] {
        self.coefficients
            .each_ref()
            .map(|c| Modulus(q.into()).reduce(c))
    }

    /// The points of all coprime 0 < p < q with q in the range, by q and then p, a few hundred at a time.
    pub fn points(&self, range: RangeInclusive<u32>) -> impl Iterator<Item = Point> + use<> {
        let graph = self.clone();
        range.filter(|&q| q > 1).flat_map(move |q| {
            let mut residues = Residues::new(&graph, q, q - 1);
            let blocks = std::iter::from_fn(move || {
                let (ps, ys) = residues.next_block()?;
                Some(
                    ps.iter()
                        .zip(ys)
                        .map(|(&p, &residue)| Point { p, q, residue })
                        .collect::<Vec<_>>(),
                )
            });
            blocks.flatten()
        })
    }
}
