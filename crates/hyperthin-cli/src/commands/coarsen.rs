use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::ArgGroup;
use hyperthin::coarsening::{Coarsener, Contraction, Eigenvalues};
use hyperthin::io::internal::label_file;
use hyperthin::io::{Document, Format, Names, WriteOptions};
use hyperthin::{Hypergraph, Objective, Rounded, Size};
use hyperthin_frontend::words::UNSETTLED_EIGENVALUES;
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, Output, is_stdout, output_label};
use crate::flags::{SeedFlag, TargetFlags};
use crate::report::{count, hyperedges, vertices};
use crate::room::Need;
use crate::shortcut::Kept;

#[derive(clap::Args)]
#[command(group(ArgGroup::new("goal").required(true).args(["vertices", "twins"])))]
#[command(mut_arg("no_verify", |flag| flag.help("Compute no eigenvalues, and no sparsifier's error; this is much faster")))]
#[command(mut_arg("epsilon", |flag| flag.help("Also sparsify the coarse hypergraph, to this error against itself")))]
#[command(mut_arg("size", |flag| flag.help("Also sparsify it, to this many hyperedges (5000) or this share of its own (10%)")))]
#[command(mut_arg("pins", |flag| flag.help("Also sparsify it, to this many pins (50000) or this share of its own (10%)")))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,

    /// The file for each vertex and its coarse vertex, one pair a line, or - for standard output
    #[arg(long, value_name = "MAP")]
    map: PathBuf,

    /// Leave this many vertices (5000), or this share of them (10%)
    #[arg(long, value_name = "N|P%", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| Size::parse(text, "vertices", "vertices"))]
    vertices: Option<Size>,

    /// Only merge the vertices that lie in the same hyperedges
    #[arg(long)]
    twins: bool,

    /// The most that merged vertices may weigh together; without vertex weights, each weighs 1
    /// [default: 4 times the mean of the coarse vertices, or no limit with --twins]
    #[arg(long, value_name = "W", allow_negative_numbers = true)]
    max_weight: Option<f64>,

    #[command(flatten)]
    target: TargetFlags,

    #[command(flatten)]
    seed: SeedFlag,
}

#[derive(Serialize)]
struct Report {
    input_vertices: usize,
    input_edges: usize,
    input_pins: usize,
    output_vertices: usize,
    output_edges: usize,
    output_pins: usize,
    heaviest_vertex: f64,
    mean_conductance: Option<f64>,
    eigenvalues: Option<Spectra>,
    sparsifier: Option<Kept>,
    seed: u64,
    format: &'static str,
    output: String,
    map: String,
}

#[derive(Serialize)]
struct Spectra {
    original: Vec<f64>,
    coarse: Vec<f64>,
    mean_rise: Option<f64>,
    largest_rise: Option<f64>,
}

/// What to write, and how.
struct Edges {
    graph: Hypergraph,
    options: WriteOptions,
    warning: Option<String>,
    sparsifier: Option<Kept>,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.input.check_label_output(&self.map)?;
        self.output.check_apart(&self.input, &self.map)?;
        let loaded = self.input.read(Need::Solving, console)?;
        let (document, original) = (loaded.document(), loaded.document().graph());
        let format = self.output.format_with_vertex_weights(original.kind(), loaded.format())?;

        let coarsener = self.vertices.map_or_else(Coarsener::twins, Coarsener::new);
        let coarsener = self.max_weight.into_iter().fold(coarsener, Coarsener::max_weight);
        let coarsener =
            document.vertex_weights().into_iter().fold(coarsener, Coarsener::vertex_weights);
        let coarse = coarsener.seed(self.seed.get()).observer(console).coarsen(original)?;
        let Edges { graph, options, warning, sparsifier } =
            self.edges_to_write(coarse.graph(), format, console)?;
        let report = Report {
            input_vertices: original.vertex_count(),
            input_edges: original.edge_count(),
            input_pins: original.pin_count(),
            output_vertices: graph.vertex_count(),
            output_edges: graph.edge_count(),
            output_pins: graph.pin_count(),
            heaviest_vertex: coarse.vertex_weights().iter().copied().fold(0.0, f64::max),
            mean_conductance: coarse.mean_conductance(original)?,
            eigenvalues: self.eigenvalues(&coarse, original, console)?.map(Spectra::from),
            sparsifier,
            seed: self.seed.get().get(),
            format: format.name(),
            output: self.output.label(),
            map: output_label(&self.map),
        };

