//! The routes to the quasi-polynomial of sQ, and the choice among them.

use itertools::Itertools;
use num_traits::{One, ToPrimitive};
use todd_arith::integer::from_compact;
use todd_arith::interpolation::{Rationals, interpolate};
use todd_arith::linear::{Int, Vector, dot};
use todd_arith::rational::Exact;
use todd_arith::runtime::{LAST_RESORT_STEPS, attempt, checkpoint, share};
use todd_arith::{BigInt, ErrorKind, Result};
use todd_poly::Polynomial;
use todd_series::lattice::Share;

use super::boxes;
use super::steps::{S, StepPolynomial};
use crate::geometry::Geometry;
use crate::methods::{Method, Methods};
use crate::symbolic::brion::constant_terms;
use crate::symbolic::chambers::Family;
use crate::symbolic::fractions::Fractions;
use crate::symbolic::sum::numbered;
use crate::weight::{LatticeSum, Weight};

/// Up to this period the constituents are interpolated from counts, and the formula is made from them.
pub(super) const SHORT_PERIOD: usize = 6;

/// Up to this period they may come from the boxes of a triangulation.
const BOX_PERIOD: usize = 100_000;

/// From this dimension on, the boxes get so many steps before any other route.
const BOX_DIMENSION: usize = 5;
const FIRST_BOX_STEPS: f64 = 5e7;

/// The number of lattice points of sQ, whose period divides `period`.
pub(super) fn of_count(geometry: &Geometry, period: &BigInt) -> Result<StepPolynomial> {
    if geometry.dimension() >= BOX_DIMENSION
        && let Some(steps) = by_boxes(geometry, period, FIRST_BOX_STEPS)?
    {
        return Ok(steps);
    }
    let found = match period.to_usize().filter(|&period| period <= SHORT_PERIOD) {
        Some(period) => by_counts(geometry, period)
            .map(|constituents| StepPolynomial::of_constituents(&constituents)),
        None => by_cones(geometry),
    };
    match found {
        Err(refusal) if refusal.kind() == ErrorKind::Estimate => {
            by_boxes(geometry, period, 3.0 * LAST_RESORT_STEPS)?.ok_or(refusal)
        }
        found => found,
    }
}

fn count_weight(geometry: &Geometry) -> Weight {
    Weight::monomial(vec![0; geometry.vertices[0].len() - 1])
}

/// The constituents, from the counts at the s of least size. By reciprocity, a negative s counts the interior.
fn by_counts(geometry: &Geometry, period: usize) -> Result<Vec<Vec<Exact>>> {
    let (methods, weight) = (Methods::new(geometry), count_weight(geometry));
    let (d, period) = (geometry.dimension() as i64, period as i64);
    let first = |residue: i64| residue - period * ((d + 1) / 2);
    let value = |residue: i64, k: i64| {
        let s = first(residue) + period * k;
        let question = LatticeSum {
            weight: &weight,
            s: &s.abs().into(),
            is_interior: s < 0,
        };
        let (count, _) = share(
            (residue * (d + 1) + k) as u64,
            (period * (d + 1)) as u64,
            || methods.sum(question, Method::Auto),
        )?;
        Ok(Exact::from(from_compact(&if s < 0 && d % 2 == 1 {
            -count
        } else {
            count
        })))
    };
    let constituent = |residue| {
        let values = (0..=d).map(|k| value(residue, k)).collect::<Result<_>>()?;
        Ok(interpolate(
            &Rationals,
            &first(residue).into(),
            &period.into(),
            values,
        ))
    };
    (0..period).map(constituent).collect()
}

fn by_cones(geometry: &Geometry) -> Result<StepPolynomial> {
    let question = LatticeSum {
        weight: &count_weight(geometry),
        s: &Int::ONE,
        is_interior: false,
    };
    let (_, pieces) = Methods::new(geometry)
        .cones()?
        .estimate(question, Method::Dual.strategy(Share::WHOLE))?;
    StepPolynomial::of_cones(geometry, pieces)
}

/// None if the period is too long, or listing the boxes takes more than so many steps.
fn by_boxes(geometry: &Geometry, period: &BigInt, steps: f64) -> Result<Option<StepPolynomial>> {
    let Some(period) = period.to_usize().filter(|&period| period <= BOX_PERIOD) else {
        return Ok(None);
    };
    let counts = match attempt(steps, || {
        boxes::counts(geometry, period * (geometry.dimension() + 1))
    }) {
        Err(refusal) if refusal.kind() == ErrorKind::Estimate => None,
        counts => counts?,
    };
    let Some(counts) = counts else {
        return Ok(None);
    };
    let constituent = |residue: usize| {
        let values = counts[residue..]
            .iter()
            .step_by(period)
            .map(|count| from_compact(count).into());
        checkpoint().map(|()| {
            interpolate(
                &Rationals,
                &residue.into(),
                &period.into(),
                values.collect(),
            )
        })
    };
    Ok(Some(StepPolynomial::of_waves(
        &(0..period).map(constituent).collect::<Result<Vec<_>>>()?,
    )))
}

/// The sum of a weight over the points of sQ that meet some strict rows, for s ≥ 1.
///
/// A strict row is a weak one less 1, so this is a sum with the parameter s. It is a quasi-polynomial for all s ≥ 1, by
/// inclusion and exclusion of faces, and so it is the formula of the last chamber.
pub(super) fn of_sum(
    geometry: &Geometry,
    weight: &Weight,
    strict: &[Vector],
) -> Result<StepPolynomial> {
    let d = geometry.dimension();
    let degree = d + weight.degrees().1 as usize;
    if strict.iter().any(|row| {
        geometry
            .vertices
            .iter()
            .all(|vertex| dot(row, vertex).is_zero())
    }) {
        return Ok(StepPolynomial::zero(degree));
    }
    let coordinates = numbered('y', d);
    let own = [S]
        .into_iter()
        .chain(coordinates.iter().map(String::as_str))
        .map(Polynomial::symbol)
        .collect_vec();
    let mut sum = weight.at_polynomials(&geometry.original(&own))?;
    let mut fractions = Fractions::default();
    if d > 0 {
        let weak = geometry
            .facets
            .iter()
            .map(|(row, _)| [&[Int::ZERO], &row[..]].concat());
        let lowered = strict.iter().map(|row| {
            [Int::NEG_ONE]
                .into_iter()
                .chain(geometry.basis.iter().map(|vector| dot(vector, row)))
                .collect()
        });
        let rows = weak.chain(lowered).collect_vec();
        let family = Family::new(&rows, 2);
        let mut s = Int::from(1u64 << 32);
        let last = loop {
            match family
                .chamber_at(&[Int::ONE, s.clone()])?
                .filter(|chamber| chamber.walls.iter().all(|wall| wall[1] > Int::ZERO))
            {
                Some(chamber) => break chamber,
                None => s = &s * &s,
            }
        };
        let parameters = [Polynomial::one(), Polynomial::symbol(S)];
        let corners = last
            .vertices
            .iter()
            .map(|tight| family.corners(tight, &parameters))
            .flatten_ok()
            .try_collect()?;
        sum = constant_terms(&[corners], &sum, &coordinates, &[], &mut fractions)?.swap_remove(0);
    }
    Ok(StepPolynomial::of_polynomial(
        &fractions.shortest(&sum)?,
        degree,
        &fractions,
    ))
}
