//! What every suite is given: the flags, a scratch folder, and the programs to run.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result};
use clap::Parser;
use hyperthin::generate::Generator;
use hyperthin::io::{self, Document, WriteOptions};

use crate::process::{self, Run};

/// Runs benchmarks and prints their tables.
#[derive(Parser)]
#[command(name = "cargo xtask bench")]
pub struct Arguments {
    /// The suites to run; all by default
    pub suites: Vec<String>,
    /// A folder of real .hgr and .arcs files, to use in place of generated ones
    #[arg(long)]
    pub data: Option<PathBuf>,
    /// A Python sampler to compare with, run as `SCRIPT INPUT.hgr OUTPUT.hgr SIZE`
    #[arg(long)]
    pub baseline: Option<PathBuf>,
    /// Put the tables into docs/benchmarks.md
    #[arg(long)]
    pub write: bool,
}

pub struct Context {
    pub arguments: Arguments,
    scratch: tempfile::TempDir,
}

impl Context {
    pub fn new(arguments: Arguments) -> Result<Self> {
        Ok(Self { arguments, scratch: tempfile::tempdir()? })
    }

    /// A path in a folder that is removed at the end.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Writes a generated hypergraph to the scratch folder.
    pub fn generated(&self, name: &str, generator: Generator) -> Result<PathBuf> {
        let path = self.scratch(name);
        io::write(&path, &Document::new(generator.generate()?), &WriteOptions::new())?;
        Ok(path)
    }

    /// The hypergraph files in `--data`, by name.
    pub fn real_files(&self) -> Result<Vec<PathBuf>> {
        let Some(folder) = &self.arguments.data else { return Ok(Vec::new()) };
        let entries = folder.read_dir().with_context(|| format!("reading {}", folder.display()))?;
        let mut files: Vec<_> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
        files.retain(|path| path.extension().is_some_and(|end| end == "hgr" || end == "arcs"));
        files.sort();
        Ok(files)
    }

    /// Those of the files in `--data` that have one of these names.
    pub fn real_files_named(&self, names: &[&str]) -> Result<Vec<PathBuf>> {
        let mut files = self.real_files()?;
        files.retain(|file| names.contains(&stem(file).as_str()));
        Ok(files)
    }

    /// Runs `hyperthin sparsify`, and also returns the output's path, which the next run reuses.
    pub fn sparsify(&self, file: &Path, flags: &[&str]) -> Result<(Run, PathBuf)> {
        let output = self.scratch("sparse").with_extension(file.extension().unwrap_or_default());
        let mut command = self.hyperthin("sparsify")?;
        command.arg(file).arg("-o").arg(&output).arg("--json").args(flags);
        Ok((process::run(&command)?, output))
    }

    /// The `hyperthin` binary, which `cargo xtask bench` builds beside this one.
    pub fn hyperthin(&self, command: &str) -> Result<Command> {
        let name = format!("hyperthin{}", std::env::consts::EXE_SUFFIX);
        let mut binary = Command::new(std::env::current_exe()?.with_file_name(name));
        binary.arg(command);
        Ok(binary)
    }

    /// The interpreter of the environment that `cargo xtask` keeps. It is given the whole
    /// processor, whatever the shell has set for its linear algebra.
    pub fn python(&self) -> Command {
        let program = std::env::var_os("HYPERTHIN_PYTHON").unwrap_or_else(|| "python3".into());
        let mut python = Command::new(program);
        python.arg("-B").env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
        python
    }

    /// A script in `benches/python`.
    pub fn script(&self, name: &str) -> Command {
        let mut python = self.python();
        python.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("python").join(name));
        python
    }
}

/// A file's name without its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
