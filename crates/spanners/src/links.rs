//! The flat form of a graph that both spanner algorithms work on, and the checks on their input.

use hypergraph_core::{Error, Hypergraph, Result, refuse_if};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

/// An edge between two different vertices. The algorithms take links from shortest to longest,
/// so that a link's place in the list also breaks ties.
#[derive(Clone, Copy)]
pub struct Link {
    pub ends: [u32; 2],
    pub length: f64,
}

/// Runs `choose` on the links of `graph`, and returns the edges it chose in the graph's order.
pub fn choose_edges<G>(
    graph: G,
    mut length: impl FnMut(G::EdgeRef) -> f64,
    choose: impl FnOnce(usize, &[Link]) -> Vec<usize>,
) -> Result<Vec<G::EdgeId>>
where
    G: IntoEdgeReferences + NodeIndexable + GraphProp,
{
    refuse_if!(graph.is_directed(), "graph", "with directed edges", "it must be undirected");
    let limit = u32::MAX as usize;
    Error::check_limit("the number of vertices", graph.node_bound(), limit, "renumber them")?;
    let (mut ids, mut links) = (Vec::new(), Vec::new());
    for edge in graph.edge_references() {
        let ends = [edge.source(), edge.target()].map(|end| graph.to_index(end) as u32);
        let length = length(edge);
        let cause = format_args!("the edge between {ends:?} must have a finite length from 0 up");
        refuse_if!(!(length >= 0.0 && length.is_finite()), "length", length, cause);
        if ends[0] != ends[1] {
            links.push((Link { ends, length: length.abs() }, ids.len()));
            ids.push(edge.id());
        }
    }
    Error::check_limit("the number of edges", ids.len(), limit, "split the input")?;
    links.sort_by_key(|(link, _)| link.length.to_bits());
    let (links, places): (Vec<Link>, Vec<usize>) = links.into_iter().unzip();
    let mut chosen = choose(graph.node_bound(), &links);
    chosen.iter_mut().for_each(|link| *link = places[*link]);
    chosen.sort_unstable();
    Ok(chosen.into_iter().map(|place| ids[place]).collect())
}

pub fn check_stretch(stretch: f64, least: f64) -> Result<()> {
    if stretch >= least && stretch.is_finite() {
        return Ok(());
    }
    Err(Error::invalid("stretch", stretch, format!("it must be a finite number from {least} up")))
}

pub fn check_undirected(graph: &Hypergraph) -> Result<()> {
    let cause = "spanners need an undirected one";
    refuse_if!(graph.is_directed(), "hypergraph", "with directed edges", cause);
    Ok(())
}
