//! Checks of results against an independent witness.

use std::ops::RangeInclusive;

use itertools::Itertools;
use todd_arith::integer::{brief, check_modulus};
use todd_arith::rational::Exact;
use todd_arith::runtime::{invalid, mismatch};
use todd_arith::{BigInt, BigRational, Result};
use todd_series::cost::Size;
use todd_series::witnesses::{Residues, parts_by_definition};
use todd_series::{Cone, Homogeneous, Shift, todd_part};

use crate::cost::admit_check;
use crate::formulas::weight_of;
use crate::reduced::Reduced;
use crate::series::closed_part;
use crate::{Method, Witness};

/// Checks homogeneous parts of a cone's Todd series, in a way independent of the method that gave them.
///
/// ```
/// use todd_dedekind::{Method, Witness, check_parts};
/// use todd_series::{Cone, Homogeneous};
///
/// let cone = Cone::standard(3, 7)?;
/// let wrong = check_parts(&cone, &[Homogeneous::linear(1, 1)], Method::Closed).unwrap_err();
/// assert!(wrong.to_string().starts_with("t(1,0) is 1, but the literal expansion of the cocycle gives 1/2"));
/// # Ok::<(), todd_dedekind::Error>(())
/// ```
///
/// # Errors
/// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) at the first coefficient that differs.
pub fn check_parts(cone: &Cone, parts: &[Homogeneous], computed_by: Method) -> Result<Witness> {
    if let Some(part) = parts
        .iter()
        .find(|part| part.degree() < 0 || !part.is_polynomial())
    {
        return Err(mismatch(format!(
            "the part of degree {} is not a polynomial",
            part.degree()
        )));
    }
    let degrees = parts.iter().map(|part| part.degree() as u32);
    let (low, high) = degrees
        .clone()
        .minmax()
        .into_option()
        .ok_or_else(|| invalid("there is no part to check"))?;
    let judge = Judge::new(cone, low..=high, computed_by)?;
    for (part, degree) in parts.iter().zip(degrees) {
        let claims = (0..=degree)
            .map(|j| Ok((j, part.t(j)?.into())))
            .collect::<Result<Vec<_>>>()?;
        judge.compare(degree, &claims)?;
    }
    Ok(judge.witness)
}

/// Checks that sᵢⱼ(p, q) has this value, against the engine's expansion.
///
/// ```
/// use todd_dedekind::{BigRational, check_sum};
///
/// let value = BigRational::new((-1).into(), 14.into());
/// assert!(check_sum(1, 1, &3.into(), &7.into(), &value).is_ok());
/// assert!(check_sum(1, 1, &2.into(), &7.into(), &value).is_err());
/// ```
///
/// # Errors
/// With [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch) if it has not.
pub fn check_sum(i: u32, j: u32, p: &BigInt, q: &BigInt, value: &BigRational) -> Result<Witness> {
    weight_of(i, j)?;
    check_sums(
        p,
        q,
        &Shift::default(),
        &[((i, j), Exact::checked(value)?)],
        Method::Closed,
    )
}

pub(crate) fn check_sums(
    p: &BigInt,
    q: &BigInt,
    shift: &Shift,
    sums: &[((u32, u32), Exact)],
    method: Method,
) -> Result<Witness> {
    check_modulus(p, q)?;
    let weights = sums.iter().map(|((i, j), _)| i + j);
    let weight = weights
        .dedup()
        .exactly_one()
        .map_err(|_| invalid("the sums to check must have one weight"))?;
    admit_check(Size::new(p, q).shifted(shift), weight..=weight, method)?;
    let pair = Reduced::new(p, q, shift);
    let cone = pair.cone()?;
    let judge = Judge::new(&cone, weight..=weight, method)?;
    let claims = sums
        .iter()
        .map(|&((i, j), ref s)| Ok((j, pair.t_from_s(i, j, s)?)));
    judge.compare(weight, &claims.collect::<Result<Vec<_>>>()?)?;
    Ok(judge.witness)
}

struct Judge<'a> {
    cone: &'a Cone,
    witness: Witness,
    residues: Option<Residues>,
}

impl<'a> Judge<'a> {
    fn new(cone: &'a Cone, degrees: RangeInclusive<u32>, method: Method) -> Result<Self> {
        let witness = admit_check(cone.size(), degrees, method)?;
        Ok(Self {
            cone,
            witness,
            residues: (witness == Witness::Modular).then(|| Residues::new(cone)),
        })
    }

    /// Compares claimed values (j, tᵢⱼ) of one degree with the witness.
    fn compare(&self, degree: u32, claims: &[(u32, Exact)]) -> Result<()> {
        let show = |t: &Exact| {
            if t.bits() < 128 {
                t.to_string()
            } else {
                format!("{}/{}", brief(t.numer()), brief(t.denom()))
            }
        };
        let differs = |j: u32, claim: &Exact, found: String| {
            Err(mismatch(format!(
                "t({},{j}) is {}, but {} gives {found}",
                degree - j,
                show(claim),
                self.witness
            )))
        };
        if let Some(residues) = &self.residues {
            let found = residues.t(degree)?;
            let wrong = claims
                .iter()
                .find(|(j, t)| residues.of(t.as_ratio()) != Some(found[*j as usize]));
            return wrong.map_or(Ok(()), |(j, t)| {
                differs(
                    *j,
                    t,
                    format!("{} mod {}", found[*j as usize], residues.prime()),
                )
            });
        }
        let part = match self.witness {
            Witness::Definition => parts_by_definition(self.cone, degree..=degree)?.swap_remove(0),
            Witness::Closed => closed_part(self.cone, degree)?,
            _ => todd_part(self.cone, degree)?,
        };
        claims
            .iter()
            .try_for_each(|(j, claim)| match Exact::from(part.t(*j)?) {
                found if found == *claim => Ok(()),
                found => differs(*j, claim, show(&found)),
            })
    }
}
