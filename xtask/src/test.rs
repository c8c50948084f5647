//! `cargo xtask test`: the Rust tests and doctests, then the tests with real Python tools.

use std::path;

use crate::shell::{cargo, run, target};
use crate::{Outcome, python};

pub fn main(arguments: &[&str]) -> Outcome {
    let (hif, extra) = match arguments {
        ["--hif", folder, extra @ ..] => (Some(folder), extra),
        extra => (None, extra),
    };
    run(cargo(&["test", "--workspace", "--no-fail-fast"]).args(extra))?;
    if !extra.is_empty() {
        return Ok(());
    }
    // The Rust tests have built the binary.
    let mut pytest = python::module("pytest")?;
    pytest.env("HYPERTHIN_BINARY", target().join("debug/hyperthin"));
    if let Some(folder) = hif {
        pytest.env("HYPERTHIN_HIF", path::absolute(folder).map_err(|e| format!("--hif: {e}"))?);
    }
    run(pytest.args(["-q", "-p", "no:cacheprovider", "crates/hyperthin-cli/tests/peers"]))
}
