//! A report that Python holds on to.

use std::any::Any;
use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use todd_arith::runtime::invalid;
use todd_report::{Format, Report};

use crate::job::{Settings, raise};

trait AnyReport: Report + Any + Send + Sync {}

impl<R: Report + Any + Send + Sync> AnyReport for R {}

#[pyclass(frozen, module = "todd._todd")]
pub(crate) struct Document {
    report: Arc<dyn AnyReport>,
    /// What the result was checked against, if it was.
    #[pyo3(get)]
    witness: Option<String>,
}

impl Document {
    pub(crate) fn new<R: Report + Any + Send + Sync>(
        report: R,
        witness: impl FnOnce(&R) -> Option<String>,
    ) -> Self {
        Self { witness: witness(&report), report: Arc::new(report) }
    }

    pub(crate) fn get<R: Any + Send + Sync>(&self) -> PyResult<Arc<R>> {
        let report: Arc<dyn Any + Send + Sync> = self.report.clone();
        report.downcast().map_err(|_| PyTypeError::new_err("this is another kind of result"))
    }
}

#[pymethods]
impl Document {
    fn render(&self, py: Python, format: &str) -> PyResult<String> {
        let (report, format) = (self.report.clone(), format.parse::<Format>().map_err(raise)?);
        Settings::default().run(py, move || report.render(format).map_err(|error| invalid(error.to_string())))
    }
}
