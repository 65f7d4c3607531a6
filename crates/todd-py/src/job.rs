//! Runs library calls without the interpreter's lock.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use todd_arith::{Error, Job};

use crate::errors::raise;

/// How often a waiting call looks for an interrupt.
const POLL: Duration = Duration::from_millis(50);

/// A call shows how far it is once it has taken this long.
const PATIENCE: Duration = Duration::from_secs(2);

/// The line of progress, which `todd._progress` writes in a terminal or a notebook. It is taken away when this is dropped.
struct Display<'py> {
    py: Python<'py>,
    is_shown: bool,
}

impl Display<'_> {
    fn show(&mut self, elapsed: Duration, fraction: Option<f64>) -> PyResult<()> {
        if elapsed >= PATIENCE {
            self.is_shown = true;
            self.py
                .import("todd._progress")?
                .call_method1("show", (elapsed.as_secs(), fraction))?;
        }
        Ok(())
    }
}

impl Drop for Display<'_> {
    fn drop(&mut self) {
        if self.is_shown {
            drop(
                self.py
                    .import("todd._progress")
                    .and_then(|module| module.call_method0("clear")),
            );
        }
    }
}

/// Runs `work` on a thread of its own. On an interrupt the call returns at once, and that thread soon stops.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    job: Job,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    let reached = Arc::new(Mutex::new(None));
    let observed = reached.clone();
    let job = job.on_progress(move |done, total| {
        if let Ok(mut latest) = observed.try_lock() {
            *latest = Some(done as f64 / total.max(1) as f64);
        }
    });
    let (running, started) = (job.clone(), Instant::now());
    let mut display = Display {
        py,
        is_shown: false,
    };
    // As much stack as a main thread has: expressions are evaluated by recursion.
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(move || drop(sender.send(running.run(work))))?;
    loop {
        let waited;
        (waited, receiver) = py.detach(move || (receiver.recv_timeout(POLL), receiver));
        match waited {
            Ok(result) => return result.map_err(raise),
            Err(RecvTimeoutError::Timeout) => {
                let fraction = reached.lock().ok().and_then(|latest| *latest);
                py.check_signals()
                    .and_then(|()| display.show(started.elapsed(), fraction))
                    .inspect_err(|_| job.cancel())?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the computation failed"));
            }
        }
    }
}
