//! The cocycle law: Φ(u,v) + Φ(v,w) + Φ(w,u) is the winding number of u, v, w about the origin.
//!
//! Φ(u,v) at z = a·u + b·v is Todd(a, b)/(det(u,v)·ab), so its part of weight N has degree N − 2 in z. Times
//! det(u,z)·det(v,z)·det(w,z), the law in weight N equates two forms of degree N + 1, and it is enough to
//! compare them in N + 2 directions.

use std::ops::ControlFlow;

use itertools::Itertools;
use num_traits::{Signed, Zero};
use todd_arith::integer::{brief, multiply, power};
use todd_arith::rational::{Exact, binomial_row, factorial, over_one_denominator};
use todd_arith::runtime::{Cost, invalid, progress};
use todd_arith::{BigInt, Result};
use todd_poly::functions::Meter;
use todd_series::{Cone, Ray, Shift};

use super::claim::Comparison;
use super::search::admit_cases;
use super::source::Source;
use super::{Search, Verification};

pub(super) const VARIABLES: [&str; 6] = ["u1", "u2", "v1", "v2", "w1", "w2"];

/// The shift of the shifted law is (a/m, b/m).
pub(super) const SHIFT_VARIABLES: [&str; 3] = ["a", "b", "m"];
const USUAL_SHIFTS: [[i32; 3]; 4] = [[1, 0, 2], [1, 2, 3], [3, 2, 6], [1, 1, 1]];

/// The given a, b and m, or the usual ones.
pub(super) fn shifts(search: &Search) -> Result<Vec<[BigInt; 3]>> {
    match SHIFT_VARIABLES.map(|name| search.values.get(name)) {
        [None, None, None] => Ok(USUAL_SHIFTS.map(|shift| shift.map(BigInt::from)).into()),
        [Some(a), Some(b), Some(m)] if m.is_positive() => Ok(vec![[a, b, m].map(BigInt::clone)]),
        _ => Err(invalid("give all of a, b and a positive m, or none")),
    }
}

/// ±1 if the three determinants share that sign, and 0 otherwise.
pub(super) fn winding_number(cones: &[Cone]) -> BigInt {
    cones
        .iter()
        .map(|cone| cone.det().signum())
        .all_equal_value()
        .unwrap_or_default()
}

/// The part of one weight of Φ(u,v).
struct Phi<'a> {
    cone: &'a Cone,
    /// The Todd series' coefficients by rising power of b, over `denominator`.
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

impl<'a> Phi<'a> {
    fn new(cone: &'a Cone, weight: u32, meter: &mut Meter) -> Result<Self> {
        let ((p, q), shift) = (cone.normal_form(), cone.normal_shift());
        let t = (0..=weight)
            .map(|j| Source::t(meter, (weight - j, j), p, q, &shift))
            .collect::<Result<Vec<_>>>()?;
        let (t, denominator) = over_one_denominator(&t)?;
        let numerators = t
            .iter()
            .zip(binomial_row(weight))
            .map(|(t, binomial)| t * binomial)
            .collect();
        Ok(Self {
            cone,
            numerators,
            denominator: denominator * factorial(weight),
        })
    }

    /// The value at a point z on neither ray, where a = det(z,v)/det and b = det(u,z)/det.
    fn at(&self, z: &Ray) -> Exact {
        let ([u, v], det) = (self.cone.rays(), self.cone.det());
        let (a, b) = (z.det(v), u.det(z));
        let (top, _) =
            self.numerators
                .iter()
                .fold((BigInt::zero(), BigInt::from(1)), |(sum, b_power), c| {
                    (
                        multiply(&sum, &a) + multiply(c, &b_power),
                        multiply(&b_power, &b),
                    )
                });
        let weight = self.numerators.len() as u32 - 1;
        Exact::new(top * det, a * b * &self.denominator * power(det, weight))
    }
}

/// The given ray, or all primitive rays with coordinates within ±max.
fn candidates(search: &Search, names: &[&str], max: u32) -> Result<Vec<Ray>> {
    match [names[0], names[1]].map(|name| search.values.get(name)) {
        [Some(x), Some(y)] => Ok(vec![Ray::new(x.clone(), y.clone())?]),
        [None, None] => {
            let range = -i64::from(max)..=i64::from(max);
            let points = range
                .clone()
                .cartesian_product(range)
                .sorted_by_key(|(x, y)| x.abs().max(y.abs()));
            Ok(points.filter_map(|(x, y)| Ray::new(x, y).ok()).collect())
        }
        _ => Err(invalid(format!(
            "give both {} and {}, or neither",
            names[0], names[1]
        ))),
    }
}

