use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use hyperthin::Objective;
use hyperthin::io::{Names, read_label_columns, write_labels};
use hyperthin::learning::Classifier;
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, input_label, is_stdout};
use crate::flags::LabelColumns;
use crate::report::{count, vertices};
use crate::room::Need;
use crate::shortcut::{Shortcut, Sparsified};

/// The warning names this many unreached vertices.
const MOST_NAMED: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The known labels, as `vertex label` pairs, a table, or one a line in vertex order; - for
    /// standard input
    #[arg(long, value_name = "KNOWN")]
    labels: PathBuf,

    #[command(flatten)]
    columns: LabelColumns,

    /// The file for one `vertex label` pair a line, or - for standard output
    #[arg(short, long, value_name = "LABELS")]
    output: PathBuf,

    /// The relative duality gap at which the solve for a class stops
    #[arg(long, value_name = "GAP", allow_negative_numbers = true)]
    #[arg(default_value_t = Classifier::DEFAULT_TOLERANCE)]
    tolerance: f64,

    /// Give up on the gap after this many passes over the hyperedges
    #[arg(long, value_name = "N", default_value_t = Classifier::DEFAULT_MAX_PASSES)]
    max_passes: usize,

    #[command(flatten)]
    shortcut: Shortcut,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    classes: usize,
    known: usize,
    predicted: usize,
    unreached: Vec<String>,
    cut_weight: f64,
    total_weight: f64,
    converged: bool,
    gap: f64,
    seconds: f64,
    sparsifier: Option<Sparsified>,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.input.check_label_output(&self.output)?;
        self.input.check_one_pipe([&*self.labels], "INPUT and --labels")?;
        let loaded = self.input.read(Need::Solving, console)?;
        let (original, names) = (loaded.document().graph(), loaded.document().vertex_names());
        let [vertex, label] = self.columns.get();
        let known = console.suspend(|| read_label_columns(&self.labels, names, vertex, label))?;
        for warning in known.warnings() {
            console.warn(format_args!("{}: {warning}", input_label(&self.labels)));
        }
        if known.names().len() == 1 {
            console.warn("only one label is known, so every vertex that it reaches gets it");
        }

        let (graph, sparsifier) = self.shortcut.apply(original, Objective::Spectral, console)?;
        let start = Instant::now();
        let classifier = Classifier::new().tolerance(self.tolerance).max_passes(self.max_passes);
        let found = classifier.classify_sparsified(original, &graph, known.pairs(), console)?;
        let seconds = start.elapsed().as_secs_f64();

        let named = || names.iter().zip(found.labels());
        let reached = Names::new(named().filter_map(|(name, label)| label.map(|_| name)))?;
        let labels: Vec<usize> = found.labels().iter().flatten().copied().collect();
        console.suspend(|| write_labels(&self.output, &reached, &labels, known.names()))?;

        let unreached = named().filter(|(_, label)| label.is_none());
        let report = Report {
            vertices: names.len(),
            classes: known.names().len(),
            known: known.pairs().len(),
            predicted: labels.len() - known.pairs().len(),
            unreached: unreached.map(|(name, _)| name.to_string()).collect(),
            cut_weight: found.cut_weight(original)?,
            total_weight: original.total_weight(),
            converged: found.converged(),
            gap: found.gap(),
            seconds,
            sparsifier,
        };
        report.warn(console);
        console.report(&report, is_stdout(&self.output))?;
        Ok(ExitCode::SUCCESS)
    }
}

impl Report {
    fn warn(&self, console: &Console) {
        let unreached = self.unreached.len();
        if unreached > 0 {
            let first = self.unreached[..unreached.min(MOST_NAMED)].join(", ");
            let more = if unreached > MOST_NAMED { " and more, which --json lists" } else { "" };
            console.warn(format_args!(
                "no label reaches {}, left out of the output: {first}{more}",
                vertices(unreached)
            ));
        }
        if !self.converged {
            console.warn(format_args!(
                "the solve did not converge: its relative gap is {:.1e}; raise --max-passes",
                self.gap
            ));
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cut_weight, total_weight, gap, seconds, .. } = self;
        let [known, predicted, unreached] =
            [self.known, self.predicted, self.unreached.len()].map(count);
        writeln!(formatter, "Classes:  {}", count(self.classes))?;
        writeln!(
            formatter,
            "Vertices: {known} known, {predicted} predicted, {unreached} unreached"
        )?;
        let percent = if *total_weight > 0.0 { 100.0 * cut_weight / total_weight } else { 0.0 };
        writeln!(
            formatter,
            "Cut:      {percent:.1}% of the input's weight joins different classes"
        )?;
        let outcome = if self.converged { "converged" } else { "did not converge" };
        writeln!(formatter, "Solve:    {outcome}, relative gap {gap:.1e}, {seconds:.2} s")?;
        self.sparsifier.iter().try_for_each(|sparsifier| sparsifier.fmt(formatter))
    }
}
