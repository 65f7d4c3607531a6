//! The result of `todd cone` in the formats other than JSON.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::BigInt;
use todd_arith::integer::to_decimal;
use todd_poly::Style;
use todd_series::{Decomposition, Ray};

use super::{ConeReport, MAX_LISTED};
use crate::latex::{self, equation};
use crate::layout::{counted, write_table, write_wrapped};

impl ConeReport {
    fn entries(&self, style: Style) -> String {
        crate::layout::runs(self.runs.iter().map(|run| (run.b(), run.count())), style)
    }

    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (cone, [p, q]) = (
            &self.cone,
            <[_; 2]>::from(self.cone.normal_form()).map(to_decimal),
        );
        writeln!(
            out,
            "The cone {cone}, of determinant {}",
            to_decimal(cone.det())
        )?;
        writeln!(
            out,
            "  normal form:  p = {p}, q = {q}\n  dual cone:    {}",
            cone.dual()
        )?;
        if cone.is_nonsingular() {
            return writeln!(out, "\nIt is nonsingular, so it is its own decomposition.");
        }
        let (pieces, quotients) = (
            counted(self.regular.len() - 1, "cone", "cones"),
            self.quotients.iter().map(to_decimal).join(", "),
        );
        writeln!(
            out,
            "\nRegular decomposition into {pieces}, from q/p = [{quotients}]"
        )?;
        let rows = self.regular.iter().tuple_windows().zip(self.signs());
        let rows = rows.map(|((from, to), sign)| {
            vec![
                if sign > 0 { "+" } else { "-" }.into(),
                from.to_string(),
                to.to_string(),
            ]
        });
        write_table(out, rows)?;
        let (pieces, entries) = (
            cone.piece_count(Decomposition::HirzebruchJung),
            self.entries(Style::Plain),
        );
        writeln!(
            out,
            "\nHirzebruch-Jung decomposition into {} cones, from q/(q - p) = [[{entries}]]",
            to_decimal(&pieces)
        )?;
        match &self.hull {
            Some(rays) => write_wrapped(out, "  ", &rays.iter().map(Ray::to_string).collect_vec()),
            None => writeln!(
                out,
                "  Its rays are left out, since there are more than {MAX_LISTED}."
            ),
        }?;
        super::singularity::write_text(out, cone)
    }

    pub(super) fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let sum = |rays: &[Ray], signs: [&str; 2]| {
            let terms = rays.iter().tuple_windows().zip(signs.iter().cycle());
            terms
                .map(|((from, to), sign)| format!("{sign} \\sigma({from}, {to})"))
                .join(" ")[2..]
                .to_owned()
        };
        let mut rows = vec![equation(
            format!("\\sigma({})", self.cone),
            sum(&self.regular, ["+", "-"]),
        )];
        if !self.cone.is_nonsingular() {
            rows.extend(
                self.hull
                    .as_ref()
                    .map(|rays| equation("", sum(rays, ["+", "+"]))),
            );
            rows.push(equation(
                "q/p",
                format!("[{}]", self.quotients.iter().map(to_decimal).join(", ")),
            ));
            rows.push(equation(
                "q/(q-p)",
                format!("[\\![{}]\\!]", self.entries(Style::Latex)),
            ));
            rows.extend(super::singularity::latex(&self.cone.singularity()));
        }
        latex::write_rows(out, rows)
    }

    pub(super) fn write_gp(&self, out: &mut dyn Write) -> io::Result<()> {
        let pair = |a: &BigInt, b: &BigInt| format!("[{}, {}]", to_decimal(a), to_decimal(b));
        let (rays, (p, q)) = (
            |rays: &[Ray]| rays.iter().map(|ray| pair(ray.x(), ray.y())).join(", "),
            self.cone.normal_form(),
        );
        writeln!(out, "normal_form = {};", pair(p, q))?;
        writeln!(
            out,
            "singularity = {};",
            pair(q, self.cone.singularity().a())
        )?;
        writeln!(
            out,
            "quotients = [{}];",
            self.quotients.iter().map(to_decimal).join(", ")
        )?;
        writeln!(out, "regular_rays = [{}];", rays(&self.regular))?;
        writeln!(
            out,
            "hirzebruch_jung_runs = [{}];",
            self.runs
                .iter()
                .map(|run| pair(run.b(), run.count()))
                .join(", ")
        )?;
        self.hull
            .iter()
            .try_for_each(|hull| writeln!(out, "hirzebruch_jung_rays = [{}];", rays(hull)))
    }
}