pub(super) fn verify(
    search: &Search,
    weights: &[u32],
    usual_max: u32,
    shifts: &[[BigInt; 3]],
    right_side: fn(&[Cone]) -> BigInt,
) -> Result<Verification> {
    let (max, running) = (
        search.max.unwrap_or(usual_max),
        VARIABLES
            .iter()
            .filter(|name| !search.values.contains_key(**name))
            .count(),
    );
    let triples = (1.6 * f64::from(max) + 1.0).powi(running as i32);
    let cases = triples
        * shifts.len().max(1) as f64
        * weights.iter().map(|&n| f64::from(n + 2)).sum::<f64>();
    admit_cases(cases)?;
    let bits = search.values.values().map(BigInt::bits).max().unwrap_or(0);
    let steps = crate::cost::cocycle_law_steps(weights.iter().copied().max().unwrap_or(0), bits);
    Cost::steps(cases * steps).admit("the cocycle law")?;

    let domain = (search
        .values
        .iter()
        .map(|(name, value)| format!("{name} = {}", brief(value))))
    .chain(
        (running > 0)
            .then(|| format!("independent primitive rays with coordinates from -{max} to {max}")),
    )
    .chain((shifts.len() > 1).then(|| {
        format!(
            "(a,b,m) = {}",
            shifts
                .iter()
                .map(|shift| format!("({})", shift.iter().join(",")))
                .join(", ")
        )
    }))
    .chain([format!("N = {}", weights.iter().join(", "))]);
    let mut outcome = Verification::new(Vec::new(), domain.collect_vec().join("; "), running == 0);
    let mut meter = Meter::new(triples);
    let choices: Vec<_> = VARIABLES
        .chunks(2)
        .map(|names| candidates(search, names, max))
        .try_collect()?;
    let total = choices.iter().map(|rays| rays.len() as u64).product();

    for (rays, done) in choices.iter().multi_cartesian_product().zip(0..) {
        progress(done, total)?;
        let sides = rays
            .iter()
            .circular_tuple_windows()
            .map(|(&from, &to)| Cone::new(from.clone(), to.clone()));
        let cones: Vec<Cone> = match sides.try_collect() {
            Err(_) if running > 0 => continue,
            cones => cones?,
        };
        let mut test = |weight: u32, shift: &[BigInt]| -> Result<ControlFlow<()>> {
            let fraction = |k: usize| {
                shift.get(k).map_or_else(Default::default, |top| {
                    Exact::new(top.clone(), shift[2].clone()).into()
                })
            };
            let functional = Shift::new(fraction(0), fraction(1))?;
            let cones = cones
                .iter()
                .map(|cone| cone.clone().with_shift(functional.clone()))
                .collect_vec();
            let phi: Vec<_> = cones
                .iter()
                .map(|cone| Phi::new(cone, weight, &mut meter))
                .try_collect()?;
            let right = if weight == 2 && functional.is_integral() {
                right_side(&cones).into()
            } else {
                Exact::zero()
            };
            let points = (1..).filter_map(|y| Ray::new(1, y).ok());
            let points = points.filter(|z| rays.iter().all(|ray| !ray.det(z).is_zero()));
            Ok(points.take(weight as usize + 2).try_for_each(|z| {
                let left: Exact = phi.iter().map(|phi| phi.at(&z)).sum();
                outcome.record(Comparison::equation(left, right.clone()), || {
                    let values = rays
                        .iter()
                        .copied()
                        .chain([&z])
                        .flat_map(|ray| [ray.x().clone(), ray.y().clone()]);
                    let names = VARIABLES
                        .into_iter()
                        .chain(["x", "y", "N"])
                        .chain(SHIFT_VARIABLES)
                        .map(String::from);
                    names
                        .zip(values.chain([weight.into()]).chain(shift.iter().cloned()))
                        .collect()
                })
            }))
        };
        for (&weight, k) in weights.iter().cartesian_product(0..shifts.len().max(1)) {
            if test(weight, shifts.get(k).map_or(&[], |shift| shift))?.is_break() {
                return outcome.finish(meter.memory());
            }
        }
    }
    outcome.finish(meter.memory())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn erratum_the_cocycle_is_additive_only_up_to_the_winding_number() {
        assert!(
            verify(&Search::new(), &[0, 1, 2, 3, 4], 2, &[], winding_number)
                .unwrap()
                .holds()
        );
        let printed = verify(&Search::new(), &[2], 2, &[], |_| BigInt::zero()).unwrap();
        assert_eq!(
            printed.counterexample().unwrap().left().abs().to_string(),
            "1"
        );
    }
}
