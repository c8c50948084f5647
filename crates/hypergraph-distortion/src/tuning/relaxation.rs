//! The quadratic energies that tuning lowers when it aims at the certified range.
//!
//! Let `s` be the variance of an edge's values times their number, so that `l s <= gap^2 <= u s`.
//! Lanes that seek a high ratio `t` see `l s` in the original. In the sparsifier they see `l s` for
//! an edge's weight up to `t g`, which cancels against the original's `g`, and `u s` for the rest.
//! Lanes that seek a low ratio see the same with `l` and `u` exchanged. The extreme ratios of these
//! energies are the ends of the range, for stars with equal spokes.

use hypergraph_core::{Hypergraph, Objective};

use super::exchange::Member;
use crate::range::equal_spoke_factors;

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
    pub original: Vec<[f32; 2]>,
    pub sparse: Vec<[f32; 2]>,
}

impl Relaxation {
    pub fn new(graph: &Hypergraph, objective: Objective, scale: f64) -> Self {
        let original = graph.edges().map(|edge| {
            let factors = equal_spoke_factors(edge.pins().len(), objective);
            factors.map(|factor| (factor * edge.weight() * scale) as f32)
        });
        Self { objective, scale, original: original.collect(), sparse: Vec::new() }
    }

    /// Follows the sample's weights, for these ends of the range.
    pub fn follow(&mut self, graph: &Hypergraph, members: &[Member], [high, low]: [f64; 2]) {
        self.sparse.clear();
        self.sparse.extend(members.iter().map(|&Member { index, weight, .. }| {
            let edge = graph.edge(index);
            let [below, above] = equal_spoke_factors(edge.pins().len(), self.objective);
            [(below, above, high), (above, below, low)].map(|(own, rest, ratio)| {
                let cancelled = weight.min(ratio * edge.weight());
                ((own * cancelled + rest * (weight - cancelled)) * self.scale) as f32
            })
        }));
    }
}
