//! Upper bounds on the error of small inputs, without randomness. Larger undirected inputs have a
//! [`RatioRange`](crate::RatioRange).
//!
//! | Certificate | Objective | Input |
//! |---|---|---|
//! | [`all_cuts`] | cut, exact | up to [`ALL_CUTS_LIMIT`] vertices |
//! | [`pair_bound`] | spectral, an upper bound | up to [`PAIR_BOUND_LIMIT`] vertices |
//! | [`graph_spectrum`] | spectral, exact | ordinary graphs of up to [`GRAPH_SPECTRUM_LIMIT`] vertices |
//!
//! Each compares any two hypergraphs on the same vertices, and holds up to the rounding that it
//! states. Vectors on which both energies are zero do not count. Equal edges count as one, whose
//! weight is their sum in double precision.

mod cuts;
mod pairs;
mod pencil;
mod spectrum;
#[cfg(test)]
mod tests;

pub use cuts::{ALL_CUTS_LIMIT, all_cuts};
pub use pairs::{PAIR_BOUND_LIMIT, pair_bound};
#[doc(hidden)]
pub use pencil::is_ordinary_graph;
pub(crate) use spectrum::proved_range;
pub use spectrum::{GRAPH_SPECTRUM_LIMIT, graph_spectrum};

use hypergraph_core::{Error, Hypergraph, Result, Vertex};

/// The number of vertices, if both have the same and it is within `limit`.
fn common_vertex_count(original: &Hypergraph, other: &Hypergraph, limit: usize) -> Result<usize> {
    let count = original.vertex_count();
    Error::check_vertices("sparsifier", other.vertex_count(), count)?;
    Error::check_limit("the number of vertices", count, limit, "measure the error by a search")?;
    Ok(count)
}

/// An edge whose sides are sets of bits.
#[derive(Clone, Copy)]
struct BitEdge {
    tail: u32,
    head: u32,
    weight: f64,
}

/// The edges that can have energy.
fn bit_edges(graph: &Hypergraph) -> Vec<BitEdge> {
    let bits = |side: &[Vertex]| side.iter().fold(0, |set, v| set | 1 << v);
    let live = graph.edges().filter(|edge| edge.can_have_energy());
    live.map(|e| BitEdge { tail: bits(e.tail()), head: bits(e.head()), weight: e.weight() })
        .collect()
}

/// The subsets of `set`, rising from the empty one.
fn subsets(set: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(0u32), move |&last| {
        (last != set).then(|| last.wrapping_sub(set) & set)
    })
}
