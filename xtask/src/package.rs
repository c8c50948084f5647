//! Lays out the Python package for tests and benchmarks.
//!
//! maturin would build the dependencies once more, with other features. This takes the library
//! that cargo has already built.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::{fs, io};

use crate::shell::{root, target};

pub const SOURCE: &str = "crates/hyperthin-py/python/hyperthin";

/// The folder to put on `PYTHONPATH`, given the folder of a cargo profile such as `debug`.
pub fn stage(profile: &str) -> Result<PathBuf, String> {
    let built = target().join(profile);
    let package = built.join("site/hyperthin");
    let copy = || -> io::Result<()> {
        if package.exists() {
            fs::remove_dir_all(&package)?;
        }
        fs::create_dir_all(&package)?;
        for entry in root().join(SOURCE).read_dir()? {
            let entry = entry?;
            if entry.file_type()?.is_file() {
                fs::copy(entry.path(), package.join(entry.file_name()))?;
            }
        }
        let library = built.join(format!("{DLL_PREFIX}hyperthin_py{DLL_SUFFIX}"));
        let module = if cfg!(windows) { "_native.pyd" } else { "_native.abi3.so" };
        fs::copy(library, package.join(module)).map(drop)
    };
    copy().map_err(|error| format!("could not lay out {}: {error}", package.display()))?;
    Ok(built.join("site"))
}
