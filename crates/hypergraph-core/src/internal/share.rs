use std::ops::{ControlFlow, Range};

use crate::{Observer, Progress};

/// Reports the progress of one step as progress through a longer piece of work.
#[derive(Clone, Debug)]
pub struct Share<'a> {
    whole: &'a dyn Observer,
    span: Range<f64>,
}

impl<'a> Share<'a> {
    /// The units in which the whole is reported.
    pub const UNITS: usize = 1 << 20;

    /// For a step that takes the whole from `span.start` to `span.end`, on a scale from 0 to 1.
    pub fn new(whole: &'a dyn Observer, span: Range<f64>) -> Self {
        Self { whole, span }
    }
}

impl Observer for Share<'_> {
    fn observe(&self, Progress { stage, done, total }: Progress<'_>) -> ControlFlow<()> {
        let part = done.min(total) as f64 / total.max(1) as f64;
        let reached = self.span.start + part * (self.span.end - self.span.start);
        let done = (reached * Self::UNITS as f64) as usize;
        self.whole.observe(Progress { stage, done, total: Self::UNITS })
    }
}
