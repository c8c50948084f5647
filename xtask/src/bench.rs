//! `cargo xtask bench`: the benchmarks that span crates, on a release build.

use crate::shell::{cargo, root, run};
use crate::{Outcome, python};

pub fn main(arguments: &[&str]) -> Outcome {
    let python = python::interpreter()?;
    run(&mut cargo(&["build", "--release", "-p", "hyperthin-cli", "-p", "hyperthin-benches"]))?;
    let target = std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
    let runner = root().join(target).join("release/hyperthin-benches");
    run(std::process::Command::new(runner).args(arguments).env("HYPERTHIN_PYTHON", python))
}
