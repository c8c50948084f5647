//! `cargo xtask bench`: the benchmarks that span crates, on a release build.

use crate::shell::{cargo, run, target};
use crate::{Outcome, python};

pub fn main(arguments: &[&str]) -> Outcome {
    let python = python::interpreter()?;
    run(&mut cargo(&["build", "--release", "-p", "hyperthin-cli", "-p", "hyperthin-benches"]))?;
    let runner = target().join("release/hyperthin-benches");
    run(std::process::Command::new(runner).args(arguments).env("HYPERTHIN_PYTHON", python))
}
