//! `cargo xtask test`: all tests and doctests.

use crate::{Outcome, cargo};

pub fn run(extra: &[&str]) -> Outcome {
    cargo::run(&[&["test", "--workspace", "--no-fail-fast"], extra].concat(), &[])
}
