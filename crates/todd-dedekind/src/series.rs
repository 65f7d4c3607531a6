//! Parts of the Todd series, by any method.

use std::ops::RangeInclusive;

use todd_arith::rational::{Exact, factorial};
use todd_arith::runtime::{in_order, progress};
use todd_arith::{BigRational, Result};
use todd_series::dense::from_numerators;
use todd_series::witnesses::parts_by_definition;
use todd_series::{Cone, Homogeneous};

use crate::cost::admit_series;
use crate::formulas::t_from_s;
use crate::tuned::Weight;
use crate::{Method, literal};

/// From this degree³·bits on, which takes some milliseconds, the parts are spread over threads.
const THREADED_WORK: f64 = 2e6;

/// The homogeneous parts of these degrees of a cone's Todd series.
///
/// ```
/// use todd_dedekind::{Method, series_parts};
/// use todd_series::Cone;
///
/// let parts = series_parts(&Cone::standard(3, 7)?, 4..=4, Method::Auto)?;
/// assert_eq!(parts[0].t(2)?.to_string(), "289/36");
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// If the range is empty, or if a degree or the estimated cost exceeds the limits.
pub fn series_parts(
    cone: &Cone,
    degrees: RangeInclusive<u32>,
    method: Method,
) -> Result<Vec<Homogeneous>> {
    admit_series(cone.size(), degrees.clone(), method)?;
    let top = *degrees.end();
    match method {
        Method::Literal => literal::plane_parts(cone, degrees),
        Method::Definition => parts_by_definition(cone, degrees),
        Method::Auto | Method::Closed => {
            let (degrees, work) = (degrees.collect::<Vec<_>>(), |degree: u32| {
                u64::from(degree).pow(4)
            });
            let is_long = f64::from(top).powi(3) * (cone.size().bits + 10.0) > THREADED_WORK;
            let parts = in_order(&degrees, is_long, |&degree| closed_part(cone, degree));
            parts
                .zip(&degrees)
                .map(|(part, &degree)| progress(work(degree), work(top)).and(part))
                .collect()
        }
    }
}

pub(crate) fn closed_part(cone: &Cone, degree: u32) -> Result<Homogeneous> {
    let (p, q) = cone.normal_form();
    if degree > 0 && !cone.shift().is_integral() {
        let (numerators, denominator) = crate::tuned::shifted_part(cone, degree)?;
        return from_numerators(numerators, denominator * factorial(degree));
    }
    if degree > 0 && degree.is_multiple_of(2) {
        let weight = Weight::new(degree)?;
        return from_numerators(weight.part(p, q)?, weight.series_denominator());
    }
    // s₀₀ = q, and sums of odd weight vanish, which leaves δ.
    let s = if degree == 0 {
        Exact::from(q)
    } else {
        Exact::from(0)
    };
    let coefficient = |j: u32| match (degree - j, j) {
        (2.., 2..) => Ok(Exact::from(0).into()),
        (i, j) => Ok((t_from_s(i, j, q, &s)? / Exact::from(factorial(i) * factorial(j))).into()),
    };
    Homogeneous::new(
        degree as i32,
        0,
        &(0..=degree)
            .map(coefficient)
            .collect::<Result<Vec<BigRational>>>()?,
    )
}
