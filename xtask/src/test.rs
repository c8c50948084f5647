//! `cargo xtask test`: the Rust tests and doctests, then those of the Python package and with real tools.

use std::path::{self, Path};
use std::process::Command;

use crate::shell::{cargo, root, run, target};
use crate::{Outcome, package, python};

const TORCH_TESTS: &str = "crates/hyperthin-py/tests/torch";
const INSTALL_TESTS: &str = "crates/hyperthin-cli/tests/manual/test_install.py";

pub fn main(arguments: &[&str]) -> Outcome {
    let (hif, extra) = match arguments {
        ["--torch"] => return run(pytest(&python::with_torch()?)?.arg(TORCH_TESTS)),
        ["--install"] => return run(bare_pytest(&python::interpreter()?).arg(INSTALL_TESTS)),
        ["--hif", folder, extra @ ..] => (Some(folder), extra),
        extra => (None, extra),
    };
    run(cargo(&["test", "--workspace", "--no-fail-fast"]).args(extra))?;
    if !extra.is_empty() {
        return Ok(());
    }
    let mut pytest = pytest(&python::interpreter()?)?;
    pytest.args(["--ignore", TORCH_TESTS, "--ignore", INSTALL_TESTS]);
    if let Some(folder) = hif {
        pytest.env("HYPERTHIN_HIF", path::absolute(folder).map_err(|e| format!("--hif: {e}"))?);
    }
    run(pytest.args(["crates/hyperthin-cli/tests", "crates/hyperthin-py/tests"]))
}

/// Builds the command, the examples and the Python package, and returns a pytest that finds them.
pub fn pytest(python: &Path) -> Result<Command, String> {
    // With `--tests` the dependencies have the features of `cargo test`, and are not built again.
    run(&mut cargo(&["build", "--workspace", "--lib", "--bins", "--examples", "--tests"]))?;
    let mut pytest = bare_pytest(python);
    pytest.env("HYPERTHIN_BINARY", target().join("debug/hyperthin"));
    pytest.env("PYTHONPATH", package::stage("debug")?);
    Ok(pytest)
}

fn bare_pytest(python: &Path) -> Command {
    let mut pytest = Command::new(python);
    pytest.args(["-m", "pytest"]).current_dir(root());
    pytest.args(["-q", "-p", "no:cacheprovider", "--import-mode", "importlib"]);
    pytest
}
