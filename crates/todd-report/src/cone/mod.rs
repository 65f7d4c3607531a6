//! The report of `todd cone`.

mod json;
mod print;
pub(crate) mod request;
mod singularity;
mod space;

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::integer::to_decimal;
use todd_arith::{BigInt, Result};
use todd_series::witnesses::check_decompositions;
use todd_series::{Cone, Decomposition, Ray, Run};

use crate::layout::{cells, write_csv};
use crate::{Format, Report};

/// Hirzebruch–Jung rays are listed up to this many.
const MAX_LISTED: u32 = 10_000;

/// A cone's normal form, dual and decompositions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConeReport {
    cone: Cone,
    quotients: Vec<BigInt>,
    regular: Vec<Ray>,
    runs: Vec<Run>,
    hull: Option<Vec<Ray>>,
    check: Option<&'static str>,
}

impl ConeReport {
    /// Decomposes the cone, and checks both decompositions if `check` is set.
    ///
    /// # Errors
    /// If the rays would be too many digits to list, or the check fails.
    pub fn compute(cone: Cone, check: bool) -> Result<Self> {
        let (quotients, runs) = (cone.continued_fraction(), cone.hirzebruch_jung_runs());
        let inner = u32::try_from(runs.iter().map(Run::count).sum::<BigInt>())
            .ok()
            .filter(|&n| n <= MAX_LISTED - 2);
        let bits = cone
            .rays()
            .iter()
            .map(|ray| ray.x().bits().max(ray.y().bits()))
            .fold(0, u64::max);
        crate::cost::admit_rays(
            quotients.len() as f64 + f64::from(inner.unwrap_or(0)),
            bits as f64,
        )?;
        if check {
            check_decompositions(&cone)?;
            singularity::check(&cone.singularity())?;
        }
        let total = quotients.len() as u64 + 2;
        let list = |kind| {
            let rays = cone.decomposition_rays(kind).zip(0..);
            rays.map(|(ray, done)| {
                todd_arith::runtime::progress(total.min(done), total).map(|()| ray)
            })
            .try_collect()
        };
        let (regular, hull) = (
            list(Decomposition::Regular)?,
            inner
                .map(|_| list(Decomposition::HirzebruchJung))
                .transpose()?,
        );
        let check = check.then_some(
            "the determinants of the rays and the value of the Hirzebruch-Jung fraction",
        );
        Ok(Self {
            cone,
            quotients,
            regular,
            runs,
            hull,
            check,
        })
    }

    /// What the decompositions were checked against, if they were.
    pub fn witness(&self) -> Option<&'static str> {
        self.check
    }

    /// The cone.
    pub fn cone(&self) -> &Cone {
        &self.cone
    }

    /// The cone's continued fraction and its Hirzebruch–Jung runs.
    #[doc(hidden)]
    pub fn fractions(&self) -> (&[BigInt], &[Run]) {
        (&self.quotients, &self.runs)
    }

    /// The rays of a decomposition. Those of Hirzebruch–Jung are left out if there are more than 10,000.
    pub fn rays(&self, kind: Decomposition) -> Option<&[Ray]> {
        if kind == Decomposition::Regular {
            Some(&self.regular)
        } else {
            self.hull.as_deref()
        }
    }

    /// The sign of each cone of the regular decomposition.
    pub fn signs(&self) -> impl Iterator<Item = i32> + Clone {
        [1, -1].into_iter().cycle().take(self.regular.len() - 1)
    }
}

impl Report for ConeReport {
    fn checked_against(&self) -> Option<String> {
        self.witness().map(String::from)
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Latex => self.write_latex(out),
            Format::Gp => self.write_gp(out),
            Format::Csv => {
                let named = self.regular.iter().map(|ray| ("regular", ray));
                let named = named.chain(
                    self.hull
                        .iter()
                        .flatten()
                        .map(|ray| ("hirzebruch-jung", ray)),
                );
                let rows = named
                    .map(|(kind, ray)| vec![kind.into(), to_decimal(ray.x()), to_decimal(ray.y())]);
                write_csv(out, [cells(["kind", "x", "y"])].into_iter().chain(rows))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hull_rays_are_listed_up_to_the_limit() {
        let listed = |q| {
            ConeReport::compute(Cone::standard(1, q).unwrap(), true)
                .unwrap()
                .hull
                .map(|rays| rays.len())
        };
        assert_eq!((listed(9999), listed(10_000)), (Some(10_000), None));
    }
}
