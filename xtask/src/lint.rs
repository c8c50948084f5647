//! `cargo xtask lint`: formatting, clippy and rustdoc, with warnings denied.

use crate::Outcome;
use crate::shell::{cargo, run};

pub fn main() -> Outcome {
    run(&mut cargo(&["fmt", "--all", "--check"]))?;
    run(&mut cargo(&["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))?;
    // Libraries only: the binary has the facade's name, and their pages would collide.
    run(cargo(&["doc", "--workspace", "--lib", "--no-deps"]).env("RUSTDOCFLAGS", "-D warnings"))
}
