//! Runs Rust on threads of its own, while the calling thread attends to Python.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use hyperthin::{Error, Observer, Progress, io};
use pyo3::exceptions::{PyArithmeticError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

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

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        Self(PyValueError::new_err(format!("{error:#}")))
    }
}

impl From<postcard::Error> for Failure {
    fn from(error: postcard::Error) -> Self {
        Error::invalid("message", "between workers", error).into()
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

/// Pools that no call is using, with the process that made each. A fork copies a pool without its
/// threads, so rayon's global pool is never used. The lock is held only with the GIL, as a fork is.
static IDLE_POOLS: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// Lends a pool to one call, so that no call waits behind another's work.
fn with_pool<T>(_: Python<'_>, call: impl FnOnce(&ThreadPool) -> Outcome<T>) -> Outcome<T> {
    let idle = || IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    // Dropping a pool of the parent would take locks that its lost threads may hold.
    idle().extract_if(.., |pool| pool.0 != process).for_each(std::mem::forget);
    let pool = idle().pop().map_or_else(|| ThreadPoolBuilder::new().build(), |pool| Ok(pool.1));
    let pool = pool.map_err(|cause| PyRuntimeError::new_err(format!("no threads: {cause}")))?;
    let outcome = call(&pool);
    idle().push((process, pool));
    outcome
}

/// Runs `work` without the GIL. An exception from a signal handler or from `progress` cancels it.
pub fn watched<T: Send>(
    py: Python<'_>,
    progress: Option<Py<PyAny>>,
    work: impl FnOnce(&dyn Observer) -> Outcome<T> + Send,
) -> Outcome<T> {
    served(py, progress, || Ok(()), work)
}

/// The same, and calls `serve` now and then on the caller's thread. After an exception it is dropped
/// first, which must end any wait of `work` for it.
pub fn served<T: Send>(
    py: Python<'_>,
    progress: Option<Py<PyAny>>,
    mut serve: impl FnMut() -> PyResult<()>,
    work: impl FnOnce(&dyn Observer) -> Outcome<T> + Send,
) -> Outcome<T> {
    let relay = &Relay::default();
    let (sender, mut receiver) = mpsc::channel();
    // The thread only takes back its own state. Attaching anew can crash while Python exits.
    let mut wait = |longest| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(longest))
    };
    with_pool(py, |pool| {
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(catch_unwind(AssertUnwindSafe(|| work(relay))))));
            loop {
                let ended = wait(PULSE);
                if let Err(error) = relay.attend(py, progress.as_ref()).and_then(|()| serve()) {
                    relay.is_cancelled.store(true, Ordering::Relaxed);
                    drop(serve);
                    drop(wait(Duration::MAX));
                    return Err(error.into());
                }
                match ended {
                    Err(RecvTimeoutError::Timeout) => {}
                    Ok(Ok(outcome)) => return outcome,
                    _ => {
                        let message = "hyperthin hit a bug; please report it";
                        return Err(PyRuntimeError::new_err(message).into());
                    }
                }
            }
        })
    })
}
