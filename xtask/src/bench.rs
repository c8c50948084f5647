//! `cargo xtask bench`: the benchmarks that span crates, on a release build.

use crate::shell::{cargo, run, target};
use crate::{Outcome, package, python};

pub fn main(arguments: &[&str]) -> Outcome {
    let python = python::interpreter()?;
    run(&mut cargo(&[
        "build",
        "--release",
        "-p",
        "hyperthin-cli",
        "-p",
        "hyperthin-benches",
        "-p",
        "hyperthin-py",
    ]))?;
    let runner = target().join("release/hyperthin-benches");
    let mut runner = std::process::Command::new(runner);
    runner.env("HYPERTHIN_PYTHON", python).env("PYTHONPATH", package::stage("release")?);
    if arguments.iter().any(|suite| suite.starts_with("torch")) {
        runner.env("HYPERTHIN_TORCH_PYTHON", python::with_torch()?);
    }
    run(runner.args(arguments))
}
