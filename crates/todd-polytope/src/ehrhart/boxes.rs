//! The counts of all multiples of a polytope at once, from the cone over it (Stanley 1980). The cone is cut into half-open
//! simplicial cones, and the points in the box of each are listed, so the time is proportional to the normalized volume.

use std::collections::BTreeMap;

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, abs, dual_basis, hermite, logarithm, transposed};
use todd_arith::runtime::{mismatch, spend};
use todd_series::lattice::half_open_triangulation;

use crate::cost;
use crate::geometry::Geometry;

/// Adds 1 to `heights` at the height s of each lattice point in the box of a half-open simplicial cone.
fn list_box(rays: &[Vector], is_open: &[bool], heights: &mut [u64]) -> Result<()> {
    let n = rays.len();
    let (det, duals) = dual_basis(rays)?.ok_or_else(|| mismatch("a simplex is flat"))?;
    let index = abs(&det);
    spend(cost::simplex_steps(n) + logarithm(&index).exp2() * cost::box_point_steps(n))?;
    let word =
        |entry: &Int| u64::try_from(entry).map_err(|_| mismatch("a box is too large to be listed"));
    // The coordinates of the lattice in the rays, times the index, are a lattice that holds index·Zⁿ. Its Hermite form counts it off.
    let mut basis = transposed(&duals, n);
    hermite(&mut basis, n);
    let mut steps: Vec<(u64, Vec<u64>)> = Vec::new();
    for (k, row) in basis.iter().enumerate().filter(|(k, row)| row[*k] != index) {
        steps.push((
            word(&(&index / &row[k]))?,
            row.iter()
                .map(|entry| word(&(entry % &index)))
                .try_collect()?,
        ));
    }
    let (index, degrees): (u64, Vec<u64>) = (
        word(&index)?,
        rays.iter().map(|ray| word(&ray[0])).try_collect()?,
    );
    visit(&steps, vec![0; n], index, &mut |point| {
        let term = |((&coordinate, &is_open), &degree): ((&u64, &bool), &u64)| {
            u128::from(if coordinate == 0 && is_open {
                index
            } else {
                coordinate
            }) * u128::from(degree)
        };
        heights[(point
            .iter()
            .zip(is_open)
            .zip(&degrees)
            .map(term)
            .sum::<u128>()
            / u128::from(index)) as usize] += 1;
    });
    Ok(())
}

/// Visits the point plus each combination of the steps, each of which is taken from 0 to below its count, modulo the index.
fn visit(
    steps: &[(u64, Vec<u64>)],
    mut point: Vec<u64>,
    index: u64,
    each: &mut impl FnMut(&[u64]),
) {
    let Some(((count, step), rest)) = steps.split_first() else {
        return each(&point);
    };
    for _ in 0..*count {
        if rest.is_empty() {
            each(&point)
        } else {
            visit(rest, point.clone(), index, each)
        }
        for (entry, step) in point.iter_mut().zip(step) {
            *entry = if *entry >= index - step {
                *entry - (index - step)
            } else {
                *entry + step
            };
        }
    }
}

/// The numbers of lattice points of sQ, for s from 0 to below `length`, which must be at least the sum of the heights of any d + 1
/// vertices. It must run under an [`attempt`](todd_arith::runtime::attempt), which bounds the size of a box.
pub(super) fn counts(geometry: &Geometry, length: usize) -> Result<Vec<Int>> {
    let rays = geometry.own_vertices()?;
    let mut numerators: BTreeMap<Vec<usize>, Vec<u64>> = BTreeMap::new();
    for simplex in half_open_triangulation(&rays)? {
        let own = simplex
            .places
            .iter()
            .map(|&k| rays[k].clone())
            .collect_vec();
        let degrees = own
            .iter()
            .map(|ray| usize::try_from(&ray[0]).unwrap_or(length))
            .sorted()
            .collect_vec();
        let highest = degrees.iter().sum::<usize>();
        list_box(
            &own,
            &simplex.is_open,
            numerators
                .entry(degrees)
                .or_insert_with(|| vec![0; highest + 1]),
        )?;
    }
    let mut total = vec![Int::ZERO; length];
    for (degrees, numerator) in numerators {
        spend((20 * length * degrees.len()) as f64)?;
        let mut series = numerator
            .into_iter()
            .map(Int::from)
            .chain(std::iter::repeat(Int::ZERO))
            .take(length)
            .collect_vec();
        for (degree, s) in degrees
            .into_iter()
            .flat_map(|degree| (degree..length).map(move |s| (degree, s)))
        {
            series[s] = &series[s] + &series[s - degree];
        }
        total
            .iter_mut()
            .zip(series)
            .for_each(|(sum, count)| *sum += count);
    }
    Ok(total)
}
