//! A second way to both decompositions.

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::cost::multiplication_steps;
use todd_arith::integer::div_rem;
use todd_arith::runtime::{Cost, checkpoint, mismatch};
use todd_arith::{BigInt, Result};

use super::{Decomposition, Run};
use crate::cone::Cone;

/// Checks the regular rays by their determinants, and the Hirzebruch–Jung runs by evaluating them.
pub fn check_decompositions(cone: &Cone) -> Result<()> {
    let bits = cone
        .rays
        .iter()
        .map(|ray| ray.x.bits().max(ray.y.bits()))
        .sum::<u64>() as f64;
    Cost::steps(2.0 * cone.p.bits() as f64 * multiplication_steps(bits, bits))
        .admit("checking the rays")?;
    let (mut sign, mut last) = (cone.det.signum(), None);
    for (k, (from, to)) in cone
        .decomposition_rays(Decomposition::Regular)
        .tuple_windows()
        .enumerate()
    {
        checkpoint()?;
        if from.det(&to) != sign {
            return Err(mismatch(format!(
                "regular cone {} does not have determinant {sign}",
                k + 1
            )));
        }
        (sign, last) = (-sign, Some(to));
    }
    if last.as_ref() != Some(&cone.rays[1]) {
        return Err(mismatch("the regular rays do not end at the second ray"));
    }
    check_runs(cone, &cone.hirzebruch_jung_runs())
}

/// From the inside out, b₁ − 1/(b₂ − …) = top/bottom must come to q/(q − p).
fn check_runs(cone: &Cone, runs: &[Run]) -> Result<()> {
    let (mut top, mut bottom) = (BigInt::one(), BigInt::zero());
    for run in runs.iter().rev() {
        checkpoint()?;
        if *run.b() == 2.into() {
            let rise = (&top - &bottom) * run.count();
            (top, bottom) = (top + &rise, bottom + rise);
        } else {
            for _ in num_traits::ToPrimitive::to_u64(run.count())
                .into_iter()
                .flat_map(|count| 0..count)
            {
                (top, bottom) = (run.b() * &top - bottom, top);
            }
        }
    }
    if top != cone.q || bottom != div_rem(&(&cone.q - &cone.p), &cone.q).1 {
        return Err(mismatch(
            "the Hirzebruch-Jung entries do not multiply out to q/(q - p)",
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runs_of_another_cone_are_caught() {
        let [cone, other] = [3, 5].map(|p| Cone::standard(p, 7).unwrap());
        assert!(check_decompositions(&cone).is_ok());
        assert!(check_runs(&cone, &other.hirzebruch_jung_runs()).is_err());
    }
}
