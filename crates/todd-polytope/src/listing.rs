//! Sums by listing the points, line by line.
//!
//! In a basis that is reduced for the shape of the polytope, the last coordinate runs over its projection to that
//! axis, the one before over the projection to the last two, and so on.

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{
    Int, Lll, Vector, bits, ceil_div, dot, floor_div, logarithm, transposed, unit,
};
use todd_arith::runtime::spend;
use todd_series::double_description::{Generators, Ray};

use crate::geometry::Geometry;
use crate::weight::LatticeSum;

/// The steps for one row on one line, if its entries are short. From the rows `count`.
const ROW_STEPS: f64 = 25.0;

/// The basis is reduced by at most this many of the facets.
const MEASURED_FACETS: usize = 100;

#[derive(Clone)]
pub(crate) struct Listing<'a> {
    geometry: &'a Geometry,
    /// The new basis, in the coordinates (s, y).
    basis: Vec<Vector>,
    /// log₂ of about how many values each coordinate takes in Q, once the later ones are fixed.
    extents: Vec<f64>,
}

/// One walk through the points.
struct Walk<'a> {
    question: LatticeSum<'a>,
    /// For each coordinate from the first, the rows of the projection that begins with it.
    levels: Vec<Vec<Vector>>,
    /// The original coordinates in terms of s and the new ones.
    originals: Vec<Vector>,
    /// s, and the new coordinates; those that are not yet chosen are 0.
    point: Vector,
    total: Int,
    /// Those that have not yet been counted.
    steps: f64,
    row_steps: f64,
}

impl<'a> Listing<'a> {
    /// A short vector changes each row little, beside that row's range over the polytope.
    pub(crate) fn new(geometry: &'a Geometry) -> Self {
        let d = geometry.dimension();
        let stride = if d > 2 {
            1
        } else {
            geometry.facets.len().div_ceil(MEASURED_FACETS).max(1)
        };
        let facets = geometry
            .facets
            .iter()
            .zip(&geometry.width_bits)
            .step_by(stride)
            .collect_vec();
        let widest = geometry.width_bits.iter().copied().max().unwrap_or(0);
        let scaled = |k: usize| {
            facets
                .iter()
                .map(move |((row, _), width)| &row[k] << (widest - **width) as usize)
        };
        let mut rows = (1..=d)
            .map(|k| scaled(k).chain(unit(d + 1, k)).collect())
            .collect_vec();
        let mut lll = Lll::default();
        lll.reduce_rows(&mut rows, facets.len());
        let radius = widest as f64 + (facets.len() as f64).log2() / 2.0 - 1.5;
        let extents = if d > 1 {
            lll.orthogonal_bits()
                .map(|length| radius - length)
                .collect()
        } else {
            rows.iter().map(|row| radius - logarithm(&row[0])).collect()
        };
        let basis = [unit(d + 1, 0)]
            .into_iter()
            .chain(rows.iter().map(|row| row[facets.len()..].to_vec()))
            .collect();
        Self {
            geometry,
            basis,
            extents,
        }
    }

    fn point_steps(question: LatticeSum) -> f64 {
        let LatticeSum { weight, .. } = question;
        if weight.degrees().1 == 0 {
            0.0
        } else {
            (weight.exponents.len() + 1) as f64 * weight.exponents[0].len() as f64 * 25.0
        }
    }

    /// A low guess of its steps: a body fills about as much of its box as a simplex does, or more.
    pub(crate) fn least_steps(&self, question: LatticeSum) -> f64 {
        let values = |(extent, k): (&f64, u32)| {
            ((extent + logarithm(question.s)).exp2() / f64::from(k).sqrt()).max(1.0)
        };
        let lines: f64 = self.extents.iter().skip(1).zip(1..).map(values).product();
        let points = self
            .extents
            .iter()
            .zip(1..)
            .take(1)
            .map(values)
            .product::<f64>()
            .min(1e300);
        lines
            * (self.geometry.facets.len() as f64 * ROW_STEPS + points * Self::point_steps(question))
    }

