//! `cargo xtask lint`: formatting, clippy and rustdoc, with warnings denied.

use crate::{Outcome, cargo};

pub fn run() -> Outcome {
    cargo::run(&["fmt", "--all", "--check"], &[])?;
    cargo::run(&["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"], &[])?;
    // Libraries only: the binary has the facade's name, and their pages would collide.
    cargo::run(&["doc", "--workspace", "--lib", "--no-deps"], &[("RUSTDOCFLAGS", "-D warnings")])
}
