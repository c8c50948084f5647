//! `cargo xtask compat`: what was written against the release, or stored by it, still works.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{cargo, root, run, target};
use crate::{Outcome, package, python, test};

const RELEASE: &str = "d29fee6";
const SEMVER_CHECKS_VERSION: &str = "0.51.0";
/// The crates that are programs, and have no Rust API.
const PROGRAMS: [&str; 2] = ["hyperthin-cli", "hyperthin-py"];

pub fn main() -> Outcome {
    let release = unpack_release()?;
    rust_api(&release)?;
    python_api()?;
    // The features are those of `cargo xtask test`, so nothing is built twice.
    let binaries = ["--test", "hyperthin", "--test", "cli", "--test", "submodular"];
    run(cargo(&["test", "--workspace"]).args(binaries).arg("released"))?;
    run(test::pytest(&python::interpreter()?)?.arg("crates/hyperthin-py/tests/test_released.py"))
}

fn scratch(name: &str) -> PathBuf {
    target().join("compat").join(name)
}

fn in_file(path: &Path) -> impl Fn(std::io::Error) -> String {
    move |error| format!("{}: {error}", path.display())
}

fn unpack_release() -> Result<PathBuf, String> {
    let (folder, archive) = (scratch(RELEASE), scratch("release.tar"));
    fs::create_dir_all(&folder).map_err(in_file(&folder))?;
    run(Command::new("git").args(["archive", RELEASE, "-o"]).arg(&archive).current_dir(root()))
        .map_err(|error| format!("{error}; a shallow clone needs `git fetch --unshallow`"))?;
    run(Command::new("tar").arg("-xf").arg(&archive).arg("-C").arg(&folder))?;
    Ok(folder)
}

/// Compares every library crate of the release with today's.
///
/// Left to itself, `cargo-semver-checks` builds the dependencies twice for each crate, and ignores
/// `Cargo.lock`. So it is given rustdoc's descriptions, from one build of each side.
fn rust_api(release: &Path) -> Outcome {
    let checker = install_semver_checks()?;
    let crates = release.join("crates");
    let mut libraries = Vec::new();
    for entry in crates.read_dir().map_err(in_file(&crates))? {
        libraries.push(entry.map_err(in_file(&crates))?.file_name().to_string_lossy().into_owned());
    }
    libraries.retain(|name| !PROGRAMS.contains(&name.as_str()));
    libraries.sort();

    let before = describe(release, &libraries, &scratch("before"))?;
    let after = describe(&root(), &libraries, &scratch("after"))?;
    for library in libraries {
        let file = library.replace('-', "_") + ".json";
        let mut check = Command::new(&checker);
        check.args(["semver-checks", "--release-type", "minor"]);
        check.arg("--baseline-rustdoc").arg(before.join(&file));
        run(check.arg("--current-rustdoc").arg(with_nothing_hidden(&after.join(&file))?))?;
    }
    Ok(())
}

fn install_semver_checks() -> Result<PathBuf, String> {
    let folder = scratch("tools");
    let mut install = cargo(&["install", "--locked", "cargo-semver-checks", "--version"]);
    install.arg(SEMVER_CHECKS_VERSION).arg("--root").arg(&folder);
    // Optimising it would take far longer than all its runs.
    for setting in ["opt-level=0", "lto='off'", "codegen-units=16"] {
        install.arg("--config").arg(format!("profile.release.{setting}"));
    }
    run(&mut install)?;
    Ok(folder.join("bin/cargo-semver-checks"))
}

/// Has rustdoc describe the libraries of a workspace as JSON, and returns the folder of the files.
/// Each workspace needs its own `build` folder, as cargo would take one's crates for the other's.
fn describe(workspace: &Path, libraries: &[String], build: &Path) -> Result<PathBuf, String> {
    let mut doc = cargo(&["doc", "--quiet", "--locked", "--lib", "--no-deps", "--target-dir"]);
    doc.arg(build).args(libraries.iter().flat_map(|name| ["-p", name])).current_dir(workspace);
    let flags = "-Z unstable-options --output-format json --cap-lints allow \
                 --document-private-items --document-hidden-items";
    run(doc.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", flags))?;
    Ok(build.join("doc"))
}

/// A copy of a description without `#[doc(hidden)]`. The checker takes a hidden item for a removed
/// one, but we promise that a released item keeps working when it leaves the docs.
fn with_nothing_hidden(description: &Path) -> Result<PathBuf, String> {
    let text = fs::read_to_string(description).map_err(in_file(description))?;
    let copy = description.with_extension("visible.json");
    fs::write(&copy, text.replace("#[doc(hidden)]", "#[doc(inline)]")).map_err(in_file(&copy))?;
    Ok(copy)
}

fn python_api() -> Outcome {
    let (folder, name) = package::SOURCE.rsplit_once('/').unwrap_or_default();
    run(python::module("griffe")?.args(["check", name, "--search", folder, "--against", RELEASE]))
}
