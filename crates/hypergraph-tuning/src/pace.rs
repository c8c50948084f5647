//! Reports the steps of a run as one piece of work, whose progress never goes back.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use hypergraph_core::internal::Share;
use hypergraph_core::{Observer, Progress, Result};

/// An observer that passes on the progress of each step as a part of the whole.
pub struct Pace<'a> {
    observer: &'a dyn Observer,
    state: Mutex<State>,
}

/// All are parts of the whole run.
#[derive(Default)]
struct State {
    start: f64,
    end: f64,
    reached: f64,
}

impl<'a> Pace<'a> {
    /// At the start of a run.
    pub fn new(observer: &'a dyn Observer) -> Self {
        Self { observer, state: Mutex::default() }
    }

    /// Begins a step that is expected to take this part of the time that is left. A run that needs
    /// more steps than expected thus slows down, and never reaches its end early.
    pub fn begin(&self, part: f64) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        (state.start, state.reached) = (state.end, state.end);
        state.end += part * (1.0 - state.end);
    }

    /// Names a stage of unknown length.
    ///
    /// # Errors
    /// If the observer cancels.
    pub fn report(&self, stage: &str) -> Result<()> {
        (self as &dyn Observer).report(stage, 0, 0)
    }
}

impl Observer for Pace<'_> {
    fn observe(&self, progress: Progress<'_>) -> ControlFlow<()> {
        // The lock is held to the end, so that the reports of two threads keep their order.
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let part = progress.done.min(progress.total) as f64 / progress.total.max(1) as f64;
        state.reached = state.reached.max(state.start + part * (state.end - state.start));
        Share::new(self.observer, state.reached..state.reached).observe(progress)
    }
}
