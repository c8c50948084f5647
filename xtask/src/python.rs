//! The project's own Python environments, in `target`, with pinned packages.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::shell::{root, run, target};

/// Runs an installed module at the root of the workspace.
pub fn module(name: &str) -> Result<Command, String> {
    let mut python = Command::new(interpreter()?);
    python.args(["-m", name]).current_dir(root());
    Ok(python)
}

/// The interpreter for tests, lints and most benchmarks.
pub fn interpreter() -> Result<PathBuf, String> {
    environment("python", "requirements.txt")
}

/// The interpreter that has PyTorch Geometric, which is too large for every run.
pub fn with_torch() -> Result<PathBuf, String> {
    environment("python-torch", "requirements-torch.txt")
}

/// The interpreter of `target/NAME`, which is made anew whenever the pins in `xtask/PINS` change.
pub fn environment(name: &str, pins: &str) -> Result<PathBuf, String> {
    let folder = target().join(name);
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let (wanted, installed) = (root().join("xtask").join(pins), folder.join("requirements.txt"));
    if python.exists() && fs::read(&installed).ok() == fs::read(&wanted).ok() {
        return Ok(python);
    }
    let system = std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
    run(Command::new(system).args(["-m", "venv", "--clear"]).arg(&folder))?;
    run(Command::new(&python).args(["-m", "pip", "install", "--quiet", "-r"]).arg(&wanted))?;
    fs::copy(&wanted, &installed).map_err(|error| format!("{}: {error}", installed.display()))?;
    Ok(python)
}
