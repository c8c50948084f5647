use std::iter::successors;

use hypergraph_core::refuse_if;
use hypergraph_core::{Epsilon, Error, Hypergraph, Incidence, Result, Seed, Selection, Vertex};
use rand_distr::{Binomial, Distribution};

use crate::pairs::{pair_total, partners};
use crate::sampler::check_oversampling;
use crate::scores::positive;
use crate::{PaperDraw, Proof, Published, Sampler, Scores};

/// About ten seconds of work.
const MOST_PAIRS: usize = 2_000_000_000;
/// With more rounds than this, every weight is its own mean.
const MOST_ROUNDS: f64 = 1e15;

/// The sampler of Soma and Yoshida, *Spectral Sparsification of Hypergraphs*, for both kinds.
///
/// An edge's score is its weight over the least pair degree among its pairs, where the degree of
/// a pair is the weight of the edges that join it. The scores sum to at most `n^2`. The
/// oversampling is the number of rounds, the paper's K; in each, an edge is drawn with its score
/// as the probability. A draw takes one binomial for each edge.
///
/// ```
/// use hypergraph_core::generate::{Family, Generator};
/// use hypergraph_core::Seed;
/// use hypergraph_sampling::{PairDegree, Sampler};
///
/// let graph = Generator::new(Family::Subsets).vertices(12).generate()?;
/// let sample = PairDegree::new(&graph)?.draw(100.0, Seed::default())?;
/// assert!(sample.len() < graph.edge_count() / 4);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PairDegree<'g> {
    graph: &'g Hypergraph,
    scores: Scores,
    /// The logarithm of the number of vertex orders that the union bound runs over.
    log_orders: f64,
}

impl<'g> PairDegree<'g> {
    /// The paper's Algorithm 2. Takes time linear in the pairs summed over the edges, so quadratic
    /// in an edge's size, and memory linear in the pins.
    ///
    /// # Errors
    /// If the edges have more than two billion pairs.
    pub fn new(graph: &'g Hypergraph) -> Result<Self> {
        let quantity = "the number of vertex pairs in the edges";
        Error::check_limit(quantity, pair_total(graph), MOST_PAIRS, "use the method auto")?;
        let tails = Incidence::of_tails(graph);
        let mut least = vec![f64::INFINITY; graph.edge_count()];
        let mut degrees = vec![0.0; graph.vertex_count()];
        for from in 0..graph.vertex_count() as Vertex {
            let pairs = || {
                let edges = tails.edges_of(from).iter();
                edges.flat_map(|&e| {
                    partners(graph, e, from).map(move |to| (e as usize, to as usize))
                })
            };
            pairs().for_each(|(edge, to)| degrees[to] += graph.weights()[edge]);
            pairs().for_each(|(edge, to)| least[edge] = least[edge].min(degrees[to]));
            pairs().for_each(|(_, to)| degrees[to] = 0.0);
        }
        let log_orders = (2..=graph.vertex_count()).map(|factor| (factor as f64).ln()).sum();
        Ok(Self::over(graph, &least, log_orders))
    }

    /// The paper's Algorithm 1: a sampler for an undirected graph that preserves only the vectors
    /// whose values fall along `order`. Takes `O(m log m + n)` time.
    ///
    /// # Errors
    /// If `graph` is not an undirected ordinary graph, or `order` does not list each vertex once.
    pub fn for_order(graph: &'g Hypergraph, order: &[Vertex]) -> Result<Self> {
        let cause = "a fixed order needs an undirected graph; `PairDegree::new` takes any";
        let rank = graph.rank();
        refuse_if!(graph.is_directed() || rank > 2, "hypergraph", format!("of rank {rank}"), cause);
        let count = graph.vertex_count();
        Error::check_length("order", order.len(), count)?;
        let mut places = vec![usize::MAX; count];
        for (place, &v) in order.iter().enumerate() {
            let is_free = places.get(v as usize) == Some(&usize::MAX);
            refuse_if!(!is_free, "vertex in order", v, "repeated or out of range");
            places[v as usize] = place;
        }
        let span = |(index, edge): (usize, hypergraph_core::Edge<'_>)| {
            let [u, v] = [0, 1].map(|end| places[edge.pins()[end] as usize]);
            (u.min(v), u.max(v), index)
        };
        let edges = graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy());
        let mut spans: Vec<_> = edges.map(span).collect();
        spans.sort_unstable();

        // The least d(i, j) under an edge is the weight of the edges that span all of it. A
        // Fenwick tree holds the weights of those that start no later, by how late they end.
        let mut tree = vec![0.0; count + 1];
        let mut least = vec![f64::INFINITY; graph.edge_count()];
        for same_start in spans.chunk_by(|a, b| a.0 == b.0) {
            for &(_, end, index) in same_start {
                let up = |&node: &usize| {
                    Some(node + (node & node.wrapping_neg())).filter(|&n| n <= count)
                };
                successors(Some(count - end), up)
                    .for_each(|node| tree[node] += graph.weights()[index]);
            }
            for &(_, end, index) in same_start {
                let down = |&node: &usize| Some(node & (node - 1)).filter(|&node| node > 0);
                least[index] = successors(Some(count - end), down).map(|node| tree[node]).sum();
            }
        }
        Ok(Self::over(graph, &least, 0.0))
    }

    fn over(graph: &'g Hypergraph, degrees: &[f64], log_orders: f64) -> Self {
        let scores = graph.edges().zip(degrees).map(|(edge, degree)| {
            if edge.can_have_energy() { positive(edge.weight() / degree).min(1.0) } else { 0.0 }
        });
        Self { graph, scores: Scores(scores.collect()), log_orders }
    }

    /// The scores in use.
    pub fn scores(&self) -> &Scores {
        &self.scores
    }
}

impl Sampler for PairDegree<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        check_oversampling(oversampling)?;
        let edges = self.scores.0.iter().zip(self.graph.weights()).enumerate();
        let edges = edges.filter(|(_, (score, _))| **score > 0.0);
        if oversampling > MOST_ROUNDS {
            return Selection::new(edges.map(|(index, (_, &weight))| (index, weight)));
        }
        // A fraction of a round is made up by lowering every chance a little.
        let rounds = oversampling.ceil().max(1.0);
        let mut rng = seed.rng();
        let mut kept = Vec::new();
        for (index, (score, weight)) in edges {
            let chance = score * (oversampling / rounds);
            let binomial = Binomial::new(rounds as u64, chance);
            let hits =
                binomial.map_err(|e| Error::numerical("a binomial draw", e))?.sample(&mut rng);
            if hits > 0 {
                kept.push((index, weight * (hits as f64 / (rounds * chance))));
            }
        }
        Selection::new(kept)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size)
    }
}

/// `K = 3 ln(2 n! C(n, 2) / delta) / epsilon^2` rounds, with `delta = 1 / 2n`: a Chernoff bound for
/// each pair of gaps in each vertex order. For one fixed order the factor `n!` goes.
impl Published for PairDegree<'_> {
    fn draw_as_published(&self, epsilon: Epsilon, seed: Seed) -> Result<PaperDraw> {
        let vertices = self.graph.vertex_count().max(2) as f64;
        let failure = 0.5 / vertices;
        let log_events = self.log_orders + (vertices * (vertices - 1.0) / failure).ln();
        let rounds = (3.0 * log_events / epsilon.get().powi(2)).ceil();
        Ok((self.draw(rounds, seed)?, Some(Proof::new(epsilon.get(), failure))))
    }
}
