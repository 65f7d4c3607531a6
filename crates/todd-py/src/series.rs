//! Series of any kind of cone.

use itertools::Itertools;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use todd_arith::{Job, Result};
use todd_dedekind::{Parts, SeriesCase};
use todd_report::AnySeriesReport;
use todd_report::commands::ShownTerm;
use todd_series::engine::{Coefficient, ToddPart};

use crate::convert::{Fraction, Int};
use crate::document::Document;
use crate::engine::{Polynomial, sides};
use crate::errors::raise;
use crate::job;

type Sides = (Polynomial, Polynomial);

/// What every series says of itself.
#[derive(IntoPyObject)]
pub(crate) struct Outline {
    /// Empty if they have symbols.
    rays: Vec<Vec<Int>>,
    det: Option<Int>,
    /// As they are shown.
    degrees: Vec<i32>,
    variables: Vec<String>,
    is_ambient: bool,
}

#[pyfunction]
pub(crate) fn series_outline(document: &Document) -> PyResult<Outline> {
    let report = document.get::<AnySeriesReport>()?;
    let cone = report.series().cone();
    let number =
        |entry: &todd_poly::Polynomial| entry.constant().map(|number| Int(number.into_raw().0));
    let rays: Option<_> = cone
        .rays()
        .iter()
        .map(|ray| ray.iter().map(number).collect())
        .collect();
    Ok(Outline {
        rays: rays.unwrap_or_default(),
        det: cone.det().map_err(raise)?.as_ref().and_then(number),
        degrees: report.degrees().collect(),
        variables: cone.variables(),
        is_ambient: report.series().expansion().is_ambient(),
    })
}

fn todd_parts(case: &SeriesCase) -> &[ToddPart] {
    match case.parts() {
        Parts::Todd(parts) => parts,
        Parts::Ambient(_) => &[],
    }
}

/// The place of the part of this degree, among parts of these degrees.
fn place_of(degree: i64, degrees: impl Iterator<Item = i64>) -> PyResult<usize> {
    let degrees = degrees.collect_vec();
    degrees
        .iter()
        .position(|&own| own == degree)
        .ok_or_else(|| {
            let (low, high) = (degrees[0], degrees[degrees.len() - 1]);
            PyValueError::new_err(format!(
                "degree {degree} is not known: this series has the degrees from {low} to {high}"
            ))
        })
}

/// tᵣ, or else the coefficient as it is shown, of a Todd series of numbers.
#[pyfunction]
pub(crate) fn series_term(document: &Document, index: Vec<Int>, t: bool) -> PyResult<Fraction> {
    let report = document.get::<AnySeriesReport>()?;
    let series = report.series();
    if index.len() != series.cone().dimension() {
        return Err(PyValueError::new_err(format!(
            "a term has {} exponents",
            series.cone().dimension()
        )));
    }
    let value = if t {
        let index: Vec<u32> = index.iter().map(|r| r.small("index")).try_collect()?;
        place_of(
            index.iter().map(|&r| i64::from(r)).sum(),
            series.expansion().degrees().map(i64::from),
        )?;
        series.cases()[0].t(&index).and_then(|t| t.value_at(&[]))
    } else {
        let exponents: Vec<i32> = index.iter().map(|r| r.small("exponent")).try_collect()?;
        let place = place_of(
            exponents.iter().map(|&r| i64::from(r)).sum(),
            report.degrees().map(i64::from),
        )?;
        report
            .coefficient(&todd_parts(&series.cases()[0])[place], &exponents)
            .and_then(|coefficient| coefficient.at(&[]))
    };
    value.map(|value| Fraction(value.into())).map_err(raise)
}

/// The nonzero terms of one part of numbers as it is shown.
#[pyfunction]
pub(crate) fn series_part(
    py: Python,
    document: &Document,
    degree: Int,
) -> PyResult<Vec<(Vec<i32>, Fraction)>> {
    let report = document.get::<AnySeriesReport>()?;
    let place = place_of(degree.small("degree")?, report.degrees().map(i64::from))?;
    job::run(py, Job::new(), move || {
        let nonzero = |term: ShownTerm| match term.coefficient {
            Coefficient::Number(number) if number != 0.into() => {
                Some((term.exponents, Fraction(number.into())))
            }
            _ => None,
        };
        Ok(report
            .terms(&todd_parts(&report.series().cases()[0])[place])?
            .into_iter()
            .filter_map(nonzero)
            .collect())
    })
}

/// For each case, its condition and each part as it is shown, as one formula.
#[pyfunction]
pub(crate) fn series_formulas(
    py: Python,
    document: &Document,
) -> PyResult<Vec<(String, Vec<Sides>)>> {
    let report = document.get::<AnySeriesReport>()?;
    job::run(py, Job::new(), move || {
        let case = |case: &SeriesCase| {
            Ok((
                case.condition().as_condition(),
                report.formulas(case)?.iter().map(sides).collect(),
            ))
        };
        report.series().cases().iter().map(case).collect()
    })
}

type Terms = Vec<(Vec<u32>, Sides)>;

/// For each case, its condition and its tᵣ.
#[pyfunction]
pub(crate) fn family_cases(document: &Document) -> PyResult<Vec<(String, Terms)>> {
    let report = document.get::<AnySeriesReport>()?;
    let of_part = |part: &ToddPart| -> Result<Terms> {
        part.indices()
            .into_iter()
            .enumerate()
            .map(|(place, index)| Ok((index, sides(&part.t(place)?.to_quotient()))))
            .collect()
    };
    let case = |case: &SeriesCase| {
        Ok((
            case.condition().as_condition(),
            todd_parts(case)
                .iter()
                .map(of_part)
                .flatten_ok()
                .try_collect()?,
        ))
    };
    report
        .series()
        .cases()
        .iter()
        .map(case)
        .collect::<Result<_>>()
        .map_err(raise)
}
