//! Runs library calls without the interpreter's lock, and turns their errors into exceptions.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use todd_arith::{Error, ErrorKind, Job};

use crate::convert::Int;

pyo3::create_exception!(
    todd,
    LimitError,
    PyValueError,
    "A request is past a limit. `force=True` lifts estimates."
);
pyo3::create_exception!(todd, CheckError, PyValueError, "Two independent computations disagree.");

/// How often a waiting call looks for an interrupt.
const POLL: Duration = Duration::from_millis(50);

pub(crate) fn raise(error: Error) -> PyErr {
    raise_within("", &error)
}

/// With a place before the message.
pub(crate) fn raise_within(place: &str, error: &Error) -> PyErr {
    match error.kind() {
        ErrorKind::Estimate => LimitError::new_err(format!("{place}{error}; force=True lifts this limit")),
        ErrorKind::Limit => LimitError::new_err(format!("{place}{error}")),
        ErrorKind::Mismatch => CheckError::new_err(format!("{place}{error}")),
        _ => PyValueError::new_err(format!("{place}{error}")),
    }
}

/// `check`, `force` and `threads`.
#[derive(Default, FromPyObject)]
pub(crate) struct Settings(pub(crate) bool, bool, Option<Int>);

impl Settings {
    /// Runs `work` on a thread of its own. On an interrupt the call returns at once, and that thread soon stops.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce() -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let job = Job::new().force(self.1);
        let job = match &self.2 {
            Some(threads) => job.threads(threads.small("threads")?).map_err(raise)?,
            None => job,
        };
        let ((sender, mut receiver), running) = (mpsc::channel(), job.clone());
        std::thread::Builder::new().spawn(move || drop(sender.send(running.run(work))))?;
        loop {
            let waited;
            (waited, receiver) = py.detach(move || (receiver.recv_timeout(POLL), receiver));
            match waited {
                Ok(result) => return result.map_err(raise),
                Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| job.cancel())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the computation failed"));
                }
            }
        }
    }
}
