//! Replaces a large additive hyperedge by many small ones (Kenneth, Theorem 1.10).
//!
//! An additive function is `min(|S|, K)` or `min(|S|, |e - S|, K)`. A piece that holds a share `p`
//! of the edge's vertices gets the cap `pK`. [`deform`] uses as few pieces as its error search
//! allows, and [`deform_independently`] is the paper's sampling, with its [`Parameters`] or yours.
//! Both refuse an edge that is not additive, and drop those that are always zero.

mod additive;
mod independent;
mod search;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use hypergraph_core::{Epsilon, Result, Seed, Vertex, refuse_if};
use rand::seq::SliceRandom;

use crate::{Gauge, Splitting, SubmodularHypergraph};
pub(crate) use additive::Additive;
pub use independent::{Parameters, deform_independently};
pub(crate) use search::{measured_error, ratios};

/// The most times that [`deform`] partitions an edge, and so the most that its pins multiply.
const MOST_ROUNDS: usize = 64;
/// The share of epsilon that the steering search may use up.
const MARGIN: f64 = 0.85;

/// What [`deform`] returns.
#[derive(Clone, Debug)]
pub struct Deformation {
    graph: SubmodularHypergraph,
    error: f64,
    whole_edges: Vec<usize>,
}

impl Deformation {
    /// The pieces, and the edges that stayed whole.
    pub fn graph(&self) -> &SubmodularHypergraph {
        &self.graph
    }

    /// The largest measured error of an edge against its own pieces. The true error of the whole
    /// hypergraph is no larger than the largest true error of an edge.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The original edges that are too small, or have too low a cap, to be split within epsilon.
    pub fn whole_edges(&self) -> &[usize] {
        &self.whole_edges
    }
}

/// Splits each edge into pieces with at most `1/parts` of its vertices, where that meets `epsilon`.
///
/// The pieces are those of several random partitions, so every vertex keeps the same weight. The
/// number of partitions doubles, up to 64, until the measured error is low enough. Each distinct
/// size and cap costs up to seven searches; the rest is linear in the pins written.
///
/// ```
/// use hypergraph_core::{Epsilon, Seed};
/// use submodular_hypergraphs::deformation::deform;
/// use submodular_hypergraphs::{Splitting, SubmodularHypergraph};
///
/// let mut graph = SubmodularHypergraph::new(200);
/// graph.add_edge(&Vec::from_iter(0..200), 1.0, &Splitting::additive(50.0)?)?;
/// let deformed = deform(&graph, 4, Epsilon::new(0.2)?, Seed::default())?;
/// assert_eq!(deformed.graph().support().rank(), 50);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If `parts` is below 2, or an edge is not additive.
pub fn deform(
    graph: &SubmodularHypergraph,
    parts: usize,
    epsilon: Epsilon,
    seed: Seed,
) -> Result<Deformation> {
    refuse_if!(parts < 2, "parts", parts, "it must be at least 2");
    let mut pieces = Pieces::new(graph.vertex_count());
    let (mut plans, mut whole_edges, mut error) = (HashMap::new(), Vec::new(), 0.0_f64);
    for (index, edge) in graph.edges().enumerate() {
        let Some((function, weight)) = Additive::of(index, &edge)? else { continue };
        let size = edge.pins().len();
        let plan = match plans.entry((size, function.key())) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => *new.insert(Plan::find(size, function, parts, epsilon, seed)?),
        };
        if let Some((plan, measured)) = plan {
            // A plan's error holds under any naming of the vertices; new names let errors cancel.
            let mut pins = edge.pins().to_vec();
            pins.shuffle(&mut seed.derive(index as u64).rng());
            plan.apply(&pins, function, weight, &mut pieces)?;
            error = error.max(measured);
        } else {
            pieces.add(edge.pins(), function, weight)?;
            whole_edges.push(index);
        }
    }
    Ok(Deformation { graph: pieces.graph, error, whole_edges })
}