        let written = Document::new(graph).with_vertex_weights(coarse.vertex_weights().to_vec())?;
        let clusters = Vec::from_iter(coarse.map().iter().map(|&cluster| cluster as usize));
        let names = Names::numbered(report.output_vertices);
        let map = || label_file(&self.map, document.vertex_names(), &clusters, &names);
        self.output.write_beside(&written, &options, Some(console.suspend(map)?), console)?;
        console.warn_of(&report.output, warning);
        console.report(&report, self.output.is_stdout() || is_stdout(&self.map))?;
        Ok(ExitCode::SUCCESS)
    }

    /// The coarse hypergraph or its sparsifier, once what `format` does to its weights is known.
    fn edges_to_write(
        &self,
        coarse: &Hypergraph,
        format: Format,
        console: &Console,
    ) -> Result<Edges> {
        let Some(options) = self.target.options(&self.seed, console) else {
            let Rounded { options, warning, .. } =
                Rounded::of_exact(coarse, format).context(self.output.label())?;
            return Ok(Edges { graph: coarse.clone(), options, warning, sparsifier: None });
        };
        let exact = hyperthin::sparsify(coarse, &options)?;
        let Rounded { result, options, warning, .. } =
            exact.check_rounding(coarse, format, &options).context(self.output.label())?;
        let sparsifier = Some(Kept::new(coarse, &result, Objective::default()));
        Ok(Edges { graph: coarse.select(exact.selection())?, options, warning, sparsifier })
    }

    fn eigenvalues(
        &self,
        coarse: &Contraction,
        original: &Hypergraph,
        console: &Console,
    ) -> Result<Option<Eigenvalues>> {
        if self.target.no_verify {
            return Ok(None);
        }
        let found = coarse.eigenvalues(original, self.seed.get(), console)?;
        if found.is_none() {
            console.warn(UNSETTLED_EIGENVALUES);
        }
        Ok(found)
    }
}

impl From<Eigenvalues> for Spectra {
    fn from(found: Eigenvalues) -> Self {
        Self {
            original: found.original().to_vec(),
            coarse: found.coarse().to_vec(),
            mean_rise: found.mean_rise(),
            largest_rise: found.largest_rise(),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { output, map, .. } = self;
        let left = |part: usize, all: usize| {
            let percent = 100.0 * part as f64 / all.max(1) as f64;
            format!("{} of {} ({percent:.1}%)", count(part), count(all))
        };
        let (all, coarse) = (vertices(self.input_vertices), count(self.output_vertices));
        writeln!(formatter, "Merged {all} into {coarse}, in {output}, with the map in {map}.")?;
        let heaviest = crate::report::six_digits(self.heaviest_vertex);
        let vertices_left = left(self.output_vertices, self.input_vertices);
        writeln!(formatter, "Vertices:       {vertices_left}; the heaviest weighs {heaviest}")?;
        writeln!(formatter, "Hyperedges:     {}", left(self.output_edges, self.input_edges))?;
        writeln!(formatter, "Pins:           {}", left(self.output_pins, self.input_pins))?;
        if let Some(mean) = self.mean_conductance {
            writeln!(
                formatter,
                "Conductance:    {mean:.4} (the mean over the clusters; lower is better)"
            )?;
        }
        if let Some(spectra @ Spectra { mean_rise: Some(mean), largest_rise: Some(most), .. }) =
            &self.eigenvalues
        {
            let compared = spectra.original.len().min(spectra.coarse.len());
            writeln!(
                formatter,
                "Eigenvalues:    {mean:.2} times the original's on average, and at most {most:.2} (over the \
                 {compared} lowest above zero)"
            )?;
        }
        let Some(Kept { input_edges, output_edges, accuracy }) = &self.sparsifier else {
            return writeln!(
                formatter,
                "A cut that splits no cluster keeps its value. For the others no error is claimed."
            );
        };
        let (kept, all) = (count(*output_edges), hyperedges(*input_edges));
        writeln!(
            formatter,
            "Kept {kept} of the {all} of the coarse hypergraph. Below, the original is that hypergraph, \
             which a run without --epsilon, --size or --pins writes."
        )?;
        accuracy.fmt(formatter)
    }
}
