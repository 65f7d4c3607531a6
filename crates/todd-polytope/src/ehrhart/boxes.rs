//! The Ehrhart series from the cone over the polytope (Stanley 1980). The cone is cut into half-open simplicial cones, and
//! the points in the box of each are listed, so the time is proportional to the normalized volume.

use std::collections::BTreeMap;

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, hermite, logarithm, transposed};
use todd_arith::runtime::{Cost, checkpoint, limit, progress};
use todd_series::lattice::{HalfOpenSimplex, half_open_triangulation};

use super::poles::{Fraction, Wave, add_wave, poles};
use crate::cost;
use crate::geometry::Geometry;

/// The highest height of a ray, and the highest index. With at most 201 rays, the sums of their products are below 2⁶⁴.
const MAX_HEIGHT: usize = 1 << 20;
const MAX_INDEX: u64 = 1 << 36;

/// A triangulation of the cone over Q.
pub(super) struct Boxes {
    /// The coordinate s of each ray.
    heights: Vec<usize>,
    simplices: Vec<HalfOpenSimplex>,
}

/// The lattice points in the box of one simplex, by their coordinates in its rays times its index.
struct Walk<'a> {
    index: u64,
    /// Of the rays.
    heights: Vec<u64>,
    /// How many points there are at each height.
    counts: &'a mut [u64],
    /// What the height of a point times the index lacks, since a coordinate opposite an open facet is kept 1 too low.
    offset: u64,
}

/// A generator of the lattice modulo the rays, which is taken from 0 to below `count` times.
struct Generator {
    count: u64,
    coordinates: Vec<u64>,
}

impl Walk<'_> {
    /// Counts the point plus each combination of the generators.
    fn visit(&mut self, generators: &[Generator], mut point: Vec<u64>) -> Result<()> {
        let Some((generator, rest)) = generators.split_first() else {
            self.count(&point);
            return Ok(());
        };
        for done in 0..generator.count {
            if rest.is_empty() {
                self.count(&point);
            } else {
                self.visit(rest, point.clone())?;
            }
            for (entry, step) in point.iter_mut().zip(&generator.coordinates) {
                // If the sum is below the index, the difference wraps and is the larger.
                let sum = entry.wrapping_add(*step);
                *entry = sum.min(sum.wrapping_sub(self.index));
            }
            if done % (1 << 16) == 0 {
                checkpoint()?;
            }
        }
        Ok(())
    }

    fn count(&mut self, point: &[u64]) {
        let products = point
            .iter()
            .zip(&self.heights)
            .map(|(entry, height)| entry.wrapping_mul(*height));
        // Nothing wraps, by the limits on the heights and the index.
        self.counts[(products.fold(self.offset, u64::wrapping_add) / self.index) as usize] += 1;
    }
}

/// The coordinates of the lattice in the rays, times the index, are a lattice that holds index·Zⁿ. Its Hermite form counts it off.
fn generators(simplex: &HalfOpenSimplex) -> Result<Vec<Generator>> {
    if simplex.index.is_one() {
        return Ok(Vec::new());
    }
    let n = simplex.places.len();
    let mut basis = transposed(&simplex.duals, n);
    hermite(&mut basis, n);
    let generator = |(k, row): (usize, &Vector)| {
        let coordinates = row
            .iter()
            .map(|entry| word(&(entry % &simplex.index)))
            .try_collect()?;
        Ok(Generator {
            count: word(&(&simplex.index / &row[k]))?,
            coordinates,
        })
    };
    let mut generators: Vec<Generator> = basis
        .iter()
        .enumerate()
        .filter(|(k, row)| row[*k] != simplex.index)
        .map(generator)
        .collect::<Result<_>>()?;
    generators.sort_by_key(|generator| generator.count);
    Ok(generators)
}

fn word(entry: &Int) -> Result<u64> {
    u64::try_from(entry)
        .ok()
        .filter(|&entry| entry <= MAX_INDEX)
        .ok_or_else(|| limit("a box is too large to be listed"))
}

impl Boxes {
    /// None if the denominator of a vertex is too large.
    pub(super) fn new(geometry: &Geometry) -> Result<Option<Self>> {
        let rays = geometry.own_vertices()?;
        let height = |ray: &Vector| {
            usize::try_from(&ray[0])
                .ok()
                .filter(|&height| height <= MAX_HEIGHT)
        };
        let Some(heights) = rays.iter().map(height).collect() else {
            return Ok(None);
        };
        Ok(Some(Self {
            heights,
            simplices: half_open_triangulation(&rays)?,
        }))
    }

    /// The exponents in the denominator of the series of one simplex.
    fn exponents(&self, simplex: &HalfOpenSimplex) -> Vec<usize> {
        simplex
            .places
            .iter()
            .map(|&k| self.heights[k])
            .sorted()
            .collect()
    }

    /// Of listing the boxes, and of the waves.
    pub(super) fn cost(&self) -> Cost {
        let listing = |simplex: &HalfOpenSimplex| match word(&simplex.index) {
            Ok(_) => logarithm(&simplex.index).exp2() * cost::box_point_steps(simplex.places.len()),
            Err(_) => f64::INFINITY,
        };
        let waves = |exponents: Vec<usize>| {
            let steps = |(order, multiplicity)| {
                cost::wave_steps(order, multiplicity, exponents.iter().sum(), exponents.len())
            };
            poles(&exponents).into_iter().map(steps).sum::<f64>()
        };
        let denominators = self
            .simplices
            .iter()
            .map(|simplex| self.exponents(simplex))
            .unique();
        let terms: usize = poles(&self.heights)
            .into_iter()
            .map(|(order, count)| order * count.min(self.simplices[0].places.len()))
            .sum();
        [
            Cost::steps(
                self.simplices
                    .iter()
                    .map(listing)
                    .chain(denominators.map(waves))
                    .sum(),
            ),
            cost::chamber_formulas(terms),
        ]
        .into_iter()
        .sum()
    }

    /// Adds 1 to `counts` at the height of each lattice point in the box of a simplex.
    fn list(&self, simplex: &HalfOpenSimplex, counts: &mut [u64]) -> Result<()> {
        let index = word(&simplex.index)?;
        let heights = simplex
            .places
            .iter()
            .map(|&k| self.heights[k] as u64)
            .collect_vec();
        let offset = heights
            .iter()
            .zip(&simplex.is_open)
            .filter(|(_, is_open)| **is_open)
            .map(|(height, _)| height)
            .sum();
        let apex = simplex
            .is_open
            .iter()
            .map(|&is_open| if is_open { index - 1 } else { 0 })
            .collect();
        Walk {
            index,
            heights,
            counts,
            offset,
        }
        .visit(&generators(simplex)?, apex)
    }

    /// The waves of the number of lattice points of sQ, by their orders.
    pub(super) fn waves(&self) -> Result<BTreeMap<usize, Wave>> {
        let mut waves = BTreeMap::new();
        let mut done = 0;
        for (exponents, simplices) in self
            .simplices
            .iter()
            .into_group_map_by(|simplex| self.exponents(simplex))
        {
            let mut numerator = vec![0; exponents.iter().sum::<usize>() + 1];
            for simplex in simplices {
                progress(done, self.simplices.len() as u64)?;
                self.list(simplex, &mut numerator)?;
                done += 1;
            }
            let fraction = Fraction {
                numerator,
                exponents,
            };
            for (order, multiplicity) in poles(&fraction.exponents) {
                add_wave(
                    waves.entry(order).or_default(),
                    fraction.wave(order, multiplicity)?,
                );
            }
        }
        Ok(waves)
    }
}
