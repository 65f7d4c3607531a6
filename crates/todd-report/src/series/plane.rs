//! The report of a plane cone of numbers, with its parts in the types of the plane.

use std::io::{self, Write};

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::runtime::invalid;
use todd_dedekind::{Expansion, Method, Witness, check_parts};
use todd_series::engine::ToddPart;
use todd_series::{AnyCone, Cone, Decomposition, Homogeneous};

use super::{AnySeriesReport, todd_parts};
use crate::{Format, Report};

/// What a [`SeriesReport`] is to hold.
#[derive(Clone, Debug)]
pub struct SeriesOptions {
    expansion: Expansion,
    normalized: bool,
    check: bool,
}

impl SeriesOptions {
    /// The parts from degree 0 to this.
    pub fn degree(degree: u32) -> Self {
        Self {
            expansion: Expansion::new(0..=degree),
            normalized: false,
            check: false,
        }
    }

    /// The part of this degree alone.
    pub fn part(degree: u32) -> Self {
        Self {
            expansion: Expansion::new(degree..=degree),
            ..Self::degree(0)
        }
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self {
            expansion: self.expansion.with_method(method),
            ..self
        }
    }

    /// Whether to show every part divided by det·xy, which lowers its degree by 2.
    #[must_use]
    pub fn with_normalized(self, normalized: bool) -> Self {
        Self { normalized, ..self }
    }

    /// Whether to add the contribution of each cone of the regular decomposition.
    #[must_use]
    pub fn with_by_cone(self, by_cone: bool) -> Self {
        Self {
            expansion: self
                .expansion
                .with_pieces(by_cone.then_some(Decomposition::Regular)),
            ..self
        }
    }

    /// Whether to check the result in a second, independent way.
    #[must_use]
    pub fn with_check(self, check: bool) -> Self {
        Self { check, ..self }
    }

    /// Computes the report for a cone.
    ///
    /// # Errors
    /// Past the limits, or if the check fails.
    pub fn compute(&self, cone: Cone) -> Result<SeriesReport> {
        self.expansion.admit(cone.size(), self.check)?;
        let series = self.expansion.of(AnyCone::Plane(cone))?;
        let witness = self.check.then(|| series.check_plane()).transpose()?;
        Ok(SeriesReport::of(AnySeriesReport::new(series, self.normalized)?)?.with_witness(witness))
    }
}

/// Homogeneous parts of a plane cone's Todd series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeriesReport {
    report: AnySeriesReport,
    cone: Cone,
    parts: Vec<Homogeneous>,
    /// The parts over det·xy, if those are shown.
    normalized: Option<Vec<Homogeneous>>,
    witness: Option<Witness>,
}

/// A part divided by det·xy.
pub(super) fn normalized(cone: &Cone, part: &Homogeneous) -> Result<Homogeneous> {
    part.divided_by(&Homogeneous::new(2, 1, &[cone.det().clone().into()])?, 0)
}

impl SeriesReport {
    fn of(report: AnySeriesReport) -> Result<Self> {
        let (AnyCone::Plane(cone), false) = (
            report.series.cone().clone(),
            report.series.expansion().is_ambient(),
        ) else {
            return Err(invalid("this is not the Todd series of one plane cone"));
        };
        let parts: Vec<_> = todd_parts(&report.series.cases()[0])
            .iter()
            .map(ToddPart::to_homogeneous)
            .try_collect()?;
        let shown = report.is_normalized.then(|| {
            parts
                .iter()
                .map(|part| normalized(&cone, part))
                .try_collect()
        });
        Ok(Self {
            normalized: shown.transpose()?,
            report,
            cone,
            parts,
            witness: None,
        })
    }

    fn with_witness(mut self, witness: Option<Witness>) -> Self {
        self.report.check = witness.map(|witness| witness.to_string());
        Self { witness, ..self }
    }

    /// Reads what [`Format::Json`] wrote, in this or any earlier release.
    ///
    /// The document must be whole and agree with itself. Whether it is true is for [`checked`](Self::checked).
    ///
    /// # Errors
    /// If it is not such a document; with [`Mismatch`](todd_arith::ErrorKind::Mismatch) if its numbers disagree.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::of(AnySeriesReport::from_json(text)?)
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
        let witness = check_parts(&self.cone, &self.parts, Method::Closed)?;
        Ok(self.with_witness(Some(witness)))
    }
}

impl Report for SeriesReport {
    fn checked_against(&self) -> Option<String> {
        self.report.checked_against()
    }

    fn write_row(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        self.report.write_row(format, out)
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        self.report.write(format, out)
    }
}
