//! Tunes the weights of a sample against an adversary, and chooses the sample's size.
//!
//! A run makes [`Trial`]s until one lands just under its target. A [`Forecast`] says beforehand
//! whether any is worth making. These two types are the crate's API. The method is in `internal`,
//! which hyperthin's other crates call and any release may change.
//!
//! Invariants: the crate knows nothing of what an error is, but what an
//! `ObjectiveFunction` tells it. A sample is confirmed by a search
//! with a seed that tuning has not used. Results do not depend on the number of threads.

mod forecast;
mod objective;
mod pace;
mod parameters;
mod pruning;
mod run;
mod sample;
mod schedule;
mod sizing;
mod trial;
mod tuner;

pub use forecast::Forecast;
pub use trial::Trial;

/// What hyperthin's crates share among themselves. It is not part of the API, and any release may
/// change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::forecast::forecast;
    pub use crate::objective::{
        Adversary, Allowance, Bounding, Finding, ObjectiveFunction, Request, Response,
    };
    pub use crate::pace::Pace;
    pub use crate::parameters::TuningParameters;
    pub use crate::pruning::Pruning;
    pub use crate::run::{Outcome, Plan, Run, Source};
    pub use crate::sample::Sample;
    pub use crate::schedule::{Examiner, smallest_within};
    pub use crate::sizing::{Point, Step, next_step, parent};
    pub use crate::tuner::Tuner;
}
