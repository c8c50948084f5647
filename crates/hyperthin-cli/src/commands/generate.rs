use std::fmt;
use std::process::ExitCode;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use hyperthin::Epsilon;
use hyperthin::io::{Document, Format, WriteOptions};
use hyperthin::submodular::Splitting;
use hyperthin_frontend::families::{self, Recipe};
use serde::Serialize;

use crate::console::Console;
use crate::files::Output;
use crate::flags::SeedFlag;
use crate::report::Written;

#[derive(clap::Args)]
pub struct Arguments {
    /// The kind of hypergraph to make
    #[arg(value_parser = PossibleValuesParser::new(families::names()))]
    family: String,

    #[command(flatten)]
    output: Output,

    /// The number of vertices [default: 200; subsets 12, hadamard 240, resistance-trap 40, star 4]
    #[arg(long, value_name = "N")]
    vertices: Option<usize>,

    /// The number of hyperedges of a random family [default: 50 a vertex]
    #[arg(long, value_name = "M")]
    edges: Option<usize>,

    /// The most vertices in a hyperedge [default: 4, or all for subsets]
    #[arg(long, value_name = "R")]
    rank: Option<usize>,

    /// The number of clusters of planted and ring [default: 4]
    #[arg(long, value_name = "K")]
    clusters: Option<usize>,

    /// The number of matchings of ruzsa-szemeredi [default: 122], or of vertices in each part of
    /// unsparsifiable, hidden-tails and halved-arcs [default: 12]
    #[arg(long, value_name = "N")]
    size: Option<usize>,

    /// The error that unsparsifiable, hidden-tails or halved-arcs is built for [default: 0.125, or
    /// 0.0625 for halved-arcs]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<Epsilon>,

    /// The splitting function that hadamard is built for [default: additive:3]
    #[arg(long, value_name = "NAME")]
    splitting: Option<Splitting>,

    #[command(flatten)]
    seed: SeedFlag,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    written: Written,
    /// No format holds a splitting function, so the user has to pass it on.
    #[serde(skip_serializing_if = "Option::is_none")]
    splitting: Option<String>,
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.written)?;
        match &self.splitting {
            Some(splitting) => writeln!(formatter, "Use it with --splitting {splitting}."),
            None => Ok(()),
        }
    }
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let Self { output, vertices, edges, rank, clusters, size, epsilon, splitting, .. } = self;
        let seed = self.seed.get();
        let recipe = Recipe { vertices, edges, rank, clusters, size, epsilon, splitting, seed };
        output.check()?;
        console.stage("generating");
        let (graph, splitting) = recipe.generate(&self.family)?;
        let document = Document::new(graph);
        let graph = document.graph();
        let format = output.format(graph.kind(), Format::for_kind(graph.kind()))?;
        output.write(&document, &WriteOptions::new().format(format), console)?;
        let written = Written::new(graph, format, output.label());
        console.report(&Report { written, splitting }, output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }
}
