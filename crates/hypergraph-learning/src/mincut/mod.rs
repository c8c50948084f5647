//! Minimum s-t cuts, by a maximum flow.

mod network;
mod preflow;

use hypergraph_core::{Error, Hypergraph, Observer, Result, Vertex, refuse_if};

use network::Network;

/// What [`minimum_cut`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct MinimumCut {
    value: f64,
    side: Vec<bool>,
}

impl MinimumCut {
    /// The weight of the edges that leave [`Self::side`]; 0 if no path leads to the target.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// For each vertex, whether it is on the source's side.
    pub fn side(&self) -> &[bool] {
        &self.side
    }
}

/// The lightest cut of a set that holds `source` and not `target`. An arc is cut if its tail has a
/// vertex inside the set and its head has one outside.
///
/// No tolerance is involved, and rounding is relative to the cut and not to the heaviest edge.
/// Memory is linear in the pins. The worst case is cubic in them; a few dozen passes are typical,
/// also on long, thin input.
///
/// # Errors
/// If a vertex is out of range, the two are the same, or the observer cancels.
///
/// ```
/// use hypergraph_core::{Hypergraph, Silent};
/// let graph = Hypergraph::from_edges([vec![0, 1], vec![0, 1], vec![0, 1, 2, 3]])?;
/// let cut = hypergraph_learning::minimum_cut(&graph, 0, 3, &Silent)?;
/// assert_eq!((cut.value(), cut.side()), (1.0, &[true, true, false, false][..]));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn minimum_cut(
    graph: &Hypergraph,
    source: Vertex,
    target: Vertex,
    observer: &dyn Observer,
) -> Result<MinimumCut> {
    let count = graph.vertex_count();
    Error::check_index("source", source as usize, count, "vertices")?;
    Error::check_index("target", target as usize, count, "vertices")?;
    refuse_if!(source == target, "target", target, "it is also the source");
    // What still reaches the sink at the end is the least side of a minimum cut, so the flow runs backwards.
    let network = Network::reversed(graph);
    let mut side = preflow::sink_side(network, target as usize, source as usize, observer)?;
    side.truncate(count);
    Ok(MinimumCut { value: laplacian::cut(graph, &side)?, side })
}
