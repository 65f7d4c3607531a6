//! The report of `todd cone`.

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::One;
use serde::Serialize;
use todd_arith::cost::euclid_steps;
use todd_arith::integer::to_decimal;
use todd_arith::runtime::{Cost, checkpoint};
use todd_arith::{BigInt, Result};
use todd_series::internal::check_decompositions;
use todd_series::{Cone, Decomposition, Ray, Run};

use crate::layout::{cells, counted, write_csv, write_latex, write_table, write_wrapped};
use crate::wire::{Integer, ray, write_json};
use crate::{Format, Report};

const SCHEMA: &str = "todd.cone/1";

/// Hirzebruch–Jung rays are listed up to this many.
const MAX_LISTED: u32 = 10_000;

/// A cone with both of its decompositions into nonsingular cones.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document {
    schema: &'static str,
    rays: [[Integer; 2]; 2],
    det: Integer,
    normal_form: NormalForm,
    /// The rays of the dual cone.
    dual: [[Integer; 2]; 2],
    regular: Regular,
    hirzebruch_jung: HirzebruchJung,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct NormalForm {
    p: Integer,
    q: Integer,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Regular {
    /// The continued fraction of q/p.
    quotients: Vec<Integer>,
    rays: Vec<[Integer; 2]>,
    /// One for each pair of consecutive rays.
    signs: Vec<i32>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct HirzebruchJung {
    /// The entries of q/(q - p) = b1 - 1/(b2 - ...), equal neighbours counted together.
    runs: Vec<Repeated>,
    /// Absent if there are more than 10,000.
    #[serde(skip_serializing_if = "Option::is_none")]
    rays: Option<Vec<[Integer; 2]>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Repeated {
    b: Integer,
    count: Integer,
}

/// A cone's normal form, dual and decompositions.
#[derive(Clone, Debug)]
pub struct ConeReport {
    cone: Cone,
    quotients: Vec<BigInt>,
    regular: Vec<Ray>,
    runs: Vec<Run>,
    hull: Option<Vec<Ray>>,
    check: Option<&'static str>,
}

fn admit(rays: f64, bits: f64) -> Result<()> {
    Cost { steps: rays * euclid_steps(bits), bytes: rays * (200.0 + bits / 2.0) }.admit("listing the rays")
}

impl ConeReport {
    /// Refuses long vectors whose rays cannot be listed, before any gcd is spent on them.
    #[doc(hidden)]
    pub fn admit_cone(vectors: [[BigInt; 2]; 2]) -> Result<Cone> {
        crate::vectors::admit_cone(vectors, |size| admit(size.pieces, size.bits))
    }

    /// Decomposes the cone, and checks both decompositions if `check` is set.
    ///
    /// # Errors
    /// If the rays would be too many digits to list, or the check fails.
    pub fn compute(cone: Cone, check: bool) -> Result<Self> {
        let (quotients, runs) = (cone.continued_fraction(), cone.hirzebruch_jung_runs());
        let inner =
            u32::try_from(runs.iter().map(Run::count).sum::<BigInt>()).ok().filter(|&n| n <= MAX_LISTED - 2);
        let bits = cone.rays().iter().map(|ray| ray.x().bits().max(ray.y().bits())).fold(0, u64::max);
        admit(quotients.len() as f64 + f64::from(inner.unwrap_or(0)), bits as f64)?;
        if check {
            check_decompositions(&cone)?;
        }
        let list = |kind| cone.decomposition_rays(kind).map(|ray| checkpoint().map(|()| ray)).try_collect();
        let (regular, hull) =
            (list(Decomposition::Regular)?, inner.map(|_| list(Decomposition::HirzebruchJung)).transpose()?);
        let check =
            check.then_some("the determinants of the rays and the value of the Hirzebruch-Jung fraction");
        Ok(Self { cone, quotients, regular, runs, hull, check })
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
        if kind == Decomposition::Regular { Some(&self.regular) } else { self.hull.as_deref() }
    }

    /// The sign of each cone of the regular decomposition.
    pub fn signs(&self) -> impl Iterator<Item = i32> + Clone {
        [1, -1].into_iter().cycle().take(self.regular.len() - 1)
    }

    /// The Hirzebruch–Jung entries, with `repeat(b, count)` for each run longer than 1.
    fn entries(&self, repeat: fn(String, String) -> String) -> String {
        let entry = |run: &Run| {
            if run.count().is_one() {
                to_decimal(run.b())
            } else {
                repeat(to_decimal(run.b()), to_decimal(run.count()))
            }
        };
        self.runs.iter().map(entry).join(", ")
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (cone, [p, q]) = (&self.cone, <[_; 2]>::from(self.cone.normal_form()).map(to_decimal));
        writeln!(out, "The cone {cone}, of determinant {}", to_decimal(cone.det()))?;
        writeln!(out, "  normal form:  p = {p}, q = {q}\n  dual cone:    {}", cone.dual())?;
        if cone.is_nonsingular() {
            return writeln!(out, "\nIt is nonsingular, so it is its own decomposition.");
        }
        let (pieces, quotients) = (
            counted(self.regular.len() - 1, "cone", "cones"),
            self.quotients.iter().map(to_decimal).join(", "),
        );
        writeln!(out, "\nRegular decomposition into {pieces}, from q/p = [{quotients}]")?;
        let rows = self.regular.iter().tuple_windows().zip(self.signs());
        let rows = rows.map(|((from, to), sign)| {
            vec![if sign > 0 { "+" } else { "-" }.into(), from.to_string(), to.to_string()]
        });
        write_table(out, rows)?;
        let (pieces, entries) = (
            cone.piece_count(Decomposition::HirzebruchJung),
            self.entries(|b, n| format!("{b} ({n} times)")),
        );
        writeln!(
            out,
            "\nHirzebruch-Jung decomposition into {} cones, from q/(q - p) = [[{entries}]]",
            to_decimal(&pieces)
        )?;
        match &self.hull {
            Some(rays) => write_wrapped(out, "  ", &rays.iter().map(Ray::to_string).collect_vec()),
            None => writeln!(out, "  Its rays are left out, since there are more than {MAX_LISTED}."),
        }
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let ((p, q), rays) = (self.cone.normal_form(), |rays: &Vec<Ray>| rays.iter().map(ray).collect());
        let document = Document {
            schema: SCHEMA,
            rays: self.cone.rays().each_ref().map(ray),
            det: self.cone.det().into(),
            normal_form: NormalForm { p: p.into(), q: q.into() },
            dual: self.cone.dual().rays().each_ref().map(ray),
            regular: Regular {
                quotients: self.quotients.iter().map(Integer::from).collect(),
                rays: rays(&self.regular),
                signs: self.signs().collect(),
            },
            hirzebruch_jung: HirzebruchJung {
                runs: self
                    .runs
                    .iter()
                    .map(|run| Repeated { b: run.b().into(), count: run.count().into() })
                    .collect(),
                rays: self.hull.as_ref().map(rays),
            },
            check: self.check,
        };
        write_json(out, &document)
    }

    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let sum = |rays: &[Ray], signs: [&str; 2]| {
            let terms = rays.iter().tuple_windows().zip(signs.iter().cycle());
            terms.map(|((from, to), sign)| format!("{sign} \\sigma({from}, {to})")).join(" ")[2..].to_owned()
        };
        let lines = [
            Some(format!("\\sigma({}) &= {}", self.cone, sum(&self.regular, ["+", "-"]))),
            self.hull.as_ref().map(|rays| format!("&= {}", sum(rays, ["+", "+"]))),
            Some(format!("q/p &= [{}]", self.quotients.iter().map(to_decimal).join(", "))),
            Some(format!("q/(q-p) &= [\\![{}]\\!]", self.entries(|b, n| format!("({b})^{{{n}}}")))),
        ];
        write_latex(
            out,
            ("aligned", ""),
            lines.into_iter().flatten().take(if self.cone.is_nonsingular() { 1 } else { 4 }),
        )
    }

    fn write_gp(&self, out: &mut dyn Write) -> io::Result<()> {
        let pair = |a: &BigInt, b: &BigInt| format!("[{}, {}]", to_decimal(a), to_decimal(b));
        let (rays, (p, q)) = (
            |rays: &[Ray]| rays.iter().map(|ray| pair(ray.x(), ray.y())).join(", "),
            self.cone.normal_form(),
        );
        writeln!(out, "normal_form = {};", pair(p, q))?;
        writeln!(out, "quotients = [{}];", self.quotients.iter().map(to_decimal).join(", "))?;
        writeln!(out, "regular_rays = [{}];", rays(&self.regular))?;
        writeln!(
            out,
            "hirzebruch_jung_runs = [{}];",
            self.runs.iter().map(|run| pair(run.b(), run.count())).join(", ")
        )?;
        self.hull.iter().try_for_each(|hull| writeln!(out, "hirzebruch_jung_rays = [{}];", rays(hull)))
    }
}

impl Report for ConeReport {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Latex => self.write_latex(out),
            Format::Gp => self.write_gp(out),
            Format::Csv => {
                let named = self.regular.iter().map(|ray| ("regular", ray));
                let named = named.chain(self.hull.iter().flatten().map(|ray| ("hirzebruch-jung", ray)));
                let rows =
                    named.map(|(kind, ray)| vec![kind.into(), to_decimal(ray.x()), to_decimal(ray.y())]);
                write_csv(out, [cells(["kind", "x", "y"])].into_iter().chain(rows))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_schema_is_current() {
        crate::wire::assert_schema::<Document>(SCHEMA);
    }

    #[test]
    fn hull_rays_are_listed_up_to_the_limit() {
        let listed =
            |q| ConeReport::compute(Cone::standard(1, q).unwrap(), true).unwrap().hull.map(|rays| rays.len());
        assert_eq!((listed(9999), listed(10_000)), (Some(10_000), None));
    }
}
