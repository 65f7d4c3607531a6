//! The method `literal`: the cocycle on polynomials, wherever that is affordable. Past that, a kernel adds up the same pieces.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;
use num_traits::Zero;
use todd_arith::Result;
use todd_arith::rational::Exact;
use todd_poly::Polynomial;
use todd_series::cost::Size;
use todd_series::engine::{DecomposedCone, ToddPart, index_factorial, todd_variables};
use todd_series::{Cone, Decomposition, Homogeneous, SimplicialCone, todd_part};

use crate::cost;

/// Whether the literal cocycle is run for a plane cone of this size.
pub(crate) fn suits_plane(size: Size, degrees: RangeInclusive<u32>) -> Result<bool> {
    Ok(size.literal(degrees)?.steps <= cost::LITERAL_PLANE_STEPS)
}

/// Whether it is run for this cone, if so many series are needed.
pub(crate) fn suits_space(
    cone: &SimplicialCone,
    degrees: RangeInclusive<u32>,
    count: f64,
) -> Result<bool> {
    let cost = cost::space_cocycle(std::slice::from_ref(cone), degrees)?;
    Ok(count * cost.steps <= cost::LITERAL_SPACE_STEPS && cost.is_within_limits())
}

/// One part of the Todd series of a cone whose pieces are known.
pub(crate) fn part(cone: &DecomposedCone, degree: u32) -> Result<ToddPart> {
    Ok(ToddPart::of_form(
        &cone.todd_part(degree)?,
        &todd_variables(cone.rays.len()),
        degree,
    ))
}

/// The parts of a plane cone.
pub(crate) fn plane_parts(cone: &Cone, degrees: RangeInclusive<u32>) -> Result<Vec<Homogeneous>> {
    if !suits_plane(cone.size(), degrees.clone())? {
        return degrees.map(|degree| todd_part(cone, degree)).collect();
    }
    let decomposed = cone.decomposed(Decomposition::Regular)?;
    degrees
        .map(|degree| part(&decomposed, degree)?.to_homogeneous())
        .collect()
}

/// The tᵣ of these indices, for the cone that `decomposed` gives with some of its rays reversed.
///
/// With `is_periodic`, B₁ is the sawtooth. Reversing a ray negates B₁({k/q}) except at 0, so the sawtooth is half the
/// difference of the two.
pub(crate) fn t_of_indices(
    indices: &[Vec<u32>],
    is_periodic: bool,
    decomposed: impl Fn(&[usize]) -> Result<DecomposedCone>,
) -> Result<Vec<Polynomial>> {
    let mut forms: BTreeMap<(Vec<usize>, u32), Polynomial> = BTreeMap::new();
    let mut of_index = |index: &Vec<u32>| {
        let ones = index
            .iter()
            .positions(|&r| is_periodic && r == 1)
            .collect_vec();
        let (degree, variables) = (index.iter().sum(), todd_variables(index.len()));
        let mut sum = Polynomial::zero();
        for reversed in ones.iter().copied().powerset() {
            let key = (reversed, degree);
            if !forms.contains_key(&key) {
                forms.insert(key.clone(), decomposed(&key.0)?.todd_part(degree)?);
            }
            let first = forms[&key].coefficient_of(&variables[0], index[0]);
            let coefficient = variables
                .iter()
                .zip(index)
                .skip(1)
                .fold(first, |rest, (name, &r)| rest.coefficient_of(name, r));
            sum += if key.0.len() % 2 == 0 {
                coefficient
            } else {
                -coefficient
            };
        }
        Ok(sum
            * Polynomial::from(
                Exact::from(index_factorial(index)) / Exact::from(2).pow(ones.len() as i32),
            ))
    };
    indices.iter().map(&mut of_index).collect()
}
