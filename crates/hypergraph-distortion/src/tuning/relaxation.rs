//! The quadratic energies that tuning lowers when it aims at the certified range.
//!
//! Let `s` be the variance of an edge's values times their number, so that `l s <= gap^2 <= u s`.
//! Lanes that seek a high ratio `t` see `l s` in the original. In the sparsifier they see `l s` for
//! an edge's weight up to `t g`, which cancels against the original's `g`, and `u s` for the rest.
//! Lanes that seek a low ratio see the same with `l` and `u` exchanged. The extreme ratios of these
//! energies are the ends of the range, for stars with equal spokes.

use hypergraph_core::{Hypergraph, Objective, Result};

use crate::range::equal_spoke_factors;
use crate::stand_ins::{StandIn, StandIns};

/// The mean of `u / l` for all vectors over a vertex's edges by weight, averaged over the vertices.
/// It is 1 on an ordinary graph, and 4/3 at rank 3.
pub fn looseness(graph: &Hypergraph) -> f64 {
    let (degrees, mut sum) = (graph.energy_degrees(), 0.0);
    for edge in graph.edges().filter(|edge| edge.can_have_energy()) {
        let [below, above] = equal_spoke_factors(edge.pins().len(), Objective::Spectral);
        let shares: f64 = edge.pins().iter().map(|&v| edge.weight() / degrees[v as usize]).sum();
        sum += shares * above / below;
    }
    sum / degrees.iter().filter(|&&degree| degree > 0.0).count() as f64
}

/// Each edge's factor on `s`, in the lanes that seek a high and a low ratio.
pub struct Relaxation {
    objective: Objective,
    scale: f64,
    /// For the original, or for each of its stand-ins.
    originals: Vec<Vec<[f32; 2]>>,
    /// Each kept edge's `l` and `u`, and its original weight.
    edges: Vec<([f64; 2], f64)>,
    sparse: Vec<[f32; 2]>,
}

impl Relaxation {
    pub fn new(objective: Objective) -> Self {
        let (originals, edges, sparse) = Default::default();
        Self { objective, scale: 1.0, originals, edges, sparse }
    }

    pub fn set_originals(&mut self, stand_ins: &StandIns<'_>, view: usize) -> Result<()> {
        let view = stand_ins.view(view);
        self.scale = view.gauge.scale;
        let factors = |graph: &Hypergraph| {
            Vec::from_iter(graph.edges().map(|edge| {
                let factors = equal_spoke_factors(edge.pins().len(), self.objective);
                factors.map(|factor| (factor * edge.weight() * self.scale) as f32)
            }))
        };
        let of_sample = |one: &StandIn| Ok(factors(&stand_ins.see(view.scale, &one.edges)?.0));
        self.originals = match view.samples {
            [] => vec![factors(view.gauge.graph)],
            samples => samples.iter().map(of_sample).collect::<Result<_>>()?,
        };
        Ok(())
    }

    /// Takes up the kept edges, which have these weights in the original.
    pub fn set_sample(&mut self, sample: &Hypergraph, original: impl Iterator<Item = f64>) {
        let factors = sample.edges().map(|e| equal_spoke_factors(e.pins().len(), self.objective));
        self.edges = factors.zip(original).collect();
    }

    /// A kept edge's `l / u`. A change of its weight can move the range by the inverse of this, over
    /// what it moves the energy, so its steps must be that much shorter.
    pub fn tightness(&self, edge: usize) -> f32 {
        let ([below, above], _) = self.edges[edge];
        (below / above) as f32
    }

    /// The factors of the stand-in whose turn it is, and of the sample.
    pub fn factors(&self, turn: usize) -> [&[[f32; 2]]; 2] {
        [&self.originals[turn], &self.sparse]
    }

    /// Follows the sample's weights, for these ends of the range.
    pub fn follow(&mut self, weights: &[f64], [high, low]: [f64; 2]) {
        self.sparse.clear();
        self.sparse.extend(self.edges.iter().zip(weights).map(
            |(&([below, above], original), &weight)| {
                [(below, above, high), (above, below, low)].map(|(own, rest, ratio)| {
                    let cancelled = weight.min(ratio * original);
                    ((own * cancelled + rest * (weight - cancelled)) * self.scale) as f32
                })
            },
        ));
    }
}
