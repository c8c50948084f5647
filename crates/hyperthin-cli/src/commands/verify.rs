use std::fmt;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::value_parser;
use hyperthin::io::{self, Format, OutputFile};
use hyperthin::{Epsilon, Objective, Search, Seed};
use serde::Serialize;

use crate::console::Console;
use crate::files;
use crate::flags::{ObjectiveFlags, SeedFlag};
use crate::read_flags::{self, ReadFlags};
use crate::report::{Accuracy, count, hyperedges, vertices};
use crate::room::Need;

#[derive(clap::Args)]
pub struct Arguments {
    /// The original hypergraph, or - for standard input; the flags for columns and reading apply to it alone
    original: PathBuf,

    /// Its sparsifier, in any format; vertices are matched by name
    sparsifier: PathBuf,

    /// Exit with status 1 if a larger error is found
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<Epsilon>,

    /// Compute the certified range at any size, and pass only if the range meets --epsilon
    #[arg(long)]
    certify: bool,

    #[command(flatten)]
    objective: ObjectiveFlags,

    /// Search about this many times as long
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    effort: u32,

    #[command(flatten)]
    seed: SeedFlag,

    /// Write the worst vector found, one value a line in the original's vertex order
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,

    /// The format of the original, and of the sparsifier if it can be written [default: told from extension and content]
    #[arg(long, value_name = "NAME", value_parser = files::formats(), ignore_case = true)]
    format: Option<Format>,

    /// The sparsifier's format, where it differs from --format
    #[arg(long, value_name = "NAME", value_parser = files::formats(), ignore_case = true)]
    sparsifier_format: Option<Format>,

    #[command(flatten)]
    flags: ReadFlags,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    original_edges: usize,
    sparsifier_edges: usize,
    seed: Seed,
    splitting: Option<String>,
    #[serde(flatten)]
    accuracy: Accuracy,
    witness_ratio: f64,
    epsilon: Option<Epsilon>,
    passed: Option<bool>,
    #[serde(skip)]
    outcome: Option<Outcome>,
}

/// How the error compares with epsilon.
#[derive(Clone, Copy)]
enum Outcome {
    Certified,
    /// The search found no larger error, and no bound rules one out.
    NoneFound,
    /// The same, where a bound was asked for.
    Uncertified,
    Exceeded,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let objective = self.objective.get()?;
        files::check_one_pipe([&*self.original, &self.sparsifier], "the two files")?;
        if let Some(witness) = &self.witness {
            files::check_apart(&self.original, witness)?;
            files::check_apart(&self.sparsifier, witness)?;
            OutputFile::check(witness)?;
            io::check_label_path(witness)?;
        }
        let options = self.flags.options(self.format);
        let original =
            files::read(&self.original, &options, Need::Listing, console)?.into_document();
        // A sparsifier that hyperthin wrote is in no format that it only reads.
        let shared = self.format.filter(|format| format.is_writable());
        let options = read_flags::options(self.sparsifier_format.or(shared));
        let sparsifier =
            files::read(&self.sparsifier, &options, Need::Listing, console)?.into_document();
        let label = || files::input_label(&self.sparsifier);
        let sparsifier = sparsifier.align_to(&original).with_context(label)?;
        let original = original.graph();

        let search = Search::new()
            .objective(objective)
            .effort(self.effort as usize)
            .require_range(self.certify)
            .seed(self.seed.get())
            .observer(console);
        console.stage("verifying");
        let distortion =
            match self.objective.apply(original)?.zip(self.objective.apply(&sparsifier)?) {
                Some((original, sparsifier)) => hyperthin::verify(&original, &sparsifier, &search),
                None => hyperthin::verify(original, &sparsifier, &search),
            }?;
        if let Some(path) = &self.witness {
            match console.suspend(|| write_witness(path, distortion.witness().values())) {
                // The exit status must still tell the outcome.
                Err(error) if error.io_kind() == Some(ErrorKind::BrokenPipe) => {}
                other => other.context("cannot write the witness")?,
            }
        }

        let epsilon = self.epsilon.map(Epsilon::get);
        let distortion = distortion.held_to(epsilon.unwrap_or(f64::INFINITY));
        let outcome = epsilon.map(|epsilon| match distortion.upper_bound() {
            _ if distortion.error() > epsilon => Outcome::Exceeded,
            Some(_) => Outcome::Certified,
            None if self.certify || objective == Objective::Linear => Outcome::Uncertified,
            None => Outcome::NoneFound,
        });
        let report = Report {
            vertices: original.vertex_count(),
            original_edges: original.edge_count(),
            sparsifier_edges: sparsifier.edge_count(),
            seed: self.seed.get(),
            splitting: self.objective.splitting_name(),
            accuracy: Accuracy::new(objective, distortion.evidence(), Some(&distortion)),
            witness_ratio: distortion.witness().ratio(),
            epsilon: self.epsilon,
            passed: outcome
                .map(|outcome| matches!(outcome, Outcome::Certified | Outcome::NoneFound)),
            outcome,
        };
        console.report(&report, self.witness.as_deref().is_some_and(files::is_stdout))?;
        Ok(if report.passed == Some(false) { ExitCode::from(1) } else { ExitCode::SUCCESS })
    }
}

fn write_witness(path: &Path, values: &[f64]) -> io::Result<()> {
    let mut file = OutputFile::create(path)?;
    values.iter().try_for_each(|value| writeln!(file, "{value}"))?;
    file.commit()
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kept, all) = (hyperedges(self.sparsifier_edges), count(self.original_edges));
        writeln!(
            formatter,
            "Compared {kept} with the original's {all}, on {}.",
            vertices(self.vertices)
        )?;
        self.accuracy.fmt(formatter)?;
        let Some((epsilon, outcome)) = self.epsilon.zip(self.outcome) else { return Ok(()) };
        match outcome {
            Outcome::Certified => writeln!(formatter, "Passed: the error is at most {epsilon}."),
            Outcome::NoneFound => writeln!(
                formatter,
                "Passed: no error above {epsilon} was found. Only the search supports this; no \
                 bound rules one out."
            ),
            Outcome::Uncertified => writeln!(
                formatter,
                "Failed: no error above {epsilon} was found, but the range allows one."
            ),
            Outcome::Exceeded => writeln!(formatter, "Failed: the error is above {epsilon}."),
        }
    }
}
