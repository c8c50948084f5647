use std::fmt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use hyperthin::io::internal::{commit_together, label_file, score_file};
use hyperthin::io::{Names, read_features, read_label_columns};
use hyperthin::learning::{Classification, Classifier};
use hyperthin::{Features, Objective};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, check_kept, check_two_outputs, input_label, is_stdout};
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

    /// Numbers that describe the vertices: a table with a header and the vertex in its first column, or a
    /// Matrix Market file with a row for each vertex
    #[arg(long, value_name = "FILE")]
    features: Option<PathBuf>,

    /// The file for one `vertex label` pair a line, or - for standard output
    #[arg(short, long, value_name = "LABELS")]
    output: PathBuf,

    /// Also write a table with each class's estimated probability at each labelled vertex
    #[arg(long, value_name = "FILE")]
    scores: Option<PathBuf>,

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
        self.check_paths()?;
        let loaded = self.input.read(Need::Solving, console)?;
        let (original, names) = (loaded.document().graph(), loaded.document().vertex_names());
        let [vertex, label] = self.columns.get();
        let known = console.suspend(|| read_label_columns(&self.labels, names, vertex, label))?;
        console.warn_of(&input_label(&self.labels), known.warnings());
        let features = self.read_features(names, console)?;
        if known.names().len() == 1 {
            console.warn("only one label is known, so every vertex that it reaches gets it");
        }

        let (graph, sparsifier) = self.shortcut.apply(original, Objective::Spectral, console)?;
        let start = Instant::now();
        let classifier = Classifier::new().tolerance(self.tolerance).max_passes(self.max_passes);
        let classifier = classifier.scores(self.scores.is_some());
        let found = match &features {
            Some(features) => classifier.classify_with_features(
                original,
                &graph,
                features,
                known.pairs(),
                console,
            ),
            None => classifier.classify_sparsified(original, &graph, known.pairs(), console),
        }?;
        let seconds = start.elapsed().as_secs_f64();

        console.suspend(|| self.write(&found, names, known.names()))?;

        let unreached = names.iter().zip(found.labels()).filter(|(_, label)| label.is_none());
        let report = Report {
            vertices: names.len(),
            classes: known.names().len(),
            known: known.pairs().len(),
            predicted: found.labels().iter().flatten().count() - known.pairs().len(),
            unreached: unreached.map(|(name, _)| name.to_string()).collect(),
            cut_weight: found.cut_weight(original)?,
            total_weight: original.total_weight(),
            converged: found.converged(),
            gap: found.gap(),
            seconds,
            sparsifier,
        };
        report.warn(console);
        console.report(&report, self.outputs().any(is_stdout))?;
        Ok(ExitCode::SUCCESS)
    }

    fn outputs(&self) -> impl Iterator<Item = &Path> {
        [&*self.output].into_iter().chain(self.scores.as_deref())
    }

    fn check_paths(&self) -> Result<()> {
        self.outputs().try_for_each(|output| self.input.check_label_output(output))?;
        let inputs = [&*self.labels].into_iter().chain(self.features.as_deref());
        self.input.check_one_pipe(inputs, "INPUT, --labels and --features")?;
        let scores = self.scores.as_deref();
        scores.map_or(Ok(()), |scores| check_two_outputs(scores, &self.output))?;
        if let Some(features) = &self.features {
            self.outputs().try_for_each(|output| check_kept(features, "features", output))?;
        }
        // The labels that are written hold the known ones, so they may take their place.
        scores.map_or(Ok(()), |scores| check_kept(&self.labels, "labels", scores))
    }

    fn read_features(&self, names: &Names, console: &Console) -> Result<Option<Features>> {
        let Some(path) = &self.features else { return Ok(None) };
        let (features, warnings) = console.suspend(|| read_features(path, names))?;
        console.warn_of(&input_label(path), warnings);
        Ok(Some(features))
    }

    /// Vertices without a label are left out of both files.
    fn write(&self, found: &Classification, names: &Names, classes: &Names) -> Result<()> {
        let reached =
            names.iter().zip(found.labels()).filter_map(|(name, label)| label.map(|_| name));
        let (reached, labels) =
            (Names::new(reached)?, Vec::from_iter(found.labels().iter().flatten().copied()));
        let mut files = vec![label_file(&self.output, &reached, &labels, classes)?];
        if let Some((path, scores)) = self.scores.as_ref().zip(found.scores()) {
            let rows = scores.chunks(classes.len()).zip(found.labels());
            files.push(score_file(
                path,
                &reached,
                rows.filter_map(|(row, label)| label.map(|_| row)),
                classes,
            )?);
        }
        Ok(commit_together(files)?)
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
