//! Cones.

use pyo3::prelude::*;
use todd_arith::Job;
use todd_report::ConeReport;
use todd_series::{Decomposition, Ray};

use crate::convert::{Int, ray};
use crate::document::Document;
use crate::job;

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
            normal_form: <[_; 2]>::from(cone.normal_form())
                .map(|n| Int(n.clone()))
                .into(),
            dual: cone.dual().rays().each_ref().map(ray).into(),
            quotients: quotients.iter().cloned().map(Int).collect(),
            regular_rays: report
                .rays(Decomposition::Regular)
                .map(list)
                .unwrap_or_default(),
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
pub(crate) fn cone_fields(py: Python, document: &Document) -> PyResult<Option<Fields>> {
    let Ok(report) = document.get::<ConeReport>() else {
        return Ok(None);
    };
    job::run(py, Job::new(), move || Ok(Some(Fields::new(&report))))
}
