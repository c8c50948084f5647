//! Whether epsilon holds on awkward hypergraphs, by an oracle that shares nothing with the search.

use anyhow::{Context as _, Result};
use hyperthin_benches::awkward::{Recipe, Trial, names};
use rayon::prelude::*;

use crate::context::Context;
use crate::report::Table;

const RUNS: usize = 300;

pub fn run(context: &Context) -> Result<String> {
    let recipes = (0..context.shrunk(RUNS) as u64).map(Recipe::new);
    let recipes = Vec::from_iter(recipes.filter(|recipe| context.wants(recipe.name())));
    // One task a case, as a large one takes as long as many small ones.
    let trials = recipes.par_iter().with_max_len(1);
    let trials: Vec<Trial> = trials
        .map(|recipe| Trial::run(recipe).with_context(|| recipe.to_string()))
        .collect::<Result<_>>()?;

    let mut table = Table::new(&[
        "Family",
        "Runs",
        "Mean share kept",
        "Most edges kept a vertex",
        "Worst reported error",
        "Worst oracle error",
        "Runs above epsilon",
    ]);
    for name in names() {
        let runs = Vec::from_iter(trials.iter().filter(|trial| trial.recipe.name() == name));
        if runs.is_empty() {
            continue;
        }
        let most = |of: fn(&Trial) -> f64| runs.iter().copied().map(of).fold(0.0, f64::max);
        let share = runs.iter().map(|run| run.share_kept()).sum::<f64>() / runs.len() as f64;
        table.row(&[
            name.to_owned(),
            runs.len().to_string(),
            format!("{:.1}%", 100.0 * share),
            format!("{:.1}", most(Trial::kept_a_vertex)),
            format!("{:.3}", most(|run| run.reported)),
            format!("{:.3}", most(|run| run.ratios.error())),
            runs.iter().filter(|run| run.exceeds_epsilon()).count().to_string(),
        ]);
    }
    let failures = trials.iter().filter(|trial| trial.exceeds_epsilon());
    let failures: String = failures.map(|trial| format!("- {trial}\n")).collect();
    Ok(format!("{table}\n{failures}"))
}
