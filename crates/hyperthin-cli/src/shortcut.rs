//! The flags with which a command sparsifies its input before it solves.

use std::borrow::Cow;
use std::fmt;
use std::time::Instant;

use anyhow::Result;
use hyperthin::{Hypergraph, Objective, Sparsifier};
use serde::Serialize;

use crate::console::Console;
use crate::flags::{SeedFlag, TargetFlags};
use crate::report::{Accuracy, count, hyperedges};

#[derive(clap::Args)]
pub struct Shortcut {
    #[command(flatten)]
    pub seed: SeedFlag,

    #[command(flatten, next_help_heading = "Sparsify first, and score the answer on the original")]
    target: TargetFlags,
}

/// The size and the error of a sparsifier, for a command's report.
#[derive(Serialize)]
pub struct Kept {
    pub input_edges: usize,
    pub output_edges: usize,
    #[serde(flatten)]
    pub accuracy: Accuracy,
}

impl Kept {
    pub fn new(original: &Hypergraph, result: &Sparsifier, objective: Objective) -> Self {
        Self {
            input_edges: original.edge_count(),
            output_edges: result.selection().len(),
            accuracy: Accuracy::new(objective, result.evidence(), result.distortion()),
        }
    }
}

/// What was done to the input.
#[derive(Serialize)]
pub struct Sparsified {
    #[serde(flatten)]
    kept: Kept,
    seconds: f64,
}

impl Shortcut {
    /// The hypergraph to solve on: a sparsifier if one was asked for, and otherwise `original`.
    pub fn apply<'g>(
        &self,
        original: &'g Hypergraph,
        objective: Objective,
        console: &Console,
    ) -> Result<(Cow<'g, Hypergraph>, Option<Sparsified>)> {
        let Some(options) = self.target.options(&self.seed, console) else {
            return Ok((Cow::Borrowed(original), None));
        };
        let start = Instant::now();
        let result = hyperthin::sparsify(original, &options.objective(objective))?;
        let sparse = original.select(result.selection())?;
        let kept = Kept::new(original, &result, objective);
        let report = Sparsified { kept, seconds: start.elapsed().as_secs_f64() };
        Ok((Cow::Owned(sparse), Some(report)))
    }
}

impl fmt::Display for Sparsified {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kept, all) = (count(self.kept.output_edges), hyperedges(self.kept.input_edges));
        writeln!(formatter, "Solved on {kept} of {all}, chosen in {:.2} s.", self.seconds)?;
        self.kept.accuracy.fmt(formatter)
    }
}
