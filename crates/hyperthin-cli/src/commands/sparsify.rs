mod streaming;

use std::fmt;
use std::process::ExitCode;

use anyhow::{Result, bail};
use hyperthin::io::{Format, WriteOptions};
use hyperthin::{
    Constants, Distortion, Hypergraph, Method, Objective, Options, Seed, Sparsifier, Target,
};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, Output};
use crate::flags::{ObjectiveFlags, SeedFlag, TargetFlags, methods};
use crate::report::{Accuracy, count, hyperedges, vertices};

/// With `--size`, rounding that adds more than this to the error earns a warning.
const NOTABLE_ROUNDING: f64 = 0.01;

#[derive(clap::Args)]
#[command(mut_arg("epsilon", |flag| flag.default_value("0.3")))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    target: TargetFlags,

    #[command(flatten)]
    objective: ObjectiveFlags,

    /// How to choose the hyperedges
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = methods())]
    method: Method,

    /// Where the size comes from: measured (a search) or paper (the method's formula for epsilon)
    #[arg(long, value_name = "NAME", default_value_t)]
    constants: Constants,

    /// Keep spare hyperedges, in case K of them are deleted; needs --method spanner
    #[arg(long, value_name = "K", default_value_t = 0)]
    faults: usize,

    #[command(flatten)]
    seed: SeedFlag,

    /// Stay under this much memory (512M, 2G), for a list, arcs or hMETIS input of any length
    #[arg(long, value_name = "AMOUNT", value_parser = crate::memory::parse, allow_hyphen_values = true)]
    memory: Option<u64>,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    input_edges: usize,
    distinct_edges: Option<usize>,
    output_edges: usize,
    method: String,
    constants: String,
    seed: Seed,
    splitting: Option<String>,
    #[serde(flatten)]
    accuracy: Accuracy,
    obstacle: Option<String>,
    format: &'static str,
    output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    memory: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    passes: Option<usize>,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let objective = self.objective.get()?;
        self.output.check()?;
        let report = match self.memory {
            Some(memory) => self.stream(memory, objective, console),
            None => self.read_whole(objective, console),
        }?;
        console.report(&report, self.output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }

    fn target(&self) -> Target {
        self.target.get().expect("--epsilon has a default")
    }

    fn options<'a>(
        &self,
        target: Target,
        objective: Objective,
        console: &'a Console,
    ) -> Options<'a> {
        Options::new(target)
            .objective(objective)
            .method(self.method)
            .constants(self.constants)
            .faults(self.faults)
            .seed(self.seed.get())
            .verify(!self.target.no_verify)
            .observer(console)
    }

    fn read_whole(&self, objective: Objective, console: &Console) -> Result<Report> {
        let loaded = self.input.read(console)?;
        let original = loaded.document().graph();
        let format = self.output.format(original.kind(), loaded.format())?;

        let options = self.options(self.target(), objective, console);
        console.stage("sparsifying");
        let submodular = self.objective.apply(original)?;
        let mut sparsifier = match &submodular {
            Some(submodular) => hyperthin::sparsify(submodular, &options),
            None => hyperthin::sparsify(original, &options),
        }?;
        let document = loaded.document().select(sparsifier.selection())?;

        let mut writing = WriteOptions::new().format(format);
        if let Some(exact_error) = sparsifier.distortion().map(Distortion::error)
            && let Some(rounded) = format.rounded_weights(document.graph())?
        {
            sparsifier = match &submodular {
                Some(submodular) => sparsifier.with_weights(submodular, rounded, &options),
                None => sparsifier.with_weights(original, rounded, &options),
            }?;
            let error = sparsifier.distortion().map_or(exact_error, Distortion::error);
            self.check_rounding(format, exact_error, error, console)?;
            writing = writing.weight_tolerance(f64::INFINITY);
        }
        self.output.write(&document, &writing, console)?;
        Ok(self.report(original, &sparsifier, objective, format))
    }

    fn check_rounding(
        &self,
        format: Format,
        before: f64,
        after: f64,
        console: &Console,
    ) -> Result<()> {
        let notable = before + NOTABLE_ROUNDING;
        // A size sets no limit on the error, but from 1 on the output says nothing.
        let limit = match self.target() {
            Target::Epsilon(epsilon) => epsilon.get(),
            _ => notable.max(1.0),
        };
        let message = format!(
            "{}: {format} holds 32-bit integer weights, and rounding to them takes the error from \
             {before:.4} to {after:.4}; the list format (.txt) keeps weights exactly",
            self.output.label()
        );
        if after > limit {
            bail!(message);
        }
        if matches!(self.target(), Target::Size(_)) && after > notable {
            console.warn(message);
        }
        Ok(())
    }

    fn report(
        &self,
        original: &Hypergraph,
        sparsifier: &Sparsifier,
        objective: Objective,
        format: Format,
    ) -> Report {
        let accuracy = Accuracy::new(objective, sparsifier.evidence(), sparsifier.distortion());
        Report {
            vertices: original.vertex_count(),
            input_edges: original.edge_count(),
            distinct_edges: Some(sparsifier.distinct_edges()),
            output_edges: sparsifier.selection().len(),
            obstacle: sparsifier.obstacle().map(|obstacle| obstacle.to_string()),
            ..self.plain_report(accuracy.with_proof(sparsifier.proof()), format)
        }
    }

    /// The flags' part of a report, without the counts.
    fn plain_report(&self, accuracy: Accuracy, format: Format) -> Report {
        Report {
            vertices: 0,
            input_edges: 0,
            distinct_edges: None,
            output_edges: 0,
            method: self.method.to_string(),
            constants: self.constants.to_string(),
            seed: self.seed.get(),
            splitting: self.objective.splitting_name(),
            accuracy,
            obstacle: None,
            format: format.name(),
            output: self.output.label(),
            memory: None,
            passes: None,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kept, all) = (self.output_edges, self.input_edges);
        write!(formatter, "Kept {} of {}", count(kept), hyperedges(all))?;
        if all > 0 {
            write!(formatter, " ({:.1}%)", 100.0 * kept as f64 / all as f64)?;
        }
        writeln!(formatter, " on {}, in {}.", vertices(self.vertices), self.output)?;
        if let Some(distinct) = self.distinct_edges.filter(|&distinct| distinct < all) {
            let free = count(all - distinct);
            writeln!(formatter, "Removed at no cost: {free} (merged repeats, or in no cut).")?;
        }
        if let Some(obstacle) = &self.obstacle {
            writeln!(formatter, "Little could be removed: {obstacle}.")?;
        }
        self.accuracy.fmt(formatter)
    }
}
