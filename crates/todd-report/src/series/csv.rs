//! A series as CSV.

use std::io::{self, Write};

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use todd_arith::integer::to_decimal;
use todd_dedekind::{Expansion, Parts, SeriesCase};
use todd_poly::Style;
use todd_series::engine::ToddPart;
use todd_series::{AnyCone, Cone};

use super::{AnySeriesReport, ShownTerm, map_parts, numbered_pieces};
use crate::layout::{index_columns, plain, vectors, write_csv};
use crate::request::ShiftInput;

/// What decides the columns.
pub(super) struct Table {
    pub(super) expansion: Expansion,
    pub(super) dimension: usize,
    pub(super) is_plane: bool,
    pub(super) is_family: bool,
    pub(super) shows_shift: bool,
}

impl Table {
    pub(super) fn header(&self) -> String {
        let key = match (
            self.is_family,
            self.is_plane && !self.expansion.is_ambient(),
        ) {
            (true, _) => "where,",
            (false, true) => ShiftInput::csv_columns(self.shows_shift),
            (false, false) => "",
        };
        match (self.expansion.pieces(), self.expansion.is_ambient()) {
            (Some(_), _) => format!("{key}cone,sign,rays,degree,value\n"),
            (None, true) => format!("{key}degree,value\n"),
            (None, false) => format!(
                "{key}{},coefficient,t\n",
                index_columns(self.dimension, self.is_plane)
            ),
        }
    }
}

impl AnySeriesReport {
    pub(super) fn table(&self) -> Table {
        Table {
            expansion: self.series.expansion().clone(),
            dimension: self.series.cone().dimension(),
            is_plane: self.is_plane(),
            is_family: self.is_family(),
            shows_shift: self.shows_shift,
        }
    }

    /// A cone from (1, 0) to (p, q) that has the same series: the given one, or its normal form. A normalized series
    /// changes its sign with the orientation, so there q has the sign of the determinant.
    fn key_of_plane(&self, cone: &Cone) -> Vec<String> {
        let [u, v] = cone.rays();
        let is_standard = u.x().is_one() && u.y().is_zero() && v.y().is_positive();
        let ((p, mut q), mut shift) = match is_standard {
            true => ((v.x(), v.y()), cone.shift().clone()),
            false => (cone.normal_form(), cone.normal_shift()),
        };
        if self.is_normalized && cone.det().is_negative() {
            shift = shift.in_basis([&1.into(), &0.into()], [&0.into(), &(-1).into()]);
            q = cone.det();
        }
        let shift = [shift.x(), shift.y()]
            .into_iter()
            .filter(|_| self.shows_shift)
            .map(plain);
        [p, q].map(to_decimal).into_iter().chain(shift).collect()
    }

    fn key(&self, case: &SeriesCase) -> Vec<String> {
        match self.series.cone() {
            AnyCone::Family(_) => vec![case.condition().as_condition()],
            AnyCone::Plane(cone) if !self.series.expansion().is_ambient() => {
                self.key_of_plane(cone)
            }
            _ => Vec::new(),
        }
    }

    fn rows_of_part(&self, part: &ToddPart) -> todd_arith::Result<Vec<Vec<String>>> {
        let row = |(place, term): (usize, &ShownTerm)| {
            let values =
                [&term.coefficient, &part.t(place)?].map(|value| self.written(value, Style::Plain));
            Ok(term
                .exponents
                .iter()
                .map(i32::to_string)
                .chain(values)
                .collect())
        };
        self.terms(part)?.iter().enumerate().map(row).collect()
    }

    pub(super) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        for case in self.series.cases() {
            let key = self.key(case);
            let mut write = |rows: Vec<Vec<String>>| {
                write_csv(
                    out,
                    rows.into_iter()
                        .map(|row| key.iter().cloned().chain(row).collect()),
                )
            };
            for (number, piece) in numbered_pieces(case) {
                let first = [
                    number.to_string(),
                    piece.piece.sign.to_string(),
                    vectors(&piece.piece.rays, Style::Plain),
                ];
                let values = self
                    .degrees()
                    .zip(self.values(piece).map_err(io::Error::other)?);
                write(
                    values
                        .map(|(degree, value)| {
                            [&first[..], &[degree.to_string(), value.to_string()]].concat()
                        })
                        .collect(),
                )?;
            }
            match case.parts() {
                _ if case.pieces().is_some() => {}
                Parts::Todd(parts) => map_parts(parts, |part| self.rows_of_part(part))
                    .try_for_each(|rows| write(rows?))?,
                Parts::Ambient(parts) => {
                    write(
                        self.degrees()
                            .zip(parts)
                            .map(|(degree, part)| {
                                vec![degree.to_string(), part.to_expression().to_string()]
                            })
                            .collect_vec(),
                    )?;
                }
            }
        }
        Ok(())
    }
}