    /// The sum.
    pub(crate) fn sum(&self, question: LatticeSum) -> Result<Int> {
        spend(0.0)?;
        let d = self.geometry.dimension();
        let in_basis = |row: &Vector| {
            self.basis
                .iter()
                .map(|vector| dot(vector, row))
                .collect_vec()
        };
        let facets = self
            .geometry
            .facets
            .iter()
            .map(|(row, on_facet)| Ray::new(in_basis(row), on_facet.clone()))
            .collect_vec();
        let longest = facets
            .iter()
            .flat_map(|facet| facet.vector())
            .map(bits)
            .max()
            .unwrap_or(0);
        let mut levels = vec![
            facets
                .iter()
                .map(|facet| facet.vector().clone())
                .collect_vec(),
        ];
        // The rows that hold on a projection are those of the polytope in which the coordinate does not occur.
        let mut rows = Generators::pointed(d + 1, facets);
        for k in 1..d {
            rows.add(&unit(d + 1, k), true)?;
            levels.push(
                rows.rays
                    .iter()
                    .map(Ray::vector)
                    .filter(|row| !row[k + 1].is_zero())
                    .cloned()
                    .collect(),
            );
        }
        let originals = transposed(&self.geometry.basis, self.geometry.basis[0].len())[1..]
            .iter()
            .map(in_basis)
            .collect();
        let point = [vec![question.s.clone()], vec![Int::ZERO; d]].concat();
        let row_steps = ROW_STEPS * (1.0 + (longest / 100) as f64 * 4.0);
        let mut walk = Walk {
            question,
            levels,
            originals,
            point,
            total: Int::ZERO,
            steps: 0.0,
            row_steps,
        };
        if d == 0 {
            walk.add_point();
        } else {
            let values = walk.values(d);
            walk.run(d, &values)?;
        }
        Ok(walk.total)
    }
}

impl Walk<'_> {
    /// The rows that bound coordinate k, at the point so far. In the interior the facets must be at least 1.
    fn values(&mut self, k: usize) -> Vector {
        let least = u8::from(k == 1 && self.question.is_interior);
        self.steps +=
            (self.levels[k - 1].len() * (self.point.len() - k)) as f64 * self.row_steps / 2.0;
        self.levels[k - 1]
            .iter()
            .map(|row| dot(row, &self.point) - least)
            .collect()
    }

    /// The least and the largest value of coordinate k; None if there is none.
    fn range(&mut self, k: usize, values: &[Int]) -> Option<(Int, Int)> {
        self.steps += values.len() as f64 * self.row_steps;
        let (mut low, mut high): (Option<Int>, Option<Int>) = (None, None);
        for (row, value) in self.levels[k - 1].iter().zip(values) {
            // Most rows do not change a bound, and a product tells that sooner than a quotient.
            let fails = |bound: &Option<Int>| {
                bound
                    .as_ref()
                    .is_none_or(|bound| value + &row[k] * bound < Int::ZERO)
            };
            match row[k].cmp(&Int::ZERO) {
                std::cmp::Ordering::Greater if fails(&low) => {
                    low = Some(ceil_div(&-value, &row[k]))
                }
                std::cmp::Ordering::Less if fails(&high) => {
                    high = Some(floor_div(value, &-&row[k]))
                }
                std::cmp::Ordering::Equal if *value < Int::ZERO => return None,
                _ => {}
            }
        }
        low.zip(high).filter(|(low, high)| low <= high)
    }

    fn add_point(&mut self) {
        self.steps += Listing::point_steps(self.question);
        self.total += self.question.weight.at(&self
            .originals
            .iter()
            .map(|row| dot(row, &self.point))
            .collect_vec());
    }

    fn run(&mut self, k: usize, values: &[Int]) -> Result<()> {
        let Some((low, high)) = self.range(k, values) else {
            return Ok(());
        };
        if k == 1 && self.question.weight.degrees().1 == 0 {
            self.total += (high - low + 1) * self.question.weight.coefficients.iter().sum::<Int>();
            return Ok(());
        }
        self.point[k] = low;
        let mut inner = if k > 1 {
            self.values(k - 1)
        } else {
            Vec::new()
        };
        while self.point[k] <= high {
            spend(std::mem::take(&mut self.steps))?;
            if k == 1 {
                self.add_point();
            } else {
                self.run(k - 1, &inner)?;
                inner
                    .iter_mut()
                    .zip(&self.levels[k - 2])
                    .for_each(|(value, row)| *value += &row[k]);
            }
            self.point[k] += 1;
        }
        self.point[k] = Int::ZERO;
        Ok(())
    }
}
