//! What every suite is given: the flags, a scratch folder, and the programs to run.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result, ensure};
use clap::Parser;
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{self, Document, WriteOptions};
use hyperthin_benches::awkward;

use crate::process::{self, Run};
use crate::suites::{coarsening, cost, release};

/// Runs benchmarks and prints their tables.
#[derive(Parser)]
#[command(name = "cargo xtask bench")]
pub struct Arguments {
    /// The suites to run; all by default
    pub suites: Vec<String>,
    /// A folder of real .hgr and .arcs files, to use in place of generated ones
    #[arg(long)]
    pub data: Option<PathBuf>,
    /// A sampler in place of benches/python/textbook.py, run as `SCRIPT INPUT.hgr OUTPUT.hgr SIZE`
    #[arg(long)]
    pub baseline: Option<PathBuf>,
    /// The `hyperthin` binary of an earlier release, for the suite `release`
    #[arg(long, value_name = "BINARY")]
    pub release: Option<PathBuf>,
    /// Use only these files of --data (without extension) and these generated families
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Leave out the longer searches of the suites `sizes`, `cost`, `errors`, `ablation` and `partitioner`
    #[arg(long)]
    pub no_long_search: bool,
    /// Shrink generated inputs, to see that a suite runs; the figures then mean little
    #[arg(long, conflicts_with = "write")]
    pub quick: bool,
    /// Put the tables and charts into docs/benchmarks.md
    #[arg(long)]
    pub write: bool,
}

pub struct Context {
    pub arguments: Arguments,
    scratch: tempfile::TempDir,
}

impl Context {
    pub fn new(arguments: Arguments) -> Result<Self> {
        let context = Self { arguments, scratch: tempfile::tempdir()? };
        let files = context.real_files()?;
        for name in &context.arguments.only {
            let is_known = files.iter().any(|file| stem(file) == *name)
                || name.parse::<Family>().is_ok()
                || awkward::names()
                    .chain(cost::names())
                    .chain(coarsening::SPARSE)
                    .chain([release::LARGE_ARCS])
                    .any(|known| known == name);
            ensure!(is_known, "--only {name}: neither a file in --data nor a generated family");
        }
        Ok(context)
    }

    /// Whether `--only` allows this input.
    pub fn wants(&self, name: &str) -> bool {
        self.arguments.only.is_empty() || self.arguments.only.iter().any(|only| only == name)
    }

    /// A count, or a tenth of it with `--quick`.
    pub fn shrunk(&self, count: usize) -> usize {
        if self.arguments.quick { count / 10 } else { count }
    }

    /// A file for each of these families that `--only` allows.
    pub fn families(
        &self,
        families: &[Family],
        vertices: usize,
        edges: usize,
    ) -> Result<Vec<PathBuf>> {
        let write = |&family: &Family| {
            let extension = if family == Family::Directed { "arcs" } else { "hgr" };
            let generator = Generator::new(family).vertices(vertices).edges(edges);
            self.generated(&format!("{family}.{extension}"), generator)
        };
        families.iter().filter(|family| self.wants(&family.to_string())).map(write).collect()
    }

    /// The named files of `--data`, or without it two undirected families of this size.
    pub fn inputs(&self, names: &[&str], vertices: usize, edges: usize) -> Result<Vec<PathBuf>> {
        match self.arguments.data {
            Some(_) => self.real_files_named(names),
            None => self.families(&[Family::Planted, Family::HeavyTailed], vertices, edges),
        }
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

    /// The hypergraph files in `--data` that `--only` allows, by name.
    pub fn real_files(&self) -> Result<Vec<PathBuf>> {
        let Some(folder) = &self.arguments.data else { return Ok(Vec::new()) };
        let entries = folder.read_dir().with_context(|| format!("reading {}", folder.display()))?;
        let mut files: Vec<_> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
        files.retain(|path| path.extension().is_some_and(|end| end == "hgr" || end == "arcs"));
        files.retain(|path| self.wants(&stem(path)));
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
        let (command, output) = self.sparsify_command(file, flags)?;
        Ok((process::run(&command)?, output))
    }

    /// What [`Self::sparsify`] runs.
    pub fn sparsify_command(&self, file: &Path, flags: &[&str]) -> Result<(Command, PathBuf)> {
        let output =
            self.scratch("sparse").with_extension(file.extension().unwrap_or("txt".as_ref()));
        let mut command = self.hyperthin("sparsify")?;
        command.arg(file).arg("-o").arg(&output).arg("--json").args(flags);
        Ok((command, output))
    }

    /// Runs `hyperthin verify`.
    pub fn verify(&self, original: &Path, sparsifier: &Path, flags: &[&str]) -> Result<Run> {
        process::run(
            self.hyperthin("verify")?.args([original, sparsifier]).arg("--json").args(flags),
        )
    }

    /// The error that a fresh search at effort 10 finds, unless `--no-long-search` is given.
    pub fn long_search(&self, original: &Path, sparsifier: &Path) -> Result<Option<f64>> {
        let search =
            || self.verify(original, sparsifier, &["--effort", "10", "--seed", "7"])?.error();
        (!self.arguments.no_long_search).then(search).transpose()
    }

    /// The Python sampler to compare with.
    pub fn baseline(&self) -> PathBuf {
        self.arguments.baseline.clone().unwrap_or_else(|| script_path("textbook.py"))
    }

    /// One unchecked draw of the baseline, on the inputs that its dense matrices suit.
    pub fn baseline_draw(&self, file: &Path, size: f64) -> Result<Option<Run>> {
        let info = process::run(self.hyperthin("info")?.arg(file).arg("--json"))?;
        if info.report["format"] != "hmetis" || info.number("/vertices")? > 5000.0 {
            return Ok(None);
        }
        let mut python = self.python();
        python
            .arg(self.baseline())
            .arg(file)
            .arg(self.scratch("baseline.hgr"))
            .arg(size.to_string());
        process::fastest(2, &python).map(Some)
    }

    /// The `hyperthin` binary, which `cargo xtask bench` builds beside this one.
    pub fn hyperthin(&self, command: &str) -> Result<Command> {
        let name = format!("hyperthin{}", std::env::consts::EXE_SUFFIX);
        let mut binary = Command::new(std::env::current_exe()?.with_file_name(name));
        binary.arg(command);
        Ok(binary)
    }

    /// The interpreter of the environment that `cargo xtask` keeps.
    pub fn python(&self) -> Command {
        let program = std::env::var_os("HYPERTHIN_PYTHON").unwrap_or_else(|| "python3".into());
        python_at(program.as_ref())
    }

    /// A script in `benches/python`.
    pub fn script(&self, name: &str) -> Command {
        let mut python = self.python();
        python.arg(script_path(name));
        python
    }
}

/// An interpreter that is given the whole processor, whatever the shell has set for its linear
/// algebra.
pub fn python_at(program: &Path) -> Command {
    let mut python = Command::new(program);
    python.arg("-B").env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    python
}

/// The path of a script in `benches/python`.
pub fn script_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("python").join(name)
}

/// The real inputs on which no parameter may be fitted, so that they show how the method does on
/// input that it has not seen.
const SET_ASIDE: [&str; 4] =
    ["congress-bills", "dir-senate-cosponsor", "senate-bills", "tags-math-sx"];

pub fn is_set_aside(path: &Path) -> bool {
    SET_ASIDE.contains(&stem(path).as_str())
}

/// A file's name without its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
