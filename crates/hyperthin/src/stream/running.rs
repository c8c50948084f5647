//! The public face of a stream.

use hypergraph_core::{Error, Hypergraph, Kind, Result, refuse_if};
use serde::{Deserialize, Serialize};

use super::budget::{Budget, load};
use super::sample::{Sample, check_kind};
use super::state::{Goal, Health, State, VERSION};
use crate::{Method, Options};

/// Sparsifies edges that arrive block by block, under a memory cap.
///
/// It keeps two independent samples of a fixed size. Whenever its buffer is full, each becomes a
/// [`Balanced`](crate::sampling::Balanced) draw from itself and the buffer. The mean of the two
/// stands for the input. Their errors are independent, so one sample is about as far from the mean
/// as the mean is from the input. One search therefore estimates the error of all reductions. A
/// size without verification needs only one sample. No positive cut becomes zero.
///
/// Time is a few dozen passes over each block's pins, and one [`sparsify`](crate::sparsify) of the
/// samples at the end. After an error other than a wrong argument, the stream refuses to go on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "State")]
pub struct Stream(pub(super) State);

/// Checks the options, and says whether they call for a search.
pub(super) fn searches(options: &Options<'_>) -> Result<bool> {
    let cause = "it needs the whole input at once; only the method auto can stream";
    refuse_if!(options.method != Method::Auto, "method", options.method, cause);
    let cause = "a range needs the whole input at once";
    refuse_if!(options.certify, "certify", "on a stream", cause);
    options.check("a stream", |method| method == Method::Auto)?;
    Ok(options.searches())
}

impl Stream {
    /// An empty stream. `memory_bytes` is meant for the whole process, the final search included.
    /// A quarter of it, up to 24 MiB, is left for the caller's reader and blocks.
    ///
    /// # Errors
    /// If the method is not the default. Here and in every later call, [`Error::TooLarge`] names
    /// the memory needed, in MiB, once the cap is known to be too small.
    pub fn new(kind: Kind, memory_bytes: u64, options: &Options<'_>) -> Result<Self> {
        if kind == Kind::Directed {
            options.search().require_range(false).check_without_range("a directed hypergraph")?;
        }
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
            let (start, objective) = (state.input_edges, state.objective);
            let block_load = load(block.edge_count(), block.pin_count());
            state.grow(block.vertex_count(), block.edge_count() as u64, block_load)?;
            let edges = block.edges().zip(start..).filter(|&(edge, _)| objective.counts(edge));
            state.extend(edges.map(|(edge, index)| (edge, edge.weight(), index)))
        })
    }

    /// Takes over the stream of another shard, whose edges follow this one's in the numbering.
    /// Both must number the vertices alike. No level of error is added. What `other` holds, about
    /// a quarter of its cap, comes on top of this stream's cap.
    ///
    /// # Errors
    /// If the two differ in kind, cap or target, if only one has the linear objective, or as [`push`](Self::push).
    pub fn absorb(&mut self, other: Self) -> Result<()> {
        let other = other.0;
        check_kind(other.kind(), self.0.kind())?;
        other.check_health()?;
        if (other.budget, other.goal) != (self.0.budget, self.0.goal) {
            let cause = "it was made with another cap, target or choice of verification";
            return Err(Error::invalid("stream", "to absorb", cause));
        }
        self.0.check_objective(other.objective)?;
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

impl TryFrom<State> for Stream {
    type Error = Error;

    fn try_from(state: State) -> Result<Self> {
        state.validated().map(Self)
    }
}
