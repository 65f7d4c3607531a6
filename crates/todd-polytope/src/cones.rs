//! Sums by Brion's theorem: Σ e^(z⟨m,c⟩) over a polytope is the sum of the same over the cones at its vertices.
//!
//! The coefficient of zᴺ is Σ ⟨m,c⟩ᴺ/N!, a form in c whose coefficients give the sums of the monomials of degree N.
//! The interior of sQ has (−1)ᵈ times the sum for −s and −c, by the reciprocity of Ehrhart and Macdonald.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::integer::{Field, Primes};
use todd_arith::linear::{Int, Vector, bits, content, dot};
use todd_arith::runtime::{Cost, LAST_RESORT_STEPS, attempt, limit};
use todd_series::SimplicialCone;
use todd_series::lattice::{Expansion, Grid, Share, Side, VertexCone, chinese_remaindering};

use crate::geometry::Geometry;
use crate::weight::LatticeSum;

/// The corners of a polytope of positive dimension.
pub(crate) struct Cones<'a> {
    geometry: &'a Geometry,
    corners: Vec<Vec<u32>>,
}

/// How the cones are cut.
#[derive(Clone, Copy)]
pub(crate) struct Strategy {
    pub(crate) side: Option<Side>,
    pub(crate) is_second: bool,
    pub(crate) share: Share,
}

impl Geometry {
    /// A bound on the bits of the answer. Some d of the coordinates tell the points apart.
    pub(crate) fn most_bits(&self, question: LatticeSum) -> usize {
        let factor = bits(&(question.s * self.step()));
        let coordinate = |k: usize| {
            self.vertices
                .iter()
                .map(|vertex| (bits(&vertex[k]) + factor + 1).saturating_sub(bits(&vertex[0])))
                .max()
                .unwrap_or(0)
        };
        let coordinates = (1..self.vertices[0].len()).map(coordinate).collect_vec();
        question.weight.most_bits(&coordinates)
            + coordinates
                .iter()
                .k_largest(self.dimension())
                .map(|bits| bits + 1)
                .sum::<usize>()
    }
}

impl<'a> Cones<'a> {
    pub(crate) fn new(geometry: &'a Geometry) -> Result<Self> {
        let most = SimplicialCone::MAX_DIMENSION;
        if geometry.dimension() > most {
            return Err(limit(format!(
                "the dimension {} exceeds the limit of {most} for cones",
                geometry.dimension()
            )));
        }
        Ok(Self {
            geometry,
            corners: geometry.simplicial_vertex_cones()?,
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.corners.len()
    }

    /// The corner on the primitive normals of some facets; and their heights in sQ over one denominator.
    fn parts(&self, number: usize, s: &Int) -> Result<(VertexCone, Vector, Int)> {
        let rows = self.corners[number]
            .iter()
            .map(|&facet| &self.geometry.facets[facet as usize].0)
            .map(|row| (row, content(&row[1..])))
            .collect_vec();
        let denominator: Int = rows.iter().map(|(_, content)| content).product();
        let heights = rows
            .iter()
            .map(|(row, content)| -&row[0] * s * (&denominator / content))
            .collect();
        let normals = rows
            .iter()
            .map(|(row, content)| row[1..].iter().map(|entry| entry / content).collect())
            .collect();
        Ok((VertexCone::new(normals)?, heights, denominator))
    }

    fn with_plan<T>(
        &self,
        question: LatticeSum,
        strategy: Strategy,
        work: impl FnOnce(&Expansion) -> T,
    ) -> T {
        let s = if question.is_interior {
            -question.s
        } else {
            question.s.clone()
        };
        let corner = |number| {
            self.parts(number, &s)
                .map(|(corner, heights, denominator)| corner.at(&heights, &denominator))
        };
        let (low, high) = question.weight.degrees();
        let Strategy {
            side,
            is_second,
            share,
        } = strategy;
        work(&Expansion {
            dimension: self.geometry.dimension(),
            count: self.count(),
            corner: &corner,
            orders: low as i32..=high as i32,
            side,
            is_second,
            share,
        })
    }

    /// What the sum is expected to cost, and the number of pieces.
    pub(crate) fn estimate(&self, question: LatticeSum, strategy: Strategy) -> Result<(Cost, f64)> {
        let lanes = Primes::count_for(self.geometry.most_bits(question) as f64)
            * Grid::new(&question.weight.exponents)?.size() as f64;
        let estimate = || self.with_plan(question, strategy, |plan| plan.estimate(lanes));
        match attempt(3.0 * LAST_RESORT_STEPS, estimate)? {
            Some(found) => Ok(found),
            None => Cost::refuse(
                "the vertex cones are so large that even their estimate exceeds the work limit",
            )
            .and_then(|()| estimate()),
        }
    }

    /// The sum in each field; None if a prime divides a denominator.
    pub(crate) fn residues(
        &self,
        question: LatticeSum,
        strategy: Strategy,
        fields: &[Field],
        seed: u64,
        steps: f64,
    ) -> Result<Option<Vec<u64>>> {
        let LatticeSum {
            weight,
            s,
            is_interior,
        } = question;
        let grid = Grid::new(&weight.exponents)?;
        let sign = Int::from(if is_interior { -1 } else { 1 });
        let direction = |c: &Vector| {
            self.geometry
                .basis
                .iter()
                .enumerate()
                .map(|(k, vector)| dot(&vector[1..], c) * if k == 0 { s } else { &sign })
                .collect()
        };
        let directions = grid.points(seed).iter().map(direction).collect_vec();
        let Some(values) = self.with_plan(question, strategy, |plan| {
            plan.run(fields, &directions, steps)
        })?
        else {
            return Ok(None);
        };
        let (low, high) = weight.degrees();
        let sign = sign.pow(self.geometry.dimension());
        let sums = grid.coefficients(fields, seed, |k, point, degree| {
            values[(k * grid.size() + point) * (high - low + 1) as usize + (degree - low) as usize]
        })?;
        let mut totals = vec![0; fields.len()];
        for (sums, coefficient) in sums.into_iter().zip(&weight.coefficients) {
            for ((total, f), sum) in totals.iter_mut().zip(fields).zip(sums) {
                *total = f.add(*total, f.mul(sum, f.of(&(coefficient * &sign))));
            }
        }
        Ok(Some(totals))
    }

    /// The sum, unless its estimate exceeds the limits.
    pub(crate) fn sum(&self, question: LatticeSum, strategy: Strategy, cost: Cost) -> Result<Int> {
        cost.admit("the sum over the cones")?;
        let primes = Primes::count_for(self.geometry.most_bits(question) as f64);
        let residues = |fields: &[Field], seed| {
            Ok(self
                .residues(question, strategy, fields, seed, cost.steps)?
                .map(|residues| vec![residues]))
        };
        Ok(chinese_remaindering(primes, strategy.is_second, residues)?.swap_remove(0))
    }
}
