//! `cargo xtask test`: the Rust tests and doctests, then those of the Python package and with real tools.

use std::path;

use crate::shell::{cargo, run, target};
use crate::{Outcome, package, python};

pub fn main(arguments: &[&str]) -> Outcome {
    let (hif, extra) = match arguments {
        ["--hif", folder, extra @ ..] => (Some(folder), extra),
        extra => (None, extra),
    };
    run(cargo(&["test", "--workspace", "--no-fail-fast"]).args(extra))?;
    if !extra.is_empty() {
        return Ok(());
    }
    // With `--tests` the dependencies have the same features as above, and are not built again.
    run(&mut cargo(&["build", "--workspace", "--lib", "--bins", "--tests"]))?;
    let mut pytest = python::module("pytest")?;
    pytest.env("HYPERTHIN_BINARY", target().join("debug/hyperthin"));
    pytest.env("PYTHONPATH", package::stage("debug")?);
    if let Some(folder) = hif {
        pytest.env("HYPERTHIN_HIF", path::absolute(folder).map_err(|e| format!("--hif: {e}"))?);
    }
    pytest.args(["-q", "-p", "no:cacheprovider", "--import-mode", "importlib"]);
    run(pytest.args(["crates/hyperthin-cli/tests/peers", "crates/hyperthin-py/tests"]))
}
