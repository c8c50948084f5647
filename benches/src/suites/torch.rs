//! A network of `hyperthin.torch` layers, trained on the whole input and on sparsifiers of it.

use anyhow::Result;

use crate::context::{Context, python_at, script_path, stem};
use crate::process::{self, Run};
use crate::report::Table;

const SEEDS: usize = 5;

pub fn run(context: &Context) -> Result<String> {
    let python = std::env::var_os("HYPERTHIN_TORCH_PYTHON");
    let (Some(python), Some(_)) = (python, &context.arguments.data) else {
        return Ok(
            "This suite installs PyTorch, so it runs only by its name, with `--data`.\n".into()
        );
    };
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
            let train = |seed: usize| {
                let mut script = python_at(python.as_ref());
                script.arg(script_path("train_network.py"));
                script.args([&file, &file.with_extension("labels")]);
                process::run(script.args([size, objective, &seed.to_string()]))
            };
            let runs: Vec<Run> = (0..SEEDS).map(train).collect::<Result<_>>()?;
            let all = |key| runs.iter().map(|run| run.number(key)).collect::<Result<Vec<_>>>();
            let mean = |key| all(key).map(|all| all.iter().sum::<f64>() / SEEDS as f64);
            let (epoch, mut scores) = (mean("/epoch_seconds")?, all("/accuracy")?);
            scores.sort_by(f64::total_cmp);
            table.row(&[
                stem(&file),
                name.into(),
                format!("{:.0}", mean("/pins")?),
                format!("{:.0}", 1000.0 * epoch),
                format!("{:.1}", *whole_epoch.get_or_insert(epoch) / epoch),
                format!("{:.0}", runs.iter().map(|run| run.mebibytes).fold(0.0, f64::max)),
                format!("{:.1}%", 100.0 * mean("/accuracy")?),
                format!("{:.1} to {:.1}", 100.0 * scores[0], 100.0 * scores[SEEDS - 1]),
            ]);
        }
    }
    Ok(table.to_string())
}
