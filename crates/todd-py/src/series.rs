//! Todd series.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use todd_report::{SeriesOptions, SeriesReport};
use todd_series::Homogeneous;

use crate::convert::{ConeArguments, Fraction, Int, ray};
use crate::document::Document;
use crate::job::{Settings, raise};

fn document(report: SeriesReport) -> Document {
    Document::new(report, |report| report.witness().map(|witness| witness.to_string()))
}

/// The flags are whether to give that part alone, to normalize, and to add each cone.
#[pyfunction]
pub(crate) fn series(
    py: Python,
    cone: ConeArguments,
    degree: Int,
    flags: [bool; 3],
    method: &str,
    settings: Settings,
) -> PyResult<Document> {
    let (vectors, degree, [alone, normalized, by_cone]) = (cone.vectors()?, degree.small("degree")?, flags);
    let options = if alone { SeriesOptions::part(degree) } else { SeriesOptions::degree(degree) };
    let options = options
        .with_method(method.parse().map_err(raise)?)
        .with_normalized(normalized)
        .with_by_cone(by_cone)
        .with_check(settings.0);
    settings.run(py, move || options.compute(options.admit_cone(vectors)?)).map(document)
}

#[pyfunction]
pub(crate) fn read_series(py: Python, text: String, settings: Settings) -> PyResult<Document> {
    let check = settings.0;
    let read = move || {
        SeriesReport::from_json(&text).and_then(|report| if check { report.checked() } else { Ok(report) })
    };
    settings.run(py, read).map(document)
}

type Outline = (((Int, Int), (Int, Int)), Int, Vec<i32>);

/// The rays, the determinant, and the degrees as they are shown.
#[pyfunction]
pub(crate) fn series_outline(document: &Document) -> PyResult<Outline> {
    let report = document.get::<SeriesReport>()?;
    let (cone, degrees) = (report.cone(), report.shown_parts().iter().map(Homogeneous::degree).collect());
    Ok((cone.rays().each_ref().map(ray).into(), Int(cone.det().clone()), degrees))
}

fn part_of(parts: &[Homogeneous], degree: i64) -> PyResult<&Homogeneous> {
    parts.iter().find(|part| i64::from(part.degree()) == degree).ok_or_else(|| {
        let [low, high] = [parts.first(), parts.last()].map(|part| part.map_or(0, Homogeneous::degree));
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
    let part = part_of(document.get::<SeriesReport>()?.shown_parts(), degree.small("degree")?)?.clone();
    Settings::default().run(py, move || Ok(part.terms().map(|(i, j, c)| ((i, j), Fraction(c))).collect()))
}
