//! Whether epsilon holds under splitting functions, on every union of heavily tied groups.

use anyhow::{Context as _, Result};
use hyperthin_benches::awkward::{GroupTrial, SPLITTINGS};
use rayon::prelude::*;

use crate::context::Context;
use crate::report::Table;

const RUNS: usize = 320;

pub fn run(context: &Context) -> Result<String> {
    let trials: Vec<GroupTrial> = (0..context.shrunk(RUNS) as u64)
        .into_par_iter()
        .map(|seed| GroupTrial::run(seed).with_context(|| format!("seed {seed}")))
        .collect::<Result<_>>()?;

    let mut table = Table::new(&[
        "Splitting function",
        "Runs",
        "Mean share kept",
        "Worst reported error",
        "Worst error of a union",
        "Runs with a union above the reported error",
        "Runs above epsilon",
    ]);
    for (name, _) in SPLITTINGS {
        let runs = Vec::from_iter(trials.iter().filter(|trial| trial.splitting == name));
        let most = |of: fn(&GroupTrial) -> f64| runs.iter().copied().map(of).fold(0.0, f64::max);
        let share = runs.iter().map(|run| run.share_kept).sum::<f64>() / runs.len() as f64;
        table.row(&[
            name.to_owned(),
            runs.len().to_string(),
            format!("{:.1}%", 100.0 * share),
            format!("{:.3}", most(|run| run.reported)),
            format!("{:.3}", most(|run| run.of_unions)),
            runs.iter().filter(|run| run.of_unions > run.reported + 1e-9).count().to_string(),
            runs.iter().filter(|run| run.exceeds_epsilon()).count().to_string(),
        ]);
    }
    let failures = trials.iter().filter(|trial| trial.exceeds_epsilon());
    let failures: String = failures.map(|trial| format!("- {trial}\n")).collect();
    Ok(format!("{table}\n{failures}"))
}
