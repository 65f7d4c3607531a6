//! Cones and lessons.

use pyo3::prelude::*;
use todd_report::{ConeReport, Lesson};
use todd_series::{Decomposition, Ray};

use crate::convert::{ConeArguments, Int, ray};
use crate::document::Document;
use crate::job::{Settings, raise};

type Pair = (Int, Int);

/// The fields of `todd.Cone`.
#[derive(IntoPyObject)]
pub(crate) struct Fields {
    rays: (Pair, Pair),
    det: Int,
    normal_form: Pair,
    dual: (Pair, Pair),
    quotients: Vec<Int>,
    regular_rays: Vec<Pair>,
    signs: Vec<i32>,
    hirzebruch_jung_runs: Vec<Pair>,
    hirzebruch_jung_rays: Option<Vec<Pair>>,
}

impl Fields {
    fn new(report: &ConeReport) -> Self {
        let (cone, list) = (report.cone(), |rays: &[Ray]| rays.iter().map(ray).collect());
        let (quotients, runs) = report.fractions();
        Self {
            rays: cone.rays().each_ref().map(ray).into(),
            det: Int(cone.det().clone()),
            normal_form: <[_; 2]>::from(cone.normal_form()).map(|n| Int(n.clone())).into(),
            dual: cone.dual().rays().each_ref().map(ray).into(),
            quotients: quotients.iter().cloned().map(Int).collect(),
            regular_rays: report.rays(Decomposition::Regular).map(list).unwrap_or_default(),
            signs: report.signs().collect(),
            hirzebruch_jung_runs: runs
                .iter()
                .map(|run| (Int(run.b().clone()), Int(run.count().clone())))
                .collect(),
            hirzebruch_jung_rays: report.rays(Decomposition::HirzebruchJung).map(list),
        }
    }
}

#[pyfunction]
pub(crate) fn cone(py: Python, cone: ConeArguments, settings: Settings) -> PyResult<(Document, Fields)> {
    let (vectors, check) = (cone.vectors()?, settings.0);
    settings.run(py, move || {
        let report = ConeReport::compute(ConeReport::admit_cone(vectors)?, check)?;
        let fields = Fields::new(&report);
        Ok((Document::new(report, |report| report.witness().map(String::from)), fields))
    })
}

#[pyfunction]
pub(crate) fn lesson(py: Python, cone: ConeArguments, degree: Int, kind: &str) -> PyResult<(Document, ())> {
    let (vectors, degree, kind) = (cone.vectors()?, degree.small("degree")?, kind.parse().map_err(raise)?);
    let lesson =
        Settings::default().run(py, move || Lesson::new(Lesson::admit_cone(vectors)?, kind, degree))?;
    Ok((Document::new(lesson, |_| None), ()))
}

/// The page, or else the figure.
#[pyfunction]
pub(crate) fn lesson_page(document: &Document, html: bool) -> PyResult<String> {
    document.get::<Lesson>().map(|lesson| if html { lesson.html() } else { lesson.svg() })
}
