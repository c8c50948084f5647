//! Runs Rust on a thread of its own, while the calling thread attends to Python.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use hyperthin::{Error, Observer, Progress, io};
use pyo3::exceptions::{PyArithmeticError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// How often signals are checked and progress is shown.
const PULSE: Duration = Duration::from_millis(50);

/// An exception, which the errors of the Rust crates turn into.
pub struct Failure(PyErr);

pub type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(match error {
            Error::Numerical { .. } => PyArithmeticError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self(match error.io_kind() {
            Some(kind) => std::io::Error::new(kind, error.to_string()).into(),
            None => PyValueError::new_err(error.to_string()),
        })
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

#[derive(Default)]
struct Relay {
    latest: Mutex<Option<(String, usize, usize)>>,
    is_cancelled: AtomicBool,
}

impl Observer for Relay {
    fn observe(&self, progress: Progress<'_>) -> ControlFlow<()> {
        if let Ok(mut latest) = self.latest.try_lock() {
            *latest = Some((progress.stage.to_owned(), progress.done, progress.total));
        }
        if self.is_cancelled.load(Ordering::Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl Relay {
    /// Python runs signal handlers on its main thread only, so the workers cannot do this.
    fn attend(&self, py: Python<'_>, progress: Option<&Py<PyAny>>) -> PyResult<()> {
        py.check_signals()?;
        let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        progress.zip(latest).map_or(Ok(()), |(show, latest)| show.call1(py, latest).map(drop))
    }
}

/// Runs `work` without the GIL. An exception from a signal handler or from `progress` cancels it.
pub fn watched<T: Send>(
    py: Python<'_>,
    progress: Option<Py<PyAny>>,
    work: impl FnOnce(&dyn Observer) -> Outcome<T> + Send,
) -> Outcome<T> {
    let relay = &Relay::default();
    let progress = progress.as_ref();
    py.detach(|| {
        std::thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = scope.spawn(move || {
                let _running = running;
                work(relay)
            });
            let attended = loop {
                let has_ended = ended.recv_timeout(PULSE) != Err(RecvTimeoutError::Timeout);
                let attended = Python::attach(|py| relay.attend(py, progress));
                if has_ended || attended.is_err() {
                    break attended;
                }
            };
            relay.is_cancelled.store(true, Ordering::Relaxed);
            let outcome = worker.join();
            attended?;
            outcome.map_err(|_| PyRuntimeError::new_err("hyperthin hit a bug; please report it"))?
        })
    })
}
