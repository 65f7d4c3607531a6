//! The variables of a series, and the exponents of its terms.

use std::ops::RangeInclusive;

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::limits::check_degree;
use todd_arith::runtime::invalid;

/// All indices of n entries with this sum, by falling first entry, then falling second entry, and so on.
pub fn indices_of(n: usize, weight: u32) -> Vec<Vec<u32>> {
    if n <= 1 {
        return vec![vec![weight; n]];
    }
    let with = |first: u32| {
        indices_of(n - 1, weight - first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (0..=weight).rev().flat_map(with).collect()
}

/// The variables of the Todd series of a cone with n rays: x and y in the plane, and else x1 … xn.
pub fn todd_variables(n: usize) -> Vec<String> {
    if n == 2 {
        vec!["x".into(), "y".into()]
    } else {
        (1..=n).map(|k| format!("x{k}")).collect()
    }
}

/// The ambient coordinates z1 … zn.
pub fn ambient_variables(n: usize) -> Vec<String> {
    (1..=n).map(|k| format!("z{k}")).collect()
}

/// The range of the weights of these indices, each of which must have an entry for each of the n rays.
pub fn weights_of(indices: &[Vec<u32>], n: usize) -> Result<RangeInclusive<u32>> {
    if let Some(index) = indices.iter().find(|index| index.len() != n) {
        return Err(invalid(format!(
            "an index has {} entries, but there are {n} rays",
            index.len()
        )));
    }
    let weights = indices
        .iter()
        .map(|index| index.iter().map(|&r| u64::from(r)).sum::<u64>());
    let (low, high) = weights
        .minmax()
        .into_option()
        .ok_or_else(|| invalid("the range of degrees is empty"))?;
    Ok(low as u32..=check_degree("weight with the dimension", high + n as u64)? - n as u32)
}

/// All indices with n entries of these degrees, unless their terms are too many for a cone whose index has this many bits.
pub fn admitted_indices(
    n: usize,
    degrees: RangeInclusive<u32>,
    bits: f64,
) -> Result<Vec<Vec<u32>>> {
    crate::cost::listed_terms(n, check_degree("degree", *degrees.end())?, bits)
        .admit("the series")?;
    Ok(degrees.flat_map(|degree| indices_of(n, degree)).collect())
}
