//! Starts for the ascent on arcs: vectors that are zero at all vertices but one.
//!
//! A vertex is the tail of far fewer arcs than it is a pin of, so their errors hardly average out.
//! The worst vectors are then narrow peaks on a few such vertices, which no random start leads to.

use hypergraph_core::{Hypergraph, Result};
use laplacian::clusters::Crossing;

use crate::gauge::Gauge;
use crate::witness::{Direction, ratio};

/// The spikes of either sign that have energy, the most wrong in this direction first.
pub fn ranked(
    gauge: &Gauge<'_>,
    sparsifier: &Hypergraph,
    direction: Direction,
) -> Result<impl Iterator<Item = Vec<f32>> + use<>> {
    let (own, sparse) = (gauge.tree.own_cuts(), gauge.tree.cuts(sparsifier)?);
    let vertices = gauge.graph.vertex_count();
    let mut spikes = Vec::new();
    for (way, value) in [(Crossing::Leaves, 1.0), (Crossing::Enters, -1.0)] {
        let error = |v: usize| direction.sign() * ratio(sparse[v].of(way), own[v].of(way));
        let live = (0..vertices).filter(|&v| own[v].of(way) > 0.0);
        spikes.extend(live.map(|v| (error(v), v, value)));
    }
    spikes.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(spikes.into_iter().map(move |(_, vertex, value)| {
        let mut values = vec![0.0; vertices];
        values[vertex] = value;
        values
    }))
}
