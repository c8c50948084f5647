//! The running samples of a stream.

use hypergraph_core::{Epsilon, Error, Hypergraph, Kind, Objective, Result, Seed};
use hypergraph_distortion::{Search, measure};
use serde::{Deserialize, Serialize};

use super::budget::{Budget, LEAST_ROOM, load};
use super::sample::{Entry, Sample, check_kind};
use super::{VERSION, add_counts, check_version};
use crate::{Method, Options, Target};

/// The samples' error is glanced at after every power of this many reductions, to refuse early.
const GLANCE_PERIOD: u64 = 8;
/// A refusal asks for the memory that brings the samples' error to this part of epsilon.
const COMFORTABLE_PART: f64 = 0.55;

/// Sparsifies edges that arrive block by block, under a memory cap.
///
/// It keeps two independent samples of a fixed size. Whenever its buffer is full, each becomes a
/// [`Balanced`](crate::sampling::Balanced) draw from itself and the buffer. Their average stands
/// for the input, and half their difference is distributed about as that average's error. So one
/// search estimates the error of any number of reductions. A size without verification needs only
/// one sample. No positive cut becomes zero.
///
/// Time is a few dozen passes over each block's pins, and one [`sparsify`](crate::sparsify) of the
/// samples at the end. After an error other than a wrong argument, the stream refuses to go on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "State")]
pub struct Stream(pub(super) State);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Stream")]
pub(super) struct State {
    version: u32,
    pub budget: Budget,
    goal: Goal,
    objective: Objective,
    seed: Seed,
    pub vertex_count: usize,
    pub input_edges: u64,
    input_load: u64,
    reductions: u64,
    health: Health,
    /// Empty until an edge has to be dropped.
    pub samples: Vec<Sample>,
    pub buffer: Sample,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Goal {
    Epsilon(Epsilon),
    Edges(usize),
    Share(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Health {
    Sampling,
    /// The share asked for cannot fit. Edges are only counted, so as to name the memory needed.
    Counting,
    Failed,
}

impl Goal {
    pub fn of(target: Target) -> Self {
        const MANY: usize = 1 << 30;
        match target {
            Target::Epsilon(epsilon) => Self::Epsilon(epsilon),
            Target::Size(size) if size.of(0) > 0 => Self::Edges(size.of(0)),
            Target::Size(size) => Self::Share(size.of(MANY) as f64 / MANY as f64),
        }
    }
}

/// Checks the options, and says whether they call for a search.
pub(super) fn searches(options: &Options<'_>) -> Result<bool> {
    if options.method != Method::Auto {
        let cause = "it needs the whole input at once; only the method auto can stream";
        return Err(Error::invalid("method", options.method, cause));
    }
    options.check("a stream", |method| method == Method::Auto)?;
    Ok(options.verify || matches!(options.target, Target::Epsilon(_)))
}

impl Stream {
    /// An empty stream. `memory_bytes` is meant for the whole process, the final search included.
    /// A quarter of it, up to 24 MiB, is left for the caller's reader and blocks.
    ///
    /// # Errors
    /// If the method is not the default. Here and in every later call, [`Error::TooLarge`] names
    /// the memory needed, in MiB, once the cap is known to be too small.
    pub fn new(kind: Kind, memory_bytes: u64, options: &Options<'_>) -> Result<Self> {
        let state = State {
            version: VERSION,
            budget: Budget { bytes: memory_bytes, searches: searches(options)? },
            goal: Goal::of(options.target),
            objective: options.objective,
            seed: options.seed,
            vertex_count: 0,
            input_edges: 0,
            input_load: 0,
            reductions: 0,
            health: Health::Sampling,
            samples: Vec::new(),
            buffer: Sample::open(kind),
        };
        state.check_vertices()?;
        Ok(Self(state))
    }

    /// How many edges have arrived.
    pub fn input_edges(&self) -> u64 {
        self.0.input_edges
    }

    /// Takes the next edges. A block may have more vertices than those before it.
    ///
    /// # Errors
    /// If the block is of the other kind, or the cap is too small. For a share of the input, the
    /// memory needed is known only at the end, so that refusal comes from [`finish`](Self::finish).
    pub fn push(&mut self, block: &Hypergraph) -> Result<()> {
        check_kind(block.kind(), self.0.kind())?;
        self.0.attempt(|state| {
            let start = state.input_edges;
            let block_load = load(block.edge_count(), block.pin_count());
            state.grow(block.vertex_count(), block.edge_count() as u64, block_load)?;
            let edges = block.edges().zip(start..).filter(|(edge, _)| edge.can_have_energy());
            state.extend(edges.map(|(edge, index)| (edge, edge.weight(), index)))
        })
    }

    /// Takes over the stream of another shard, whose edges follow this one's in the numbering.
    /// Both must number the vertices alike. No level of error is added. What `other` holds, about
    /// a quarter of its cap, comes on top of this stream's cap.
    ///
    /// # Errors
    /// If the two differ in kind, cap or target, or as [`push`](Self::push).
    pub fn absorb(&mut self, other: Self) -> Result<()> {
        let other = other.0;
        check_kind(other.kind(), self.0.kind())?;
        other.check_health()?;
        if (other.budget, other.goal) != (self.0.budget, self.0.goal) {
            let cause = "it was made with another cap, target or choice of verification";
            return Err(Error::invalid("stream", "to absorb", cause));
        }
        self.0.attempt(|state| {
            let shift = state.input_edges;
            state.grow(other.vertex_count, other.input_edges, other.input_load)?;
            state.health = state.health.max(other.health);
            if !other.samples.is_empty() {
                state.reduce(&other.samples, shift)?;
            }
            drop(other.samples);
            state.extend(other.buffer.entries(shift))
        })
    }
}

impl State {
    pub fn kind(&self) -> Kind {
        self.buffer.graph.kind()
    }

    fn room(&self) -> u64 {
        self.budget.room(self.vertex_count)
    }

    fn refuse(&self, room: u64, reason: &str) -> Error {
        self.budget.refuse(self.vertex_count, room, reason)
    }

    fn check_health(&self) -> Result<()> {
        if self.health == Health::Failed {
            return Err(Error::invalid("stream", "after an error", "it has lost edges"));
        }
        Ok(())
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.check_health()?;
        step(self).inspect_err(|_| self.health = Health::Failed)
    }

    fn check_vertices(&self) -> Result<()> {
        if self.room() >= LEAST_ROOM {
            return Ok(());
        }
        Err(self.refuse(LEAST_ROOM, "for the program and the vertices alone, and more for edges"))
    }

    fn grow(&mut self, vertex_count: usize, edges: u64, load: u64) -> Result<()> {
        self.vertex_count = self.vertex_count.max(vertex_count);
        self.input_edges = add_counts(self.input_edges, edges)?;
        self.input_load = self.input_load.saturating_add(load);
        self.check_vertices()
    }

    fn extend<'a>(&mut self, entries: impl Iterator<Item = Entry<'a>>) -> Result<()> {
        let capacity = self.room() * self.budget.samples() as u64;
        for entry in entries {
            if self.health == Health::Counting {
                break;
            }
            self.buffer.push(entry)?;
            if self.buffer.load() <= capacity {
                continue;
            }
            if self.samples.is_empty() {
                // Input with many repeats may never need to lose an edge.
                self.buffer = self.take_buffer().merged()?;
                if self.buffer.load() <= capacity / 4 * 3 {
                    continue;
                }
            }
            self.flush()?;
            self.refuse_early()?;
        }
        Ok(())
    }

    fn take_buffer(&mut self) -> Sample {
        let empty = Sample::open(self.kind());
        std::mem::replace(&mut self.buffer, empty)
    }

    fn flush(&mut self) -> Result<()> {
        let buffer = self.take_buffer();
        self.reduce(&[buffer], 0)
    }

    /// Redraws each sample from itself and its own addition, or the only one.
    fn reduce(&mut self, additions: &[Sample], shift: u64) -> Result<()> {
        match self.check_output(self.goal) {
            Err(_) if matches!(self.goal, Goal::Share(_)) => self.health = Health::Counting,
            other => other?,
        }
        if self.health == Health::Counting {
            self.samples.clear();
            return Ok(());
        }
        let (kind, room) = (self.kind(), self.room());
        self.samples.resize(self.budget.samples(), Sample::open(kind));
        self.reductions = self.reductions.saturating_add(1);
        for (twin, addition) in (0..self.samples.len()).zip(additions.iter().cycle()) {
            let old = std::mem::replace(&mut self.samples[twin], Sample::open(kind));
            let entries = old.entries(0).chain(addition.entries(shift));
            let union = Sample::collect(kind, self.vertex_count, entries)?;
            drop(old);
            // The count of edges tells apart the draws of the streams in a tree.
            let seed = self.seed.derive(self.reductions).derive(self.input_edges);
            let sample = union.reduced(room, seed.derive(twin as u64))?;
            if sample.load() > room {
                let reason = "or more to keep every positive cut positive";
                return Err(self.refuse(2 * sample.load(), reason));
            }
            self.samples[twin] = sample;
        }
        Ok(())
    }

    /// Whether a sample can hold the size asked for, at the input's average rank.
    fn check_output(&self, goal: Goal) -> Result<()> {
        let edges = match goal {
            Goal::Epsilon(_) => return Ok(()),
            Goal::Edges(count) => count as f64,
            Goal::Share(share) => share * self.input_edges as f64,
        };
        let needed = edges * self.input_load as f64 / self.input_edges.max(1) as f64;
        if needed <= self.room() as f64 && self.health != Health::Counting {
            return Ok(());
        }
        let reason = format!("to keep {edges:.0} hyperedges, or ask for a smaller size");
        Err(self.refuse((1.05 * needed) as u64, &reason))
    }

    fn refuse_early(&self) -> Result<()> {
        let Goal::Epsilon(epsilon) = self.goal else { return Ok(()) };
        let power = self.reductions.max(GLANCE_PERIOD).ilog(GLANCE_PERIOD);
        if self.reductions != GLANCE_PERIOD.pow(power) {
            return Ok(());
        }
        let glance = Search::new().objective(self.objective).effort(0).certify(false);
        let (average, twin) = (self.average()?, &self.samples[0].graph);
        let error = measure(&average.graph, twin, &glance.seed(self.seed))?.error();
        // Edges still to come can dilute an error, so only a hopeless one is refused here.
        if error > epsilon.get() { Err(self.refuse_epsilon(error, epsilon)) } else { Ok(()) }
    }

    /// Sampling error falls as the root of the size, and to nothing once the input fits.
    pub fn refuse_epsilon(&self, error: f64, epsilon: Epsilon) -> Error {
        let growth = (error / (COMFORTABLE_PART * epsilon.get())).powi(2);
        let reason = format!(
            "for epsilon {epsilon}, or ask for a larger one: what fits now has an error of \
             {error:.2}"
        );
        self.refuse((growth * self.room() as f64) as u64, &reason)
    }

    /// The mean of the samples, which must exist.
    pub fn average(&self) -> Result<Sample> {
        let part = 1.0 / self.samples.len() as f64;
        let entries = self.samples.iter().flat_map(|sample| sample.entries(0));
        let entries = entries.map(|(edge, weight, index)| (edge, part * weight, index));
        Sample::collect(self.kind(), self.vertex_count, entries)?.merged()
    }

    /// Ends the input. Returns all its edges if none had to be dropped.
    pub fn close(&mut self, goal: Goal) -> Result<Option<Sample>> {
        self.check_health()?;
        if self.samples.is_empty() && self.health == Health::Sampling {
            let buffer = self.take_buffer();
            return Sample::collect(self.kind(), self.vertex_count, buffer.entries(0)).map(Some);
        }
        // This also gives the samples the final number of vertices.
        self.flush()?;
        self.check_output(if self.health == Health::Counting { self.goal } else { goal })?;
        Ok(None)
    }
}

impl TryFrom<State> for Stream {
    type Error = Error;

    fn try_from(mut state: State) -> Result<Self> {
        check_version(state.version)?;
        let (kind, vertices) = (state.kind(), state.vertex_count);
        Error::check_limit("the number of vertices", vertices, u32::MAX as usize, "renumber them")?;
        if !state.samples.is_empty() {
            Error::check_length("samples", state.samples.len(), state.budget.samples())?;
        }
        let is_consistent = match state.goal {
            Goal::Share(share) => (0.0..=1.0).contains(&share),
            Goal::Epsilon(_) if !state.budget.searches => false,
            _ => state.health != Health::Counting,
        };
        if !is_consistent {
            let goal = format!("{:?}", state.goal);
            return Err(Error::invalid("goal", goal, "it does not fit the rest of the stream"));
        }
        for sample in state.samples.iter().chain([&state.buffer]) {
            sample.check(kind, vertices, state.input_edges)?;
        }
        if state.buffer.graph.vertex_count() != u32::MAX as usize {
            state.buffer = Sample::collect(kind, u32::MAX as usize, state.buffer.entries(0))?;
        }
        Ok(Self(state))
    }
}
