//! The vertex pairs that edges join: a tail vertex and another vertex in the head.

use hypergraph_core::{Error, Hypergraph, Incidence, Result, Vertex};

/// The most pairs, summed over the edges, that a [`PairIndex`] holds. Each takes 8 bytes.
pub const PAIR_LIMIT: usize = 100_000_000;

/// At least the number of pairs, summed over the edges with energy.
pub(crate) fn pair_total(graph: &Hypergraph) -> usize {
    let edges = graph.edges().filter(|edge| edge.can_have_energy());
    let ordered = edges.fold(0usize, |sum, e| sum.saturating_add(e.tail().len() * e.head().len()));
    if graph.is_directed() { ordered } else { ordered / 2 }
}

/// The other ends of the pairs that start at `from`. An unordered pair starts at its lower end.
#[inline]
pub(crate) fn partners(
    graph: &Hypergraph,
    edge: u32,
    from: Vertex,
) -> impl Iterator<Item = Vertex> {
    let edge = graph.edge(edge as usize);
    let head = if edge.weight() > 0.0 { edge.head() } else { &[] };
    let first = if graph.is_directed() { 0 } else { head.partition_point(|&v| v <= from) };
    head[first..].iter().copied().filter(move |&to| to != from)
}

/// Numbers the distinct pairs, and lists them by edge. Pairs are unordered if undirected.
///
/// Time and memory are linear in the pairs summed over the edges, so quadratic in an edge's size.
/// Methods panic on an index out of range, as a slice does.
#[derive(Clone, Debug)]
pub struct PairIndex {
    pairs: Vec<(Vertex, Vertex)>,
    offsets: Vec<usize>,
    by_edge: Vec<u32>,
}

impl PairIndex {
    /// Indexes the edges that can have energy.
    ///
    /// # Errors
    /// Past [`PAIR_LIMIT`].
    pub fn new(graph: &Hypergraph) -> Result<Self> {
        let quantity = "the number of vertex pairs in the edges";
        Error::check_limit(quantity, pair_total(graph), PAIR_LIMIT, "use the method auto")?;
        let mut offsets = vec![0];
        for (index, edge) in (0..).zip(graph.edges()) {
            let count: usize = edge.tail().iter().map(|&u| partners(graph, index, u).count()).sum();
            offsets.push(offsets[index as usize] + count);
        }
        let mut by_edge = vec![0; offsets[graph.edge_count()]];
        let mut next = offsets.clone();
        let mut pairs: Vec<(Vertex, Vertex)> = Vec::new();
        // The latest pair that ends at each vertex.
        let mut latest = vec![u32::MAX; graph.vertex_count()];
        let tails = Incidence::of_tails(graph);
        for from in 0..graph.vertex_count() as Vertex {
            let row = pairs.len() as u32;
            for &edge in tails.edges_of(from) {
                for to in partners(graph, edge, from) {
                    let id = &mut latest[to as usize];
                    if !(row..u32::MAX).contains(id) {
                        *id = pairs.len() as u32;
                        pairs.push((from, to));
                    }
                    by_edge[next[edge as usize]] = *id;
                    next[edge as usize] += 1;
                }
            }
        }
        Ok(Self { pairs, offsets, by_edge })
    }

    /// The number of distinct pairs.
    pub fn pair_count(&self) -> usize {
        self.pairs.len()
    }

    /// The pair with this number.
    pub fn pair(&self, id: usize) -> (Vertex, Vertex) {
        self.pairs[id]
    }

    /// The numbers of an edge's pairs.
    pub fn pairs_of(&self, edge: usize) -> &[u32] {
        &self.by_edge[self.offsets[edge]..self.offsets[edge + 1]]
    }

    /// For each pair, the indices of its edges, rising.
    pub fn edges_by_pair(&self) -> Vec<Vec<u32>> {
        let mut lists = vec![Vec::new(); self.pair_count()];
        for edge in 0..self.offsets.len() - 1 {
            self.pairs_of(edge).iter().for_each(|&id| lists[id as usize].push(edge as u32));
        }
        lists
    }
}
