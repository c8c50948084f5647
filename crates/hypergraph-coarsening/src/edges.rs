//! The edges of a contraction: pins are renamed, and equal edges merge.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::internal::{EqualEdges, sort_distinct};
use hypergraph_core::{Edge, Hypergraph, Kind, Result, Selection, Vertex};
use laplacian::internal::Lists;
use rayon::prelude::*;

/// The edges of `graph` between the `parts`, each once, in the order of their first copies.
///
/// # Errors
/// If equal edges together weigh more than the limit.
pub fn contracted(graph: &Hypergraph, parts: &Partition) -> Result<Hypergraph> {
    let part = |&v: &Vertex| parts.labels()[v as usize];
    let is_split = |edge: Edge<'_>| {
        edge.weight() > 0.0 && edge.pins().iter().any(|v| part(v) != part(&edge.pins()[0]))
    };
    let copies = renamed(graph, graph.kind(), parts, is_split);
    let weights = summed_at_first_copies(&copies);
    Selection::check_sums(&weights)?;
    let firsts = indices_where(weights.len(), |index| weights[index] > 0.0);
    Ok(if firsts.len() == copies.edge_count() {
        copies
    } else {
        chosen(&copies, &firsts, &weights)
    })
}

/// The edges of `graph` that are `wanted`, in order, with each pin renamed to its part. The `kind` may
/// be directed where `graph` is not.
pub fn renamed(
    graph: &Hypergraph,
    kind: Kind,
    parts: &Partition,
    wanted: impl Fn(Edge<'_>) -> bool + Sync,
) -> Hypergraph {
    let kept = indices_where(graph.edge_count(), |index| wanted(graph.edge(index)));
    let edge = |place: usize| graph.edge(kept[place] as usize);
    let rename = |side: &[Vertex], pins: &mut Vec<Vertex>| {
        let start = pins.len();
        pins.extend(side.iter().map(|&v| parts.labels()[v as usize]));
        let distinct = sort_distinct(&mut pins[start..]);
        pins.truncate(start + distinct);
    };
    build(kind, parts.count(), kept.len(), |place| (edge(place), edge(place).weight()), rename)
}

/// The edges in the order of their first pins, which each must have.
pub fn by_first_pin(graph: &Hypergraph) -> Hypergraph {
    let first = |index: usize| std::iter::once((graph.edge(index).pins()[0], index as u32));
    let order = Lists::grouped(graph.vertex_count(), graph.edge_count(), first).items;
    chosen(graph, &order, graph.weights())
}

/// The edges with these `indices`, where `weights` has the new weight of each edge of `graph`.
fn chosen(graph: &Hypergraph, indices: &[u32], weights: &[f64]) -> Hypergraph {
    let edge =
        |place: usize| (graph.edge(indices[place] as usize), weights[indices[place] as usize]);
    build(graph.kind(), graph.vertex_count(), indices.len(), edge, |side, pins| pins.extend(side))
}

/// `write` appends one side of an edge, sorted and distinct.
fn build<'a>(
    kind: Kind,
    vertex_count: usize,
    edge_count: usize,
    edge: impl Fn(usize) -> (Edge<'a>, f64) + Sync,
    write: impl Fn(&[Vertex], &mut Vec<Vertex>) + Sync,
) -> Hypergraph {
    let head_bit = usize::from(kind == Kind::Directed);
    let Lists { offsets, items } = Lists::collect(edge_count << head_bit, |list, pins| {
        let (edge, _) = edge(list >> head_bit);
        write(if list & head_bit == 0 { edge.tail() } else { edge.head() }, pins);
    });
    let weights = (0..edge_count).into_par_iter().map(|place| edge(place).1).collect();
    Hypergraph::from_valid_parts(kind, vertex_count, offsets, items, weights)
}

fn indices_where(count: usize, holds: impl Fn(usize) -> bool + Sync) -> Vec<u32> {
    let of_piece = |range: std::ops::Range<usize>| {
        let mut indices = Vec::with_capacity(range.len());
        indices.extend(range.filter(|&index| holds(index)).map(|index| index as u32));
        indices
    };
    laplacian::internal::pieces(count).map(of_piece).collect::<Vec<_>>().concat()
}

/// The weight of all copies at the first copy of each edge, and zero at the others.
fn summed_at_first_copies(graph: &Hypergraph) -> Vec<f64> {
    let (equal, indices) = (EqualEdges::new(graph), 0..graph.edge_count() as u32);
    let mut entries: Vec<u64> = indices.into_par_iter().map(|index| equal.entry(index)).collect();
    entries.par_sort_unstable();
    let groups = entries.par_chunk_by(EqualEdges::are_alike);
    let repeats: Vec<_> = groups.flat_map_iter(|alike| equal.repeats(alike)).collect();
    let mut weights = graph.weights().to_vec();
    for [first, repeat] in repeats {
        weights[first as usize] += std::mem::take(&mut weights[repeat as usize]);
    }
    weights
}
