use std::fmt;
use std::process::ExitCode;

use anyhow::Result;
use hyperthin::connectivity::components;
use serde::Serialize;

use crate::console::Console;
use crate::files::Input;
use crate::report::count;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    edges: usize,
    pins: usize,
    rank: usize,
    total_weight: f64,
    directed: bool,
    components: usize,
    format: &'static str,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let loaded = self.input.read(console)?;
        let graph = loaded.document().graph();
        let report = Report {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            pins: graph.pin_count(),
            rank: graph.rank(),
            total_weight: graph.total_weight(),
            directed: graph.is_directed(),
            components: components(graph).count(),
            format: loaded.format().name(),
        };
        console.report(&report, false)?;
        Ok(ExitCode::SUCCESS)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.directed { "directed" } else { "undirected" };
        // Ten digits hide the rounding errors of the sum.
        let weight: f64 = format!("{:.9e}", self.total_weight).parse().map_err(|_| fmt::Error)?;
        let weight = format!("{weight:?}");
        writeln!(formatter, "Format:       {}, {kind}", self.format)?;
        writeln!(formatter, "Vertices:     {}", count(self.vertices))?;
        writeln!(formatter, "Hyperedges:   {}", count(self.edges))?;
        writeln!(
            formatter,
            "Pins:         {} (the sum of the hyperedges' sizes)",
            count(self.pins)
        )?;
        writeln!(formatter, "Rank:         {} (the largest size)", count(self.rank))?;
        writeln!(formatter, "Total weight: {}", weight.trim_end_matches(".0"))?;
        writeln!(formatter, "Components:   {}", count(self.components))
    }
}
