//! A series as text, LaTeX, GP and CSV.

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::BigRational;
use todd_arith::integer::to_decimal;
use todd_arith::runtime::in_order;
use todd_poly::Style;
use todd_series::Homogeneous;

use super::SeriesReport;
use crate::Format;
use crate::latex::{self, equation};
use crate::layout::{plain, write_csv, write_wrapped};

/// Whether writing these parts takes long enough to be spread over threads.
pub(super) fn is_long(parts: &[Homogeneous]) -> bool {
    let terms: i32 = parts.iter().map(|part| part.degree().abs()).sum();
    terms > 2000
}

/// The terms of all parts.
fn summands(style: Style, parts: &[Homogeneous]) -> Vec<String> {
    // Only the first of all terms may leave out its plus.
    let first = parts.iter().position(|part| !part.is_zero()).unwrap_or(0);
    let places = (first..parts.len())
        .filter(|&k| k == first || !parts[k].is_zero())
        .collect_vec();
    let of_part = |&k: &usize| {
        let before = (k > first).then(|| (BigRational::one(), Vec::new()));
        let terms = parts[k]
            .terms()
            .map(|(i, j, c)| (c, vec![("x", i), ("y", j)]));
        style
            .summands(before.into_iter().chain(terms))
            .split_off(usize::from(k > first))
    };
    in_order(&places, is_long(parts), of_part)
        .flatten()
        .collect()
}

fn write_parts(out: &mut dyn Write, parts: &[Homogeneous]) -> io::Result<()> {
    let width = parts
        .iter()
        .map(|part| part.degree().to_string().len())
        .max()
        .unwrap_or(0);
    let lines = |part: &Homogeneous| {
        let mut text = Vec::new();
        write_wrapped(
            &mut text,
            &format!("  degree {:>width$}:  ", part.degree()),
            &part.summands(Style::Unicode),
        )
        .map(|()| text)
    };
    in_order(parts, is_long(parts), lines).try_for_each(|text| out.write_all(&text?))
}

impl SeriesReport {
    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (name, det) = (
            if self.normalized.is_some() {
                "Normalized Todd"
            } else {
                "Todd"
            },
            self.cone.det(),
        );
        let shift = if self.cone.shift().is_integral() {
            String::new()
        } else {
            format!(", shifted by {}", self.cone.shift())
        };
        writeln!(
            out,
            "{name} series of the cone {}, of determinant {}{shift}\n",
            self.cone,
            to_decimal(det)
        )?;
        write_parts(out, self.shown_parts())?;
        for ((piece, parts), number) in self.pieces.iter().flatten().zip(1..) {
            let ([from, to], [m, next_m]) = (
                piece.rays(),
                piece.forms().each_ref().map(|m| m.written(Style::Unicode)),
            );
            let verb = if piece.sign() > 0 {
                "added"
            } else {
                "subtracted"
            };
            writeln!(
                out,
                "\nCone {number}, {verb}: {from}, {to}, with M = {m} and M′ = {next_m}\n"
            )?;
            write_parts(out, parts)?;
        }
        Ok(())
    }

    pub(super) fn write_line(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        if format == Format::Latex {
            let sum = summands(Style::Latex, self.shown_parts()).join(" ");
            return latex::write_formulas(out, vec![(String::new(), sum)]);
        }
        writeln!(
            out,
            "{}",
            summands(Style::Unicode, self.shown_parts()).join(" ")
        )
    }

    pub(super) fn write_gp(&self, out: &mut dyn Write) -> io::Result<()> {
        for ((piece, parts), number) in self.pieces.iter().flatten().zip(1..) {
            let [m, next_m] = piece.forms();
            writeln!(
                out,
                "\\\\ cone {number}: sign {}, forms [{m}, {next_m}], parts [{}]",
                piece.sign(),
                parts.iter().join(", ")
            )?;
        }
        writeln!(
            out,
            "{}",
            Style::Gp.sum(summands(Style::Gp, self.shown_parts()))
        )
    }

    pub(super) fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let line = |name: &str, part: &Homogeneous| {
            equation(
                format!("{name}^{{({})}}", part.degree()),
                part.written(Style::Latex),
            )
        };
        let name = if self.normalized.is_some() {
            "S"
        } else {
            "\\operatorname{Todd}"
        };
        let pieces = self
            .pieces
            .iter()
            .flatten()
            .zip(1..)
            .flat_map(|((piece, parts), k)| {
                let [m, next_m] = piece.forms().each_ref().map(|m| m.written(Style::Latex));
                let head = (
                    format!("\\sigma_{{{k}}}"),
                    format!(
                        ": \\text{{sign }} {:+}, \\quad M = {m}, \\quad M' = {next_m}",
                        piece.sign()
                    ),
                );
                [head].into_iter().chain(
                    parts
                        .iter()
                        .map(move |part| line(&format!("T_{{{k}}}"), part)),
                )
            });
        latex::write_rows(
            out,
            in_order(self.shown_parts(), is_long(&self.parts), |part| {
                line(name, part)
            })
            .chain(pieces),
        )
    }

    /// The key of each row is a cone from (1, 0) to (p, q) that has the same series: the given one, or its normal form.
    /// A normalized series changes its sign with the orientation, so there q has the sign of the determinant.
    pub(super) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.pieces.is_some() {
            return Format::Csv.refuse(&[Format::Text, Format::Json, Format::Latex, Format::Gp]);
        }
        let [u, v] = self.cone.rays();
        let is_standard = u.x().is_one() && u.y().is_zero() && v.y().is_positive();
        let (p, q) = if is_standard {
            (v.x(), v.y())
        } else {
            self.cone.normal_form()
        };
        let mut shift = if is_standard {
            self.cone.shift().clone()
        } else {
            self.cone.normal_shift()
        };
        let is_mirrored = self.normalized.is_some() && self.cone.det().is_negative();
        if is_mirrored {
            shift = shift.in_basis([&1.into(), &0.into()], [&0.into(), &(-1).into()]);
        }
        let [p, q] = [p, if is_mirrored { self.cone.det() } else { q }].map(to_decimal);
        let first = [p, q]
            .into_iter()
            .chain(
                [shift.x(), shift.y()]
                    .into_iter()
                    .filter(|_| self.shows_shift)
                    .map(plain),
            )
            .collect_vec();
        let places = (0..self.parts.len()).collect_vec();
        let rows = |&k: &usize| {
            let row = |term: super::ShownTerm| {
                [
                    &first[..],
                    &[
                        term.i.to_string(),
                        term.j.to_string(),
                        plain(&term.coefficient),
                        plain(&term.t),
                    ],
                ]
                .concat()
            };
            io::Result::Ok(self.terms(k)?.into_iter().map(row).collect_vec())
        };
        in_order(&places, is_long(&self.parts), rows)
            .try_for_each(|rows| write_csv(out, rows?.into_iter()))
    }
}
