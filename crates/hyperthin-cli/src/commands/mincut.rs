use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use hyperthin::io::{Names, write_labels};
use hyperthin::learning::minimum_cut;
use hyperthin::{Objective, laplacian};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, is_stdout};
use crate::flags::Terminals;
use crate::report::{hyperedges, six_digits, vertices};
use crate::room::Need;
use crate::shortcut::{Shortcut, Sparsified};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    terminals: Terminals,

    /// A file for `vertex source` or `vertex target` on each line, or - for standard output
    #[arg(short, long, value_name = "SIDES")]
    output: Option<PathBuf>,

    #[command(flatten)]
    shortcut: Shortcut,
}

#[derive(Serialize)]
struct Report {
    value: f64,
    cut_edges: usize,
    source_side: usize,
    target_side: usize,
    sparsifier_value: Option<f64>,
    sparsifier: Option<Sparsified>,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.output.iter().try_for_each(|output| self.input.check_label_output(output))?;
        let loaded = self.input.read(Need::Cutting, console)?;
        let (original, names) = (loaded.document().graph(), loaded.document().vertex_names());
        let (source, target) = self.terminals.find(names, &self.input.label())?;
        ensure!(source != target, "`{}` is both the source and the target", self.terminals.source);
        let (graph, sparsifier) = self.shortcut.apply(original, Objective::Cut, console)?;
        let cut = minimum_cut(&graph, source, target, console)?;
        let side = cut.side();
        if let Some(path) = &self.output {
            let labels: Vec<_> = side.iter().map(|&inside| usize::from(inside)).collect();
            let sides = Names::new(["target", "source"])?;
            console.suspend(|| write_labels(path, names, &labels, &sides))?;
        }
        let source_side = side.iter().filter(|&&inside| inside).count();
        let report = Report {
            value: laplacian::cut(original, side)?,
            cut_edges: original.edges().filter(|edge| edge.is_cut(side)).count(),
            source_side,
            target_side: side.len() - source_side,
            sparsifier_value: sparsifier.is_some().then(|| cut.value()),
            sparsifier,
        };
        console.report(&report, self.output.as_deref().is_some_and(is_stdout))?;
        Ok(ExitCode::SUCCESS)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (value, edges) = (self.value, hyperedges(self.cut_edges));
        match self.sparsifier_value {
            None => writeln!(formatter, "Minimum cut: {value}, through {edges}")?,
            Some(sparse) => {
                writeln!(formatter, "Minimum cut: at most {value}, through {edges}")?;
                writeln!(formatter, "Sparsifier:  {}", six_digits(sparse))?;
            }
        }
        writeln!(formatter, "Source side: {}", vertices(self.source_side))?;
        writeln!(formatter, "Target side: {}", vertices(self.target_side))?;
        self.sparsifier.as_ref().map_or(Ok(()), |sparsifier| sparsifier.fmt(formatter))
    }
}
