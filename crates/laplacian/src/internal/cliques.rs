//! The graph that joins all pairs within each edge, one vertex at a time (Gustavson, "Two Fast
//! Algorithms for Sparse Matrices"). Memory follows the distinct pairs, and time all of them.

use hypergraph_core::{Edge, Error, Hypergraph, Incidence, Observer, Result, Vertex, refuse_if};
use rayon::prelude::*;

use super::{Pool, Tally};

const MIB: u64 = 1 << 20;
/// The vertices from which the number of distinct pairs is estimated, to a few percent of all pairs.
const SAMPLED_ROWS: usize = 256;
/// The vertices of one task.
const PIECE: usize = 256;

/// Two vertices, the lower first, and the weight between them.
pub type Pair = (Vertex, Vertex, f64);

/// The cliques of an undirected hypergraph.
#[derive(Debug)]
pub struct Cliques<'a> {
    graph: &'a Hypergraph,
    incidence: Incidence,
    /// What each edge adds to each of its pairs.
    weights: Vec<f64>,
}

impl<'a> Cliques<'a> {
    /// Each edge that can have energy joins its pairs with its `pair_weight`.
    pub fn new(graph: &'a Hypergraph, pair_weight: impl Fn(Edge<'_>) -> f64) -> Self {
        let weight = |edge: Edge<'_>| if edge.can_have_energy() { pair_weight(edge) } else { 0.0 };
        let weights = graph.edges().map(weight).collect();
        Self { graph, incidence: Incidence::of_tails(graph), weights }
    }

    /// The higher vertices in each edge of `vertex`, with the edge's weight for a pair.
    fn above(&self, vertex: Vertex) -> impl Iterator<Item = (&[Vertex], f64)> {
        let edges = self.incidence.edges_of(vertex).iter().map(|&edge| edge as usize);
        edges.filter(|&edge| self.weights[edge] > 0.0).map(move |edge| {
            let pins = self.graph.edge(edge).pins();
            (&pins[pins.partition_point(|&v| v <= vertex)..], self.weights[edge])
        })
    }

    fn add_up(&self, vertex: Vertex, tally: &mut Tally) {
        tally.clear();
        for (pins, weight) in self.above(vertex) {
            pins.iter().for_each(|&v| tally.add(v, weight));
        }
    }

    /// About how many distinct pairs there are. Vertices are sampled in proportion to their pairs,
    /// so that no single one sways the estimate.
    fn estimate(&self) -> f64 {
        let step = self.graph.pair_count() as f64 / SAMPLED_ROWS as f64;
        let (mut tally, mut passed, mut distinct) =
            (Tally::new(self.graph.vertex_count()), 0.5, 0.0);
        for vertex in 0..self.graph.vertex_count() as Vertex {
            let own = self.above(vertex).map(|(pins, _)| pins.len()).sum::<usize>() as f64;
            passed += own / step;
            if passed >= 1.0 {
                self.add_up(vertex, &mut tally);
                distinct += passed.trunc() * step * tally.iter().count() as f64 / own;
                passed = passed.fract();
            }
        }
        distinct
    }

    /// Refuses at once if the distinct pairs, at `bytes` each, would take more than `memory`, or than
    /// the system grants. `advice` says what to do then.
    pub fn check_room(&self, bytes: usize, memory: u64, advice: &str) -> Result<()> {
        if check_room(self.graph.pair_count() as f64 * bytes as f64, memory, advice).is_ok() {
            return Ok(());
        }
        check_room(self.estimate() * bytes as f64, memory, advice)
    }

    /// The distinct pairs, rising, in pieces.
    pub fn pairs(&self, observer: &dyn Observer) -> Result<Vec<Vec<Pair>>> {
        let (count, tallies) = (self.graph.vertex_count(), Pool::default());
        let piece = |first: usize, tally: &mut Tally| {
            let mut pairs: Vec<Pair> = Vec::new();
            for low in (first..count.min(first + PIECE)).map(|v| v as Vertex) {
                observer.report("joining all pairs", 0, 0)?;
                self.add_up(low, tally);
                let start = pairs.len();
                pairs.extend(tally.iter().map(|(high, weight)| (low, high, weight)));
                pairs[start..].sort_unstable_by_key(|pair| pair.1);
            }
            pairs.shrink_to_fit();
            Ok(pairs)
        };
        let firsts = (0..count).into_par_iter().step_by(PIECE);
        firsts
            .map(|first| tallies.lend(|| Tally::new(count), |tally| piece(first, tally)))
            .collect()
    }
}

/// Refuses work that takes more `bytes` than `memory`, or than the system grants.
pub fn check_room(bytes: f64, memory: u64, advice: &str) -> Result<()> {
    let quantity = "the memory for the pairs in MiB";
    let needed = (bytes as u64).div_ceil(MIB);
    if bytes > memory as f64 {
        return Err(Error::too_large(quantity, needed, memory / MIB, advice));
    }
    let cause = format_args!("the system does not grant {needed} MiB for its pairs; {advice}");
    refuse_if!(!is_granted(bytes as usize), "input", "of this size", cause);
    Ok(())
}

/// Whether the system grants so many bytes at once, as a failed allocation would end the process. That
/// shows a limit on the process, but the system may promise more than it has.
pub fn is_granted(bytes: usize) -> bool {
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}
