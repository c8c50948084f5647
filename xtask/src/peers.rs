//! `cargo xtask peers`: the programs that only the `graphs` benchmark needs.

use crate::shell::{cargo, run, target};
use crate::{Outcome, python};

/// Prints the interpreter that has PyGSP, then the program that runs `ruvector-sparsifier`.
pub fn main() -> Outcome {
    let python = python::environment("python-pygsp", "requirements-pygsp.txt")?;
    let mut build = cargo(&["build", "--locked", "--profile", "peer"]);
    build.args(["--manifest-path", "benches/ruvector/Cargo.toml", "--target-dir"]).arg(target());
    run(&mut build)?;
    println!("{}\n{}", python.display(), target().join("peer/ruvector-peer").display());
    Ok(())
}
