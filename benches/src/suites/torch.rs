//! Networks of `hyperthin.torch` layers, trained on the whole input, on sparsifiers and on batches.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;

use super::coarsening::sparse_files;
use crate::context::{Context, python_at, script_path, stem};
use crate::process::{self, Run};
use crate::report::Table;

const SEEDS: usize = 5;
const NOT_RUN: &str = "This suite installs PyTorch, so it runs only by its name, with `--data`.\n";

fn python(context: &Context) -> Option<OsString> {
    std::env::var_os("HYPERTHIN_TORCH_PYTHON").filter(|_| context.arguments.data.is_some())
}

/// The runs of one way of training, with every seed.
struct Training(Vec<Run>);

impl Training {
    fn new(python: &OsString, script: &str, file: &Path, arguments: &[&str]) -> Result<Self> {
        let train = |seed: usize| {
            let mut program = python_at(python.as_ref());
            program.arg(script_path(script)).args([file, &file.with_extension("labels")]);
            process::run(program.args(arguments).arg(seed.to_string()))
        };
        (0..SEEDS).map(train).collect::<Result<_>>().map(Self)
    }

    fn mean(&self, key: &str) -> Result<f64> {
        self.0.iter().map(|run| Ok(run.number(key)? / SEEDS as f64)).sum()
    }

    /// The peak memory, the accuracy and its range.
    fn outcome(&self) -> Result<[String; 3]> {
        let mut scores: Vec<_> =
            self.0.iter().map(|run| run.number("/accuracy")).collect::<Result<_>>()?;
        scores.sort_by(f64::total_cmp);
        Ok([
            format!("{:.0}", self.0.iter().map(|run| run.mebibytes).fold(0.0, f64::max)),
            format!("{:.1}%", 100.0 * self.mean("/accuracy")?),
            format!("{:.1} to {:.1}", 100.0 * scores[0], 100.0 * scores[SEEDS - 1]),
        ])
    }
}

pub fn run(context: &Context) -> Result<String> {
    let Some(python) = python(context) else { return Ok(NOT_RUN.into()) };
    let mut table = Table::new(&[
        "Input",
        "Trained on",
        "Pins",
        "Milliseconds an epoch",
        "Times as fast",
        "Peak MiB",
        "Accuracy",
        "Its range",
    ]);
    for file in context.real_files_named(&["congress-bills", "senate-bills"])? {
        let mut whole_epoch = None;
        for (name, size, objective) in [
            ("whole", "whole", "spectral"),
            ("spectral, 10%", "10%", "spectral"),
            ("linear, 10%", "10%", "linear"),
            ("linear, epsilon 0.3", "default", "linear"),
        ] {
            let training = Training::new(&python, "train_network.py", &file, &[size, objective])?;
            let epoch = training.mean("/epoch_seconds")?;
            let costs = [
                stem(&file),
                name.into(),
                format!("{:.0}", training.mean("/pins")?),
                format!("{:.0}", 1000.0 * epoch),
                format!("{:.1}", *whole_epoch.get_or_insert(epoch) / epoch),
            ];
            table.row(&[&costs[..], &training.outcome()?].concat());
        }
    }
    Ok(table.to_string())
}

pub fn batches(context: &Context) -> Result<String> {
    let Some(python) = python(context) else { return Ok(NOT_RUN.into()) };
    let mut table = Table::new(&[
        "Input",
        "Batches",
        "Milliseconds an epoch",
        "MiB before training",
        "Peak MiB",
        "Accuracy",
        "Its range",
    ]);
    for file in sparse_files(context, &["dblp-authors", "mag-10"]) {
        for parts in ["1", "16"] {
            let training = Training::new(&python, "train_batches.py", &file, &[parts])?;
            let costs = [
                stem(&file),
                if parts == "1" { "whole" } else { parts }.into(),
                format!("{:.0}", 1000.0 * training.mean("/epoch_seconds")?),
                format!("{:.0}", training.mean("/mebibytes_before")?),
            ];
            table.row(&[&costs[..], &training.outcome()?].concat());
        }
    }
    Ok(table.to_string())
}
