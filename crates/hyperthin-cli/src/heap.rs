//! Gives freed memory back to the system between the stages of a run.
//!
//! The allocator of glibc keeps small blocks that were freed, and maps large ones anew, so a stage
//! of large blocks comes on top of what the last one left. On verses, in the `cost` benchmark, that
//! is a tenth of the peak.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A shorter stage cannot have used much.
const LONG_STAGE: Duration = Duration::from_millis(300);

/// The present stage, and when it began.
pub struct Stages(Mutex<(String, Instant)>);

impl Stages {
    pub fn new() -> Self {
        Self(Mutex::new((String::new(), Instant::now())))
    }

    pub fn enter(&self, stage: &str) {
        let mut present = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if present.0 != stage {
            if present.1.elapsed() > LONG_STAGE {
                release_free_pages();
            }
            *present = (stage.to_owned(), Instant::now());
        }
    }
}

#[allow(unsafe_code)]
fn release_free_pages() {
    // SAFETY: the call takes no pointer, locks each arena itself, and leaves used blocks alone.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
