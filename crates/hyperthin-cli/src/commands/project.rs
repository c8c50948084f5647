use std::fmt;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hyperthin::io::Format;
use hyperthin::projection::{Projector, Weighting};
use hyperthin::{Epsilon, Evidence, Kind, Rounded, Seed};
use hyperthin_frontend::memory::most_bytes;
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, Output};
use crate::flags::SeedFlag;
use crate::report::{count, ends, hyperedges, rounded_up, vertices, write_range};
use crate::room::Need;

#[derive(clap::Args)]
#[command(mut_arg("output_format", |flag| flag.help(
    "The output's format [default: that of its extension; .csv and .tsv get the columns source, target \
     and weight]"
)))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,

    /// The most by which the graph's Laplacian may be off, between 0 and 1
    #[arg(long, value_name = "E", default_value_t, allow_negative_numbers = true)]
    epsilon: Epsilon,

    /// Write every pair that shares a hyperedge, or refuse at once if they cannot fit in memory
    #[arg(long, conflicts_with = "epsilon")]
    exact: bool,

    /// What a hyperedge of weight w and r vertices adds to each of its pairs: linear is w / r, degree is
    /// w / (r - 1), and count is w
    #[arg(long, value_name = "NAME", default_value_t, value_parser = weightings())]
    weighting: Weighting,

    #[command(flatten)]
    seed: SeedFlag,
}

fn weightings() -> impl TypedValueParser<Value = Weighting> {
    let names = Weighting::ALL.iter().map(|one| one.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Weighting>())
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    input_edges: usize,
    input_pins: usize,
    output_edges: usize,
    weighting: &'static str,
    epsilon: Option<f64>,
    seed: Seed,
    evidence: Evidence,
    error: Bounds,
    format: &'static str,
    output: String,
}

#[derive(Serialize)]
struct Bounds {
    upper_bound: f64,
    range: [f64; 2],
    range_failure_probability: f64,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.output.check_unlike(&self.input)?;
        let loaded = self.input.read(Need::Listing, console)?;
        let original = loaded.document().graph();
        let format = self.output.format(Kind::Undirected, Format::List)?;

        let epsilon = (!self.exact).then_some(self.epsilon.get());
        let projector = Projector::new()
            .epsilon(self.epsilon)
            .weighting(self.weighting)
            .memory(most_bytes().unwrap_or(u64::MAX))
            .seed(self.seed.get())
            .observer(console);
        let found =
            if self.exact { projector.exact(original) } else { projector.project(original) };
        let found = found.context(self.input.label())?;
        let Rounded { result: range, options, warning, .. } =
            Rounded::of_projection(&found, format, epsilon).context(self.output.label())?;

        let document = loaded.document().with_graph(found.into_graph())?;
        self.output.write(
            &document,
            &options.prefer_pairs(self.output.is_by_extension()),
            console,
        )?;
        console.warn_of(&self.output.label(), warning);
        let report = Report {
            vertices: original.vertex_count(),
            input_edges: original.edge_count(),
            input_pins: original.pin_count(),
            output_edges: document.graph().edge_count(),
            weighting: self.weighting.name(),
            epsilon,
            seed: self.seed.get(),
            evidence: Evidence::Certified,
            error: Bounds {
                upper_bound: range.error(),
                range: ends(range),
                range_failure_probability: range.failure_probability(),
            },
            format: format.name(),
            output: self.output.label(),
        };
        console.report(&report, self.output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { output_edges, evidence, error, output, .. } = self;
        let pairs = if *output_edges == 1 { "pair" } else { "pairs" };
        writeln!(
            formatter,
            "Projected {} on {} to {} {pairs}, in {output}.",
            hyperedges(self.input_edges),
            vertices(self.vertices),
            count(*output_edges),
        )?;
        let chance = error.range_failure_probability;
        write_range(formatter, ("Range:", "cut or energy"), error.range, "clique graph's", chance)?;
        let bound = rounded_up(error.upper_bound);
        writeln!(formatter, "{:<15} {evidence} (the error is at most {bound:.4})", "Evidence:")
    }
}
