mod streaming;

use std::fmt;
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use hyperthin::io::{Document, Format};
use hyperthin::{
    Constants, Epsilon, Hypergraph, Method, Objective, Options, Rounded, Seed, Sparsifiable,
    Sparsifier, Target, Trial,
};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, Output};
use crate::flags::{ObjectiveFlags, SeedFlag, TargetFlags, constants, methods};
use crate::report::{Accuracy, Outlook, count, hyperedges, vertices};
use crate::room::Need;

/// The part of epsilon that is kept back for the rounding of weights.
const ROUNDING_RESERVE: f64 = 0.01;
/// A further run has other weights, so it makes room for these multiples of the last one's rounding.
const ROOM_FACTORS: [f64; 3] = [2.0, 4.0, 8.0];

#[derive(clap::Args)]
#[command(mut_arg("epsilon", |flag| flag.default_value("0.3")))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    target: TargetFlags,

    /// Hold the certified range itself to --epsilon, at any size; keeps more of the large hyperedges
    #[arg(long, conflicts_with_all = ["no_verify", "memory"])]
    certify: bool,

    /// Only merge equal hyperedges and drop those that no cut splits, which changes no energy;
    /// it takes no other target, method or effort
    #[arg(long, conflicts_with_all = ["epsilon", "size", "pins", "constants", "method", "effort"])]
    lossless: bool,

    /// Tune about N times as long, for fewer hyperedges or a smaller error; 0 draws and confirms
    /// without tuning, and above 1 it samples even where little is forecast to go
    #[arg(long, value_name = "N", default_value_t = 1)]
    effort: usize,

    #[command(flatten)]
    objective: ObjectiveFlags,

    /// How to choose the hyperedges
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = methods())]
    method: Method,

    /// Where the size comes from: measured (a search) or paper (the method's formula for epsilon)
    #[arg(long, value_name = "NAME", default_value_t, value_parser = constants())]
    constants: Constants,

    /// Keep spare hyperedges, in case K of them are deleted; needs --method spanner
    #[arg(long, value_name = "K", default_value_t = 0)]
    faults: usize,

    #[command(flatten)]
    seed: SeedFlag,

    /// Stay under this much memory (512M, 2G), for an input of any length: a list, arcs, hMETIS,
    /// or a table or Parquet file whose rows are grouped by edge
    #[arg(long, value_name = "AMOUNT", value_parser = crate::memory::parse, allow_hyphen_values = true)]
    memory: Option<u64>,

    /// Print the size and error of each trial to standard error, as it ends
    #[arg(long)]
    verbose: bool,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    input_edges: usize,
    distinct_edges: Option<usize>,
    output_edges: usize,
    input_pins: usize,
    output_pins: usize,
    #[serde(skip)]
    counts_pins: bool,
    method: String,
    constants: String,
    seed: Seed,
    splitting: Option<String>,
    #[serde(flatten)]
    accuracy: Accuracy,
    obstacle: Option<String>,
    forecast: Option<Outlook>,
    trials: Vec<Tried>,
    format: &'static str,
    output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    memory: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    passes: Option<usize>,
}

#[derive(Serialize)]
struct Tried {
    size: usize,
    error: f64,
    confirmed: bool,
}

impl From<Trial> for Tried {
    fn from(trial: Trial) -> Self {
        Self { size: trial.size(), error: trial.error(), confirmed: trial.is_confirmed() }
    }
}

