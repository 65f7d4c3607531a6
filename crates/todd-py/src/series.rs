//! Todd series.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use todd_arith::Job;
use todd_report::SeriesReport;
use todd_report::commands::{FamilyCase, FamilyReport};
use todd_series::Homogeneous;

use crate::convert::{Fraction, Int, ray};
use crate::document::Document;
use crate::engine::{Polynomial, sides};
use crate::errors::raise;
use crate::job;

type Outline = (((Int, Int), (Int, Int)), Int, Vec<i32>);

/// The rays, the determinant, and the degrees as they are shown; None outside the plane.
#[pyfunction]
pub(crate) fn series_outline(document: &Document) -> Option<Outline> {
    let report = document.get::<SeriesReport>().ok()?;
    let (cone, degrees) = (
        report.cone(),
        report
            .shown_parts()
            .iter()
            .map(Homogeneous::degree)
            .collect(),
    );
    Some((
        cone.rays().each_ref().map(ray).into(),
        Int(cone.det().clone()),
        degrees,
    ))
}

fn part_of(parts: &[Homogeneous], degree: i64) -> PyResult<&Homogeneous> {
    parts
        .iter()
        .find(|part| i64::from(part.degree()) == degree)
        .ok_or_else(|| {
            let [low, high] =
                [parts.first(), parts.last()].map(|part| part.map_or(0, Homogeneous::degree));
            PyValueError::new_err(format!(
                "degree {degree} is not known: this series has the degrees from {low} to {high}"
            ))
        })
}

/// tᵢⱼ, or else the coefficient as it is shown.
#[pyfunction]
pub(crate) fn series_term(document: &Document, i: Int, j: Int, t: bool) -> PyResult<Fraction> {
    let report = document.get::<SeriesReport>()?;
    let value = if t {
        let [i, j]: [u32; 2] = [i.small("index")?, j.small("index")?];
        part_of(report.parts(), i64::from(i) + i64::from(j))?.t(j)
    } else {
        let [i, j]: [i32; 2] = [i.small("exponent")?, j.small("exponent")?];
        part_of(report.shown_parts(), i64::from(i) + i64::from(j))?.coefficient(j)
    };
    value.map(Fraction).map_err(raise)
}

/// The nonzero terms of one part as it is shown.
#[pyfunction]
pub(crate) fn series_part(
    py: Python,
    document: &Document,
    degree: Int,
) -> PyResult<Vec<((i32, i32), Fraction)>> {
    let part = part_of(
        document.get::<SeriesReport>()?.shown_parts(),
        degree.small("degree")?,
    )?
    .clone();
    job::run(py, Job::new(), move || {
        Ok(part
            .terms()
            .map(|(i, j, c)| ((i, j), Fraction(c)))
            .collect())
    })
}

/// The series as a polynomial.
#[pyfunction]
pub(crate) fn series_polynomial(document: &Document) -> PyResult<Polynomial> {
    let report = document.get::<SeriesReport>()?;
    report
        .shown_parts()
        .iter()
        .map(Homogeneous::to_polynomial)
        .sum::<todd_arith::Result<_>>()
        .map(Polynomial)
        .map_err(raise)
}

type Sides = (Polynomial, Polynomial);
type Case = (String, Vec<((u32, u32), Sides)>);

/// The variables, and each case with its condition and its tᵢⱼ; None if the document is of one cone.
#[pyfunction]
pub(crate) fn family_cases(document: &Document) -> Option<(Vec<String>, Vec<Case>)> {
    let report = document.get::<FamilyReport>().ok()?;
    let case = |case: &FamilyCase| {
        (
            case.condition.as_condition(),
            case.parts
                .iter()
                .flatten()
                .map(|term| (term.index, sides(&term.t)))
                .collect(),
        )
    };
    Some((
        report.variables().into(),
        report.cases().iter().map(case).collect(),
    ))
}
