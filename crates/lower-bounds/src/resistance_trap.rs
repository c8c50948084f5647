//! A hypergraph full of redundant hyperedges, of which a naive resistance rule keeps every one.
//!
//! A vector collapses each hyperedge to one edge, from its highest vertex to its lowest. The rule
//! samples a hyperedge by the largest effective resistance that its edge has in any such graph.
//! Here each hyperedge is a bridge for some vector, so every probability is 1. From Soma and
//! Yoshida, "Spectral Sparsification of Hypergraphs", Appendix A.
//!
//! ```
//! use lower_bounds::resistance_trap;
//!
//! let graph = resistance_trap::generate(12, 5)?;
//! assert_eq!(graph.edge_count(), 120);
//! let values = resistance_trap::isolating_vector(&graph, 7)?;
//! assert_eq!(graph.edges().filter(|edge| edge.gap(&values) == 1.0).count(), 1);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

use hypergraph_core::{Error, Hypergraph, Result, Vertex, refuse_if};

/// The largest product of hyperedges and rank that [`generate`] accepts.
pub const PIN_LIMIT: usize = 100_000_000;

/// Every set of `rank` vertices that holds vertices 0 and 1, with weight 1, in time linear in the
/// number of pins.
///
/// # Errors
/// Unless `3 <= rank <= vertices`, or past [`PIN_LIMIT`].
pub fn generate(vertices: usize, rank: usize) -> Result<Hypergraph> {
    refuse_if!(vertices < 3, "vertices", vertices, "the nearest valid number is 3");
    if !(3..=vertices).contains(&rank) {
        let nearest = rank.clamp(3, vertices);
        let cause = format!("it must be from 3 to {vertices}; the nearest valid rank is {nearest}");
        return Err(Error::invalid("rank", rank, cause));
    }
    let pins = binomial(vertices - 2, rank - 2).saturating_mul(rank);
    Error::check_limit("the number of pins", pins, PIN_LIMIT, "ask for fewer vertices")?;

    let mut graph = Hypergraph::undirected(vertices);
    let mut edge: Vec<_> = (0..rank as Vertex).collect();
    loop {
        graph.add_edge(&edge, 1.0)?;
        let Some(moved) = (2..rank).rfind(|&i| (edge[i] as usize) < vertices - rank + i) else {
            return Ok(graph);
        };
        let start = edge[moved] + 1;
        edge[moved..].iter_mut().zip(start..).for_each(|(pin, vertex)| *pin = vertex);
    }
}

/// The vector under which `edge` of a generated `graph` collapses to the only edge at vertex 0,
/// and so has resistance 1. It takes time linear in the number of vertices.
///
/// # Errors
/// If there is no such edge, or it lacks vertex 0 or 1.
pub fn isolating_vector(graph: &Hypergraph, edge: usize) -> Result<Vec<f64>> {
    let cause = format_args!("the hypergraph has {} edges", graph.edge_count());
    refuse_if!(edge >= graph.edge_count(), "edge", edge, cause);
    let [0, 1, others @ ..] = graph.edge(edge).pins() else {
        return Err(Error::invalid("edge", edge, "it must hold vertices 0 and 1"));
    };
    let mut values = vec![1.5; graph.vertex_count()];
    values[..2].copy_from_slice(&[1.0, 0.0]);
    others.iter().for_each(|&vertex| values[vertex as usize] = 0.5);
    Ok(values)
}

/// The number of ways to choose, or `usize::MAX` if it is more.
fn binomial(from: usize, chosen: usize) -> usize {
    let step = |count: usize, i: usize| {
        usize::try_from(count as u128 * (from - i) as u128 / (i as u128 + 1)).ok()
    };
    (0..chosen.min(from - chosen)).try_fold(1, step).unwrap_or(usize::MAX)
}
