//! The flags with which a command sparsifies its input before it solves.

use std::borrow::Cow;
use std::fmt;
use std::time::Instant;

use anyhow::Result;
use hyperthin::{Hypergraph, Objective, Options};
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

/// What was done to the input, for a command's report.
#[derive(Serialize)]
pub struct Sparsified {
    input_edges: usize,
    output_edges: usize,
    #[serde(flatten)]
    accuracy: Accuracy,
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
        let Some(target) = self.target.get() else {
            return Ok((Cow::Borrowed(original), None));
        };
        let options = Options::new(target)
            .objective(objective)
            .seed(self.seed.get())
            .verify(!self.target.no_verify)
            .observer(console);
        let start = Instant::now();
        let result = hyperthin::sparsify(original, &options)?;
        let sparse = original.select(result.selection())?;
        let report = Sparsified {
            input_edges: original.edge_count(),
            output_edges: sparse.edge_count(),
            accuracy: Accuracy::new(objective, result.evidence(), result.distortion()),
            seconds: start.elapsed().as_secs_f64(),
        };
        Ok((Cow::Owned(sparse), Some(report)))
    }
}

impl fmt::Display for Sparsified {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kept, all) = (count(self.output_edges), hyperedges(self.input_edges));
        writeln!(formatter, "Solved on {kept} of {all}, chosen in {:.2} s.", self.seconds)?;
        self.accuracy.fmt(formatter)
    }
}
