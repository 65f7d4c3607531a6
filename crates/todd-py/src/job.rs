//! Runs library calls without the interpreter's lock.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use todd_arith::{Error, Job};

use crate::errors::raise;

/// How often a waiting call looks for an interrupt.
const POLL: Duration = Duration::from_millis(50);

/// Runs `work` on a thread of its own. On an interrupt the call returns at once, and that thread soon stops.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    job: Job,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    let running = job.clone();
    // As much stack as a main thread has: expressions are evaluated by recursion.
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(move || drop(sender.send(running.run(work))))?;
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
