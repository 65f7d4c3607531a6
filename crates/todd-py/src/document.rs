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
pub(crate) struct Document(Arc<dyn Answer>);

impl Document {
    pub(crate) fn new(report: Box<dyn Answer>) -> Self {
        Self(report.into())
    }

    pub(crate) fn get<R: Any + Send + Sync>(&self) -> PyResult<Arc<R>> {
        let report: Arc<dyn Any + Send + Sync> = self.0.clone();
        report
            .downcast()
            .map_err(|_| PyTypeError::new_err("this is not one result of the kind that was asked for"))
    }
}

#[pymethods]
impl Document {
    /// What the result was checked against, if it was.
    #[getter]
    fn witness(&self) -> Option<String> {
        self.0.checked_against()
    }

    /// What the command would say on stderr.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes()
    }

    /// What stands before and after its LaTeX, to make a whole document.
    #[getter]
    fn frame(&self) -> [&'static str; 2] {
        todd_report::delivery::standalone(self.0.is_prose())
    }

    fn render(&self, py: Python, format: &str) -> PyResult<String> {
        let format = format.parse::<Format>().map_err(raise)?;
        let report = self.0.clone();
        job::run(py, Job::new(), move || report.render(format).map_err(|error| invalid(error.to_string())))
    }

    fn picture(&self, format: &str) -> PyResult<String> {
        let kind =
            [Picture::Html, Picture::Svg, Picture::Tikz].into_iter().find(|kind| kind.name() == format);
        let picture = kind.and_then(|kind| self.0.picture(kind));
        picture.ok_or_else(|| raise(invalid(format!("this result has no picture in {format}"))))
    }
}
