//! The constant term of the sum over a nonsingular cone with a symbolic apex, of which every count, every closed form of a
//! sum and every Euler characteristic is made (Brion 1988; Barvinok and Pommersheim 1999).
//!
//! For edges w₁ … wₙ that are a basis of the lattice, an apex a and a generic direction c with βⱼ = ⟨wⱼ,c⟩,
//!
//! ```text
//! Σ f(m)·e^(z⟨m,c⟩) = e^(z⟨a,c⟩)·Σₖ f(a + Σ kⱼwⱼ)·e^(z·Σ kⱼβⱼ)        Σₖ kᵉ·e^(τk) = (d/dτ)ᵉ td(−τ)/(−τ)
//! ```
//!
//! It takes about n + deg f products of a polynomial in the symbols with a linear one.

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::Result;
use todd_arith::integer::from_compact;
use todd_arith::linear::{Int, Vector, dot};
use todd_arith::random::random_words;
use todd_arith::rational::Exact;
use todd_arith::runtime::checkpoint;
use todd_poly::Polynomial;

use super::td::shifted_td;

/// A direction in dimension n that is orthogonal to no edge. Small entries keep the coefficients short.
pub fn generic_direction<'a>(n: usize, edges: impl Iterator<Item = &'a Vector> + Clone) -> Vector {
    let candidate = |size: u64| {
        random_words(size)
            .take(n)
            .map(|word| Int::from(word % (2 * size + 1)) - size)
            .collect_vec()
    };
    let is_generic = |direction: &Vector| edges.clone().all(|edge| !dot(edge, direction).is_zero());
    (1..)
        .map(|k: u64| candidate(k + k * k * k / 4096))
        .find(is_generic)
        .unwrap_or_default()
}

/// A polynomial that is summed over lattice points, and the direction along which the constant terms are taken.
pub struct Summand<'a> {
    weight: &'a Polynomial,
    /// The names of the coordinates in the weight. Its other variables are symbols.
    coordinates: &'a [String],
    direction: Vector,
    /// The degree of the weight in the coordinates.
    degree: usize,
    /// The coefficients of td, up to the dimension plus that degree.
    td: Vec<Exact>,
}

impl<'a> Summand<'a> {
    /// The direction must be generic for all cones whose terms are added.
    pub fn new(
        weight: &'a Polynomial,
        coordinates: &'a [String],
        direction: Vector,
    ) -> Result<Self> {
        let names = coordinates.iter().map(String::as_str).collect_vec();
        let degree = weight.parts(&names).into_keys().max().unwrap_or(0);
        let td = shifted_td(degree + coordinates.len() as u32, &Exact::zero())?;
        Ok(Self {
            weight,
            coordinates,
            direction,
            degree: degree as usize,
            td,
        })
    }

    /// The constant term for the points Σ kⱼ·edges[j] with kⱼ ≥ heights[j]. The heights must take integer values.
    pub fn constant_term(&self, edges: &[Vector], heights: &[Polynomial]) -> Result<Polynomial> {
        checkpoint()?;
        let number = |n: &Int| Polynomial::from(from_compact(n));
        let beta = edges
            .iter()
            .map(|edge| dot(edge, &self.direction))
            .collect_vec();
        // In the moved weight, the j-th name stands for the number of steps along the j-th edge.
        let coordinate = |i: usize| {
            let along = |((edge, height), name): ((&Vector, &Polynomial), &String)| {
                (height + Polynomial::symbol(name)) * number(&edge[i])
            };
            edges
                .iter()
                .zip(heights)
                .zip(self.coordinates)
                .map(along)
                .sum()
        };
        let used = self
            .coordinates
            .iter()
            .enumerate()
            .filter(|(_, name)| self.weight.degree_in(name) > 0);
        let moved = self.weight.substitute(
            &used
                .map(|(i, name)| (name.as_str(), coordinate(i)))
                .collect_vec(),
        )?;
        let series = self.series(&moved, &beta, self.degree)?;
        let exponent: Polynomial = beta
            .iter()
            .zip(heights)
            .map(|(b, height)| height * number(b))
            .sum();
        // The last coefficient of the product with e^(z·exponent), by Horner's rule.
        let mut sum = Polynomial::zero();
        for (coefficient, left) in series.into_iter().zip((1..=self.td.len()).rev()) {
            sum = sum.checked_mul(&exponent)? * Polynomial::from(Exact::new(1, left)) + coefficient;
        }
        Ok(sum)
    }

    /// Σₖ weight(k)·e^(z·Σ kⱼβⱼ) over the first coordinates, times z to their number and to `spare`, which bounds the degree
    /// of the weight in them.
    fn series(&self, weight: &Polynomial, beta: &[Int], spare: usize) -> Result<Vec<Polynomial>> {
        let mut sum = vec![Polynomial::zero(); self.td.len()];
        let Some((last, rest)) = beta.split_last() else {
            sum[spare] = weight.clone();
            return Ok(sum);
        };
        for (exponent, coefficient) in weight.coefficients_in(&self.coordinates[rest.len()]) {
            checkpoint()?;
            let inner = self.series(&coefficient, rest, spare - exponent as usize)?;
            for (r, factor) in self
                .power_sum(last, exponent)
                .into_iter()
                .enumerate()
                .filter(|(_, factor)| !factor.is_zero())
            {
                let factor = Polynomial::from(factor);
                sum[r..]
                    .iter_mut()
                    .zip(&inner)
                    .filter(|(_, term)| !term.is_zero())
                    .for_each(|(sum, term)| *sum += term * &factor);
            }
        }
        Ok(sum)
    }

    /// The coefficients of z^(e + 1)·Σₖ kᵉ·e^(zβk).
    fn power_sum(&self, beta: &Int, exponent: u32) -> Vec<Exact> {
        let beta = Exact::from(from_compact(beta));
        let coefficient = |(c, r): (&Exact, i32)| {
            let falling =
                (1..=exponent as i32).fold(c.clone(), |product, k| product * Exact::from(r - k));
            falling
                * beta.pow(r - 1 - exponent as i32)
                * Exact::from(if r % 2 == 0 { -1 } else { 1 })
        };
        self.td.iter().zip(0..).map(coefficient).collect()
    }
}
