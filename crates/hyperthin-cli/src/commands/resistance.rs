use std::fmt;
use std::process::ExitCode;

use anyhow::Result;
use hyperthin::Objective;
use hyperthin::laplacian::energy;
use hyperthin::laplacian::minimize::{DEFAULT_PASSES, DEFAULT_TOLERANCE, resistance_within};
use serde::Serialize;

use crate::console::Console;
use crate::files::Input;
use crate::flags::Terminals;
use crate::report::six_digits;
use crate::room::Need;
use crate::shortcut::{Shortcut, Sparsified};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    terminals: Terminals,

    /// The relative distance between the two bounds at which to stop
    #[arg(long, value_name = "GAP", default_value_t = DEFAULT_TOLERANCE)]
    #[arg(allow_negative_numbers = true)]
    tolerance: f64,

    /// Stop after this many passes over the input, with the bounds reached by then
    #[arg(long, value_name = "N", default_value_t = DEFAULT_PASSES)]
    max_passes: usize,

    #[command(flatten)]
    shortcut: Shortcut,
}

/// The first three speak of the original. JSON prints an infinite number as null.
#[derive(Serialize)]
struct Report {
    value: f64,
    lower_bound: f64,
    upper_bound: f64,
    converged: bool,
    sparsifier_value: Option<f64>,
    sparsifier: Option<Sparsified>,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let loaded = self.input.read(Need::Solving, console)?;
        let (original, names) = (loaded.document().graph(), loaded.document().vertex_names());
        let (source, target) = self.terminals.find(names, &self.input.label())?;
        let (graph, sparsifier) = self.shortcut.apply(original, Objective::Spectral, console)?;
        let found =
            resistance_within(&graph, source, target, self.tolerance, self.max_passes, console)?;
        let (mut lower_bound, mut upper_bound) = found.bounds();
        if !found.converged() {
            console.warn(format_args!(
                "the solve did not converge: it ended between {lower_bound} and {upper_bound}"
            ));
        }
        if sparsifier.is_some() && source != target {
            lower_bound = 1.0 / energy(original, found.potentials())?.abs();
            upper_bound = f64::INFINITY;
        }
        let report = Report {
            value: lower_bound,
            lower_bound,
            upper_bound,
            converged: found.converged(),
            sparsifier_value: sparsifier.is_some().then(|| found.value()),
            sparsifier,
        };
        console.report(&report, false)?;
        Ok(ExitCode::SUCCESS)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lower, upper) = (six_digits(self.lower_bound), six_digits(self.upper_bound));
        if lower.is_infinite() {
            writeln!(formatter, "Resistance: infinite, as no path leads from S to T")?;
        } else if let Some(sparse) = self.sparsifier_value {
            writeln!(formatter, "Resistance: at least {lower}")?;
            writeln!(formatter, "Sparsifier: {}", six_digits(sparse))?;
        } else if lower == upper {
            writeln!(formatter, "Resistance: {lower}")?;
        } else {
            writeln!(formatter, "Resistance: {lower} (at most {upper})")?;
        }
        self.sparsifier.as_ref().map_or(Ok(()), |sparsifier| sparsifier.fmt(formatter))
    }
}
