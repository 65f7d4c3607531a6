//! Our errors as exceptions.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use todd_arith::{Error, ErrorKind};

pyo3::create_exception!(
    todd,
    LimitError,
    PyValueError,
    "A request exceeds a limit. `force=True` lifts estimates."
);
pyo3::create_exception!(
    todd,
    CheckError,
    PyValueError,
    "Two independent computations disagree."
);

pub(crate) fn raise(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Estimate => LimitError::new_err(format!("{error}; force=True lifts this limit")),
        ErrorKind::Limit => LimitError::new_err(error.to_string()),
        ErrorKind::Mismatch => CheckError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}
