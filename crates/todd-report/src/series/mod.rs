//! The report of `todd series`.

pub(crate) mod family;
mod json;
mod print;
pub(crate) mod request;
pub(crate) mod saved;
mod space;

use std::io::{self, Write};
use std::ops::RangeInclusive;

use itertools::Itertools;
use todd_arith::runtime::Cost;
use todd_arith::{BigRational, Result};
use todd_dedekind::cost::{admit_check, admit_series};
use todd_dedekind::{Method, Witness, check_parts, series_parts};
use todd_series::cost::Size;
use todd_series::{Cone, Decomposition, Homogeneous, Piece};

use crate::{Format, Report};

fn csv_header(shows_shift: bool) -> String {
    format!(
        "{}i,j,coefficient,t\n",
        crate::request::ShiftInput::csv_columns(shows_shift)
    )
}

/// What a [`SeriesReport`] is to hold.
#[derive(Clone, Debug)]
pub struct SeriesOptions {
    degrees: RangeInclusive<u32>,
    method: Method,
    normalized: bool,
    by_cone: bool,
    check: bool,
}

impl SeriesOptions {
    /// The parts from degree 0 to this.
    pub fn degree(degree: u32) -> Self {
        Self {
            degrees: 0..=degree,
            method: Method::Auto,
            normalized: false,
            by_cone: false,
            check: false,
        }
    }

    /// The part of this degree alone.
    pub fn part(degree: u32) -> Self {
        Self {
            degrees: degree..=degree,
            ..Self::degree(0)
        }
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to show every part divided by det·xy, which lowers its degree by 2.
    #[must_use]
    pub fn with_normalized(self, normalized: bool) -> Self {
        Self { normalized, ..self }
    }

    /// Whether to add the contribution of each cone of the regular decomposition.
    #[must_use]
    pub fn with_by_cone(self, by_cone: bool) -> Self {
        Self { by_cone, ..self }
    }

    /// Whether to check the result in a second, independent way.
    #[must_use]
    pub fn with_check(self, check: bool) -> Self {
        Self { check, ..self }
    }

    fn admit(&self, size: Size) -> Result<()> {
        admit_series(size, self.degrees.clone(), self.method)?;
        if self.by_cone {
            let costs = [
                size.by_cone(self.degrees.clone())?,
                size.literal(self.degrees.clone())?,
            ];
            costs
                .into_iter()
                .sum::<Cost>()
                .admit("the contribution of every cone")?;
        }
        if self.check {
            admit_check(size, self.degrees.clone(), self.method).map(drop)
        } else {
            Ok(())
        }
    }

    /// Computes the report for a cone.
    ///
    /// # Errors
    /// Past the limits, or if the check fails.
    pub fn compute(&self, cone: Cone) -> Result<SeriesReport> {
        self.admit(cone.size())?;
        let parts = series_parts(&cone, self.degrees.clone(), self.method)?;
        let witness = self
            .check
            .then(|| check_parts(&cone, &parts, self.method))
            .transpose()?;
        Ok(SeriesReport {
            witness,
            ..SeriesReport::new(cone, parts, self.normalized, self.by_cone)?
        })
    }
}

/// Homogeneous parts of a cone's Todd series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeriesReport {
    cone: Cone,
    parts: Vec<Homogeneous>,
    /// The parts over det·xy, if those are shown.
    normalized: Option<Vec<Homogeneous>>,
    /// Normalized along with the parts.
    pieces: Option<Vec<(Piece, Vec<Homogeneous>)>>,
    witness: Option<Witness>,
    /// Whether CSV has the columns x and y.
    shows_shift: bool,
}

/// A term as shown, with the tᵢⱼ of the Todd series that it comes from.
struct ShownTerm {
    i: i32,
    j: i32,
    coefficient: BigRational,
    t: BigRational,
}

fn det_xy(cone: &Cone) -> Result<Homogeneous> {
    Homogeneous::new(2, 1, &[cone.det().clone().into()])
}

impl SeriesReport {
    fn new(cone: Cone, parts: Vec<Homogeneous>, normalized: bool, by_cone: bool) -> Result<Self> {
        let divisor = det_xy(&cone)?;
        let show = |part: Homogeneous| {
            if normalized {
                part.divided_by(&divisor, 0)
            } else {
                Ok(part)
            }
        };
        let contribution = |piece: Piece| {
            let terms = parts
                .iter()
                .map(|part| show(piece.contribution_part(part.degree() as u32)?))
                .try_collect()?;
            Ok((piece, terms))
        };
        let pieces = by_cone.then(|| {
            cone.pieces(Decomposition::Regular)
                .map(contribution)
                .collect::<Result<_>>()
        });
        let normalized = normalized.then(|| parts.iter().cloned().map(show).try_collect());
        Ok(Self {
            normalized: normalized.transpose()?,
            pieces: pieces.transpose()?,
            shows_shift: !cone.shift().is_integral(),
            cone,
            parts,
            witness: None,
        })
    }

    /// The cone.
    pub fn cone(&self) -> &Cone {
        &self.cone
    }

    /// The parts of the Todd series, not normalized.
    pub fn parts(&self) -> &[Homogeneous] {
        &self.parts
    }

    /// The parts as they are shown: normalized, if that was asked for.
    pub fn shown_parts(&self) -> &[Homogeneous] {
        self.normalized.as_ref().unwrap_or(&self.parts)
    }

    /// What the parts were checked against, if they were.
    pub fn witness(&self) -> Option<Witness> {
        self.witness
    }

    /// Checks the parts against the engine's expansion.
    ///
    /// # Errors
    /// At the first coefficient that differs.
    pub fn checked(self) -> Result<Self> {
        Ok(Self {
            witness: Some(check_parts(&self.cone, &self.parts, Method::Closed)?),
            ..self
        })
    }

    /// All terms of the k-th part, zeros too.
    fn terms(&self, k: usize) -> io::Result<Vec<ShownTerm>> {
        let (part, shown, shift) = (
            &self.parts[k],
            &self.shown_parts()[k],
            i32::from(self.normalized.is_some()),
        );
        let term = |j: i32| -> Result<ShownTerm> {
            let (coefficient, t) = (shown.coefficient(j - shift)?, part.t(j as u32)?);
            Ok(ShownTerm {
                i: part.degree() - j - shift,
                j: j - shift,
                coefficient,
                t,
            })
        };
        (0..=part.degree())
            .map(term)
            .try_collect()
            .map_err(io::Error::other)
    }
}

impl Report for SeriesReport {
    fn checked_against(&self) -> Option<String> {
        self.witness().map(|witness| witness.to_string())
    }

    fn write_row(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Csv => self.write_csv(out),
            Format::Text | Format::Latex if self.pieces.is_none() => self.write_line(format, out),
            _ => self.write(format, out),
        }
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Csv => out
                .write_all(csv_header(self.shows_shift).as_bytes())
                .and_then(|()| self.write_csv(out)),
            Format::Latex => self.write_latex(out),
            Format::Gp => self.write_gp(out),
        }
    }
}
