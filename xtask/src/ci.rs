//! `cargo xtask ci`: everything that a change must pass.

use crate::{Outcome, lint, test};

pub fn run() -> Outcome {
    lint::run()?;
    test::run(&[])
}
