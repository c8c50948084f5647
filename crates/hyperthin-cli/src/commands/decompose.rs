use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use hyperthin::Seed;
use hyperthin::expander::Decomposer;
use hyperthin::io::{Names, write_labels};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, is_stdout};
use crate::flags::SeedFlag;
use crate::report::{count, vertices};
use crate::room::Need;

/// The text report lists this many parts.
const MOST_ROWS: usize = 50;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The file for one `vertex part` pair a line, or - for standard output
    #[arg(short, long, value_name = "PARTS")]
    output: PathBuf,

    /// Parts of up to this many vertices are cut by linear programming, larger ones spectrally
    #[arg(long, value_name = "N", default_value_t = Decomposer::DEFAULT_LP_LIMIT)]
    lp_limit: usize,

    #[command(flatten)]
    seed: SeedFlag,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    discarded: usize,
    inside_share: f64,
    least_degree: f64,
    expansion_threshold: f64,
    seed: Seed,
    parts: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    label: usize,
    vertices: usize,
    edges: usize,
    weight: f64,
    method: &'static str,
    certified_expansion: Option<f64>,
    measured_expansion: f64,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.input.check_label_output(&self.output)?;
        let loaded = self.input.read(Need::Solving, console)?;
        let document = loaded.document();
        let decomposer = Decomposer::new().lp_limit(self.lp_limit).seed(self.seed.get());
        let found = decomposer.decompose(document.graph(), console)?;

        // A discarded vertex gets a label of its own, so that equal labels always mean one part.
        let mut label_count = found.parts().len();
        let mut fresh = || {
            label_count += 1;
            label_count - 1
        };
        let labels: Vec<_> = found.labels().iter().map(|l| l.unwrap_or_else(&mut fresh)).collect();
        let names = Names::numbered(label_count);
        console.suspend(|| write_labels(&self.output, document.vertex_names(), &labels, &names))?;

        let rows = (1..).zip(found.parts()).map(|(label, part)| Row {
            label,
            vertices: part.vertices().len(),
            edges: part.edges().len(),
            weight: part.weight(),
            method: part.method().name(),
            certified_expansion: part.certified_expansion(),
            measured_expansion: part.measured_expansion(),
        });
        let report = Report {
            vertices: labels.len(),
            discarded: label_count - found.parts().len(),
            inside_share: found.inside_share(),
            least_degree: found.least_degree(),
            expansion_threshold: found.expansion_threshold(),
            seed: self.seed.get(),
            parts: rows.collect(),
        };
        console.report(&report, is_stdout(&self.output))?;
        Ok(ExitCode::SUCCESS)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, percent) = (count(self.parts.len()), 100.0 * self.inside_share);
        writeln!(formatter, "Parts:     {parts}, with {percent:.1}% of the weight inside")?;
        let discarded = vertices(self.discarded);
        writeln!(formatter, "Discarded: {discarded} (low degree; each has a label of its own)")?;
        if self.parts.is_empty() {
            return Ok(());
        }
        writeln!(formatter, "\n Part  Vertices  Hyperedges  Method    Certified  Measured")?;
        for row in self.parts.iter().take(MOST_ROWS) {
            let Row { label, method, measured_expansion: measured, .. } = row;
            let [vertices, edges] = [row.vertices, row.edges].map(|n| count(n).to_string());
            // Rounded down, so that what is printed is a bound too.
            let floor = |bound: f64| format!("{:.5}", (bound * 1e5).floor() / 1e5);
            let certified = row.certified_expansion.map_or_else(|| "none".to_owned(), floor);
            writeln!(
                formatter,
                "{label:>5} {vertices:>9} {edges:>11}  {method:<9} {certified:>9} {measured:>9.5}"
            )?;
        }
        if self.parts.len() > MOST_ROWS {
            let more = count(self.parts.len() - MOST_ROWS);
            writeln!(formatter, "  and {more} more, which --json lists")?;
        }
        writeln!(formatter, "\nA part's expansion lies between the certified and the measured one.")
    }
}
