mod streaming;

use std::fmt;
use std::process::ExitCode;

use anyhow::{Context, Result};
use hyperthin::io::{Document, Format};
use hyperthin::{Constants, Method, Objective, Options, Rounded, Seed, Target};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, Output};
use crate::flags::{ObjectiveFlags, SeedFlag, TargetFlags, methods};
use crate::report::{Accuracy, count, hyperedges, vertices};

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
            Some(memory) => self.stream(memory, console),
            None => self.read_whole(objective, console),
        }?;
        console.report(&report, self.output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }

    fn target(&self) -> Target {
        self.target.get().expect("--epsilon has a default")
    }

    fn options<'a>(&self, target: Target, console: &'a Console) -> Result<Options<'a>> {
        Ok(Options::new(target)
            .objective(self.objective.get()?)
            .method(self.method)
            .constants(self.constants)
            .faults(self.faults)
            .seed(self.seed.get())
            .verify(!self.target.no_verify)
            .observer(console))
    }

    fn read_whole(&self, objective: Objective, console: &Console) -> Result<Report> {
        let loaded = self.input.read(console)?;
        let original = loaded.document().graph();
        let format = self.output.format(original.kind(), loaded.format())?;

        let options = self.options(self.target(), console)?;
        console.stage("sparsifying");
        let submodular = self.objective.apply(original)?;
        let sparsifier = match &submodular {
            Some(submodular) => hyperthin::sparsify(submodular, &options),
            None => hyperthin::sparsify(original, &options),
        }?;
        let rounded = match &submodular {
            Some(submodular) => sparsifier.check_rounding(submodular, format, &options),
            None => sparsifier.check_rounding(original, format, &options),
        };
        let document = loaded.document().select(sparsifier.selection())?;
        let written = self.write(&document, rounded.context(self.output.label())?, console)?;
        let accuracy = Accuracy::new(objective, written.evidence(), written.distortion());
        Ok(Report {
            vertices: original.vertex_count(),
            input_edges: original.edge_count(),
            distinct_edges: Some(written.distinct_edges()),
            output_edges: written.selection().len(),
            obstacle: written.obstacle().map(|obstacle| obstacle.to_string()),
            ..self.plain_report(accuracy.with_proof(written.proof()), format)
        })
    }

    fn write<T>(&self, document: &Document, rounded: Rounded<T>, console: &Console) -> Result<T> {
        if let Some(warning) = rounded.warning {
            console.warn(format_args!("{}: {warning}", self.output.label()));
        }
        self.output.write(document, &rounded.options, console)?;
        Ok(rounded.result)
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
