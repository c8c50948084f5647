//! The flags with which a command sparsifies its input before it solves.

use std::borrow::Cow;
use std::fmt;
use std::time::Instant;

use anyhow::Result;
use hyperthin::{Epsilon, Hypergraph, Objective, Options, Seed, Size, Target};
use serde::Serialize;

use crate::console::Console;
use crate::report::{Accuracy, count, hyperedges};

#[derive(clap::Args)]
pub struct Shortcut {
    /// Sparsify to this error first, and score the answer on the original
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<Epsilon>,

    /// Sparsify to this many hyperedges (5000) or this share (10%) first
    #[arg(long, value_name = "N|P%", conflicts_with = "epsilon", allow_negative_numbers = true)]
    size: Option<Size>,

    /// Do not measure the sparsifier's error; with --size this is much faster
    #[arg(long)]
    no_verify: bool,

    /// The same input, flags and seed give the same output
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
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
    pub fn seed(&self) -> Seed {
        Seed::new(self.seed)
    }

    /// The hypergraph to solve on: a sparsifier if one was asked for, and otherwise `original`.
    pub fn apply<'g>(
        &self,
        original: &'g Hypergraph,
        objective: Objective,
        console: &Console,
    ) -> Result<(Cow<'g, Hypergraph>, Option<Sparsified>)> {
        let Some(target) = self.size.map(Target::Size).or(self.epsilon.map(Target::Epsilon)) else {
            return Ok((Cow::Borrowed(original), None));
        };
        let options = Options::new(target)
            .objective(objective)
            .seed(self.seed())
            .verify(!self.no_verify)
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
