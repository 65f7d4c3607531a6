//! A report that Python holds on to.

use std::any::Any;
use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use todd_arith::Job;
use todd_arith::runtime::invalid;
use todd_report::Format;
use todd_report::commands::Answer;
use todd_report::delivery::Picture;

use crate::errors::raise;
use crate::job;

#[pyclass(frozen, module = "todd._todd")]
pub(crate) struct Document {
    report: Arc<dyn Answer>,
    /// The notes on how the input was read.
    readings: Vec<String>,
}

impl Document {
    pub(crate) fn new(report: Box<dyn Answer>, readings: Vec<String>) -> Self {
        Self {
            report: report.into(),
            readings,
        }
    }

    pub(crate) fn get<R: Any + Send + Sync>(&self) -> PyResult<Arc<R>> {
        let report: Arc<dyn Any + Send + Sync> = self.report.clone();
        report.downcast().map_err(|_| {
            PyTypeError::new_err("this is not one result of the kind that was asked for")
        })
    }
}

#[pymethods]
impl Document {
    /// What the result was checked against, if it was.
    #[getter]
    fn witness(&self) -> Option<String> {
        self.report.checked_against()
    }

    /// What the command would say on stderr.
    #[getter]
    fn notes(&self) -> Vec<String> {
        [self.readings.clone(), self.report.notes()].concat()
    }

    /// What stands before and after its LaTeX, to make a whole document.
    #[getter]
    fn frame(&self) -> [&'static str; 2] {
        todd_report::delivery::standalone(self.report.is_prose())
    }

    fn render(&self, py: Python, format: &str) -> PyResult<String> {
        let format = format.parse::<Format>().map_err(raise)?;
        let report = self.report.clone();
        job::run(py, Job::new(), move || {
            report
                .render(format)
                .map_err(|error| invalid(error.to_string()))
        })
    }

    fn picture(&self, format: &str) -> PyResult<String> {
        let kind = [Picture::Html, Picture::Svg, Picture::Tikz]
            .into_iter()
            .find(|kind| kind.name() == format);
        let picture = kind.and_then(|kind| self.report.picture(kind));
        picture.ok_or_else(|| raise(invalid(format!("this result has no picture in {format}"))))
    }
}
