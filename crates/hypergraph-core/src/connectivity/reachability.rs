use super::components;
use super::strong::Condensation;
use crate::{Error, Hypergraph, Incidence, Result, Vertex};

/// An edge with a tail vertex that, in another hypergraph, no longer reaches all of its head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LostPath {
    /// The index of the edge.
    pub edge: usize,
    /// The tail vertex. The set that it reaches in the other hypergraph has a cut of zero there,
    /// and a positive one here.
    pub source: Vertex,
}

/// The vertices that `source` reaches, itself included. Takes time linear in the pins.
///
/// # Errors
/// If `source` is out of range.
pub fn reachable(graph: &Hypergraph, source: Vertex) -> Result<Vec<bool>> {
    Error::check_index("source", source as usize, graph.vertex_count(), "vertices")?;
    let mut reached = vec![false; graph.vertex_count()];
    reached[source as usize] = true;
    let tails = Incidence::of_tails(graph);
    let mut unused: Vec<bool> = graph.weights().iter().map(|&weight| weight > 0.0).collect();
    let mut frontier = vec![source];
    while let Some(vertex) = frontier.pop() {
        for &index in tails.edges_of(vertex) {
            if std::mem::take(&mut unused[index as usize]) {
                let head = graph.edge(index as usize).head().iter();
                frontier
                    .extend(head.filter(|&&v| !std::mem::replace(&mut reached[v as usize], true)));
            }
        }
    }
    Ok(reached)
}

/// The edges of `graph` that `other` cannot replace by paths, in order. There are none exactly
/// when every cut that is positive in `graph` is positive in `other`.
///
/// Takes time linear in the pins if `other` is undirected. Otherwise it takes one more pass, over
/// the edges between strong components, for every 256 components that such an edge leaves.
///
/// # Errors
/// If the two have different numbers of vertices.
pub fn lost_paths(graph: &Hypergraph, other: &Hypergraph) -> Result<Vec<LostPath>> {
    Error::check_vertices("second hypergraph", other.vertex_count(), graph.vertex_count())?;
    if other.is_directed() {
        return Ok(lost_directed(graph, other));
    }
    let parts = components(other);
    let part = |&v: &Vertex| parts.labels()[v as usize];
    let lost = crossing(graph, |v| part(&v) as usize).map(|edge| {
        let (tail, head) = (graph.edge(edge).tail(), graph.edge(edge).head());
        let source = *tail.iter().find(|u| part(u) != part(&head[0])).unwrap_or(&tail[0]);
        LostPath { edge, source }
    });
    Ok(if parts.count() > 1 { lost.collect() } else { Vec::new() })
}

/// The edges with energy that do not lie inside one part.
fn crossing(graph: &Hypergraph, part: impl Fn(Vertex) -> usize) -> impl Iterator<Item = usize> {
    (0..graph.edge_count()).filter(move |&index| {
        let edge = graph.edge(index);
        edge.can_have_energy() && edge.pins().iter().any(|&v| part(v) != part(edge.pins()[0]))
    })
}

const WORDS: usize = 4;
/// A set of the components whose reach one pass follows.
type Sources = [u64; WORDS];

fn add(to: &mut Sources, from: Sources) {
    to.iter_mut().zip(from).for_each(|(word, more)| *word |= more);
}

fn lost_directed(graph: &Hypergraph, other: &Hypergraph) -> Vec<LostPath> {
    let Condensation { labels, count } = Condensation::new(other);
    let part = |v: Vertex| labels[v as usize];
    // Each tail vertex of a doubtful edge asks whether it still reaches the whole head.
    let mut questions: Vec<(usize, usize, Vertex)> = crossing(graph, part)
        .flat_map(|edge| graph.edge(edge).tail().iter().map(move |&u| (part(u), edge, u)))
        .collect();
    questions.sort_unstable();

    let mut links = Vec::new();
    for index in crossing(other, part) {
        let (edge, middle) = (other.edge(index), labels[other.vertex_count() + index]);
        links.extend(edge.tail().iter().map(|&u| (part(u), middle)));
        links.extend(edge.head().iter().map(|&v| (middle, part(v))));
    }
    links.sort_unstable_by(|a, b| b.cmp(a));
    links.dedup();

    let by_source: Vec<_> = questions.chunk_by(|a, b| a.0 == b.0).collect();
    let mut reached_by = vec![Sources::default(); count];
    let mut lost = Vec::new();
    for batch in by_source.chunks(64 * WORDS) {
        reached_by.fill(Sources::default());
        for (bit, asked) in batch.iter().enumerate() {
            reached_by[asked[0].0][bit / 64] |= 1 << (bit % 64);
        }
        let highest = batch[batch.len() - 1][0].0;
        for &(from, to) in &links[links.partition_point(|link| link.0 > highest)..] {
            let sources = reached_by[from];
            add(&mut reached_by[to], sources);
        }
        let mut asked: Vec<(usize, usize, Vertex)> = (batch.iter().enumerate())
            .flat_map(|(bit, asked)| asked.iter().map(move |&(_, edge, u)| (edge, bit, u)))
            .collect();
        asked.sort_unstable();
        for of_edge in asked.chunk_by(|a, b| a.0 == b.0) {
            let mut failing = Sources::default();
            for &v in graph.edge(of_edge[0].0).head() {
                add(&mut failing, reached_by[part(v)].map(|word| !word));
            }
            let fails = |(_, bit, _): &&(_, usize, _)| failing[bit / 64] >> (bit % 64) & 1 == 1;
            lost.extend(
                of_edge.iter().find(fails).map(|&(edge, _, source)| LostPath { edge, source }),
            );
        }
    }
    lost.sort_by_key(|path| path.edge);
    lost.dedup_by_key(|path| path.edge);
    lost
}
