//! The bound over pairs of disjoint sets. Only terms that are not negative are added.

use hypergraph_core::{Hypergraph, Result};

use super::cuts::for_each_bit;
use super::small::{BitEdge, bit_edges, common_vertex_count, subsets};
use crate::witness::ratio;

/// The most vertices that [`pair_bound`] takes.
pub const PAIR_BOUND_LIMIT: usize = 12;

/// An upper bound on the spectral error, up to the rounding of sums of weights. It may be infinite.
///
/// For disjoint sets `A` and `B`, let `d(A, B)` be the weight of the edges whose tail meets `A` and
/// whose head meets `B`. An energy is an integral of `d` over pairs of level sets, so its ratio
/// lies between the extreme ratios of `d` (Soma and Yoshida, "Spectral Sparsification of
/// Hypergraphs", Lemma 4.3). The bound can be far above the error: for graphs it is the largest
/// relative change of one edge.
///
/// For `n` vertices it takes time `n 3^n`, plus at most `2^n` for each distinct edge.
///
/// # Errors
/// If the numbers of vertices differ or are above [`PAIR_BOUND_LIMIT`].
///
/// ```
/// use hypergraph_core::{Hypergraph, Selection};
/// use hypergraph_distortion::certificate::pair_bound;
///
/// let graph = Hypergraph::from_edges([[0, 1, 2], [1, 2, 3]])?;
/// let reweighted = graph.select(&Selection::new([(0, 1.25), (1, 1.0)])?)?;
/// assert_eq!(pair_bound(&graph, &reweighted)?, 0.25);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn pair_bound(original: &Hypergraph, sparsifier: &Hypergraph) -> Result<f64> {
    let count = common_vertex_count(original, sparsifier, PAIR_BOUND_LIMIT)?;
    let start = [Source::empty(original), Source::empty(sparsifier)];
    Ok(worst_extension(&start, (1 << count) - 1, 0..count))
}

/// One hypergraph as seen from a set `A`.
struct Source {
    /// The weight of the edges whose tail meets `A`, indexed by the part of the head outside `A`.
    by_head: Vec<f64>,
    /// The other edges, if a larger `A` can still meet their tail.
    waiting: Vec<BitEdge>,
}

impl Source {
    fn empty(graph: &Hypergraph) -> Self {
        let mut edges = bit_edges(graph);
        edges.sort_by_key(|edge| (edge.tail, edge.head));
        let waiting = (edges.chunk_by(|a, b| (a.tail, a.head) == (b.tail, b.head)))
            .map(|equal| BitEdge { weight: equal.iter().map(|e| e.weight).sum(), ..equal[0] })
            .collect();
        Self { by_head: vec![0.0; 1 << graph.vertex_count()], waiting }
    }

    /// Adds `vertex`, which is above all of `A`, so that `outside` is left.
    fn with(&self, vertex: usize, outside: u32) -> Self {
        let mut by_head = vec![0.0; self.by_head.len()];
        for head in subsets(outside).map(|head| head as usize) {
            by_head[head] = self.by_head[head] + self.by_head[head | 1 << vertex];
        }
        let mut waiting = Vec::new();
        for edge in &self.waiting {
            if edge.tail >> vertex & 1 == 1 {
                by_head[(edge.head & outside) as usize] += edge.weight;
            } else if edge.tail >> vertex != 0 {
                waiting.push(*edge);
            }
        }
        Self { by_head, waiting }
    }

    /// `d(A, B)` for each subset `B` of `outside`.
    fn weights_into(&self, outside: u32) -> impl Iterator<Item = f64> {
        // Each entry is the weight that misses `B`, and that meets it, in the bits done so far.
        let mut table: Vec<_> = subsets(outside).map(|h| (self.by_head[h as usize], 0.0)).collect();
        for_each_bit(&mut table, |without, with| {
            let meets = without.1 + with.1;
            (*without, *with) = ((without.0 + with.0, meets), (without.0, meets + with.0));
        });
        table.into_iter().map(|(_, meets)| meets)
    }
}

/// The worst error over the sets that add some of the `candidates` to `A`.
fn worst_extension(sources: &[Source; 2], outside: u32, candidates: std::ops::Range<usize>) -> f64 {
    let end = candidates.end;
    let worst_with = |vertex: usize| {
        let outside = outside ^ (1 << vertex);
        let larger = sources.each_ref().map(|source| source.with(vertex, outside));
        (larger[0].weights_into(outside).zip(larger[1].weights_into(outside)))
            .map(|(before, after)| (ratio(after, before) - 1.0).abs())
            .fold(worst_extension(&larger, outside, vertex + 1..end), f64::max)
    };
    candidates.map(worst_with).fold(0.0, f64::max)
}
