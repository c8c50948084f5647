//! `cargo xtask lint`: formatting, clippy, rustdoc, ruff and mypy, with warnings denied.

use crate::shell::{cargo, run};
use crate::{Outcome, package, python};

pub fn main() -> Outcome {
    run(&mut cargo(&["fmt", "--all", "--check"]))?;
    run(&mut cargo(&["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))?;
    // Libraries only: the binary has the facade's name, and their pages would collide.
    run(cargo(&["doc", "--workspace", "--lib", "--no-deps"]).env("RUSTDOCFLAGS", "-D warnings"))?;
    run(python::module("ruff")?.arg("check"))?;
    run(python::module("ruff")?.args(["format", "--check", "--exclude", "*.md"]))?;
    // Dask and SciPy are only partly typed.
    let flags = [
        "--strict",
        "--allow-untyped-calls",
        "--ignore-missing-imports",
        "--cache-dir",
        "target/mypy",
    ];
    run(python::module("mypy")?.args(flags).args(["benches/python", package::SOURCE]))?;
    // Apart, because a script there has the name of one of the benchmarks'.
    run(python::module("mypy")?.args(flags).arg("examples"))
}