/// Partitions each edge once, into as many pieces as leave each a cap of `least_cap`. The error of
/// one edge is then large, but cancels where many overlap.
pub(crate) fn partition_once(
    graph: &SubmodularHypergraph,
    least_cap: f64,
    seed: Seed,
) -> Result<SubmodularHypergraph> {
    let mut pieces = Pieces::new(graph.vertex_count());
    for (index, edge) in graph.edges().enumerate() {
        let Some((function, weight)) = Additive::of(index, &edge)? else { continue };
        let parts = ((function.cap / least_cap) as usize).max(1);
        let plan = Plan { parts, rounds: 1, scale: 1.0, seed: seed.derive(index as u64) };
        plan.apply(edge.pins(), function, weight, &mut pieces)?;
    }
    Ok(pieces.graph)
}

/// Random partitions of an edge into nearly equal parts.
#[derive(Clone, Copy)]
struct Plan {
    parts: usize,
    rounds: usize,
    /// Pieces never sum to more than their edge, so a factor above 1 centres the error.
    scale: f64,
    seed: Seed,
}

impl Plan {
    fn find(
        size: usize,
        function: Additive,
        parts: usize,
        epsilon: Epsilon,
        seed: Seed,
    ) -> Result<Option<(Self, f64)>> {
        if size / parts <= usize::from(function.symmetric) {
            return Ok(None);
        }
        let parts = size.div_ceil(size / parts);
        let pins: Vec<Vertex> = (0..).take(size).collect();
        let mut whole = Pieces::new(size);
        whole.add(&pins, function, 1.0)?;
        let gauge = Gauge::new(&whole.graph, seed)?;
        let build = |plan: Self| {
            let mut pieces = Pieces::new(size);
            plan.apply(&pins, function, 1.0, &mut pieces).map(|()| pieces.graph)
        };
        for rounds in (0..=MOST_ROUNDS.ilog2()).map(|power| 1 << power) {
            let plan = Self { parts, rounds, scale: 1.0, seed: seed.derive(rounds as u64) };
            let (low, _) = ratios(&whole.graph, &build(plan)?, plan.seed.derive(1));
            let plan = Self { scale: 2.0 / (1.0 + low), ..plan };
            if plan.scale - 1.0 <= MARGIN * epsilon.get() {
                let found = measured_error(&gauge, &build(plan)?, plan.seed.derive(2))?;
                if found <= epsilon.get() {
                    return Ok(Some((plan, found.max(plan.scale - 1.0))));
                }
            }
        }
        Ok(None)
    }

    fn apply(self, pins: &[Vertex], whole: Additive, weight: f64, to: &mut Pieces) -> Result<()> {
        let (mut pins, mut rng) = (pins.to_vec(), self.seed.rng());
        let (size, weight) = (pins.len(), weight * self.scale / self.rounds as f64);
        for _ in 0..self.rounds {
            pins.shuffle(&mut rng);
            for part in 0..self.parts {
                let piece = &pins[part * size / self.parts..(part + 1) * size / self.parts];
                let share = piece.len() as f64 / size as f64;
                to.add(piece, whole.scaled(share), weight)?;
            }
        }
        Ok(())
    }
}

/// Builds a hypergraph of additive edges, in which equal functions share their tables.
pub(crate) struct Pieces {
    pub graph: SubmodularHypergraph,
    splittings: HashMap<(u64, bool), Splitting>,
}

impl Pieces {
    pub fn new(vertex_count: usize) -> Self {
        Self { graph: SubmodularHypergraph::new(vertex_count), splittings: HashMap::new() }
    }

    pub fn add(&mut self, pins: &[Vertex], function: Additive, weight: f64) -> Result<()> {
        let splitting = match self.splittings.entry(function.key()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(function.splitting()?),
        };
        self.graph.add_edge(pins, weight, splitting).map(drop)
    }
}
