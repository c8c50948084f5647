use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use hyperthin::Objective;
use hyperthin::io::{Names, write_labels};
use hyperthin::learning::{cluster, normalised_cut};
use hyperthin_frontend::clusters::stray_components;
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, is_stdout};
use crate::report::{count, vertices};
use crate::room::Need;
use crate::shortcut::{Shortcut, Sparsified};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The number of parts
    #[arg(short = 'k', long, value_name = "K", allow_negative_numbers = true)]
    clusters: usize,

    /// The file for one `vertex label` pair a line, or - for standard output
    #[arg(short, long, value_name = "LABELS")]
    output: PathBuf,

    #[command(flatten)]
    shortcut: Shortcut,
}

#[derive(Serialize)]
struct Report {
    clusters: usize,
    sizes: Vec<usize>,
    normalised_cut: f64,
    isolated: usize,
    converged: bool,
    seed: u64,
    sparsifier: Option<Sparsified>,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.input.check_label_output(&self.output)?;
        let loaded = self.input.read(Need::Cutting, console)?;
        let (original, names) = (loaded.document().graph(), loaded.document().vertex_names());
        let (clusters, seed) = (self.clusters, self.shortcut.seed.get());
        // Checked here too, so that the refusal does not wait for a sparsifier.
        ensure!(
            (1..=names.len()).contains(&clusters),
            "invalid --clusters {clusters}: it must be at least 1, and {} has {}",
            self.input.label(),
            vertices(names.len())
        );
        let (graph, sparsifier) = self.shortcut.apply(original, Objective::Spectral, console)?;
        let found = cluster(&graph, clusters, seed, console)?;
        if !found.converged() {
            console.warn("the search did not converge; the parts are the best that it reached");
        }
        if let Some(warning) = stray_components(original, found.parts()) {
            console.warn(warning);
        }
        let labels: Vec<_> = found.parts().labels().iter().map(|&label| label as usize).collect();
        console
            .suspend(|| write_labels(&self.output, names, &labels, &Names::numbered(clusters)))?;
        let mut sizes = vec![0; clusters];
        labels.iter().for_each(|&label| sizes[label] += 1);
        let report = Report {
            clusters,
            sizes,
            normalised_cut: normalised_cut(original, found.parts())?,
            isolated: found.isolated(),
            converged: found.converged(),
            seed: seed.get(),
            sparsifier,
        };
        console.report(&report, is_stdout(&self.output))?;
        Ok(ExitCode::SUCCESS)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let smallest = count(self.sizes.iter().copied().min().unwrap_or(0));
        let largest = vertices(self.sizes.iter().copied().max().unwrap_or(0));
        writeln!(
            formatter,
            "Clusters:       {}, of {smallest} to {largest}",
            count(self.clusters)
        )?;
        writeln!(formatter, "Normalised cut: {:.6}", self.normalised_cut)?;
        if self.isolated > 0 {
            let isolated = vertices(self.isolated);
            writeln!(
                formatter,
                "Isolated:       {isolated} joined to no other, whose labels mean nothing"
            )?;
        }
        self.sparsifier.as_ref().map_or(Ok(()), |sparsifier| sparsifier.fmt(formatter))
    }
}
