use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use hyperthin::io::{Names, write_labels};
use hyperthin::learning::{Clusterer, Clustering, communities, modularity, normalised_cut};
use hyperthin::{Hypergraph, Objective};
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

    /// The number of parts, which get a small normalised cut [default: as many communities as give a high
    /// modularity]
    #[arg(short = 'k', long, value_name = "K", allow_negative_numbers = true)]
    clusters: Option<usize>,

    /// The fewest vertices in one of K parts; 0 lets any stray piece take a part [default: a tenth of the mean]
    #[arg(long, value_name = "N", requires = "clusters", allow_negative_numbers = true)]
    min_size: Option<usize>,

    /// Without K, a higher resolution gives more and smaller communities
    #[arg(long, value_name = "R", default_value_t = 1.0, conflicts_with = "clusters")]
    #[arg(allow_negative_numbers = true)]
    resolution: f64,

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
    modularity: f64,
    resolution: f64,
    min_size: Option<usize>,
    strays: usize,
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
        let seed = self.shortcut.seed.get();
        self.check(original)?;
        let (graph, sparsifier) = self.shortcut.apply(original, Objective::Spectral, console)?;
        let clustering = self.clusters.map(|count| {
            let clusterer =
                self.min_size.into_iter().fold(Clusterer::new(count), Clusterer::min_size);
            clusterer.seed(seed).cluster(&graph, console)
        });
        let clustering = clustering.transpose()?;
        let parts = match &clustering {
            Some(found) => found.parts().clone(),
            None => communities(&graph, self.resolution, seed, console)?,
        };
        let converged = clustering.as_ref().is_none_or(Clustering::converged);
        if !converged {
            console.warn("the search did not converge; the parts are the best that it reached");
        }
        if let Some(warning) =
            clustering.as_ref().and_then(|found| stray_components(original, found))
        {
            console.warn(warning);
        }
        let labels: Vec<_> = parts.labels().iter().map(|&label| label as usize).collect();
        console.suspend(|| {
            write_labels(&self.output, names, &labels, &Names::numbered(parts.count()))
        })?;
        let report = Report {
            clusters: parts.count(),
            sizes: parts.sums(std::iter::repeat(1)),
            normalised_cut: normalised_cut(original, &parts)?,
            modularity: modularity(original, &parts, self.resolution)?,
            resolution: self.resolution,
            min_size: clustering.as_ref().map(Clustering::min_size),
            strays: clustering.as_ref().map_or(0, Clustering::strays),
            isolated: graph.energy_degrees().iter().filter(|&&degree| degree == 0.0).count(),
            converged,
            seed: seed.get(),
            sparsifier,
        };
        console.report(&report, is_stdout(&self.output))?;
        Ok(ExitCode::SUCCESS)
    }

    /// The library checks this too, but a refusal should not wait for a sparsifier.
    fn check(&self, graph: &Hypergraph) -> Result<()> {
        let (size, input) = (graph.vertex_count(), self.input.label());
        let Some(clusters) = self.clusters else { return Ok(()) };
        ensure!(
            (1..=size).contains(&clusters),
            "invalid --clusters {clusters}: it must be at least 1, and {input} has {}",
            vertices(size)
        );
        let (least, most) = (self.min_size.unwrap_or(0), size / clusters);
        ensure!(
            least <= most,
            "invalid --min-size {least}: {input} has {}, so with --clusters {clusters} it can be at most {most}",
            vertices(size)
        );
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let smallest = count(self.sizes.iter().copied().min().unwrap_or(0));
        let largest = vertices(self.sizes.iter().copied().max().unwrap_or(0));
        let is_held = self.min_size.is_some_and(|least| least > 1 && self.sizes.contains(&least));
        let note = if is_held { "; the smallest is at --min-size" } else { "" };
        writeln!(
            formatter,
            "Clusters:       {}, of {smallest} to {largest}{note}",
            count(self.clusters)
        )?;
        writeln!(formatter, "Normalised cut: {:.6}", self.normalised_cut)?;
        writeln!(formatter, "Modularity:     {:.6}", self.modularity)?;
        if self.strays > 0 {
            let strays = vertices(self.strays);
            writeln!(
                formatter,
                "Strays:         {strays} in small components, whose labels mean nothing"
            )?;
        }
        if self.isolated > 0 {
            let isolated = vertices(self.isolated);
            let fate = if self.min_size.is_some() {
                "whose labels mean nothing"
            } else {
                "each a cluster"
            };
            writeln!(formatter, "Isolated:       {isolated} joined to no other, {fate}")?;
        }
        self.sparsifier.as_ref().map_or(Ok(()), |sparsifier| sparsifier.fmt(formatter))
    }
}
