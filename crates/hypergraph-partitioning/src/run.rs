//! What every step of a search is handed: its objective, its parameters, and a way to report.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use hypergraph_core::{Observer, Progress, Result};

use crate::objective::Objective;
use crate::parameters::Parameters;

/// The steps into which progress divides one cycle.
const STEPS: usize = 100;

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub objective: Objective,
    pub parameters: &'a Parameters,
    pub tracker: &'a Tracker<'a>,
    /// Whether this is a bisection within a larger search, whose progress is not the whole's.
    pub is_nested: bool,
}

impl Run<'_> {
    /// Lets the observer cancel.
    pub fn check(self) -> Result<()> {
        <dyn Observer>::report(self.tracker, "", 0, 0)
    }

    /// Notes that this `share` of a cycle is done.
    pub fn reach(self, share: f64) {
        if !self.is_nested {
            self.tracker.steps.store((share * STEPS as f64) as usize, Ordering::Relaxed);
        }
    }
}

/// Tells an observer how far all cycles are, whatever the step that reports to it.
pub struct Tracker<'a> {
    observer: &'a dyn Observer,
    cycles: usize,
    finished: AtomicUsize,
    /// Those of the current cycle.
    steps: AtomicUsize,
}

impl<'a> Tracker<'a> {
    pub fn new(observer: &'a dyn Observer, cycles: usize) -> Self {
        Self { observer, cycles, finished: 0.into(), steps: 0.into() }
    }

    pub fn finish_cycle(&self) {
        self.steps.store(0, Ordering::Relaxed);
        self.finished.fetch_add(1, Ordering::Relaxed);
    }
}

impl Observer for Tracker<'_> {
    fn observe(&self, _: Progress<'_>) -> ControlFlow<()> {
        let done =
            self.finished.load(Ordering::Relaxed) * STEPS + self.steps.load(Ordering::Relaxed);
        let total = self.cycles * STEPS;
        match self.observer.report("partitioning", done.min(total), total) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    }
}
