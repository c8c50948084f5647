//! Compares every library crate of each release with today's.
//!
//! Left to itself, `cargo-semver-checks` builds the dependencies twice for each crate, and ignores
//! `Cargo.lock`. So it is given rustdoc's descriptions, from one build of each workspace.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Release, in_file, scratch};
use crate::Outcome;
use crate::shell::{cargo, root, run};

const SEMVER_CHECKS_VERSION: &str = "0.51.0";

pub fn check(releases: &[Release]) -> Outcome {
    let checker = install_semver_checks()?;
    let mut libraries: Vec<_> = releases.iter().flat_map(|one| one.libraries.clone()).collect();
    libraries.sort();
    libraries.dedup();
    let today = describe(&root(), &libraries, "today")?;
    for library in &libraries {
        show_hidden_items(&today.join(file_of(library)))?;
    }
    for Release { commit, folder, libraries } in releases {
        let released = describe(folder, libraries, commit)?;
        for file in libraries.iter().map(|library| file_of(library)) {
            let mut check = Command::new(&checker);
            check.args(["semver-checks", "--release-type", "minor"]);
            check.arg("--baseline-rustdoc").arg(released.join(&file));
            run(check.arg("--current-rustdoc").arg(today.join(&file)))?;
        }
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

fn file_of(library: &str) -> String {
    library.replace('-', "_") + ".json"
}

/// Has rustdoc describe the libraries of a workspace as JSON, and returns the folder of the files.
fn describe(workspace: &Path, libraries: &[String], name: &str) -> Result<PathBuf, String> {
    // All workspaces share their built dependencies, which cargo tells apart by version and
    // features. It would take one workspace's own crates for another's, so those are removed.
    let build = scratch("build");
    let mut clean = cargo(&["clean", "--quiet", "--locked", "--workspace", "--target-dir"]);
    run(clean.arg(&build).current_dir(workspace))?;

    let mut doc = cargo(&["doc", "--quiet", "--locked", "--lib", "--no-deps", "--target-dir"]);
    doc.arg(&build).args(libraries.iter().flat_map(|name| ["-p", name])).current_dir(workspace);
    let flags = "-Z unstable-options --output-format json --cap-lints allow \
                 --document-private-items --document-hidden-items";
    run(doc.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", flags))?;

    let folder = scratch("descriptions").join(name);
    fs::create_dir_all(&folder).map_err(in_file(&folder))?;
    for file in libraries.iter().map(|library| file_of(library)) {
        // Moved, so that it can never pass for the next workspace's.
        let description = build.join("doc").join(&file);
        fs::rename(&description, folder.join(&file)).map_err(in_file(&description))?;
    }
    Ok(folder)
}

/// The checker takes a hidden item for a removed one, but we promise that a released item keeps
/// working when it leaves the docs.
fn show_hidden_items(description: &Path) -> Outcome {
    let text = fs::read_to_string(description).map_err(in_file(description))?;
    let shown = text.replace("#[doc(hidden)]", "#[doc(inline)]");
    fs::write(description, shown).map_err(in_file(description))
}
