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
use todd_arith::integer::{from_compact, to_compact};
use todd_arith::linear::{Int, Vector, dot, unit};
use todd_arith::random::random_words;
use todd_arith::rational::{Exact, over_one_denominator};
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

fn constant(n: &Int) -> Polynomial {
    from_compact(n).into()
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
    td: Scaled,
}

/// The first coefficients of a power series in z, over one denominator.
struct Scaled {
    numerators: Vec<Int>,
    denominator: Int,
}

impl Scaled {
    fn times(&self, other: &Self) -> Self {
        let coefficient = |k: usize| {
            self.numerators[..=k]
                .iter()
                .zip(other.numerators[..=k].iter().rev())
                .map(|(a, b)| a * b)
                .sum()
        };
        Self {
            numerators: (0..self.numerators.len()).map(coefficient).collect(),
            denominator: &self.denominator * &other.denominator,
        }
    }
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
        let (numerators, denominator) = over_one_denominator(&shifted_td(
            degree + coordinates.len() as u32,
            &Exact::zero(),
        )?)?;
        let td = Scaled {
            numerators: numerators.iter().map(to_compact).collect(),
            denominator: to_compact(&denominator),
        };
        Ok(Self {
            weight,
            coordinates,
            direction,
            degree: degree as usize,
            td,
        })
    }

    /// The constant term for the points Σ kⱼ·wⱼ whose kⱼ are at least the heights. The heights must take integer values.
    pub fn constant_term(&self, edges: &[Vector], heights: &[Polynomial]) -> Result<Polynomial> {
        Ok(self
            .constant_terms(edges, &[heights.into()])?
            .swap_remove(0))
    }

    /// The same for each of several apexes.
    pub fn constant_terms(
        &self,
        edges: &[Vector],
        apexes: &[Vec<Polynomial>],
    ) -> Result<Vec<Polynomial>> {
        let beta = edges
            .iter()
            .map(|edge| dot(edge, &self.direction))
            .collect_vec();
        let shared = (self.degree == 0)
            .then(|| self.series(self.weight, &beta))
            .transpose()?;
        let at_apex = |heights: &Vec<Polynomial>| {
            checkpoint()?;
            let series = match &shared {
                Some(series) => series.clone(),
                None => self.series(&self.moved_weight(edges, heights)?, &beta)?,
            };
            let exponent: Polynomial = beta
                .iter()
                .zip(heights)
                .map(|(b, height)| height * constant(b))
                .sum();
            // The last coefficient of the product with e^(z·exponent), by Horner's rule.
            series
                .into_iter()
                .zip((1..=self.td.numerators.len()).rev())
                .try_fold(Polynomial::zero(), |sum, (coefficient, left)| {
                    Ok(
                        sum.checked_mul(&(&exponent * Polynomial::from(Exact::new(1, left))))?
                            + coefficient,
                    )
                })
        };
        apexes.iter().map(at_apex).collect()
    }

    /// The weight at the apex plus Σ kⱼ·wⱼ, in which the j-th name of a coordinate stands for kⱼ.
    fn moved_weight(&self, edges: &[Vector], heights: &[Polynomial]) -> Result<Polynomial> {
        let steps = heights
            .iter()
            .zip(self.coordinates)
            .map(|(height, name)| height + Polynomial::symbol(name))
            .collect_vec();
        let coordinate = |i: usize| {
            edges
                .iter()
                .zip(&steps)
                .map(|(edge, steps)| steps * constant(&edge[i]))
                .sum()
        };
        let used = self
            .coordinates
            .iter()
            .enumerate()
            .filter(|(_, name)| self.weight.degree_in(name) > 0);
        self.weight.substitute(
            &used
                .map(|(i, name)| (name.as_str(), coordinate(i)))
                .collect_vec(),
        )
    }

    /// Σₖ weight(k)·e^(z·Σ kⱼβⱼ), times z to the dimension plus the degree.
    fn series(&self, weight: &Polynomial, beta: &[Int]) -> Result<Vec<Polynomial>> {
        let length = self.td.numerators.len();
        let mut terms = vec![Vec::new(); length];
        // Each entry is the coefficient of a monomial in the first coordinates, with their number, its degree and its sum.
        let mut open = vec![(
            weight.clone(),
            0,
            0,
            Scaled {
                numerators: unit(length, 0),
                denominator: Int::ONE,
            },
        )];
        while let Some((coefficient, done, degree, sum)) = open.pop() {
            checkpoint()?;
            let Some(name) = self.coordinates.get(done) else {
                for (terms, numerator) in terms[self.degree - degree..]
                    .iter_mut()
                    .zip(&sum.numerators)
                {
                    terms.push(
                        &coefficient
                            * Polynomial::from(Exact::new(
                                from_compact(numerator),
                                from_compact(&sum.denominator),
                            )),
                    );
                }
                continue;
            };
            for (exponent, inner) in coefficient.coefficients_in(name) {
                open.push((
                    inner,
                    done + 1,
                    degree + exponent as usize,
                    sum.times(&self.power_sum(&beta[done], exponent)),
                ));
            }
        }
        Ok(terms
            .into_iter()
            .map(|terms| terms.into_iter().sum())
            .collect())
    }

    /// z^(e + 1)·Σₖ kᵉ·e^(zβk).
    fn power_sum(&self, beta: &Int, exponent: u32) -> Scaled {
        let coefficient = |(r, c): (usize, &Int)| {
            let falling = (1..=i64::from(exponent)).fold(-c, |product, k| product * (r as i64 - k));
            falling * (-beta).pow(r)
        };
        Scaled {
            numerators: self
                .td
                .numerators
                .iter()
                .enumerate()
                .map(coefficient)
                .collect(),
            denominator: &self.td.denominator * beta.pow(exponent as usize + 1),
        }
    }
}
