//! `cargo xtask compat`: what was written against a release, or stored by it, still works.

mod features;
mod rust_api;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{cargo, root, run, target};
use crate::{Outcome, package, python, test};

/// A later release does not stand in for an earlier one, whose items it may have hidden.
const RELEASES: [&str; 2] = ["d29fee6", "d8c6563"];
/// The two programs, and the crate that only they use.
const WITHOUT_RUST_API: [&str; 3] = ["hyperthin-cli", "hyperthin-frontend", "hyperthin-py"];

/// The source of a release.
struct Release {
    commit: &'static str,
    folder: PathBuf,
    libraries: Vec<String>,
}

pub fn main() -> Outcome {
    let releases = RELEASES.into_iter().map(Release::unpack).collect::<Result<Vec<_>, _>>()?;
    for release in &releases {
        features::check(release)?;
        python_api(release)?;
    }
    rust_api::check(&releases)?;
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

impl Release {
    fn unpack(commit: &'static str) -> Result<Self, String> {
        let (folder, archive) = (scratch(commit), scratch("release.tar"));
        fs::create_dir_all(&folder).map_err(in_file(&folder))?;
        run(Command::new("git").args(["archive", commit, "-o"]).arg(&archive).current_dir(root()))
            .map_err(|error| format!("{error}; a shallow clone needs `git fetch --unshallow`"))?;
        run(Command::new("tar").arg("-xf").arg(&archive).arg("-C").arg(&folder))?;

        let (crates, mut libraries) = (folder.join("crates"), Vec::new());
        for entry in crates.read_dir().map_err(in_file(&crates))? {
            let name = entry.map_err(in_file(&crates))?.file_name();
            libraries.push(name.to_string_lossy().into_owned());
        }
        libraries.retain(|name| !WITHOUT_RUST_API.contains(&name.as_str()));
        libraries.sort();
        Ok(Self { commit, folder, libraries })
    }
}

fn python_api(release: &Release) -> Outcome {
    let (folder, name) = package::SOURCE.rsplit_once('/').unwrap_or_default();
    let mut griffe = python::module("griffe")?;
    griffe.args(["check", name, "--search", folder, "--against", release.commit]);
    run(griffe.args(["--extensions", "xtask/griffe_keywords.py"]))
}
