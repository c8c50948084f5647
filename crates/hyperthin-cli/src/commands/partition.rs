use std::fmt;
use std::num::ParseFloatError;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hyperthin::io::internal::write_parts_in_order;
use hyperthin::io::{Names, write_labels};
use hyperthin::partitioning::internal::check_parts;
use hyperthin::partitioning::{Objective, Partitioner, Score};
use hyperthin_frontend::partitions::{Figures, dearer_than};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, is_stdout, output_label};
use crate::flags::{LabelColumns, SeedFlag};
use crate::parts::{Parts, write_figures};
use crate::report::{count, vertices};
use crate::room::Need;

#[derive(clap::Args)]
#[command(mut_arg("label_vertex_column", |flag| flag.requires("initial").help("The column of the initial file with the vertices, by heading or by number from 1")))]
#[command(mut_arg("label_column", |flag| flag.requires("initial").help("The column of that file with the parts")))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The number of parts
    #[arg(short = 'k', long, value_name = "K", allow_negative_numbers = true)]
    parts: usize,

    /// The file for one `vertex part` pair a line, with parts from 1, or - for standard output
    #[arg(short, long, value_name = "PARTS")]
    output: PathBuf,

    /// Write only the parts, one a line and from 0, as other partitioners do
    #[arg(long)]
    one_per_line: bool,

    /// The share by which a part may outweigh the mean, as 0.03 or 3%; without vertex weights, each vertex weighs 1
    #[arg(long, value_name = "E", default_value_t = Partitioner::DEFAULT_IMBALANCE, allow_negative_numbers = true)]
    #[arg(value_parser = share)]
    imbalance: f64,

    /// What to minimise: a hyperedge that is split among t parts counts t - 1 times in km1, once in cut,
    /// and t times in soed
    #[arg(long, value_name = "NAME", default_value = "km1", value_parser = objectives())]
    objective: Objective,

    /// Make this many tries, and combine them; 0 makes one hasty try
    #[arg(long, value_name = "N", default_value_t = 1, allow_negative_numbers = true)]
    effort: usize,

    /// Improve this partition, from any tool: `vertex part` pairs, a table, or one part a line
    #[arg(long, value_name = "FILE")]
    initial: Option<PathBuf>,

    #[command(flatten)]
    columns: LabelColumns,

    #[command(flatten)]
    seed: SeedFlag,
}

fn share(text: &str) -> Result<f64, ParseFloatError> {
    text.strip_suffix('%')
        .map_or_else(|| text.parse(), |percent| Ok(percent.parse::<f64>()? / 100.0))
}

fn objectives() -> impl TypedValueParser<Value = Objective> {
    let names = Objective::ALL.iter().map(|objective| objective.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Objective>())
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    parts: usize,
    objective: &'static str,
    #[serde(flatten)]
    figures: Figures,
    initial: Option<Figures>,
    directions_ignored: bool,
    seed: u64,
    output: String,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.input.check_label_output(&self.output)?;
        self.input.check_one_pipe(self.initial.as_deref(), "the files")?;
        let loaded = self.input.read(Need::Partitioning, console)?;
        let document = loaded.document();
        let (graph, names, weights) =
            (document.graph(), document.vertex_names(), document.vertex_weights());
        check_parts(self.parts, names.len())?;
        let first = i64::from(!self.one_per_line);
        let read = |path: &PathBuf| {
            Parts::read(path, names, (Some(self.parts), first), &self.columns, console)
        };
        let initial = self.initial.as_ref().map(read).transpose()?.map(|parts| parts.labels);

        let partitioner = Partitioner::new(self.parts)
            .imbalance(self.imbalance)
            .objective(self.objective)
            .effort(self.effort)
            .seed(self.seed.get())
            .observer(console);
        let partitioner = weights.into_iter().fold(partitioner, Partitioner::vertex_weights);
        let found = initial
            .as_deref()
            .into_iter()
            .fold(partitioner, Partitioner::initial)
            .partition(graph)?;
        let before =
            initial.map(|labels| Score::new(graph, &labels, self.parts, weights)).transpose()?;
        if let Some(warning) =
            before.as_ref().and_then(|one| dearer_than(one, found.score(), self.objective))
        {
            console.warn(warning);
        }

        console.suspend(|| self.write(names, found.labels()))?;
        let report = Report {
            vertices: names.len(),
            parts: self.parts,
            objective: self.objective.name(),
            figures: found.score().into(),
            initial: before.as_ref().map(Figures::from),
            directions_ignored: graph.is_directed(),
            seed: self.seed.get().get(),
            output: output_label(&self.output),
        };
        console.report(&report, is_stdout(&self.output))?;
        Ok(ExitCode::SUCCESS)
    }

    fn write(&self, names: &Names, labels: &[u32]) -> hyperthin::io::Result<()> {
        if self.one_per_line {
            return write_parts_in_order(&self.output, labels);
        }
        let labels = Vec::from_iter(labels.iter().map(|&part| part as usize));
        write_labels(&self.output, names, &labels, &Names::numbered(self.parts))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (all, parts) = (vertices(self.vertices), count(self.parts));
        let noun = if self.parts == 1 { "part" } else { "parts" };
        writeln!(formatter, "Split {all} into {parts} {noun}, in {}.", self.output)?;
        let before = self.initial.iter().map(|figures| ("Initial", figures));
        let columns = Vec::from_iter(before.chain([("Result", &self.figures)]));
        write_figures(formatter, &columns, self.directions_ignored)
    }
}