/// Who is told of a run's progress and of its trials.
#[derive(Clone, Copy)]
struct Watch<'a> {
    console: &'a Console,
    on_trial: &'a (dyn Fn(Trial) + Sync),
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let objective = self.objective.get()?;
        self.output.check_beside(&self.input)?;
        let trials = Mutex::new(Vec::new());
        let on_trial = |trial: Trial| {
            let mut trials = trials.lock().unwrap_or_else(PoisonError::into_inner);
            trials.push(Tried::from(trial));
            if self.verbose {
                console.tell(format_args!("Trial {}: {trial}", trials.len()));
            }
        };
        let watch = Watch { console, on_trial: &on_trial };
        let report = match self.memory {
            Some(memory) => self.stream(memory, watch),
            None => self.read_whole(objective, watch),
        }?;
        let trials = trials.into_inner().unwrap_or_else(PoisonError::into_inner);
        console.report(&Report { trials, ..report }, self.output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }

    fn target(&self) -> Target {
        let target = self.target.get().expect("--epsilon has a default");
        if self.lossless { Target::lossless() } else { target }
    }

    fn options<'a>(&self, target: Target, watch: Watch<'a>) -> Result<Options<'a>> {
        Ok(Options::new(target)
            .objective(self.objective.get()?)
            .method(self.method)
            .constants(self.constants)
            .faults(self.faults)
            .seed(self.seed.get())
            .verify(!self.target.no_verify)
            .certify(self.certify)
            .effort(self.effort)
            .observer(watch.console)
            .on_trial(watch.on_trial))
    }

    /// The target, with room for `format` to move each weight by the part `change`.
    fn target_with_room(&self, format: Format, change: f64) -> Target {
        let Target::Epsilon(epsilon) = self.target() else { return self.target() };
        let room = (1.0 + epsilon.get()) / (1.0 + change) - 1.0;
        let left = Epsilon::new(room.min((1.0 - ROUNDING_RESERVE) * epsilon.get())).ok();
        left.filter(|_| format == Format::Hmetis).map_or(self.target(), Target::Epsilon)
    }

    /// The result before and after `format` rounds it. A proof or a required range has no margin,
    /// so it gets some room, and further runs with more if the rounding takes more.
    fn sparsify_for(
        &self,
        format: Format,
        input: &impl Sparsifiable,
        edges: &Hypergraph,
        watch: Watch<'_>,
    ) -> Result<(Sparsifier, Rounded<Sparsifier>)> {
        let options = self.options(self.target(), watch)?;
        let run = |target| -> Result<_> {
            let exact = hyperthin::sparsify(input, &self.options(target, watch)?)?;
            let rounded = exact.check_rounding(input, format, &options);
            Ok((exact, rounded))
        };
        let is_bounded = options.certifies() || self.constants == Constants::Paper;
        let mut last = if is_bounded { self.target_with_room(format, 0.0) } else { self.target() };
        let (mut exact, mut rounded) = run(last)?;
        for factor in ROOM_FACTORS {
            if !is_bounded || rounded.as_ref().is_ok_and(|rounded| rounded.warning.is_none()) {
                break;
            }
            let change = Rounded::change(&edges.select(exact.selection())?, format)?;
            // A range is computed again, and moves far less than the lightest weight does.
            let change = if options.certifies() { change.min(ROUNDING_RESERVE) } else { change };
            let next = self.target_with_room(format, factor * change);
            if ![last, self.target()].contains(&next) {
                (exact, rounded) = run(next)?;
                last = next;
            }
        }
        Ok((exact, rounded.context(self.output.label())?))
    }

    fn read_whole(&self, objective: Objective, watch: Watch<'_>) -> Result<Report> {
        let console = watch.console;
        let loaded = self.input.read(Need::Listing, console)?;
        let original = loaded.document().graph();
        let format = self.output.format(original.kind(), loaded.format())?;

        console.stage("sparsifying");
        let (sparsifier, rounded) = match self.objective.apply(original)? {
            Some(submodular) => self.sparsify_for(format, &submodular, original, watch),
            None => self.sparsify_for(format, original, original, watch),
        }?;
        let document = loaded.document().select(sparsifier.selection())?;
        let written = self.write(&document, rounded, console)?;
        let accuracy = Accuracy::new(objective, written.evidence(), written.distortion());
        Ok(Report {
            vertices: original.vertex_count(),
            input_edges: original.edge_count(),
            distinct_edges: Some(written.distinct_edges()),
            output_edges: written.selection().len(),
            input_pins: original.pin_count(),
            output_pins: document.graph().pin_count(),
            obstacle: written.obstacle().map(|obstacle| obstacle.to_string()),
            forecast: written.forecast().map(Outlook::from),
            ..self.plain_report(accuracy.with_proof(written.proof()), format)
        })
    }

    fn write<T>(&self, document: &Document, rounded: Rounded<T>, console: &Console) -> Result<T> {
        console.warn_of(&self.output.label(), rounded.warning);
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
            input_pins: 0,
            output_pins: 0,
            counts_pins: matches!(self.target(), Target::Pins(_)),
            method: self.method.to_string(),
            constants: self.constants.to_string(),
            seed: self.seed.get(),
            splitting: self.objective.splitting_name(),
            accuracy,
            obstacle: None,
            forecast: None,
            trials: Vec::new(),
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
        if self.counts_pins {
            let (kept, all) = (count(self.output_pins), count(self.input_pins));
            writeln!(formatter, "They hold {kept} of the {all} pins.")?;
        }
        if let Some(distinct) = self.distinct_edges.filter(|&distinct| distinct < all) {
            let free = count(all - distinct);
            let dropped =
                if self.accuracy.is_linear() { "add to no degree" } else { "no cut splits" };
            writeln!(
                formatter,
                "Removed at no cost: {free} (repeats were merged, and edges that {dropped} were dropped)."
            )?;
        }
        if let Some(obstacle) = &self.obstacle {
            writeln!(formatter, "Little could be removed: {obstacle}.")?;
        }
        if let Some(forecast) =
            self.forecast.as_ref().filter(|_| self.trials.is_empty() && kept > 0)
        {
            writeln!(formatter, "Nothing was sampled: {forecast}; --effort 2 tries anyway.")?;
        }
        self.accuracy.fmt(formatter)
    }
}
