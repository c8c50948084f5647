//! `cargo xtask test`: all tests and doctests.

use crate::Outcome;
use crate::shell::{cargo, run};

pub fn main(extra: &[&str]) -> Outcome {
    run(cargo(&["test", "--workspace", "--no-fail-fast"]).args(extra))
}
