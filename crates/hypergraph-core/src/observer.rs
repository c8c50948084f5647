use std::fmt;
use std::ops::ControlFlow;

use crate::{Error, Result};

/// Where a long call stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being done, in words for a person. The wording may change between releases.
    pub stage: &'a str,
    /// Units finished: of this stage, or of the whole call where its documentation says so.
    pub done: usize,
    /// Units in all, or 0 if that is not known.
    pub total: usize,
}

/// Watches a long call and may cancel it. It can be called from any thread.
///
/// A closure `|progress: Progress| ControlFlow::Continue(())` is an observer.
pub trait Observer: Sync {
    /// Takes note of progress. `Break` makes the call return [`Error::Cancelled`].
    fn observe(&self, progress: Progress<'_>) -> ControlFlow<()>;
}

impl dyn Observer + '_ {
    /// Tells the observer where a call stands.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if the observer asks to stop.
    pub fn report(&self, stage: &str, done: usize, total: usize) -> Result<()> {
        match self.observe(Progress { stage, done, total }) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }
}

impl fmt::Debug for dyn Observer + '_ {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Observer")
    }
}

impl<F: Fn(Progress<'_>) -> ControlFlow<()> + Sync> Observer for F {
    fn observe(&self, progress: Progress<'_>) -> ControlFlow<()> {
        self(progress)
    }
}

/// The observer that ignores progress and never cancels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Observer for Silent {
    fn observe(&self, _: Progress<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
