//! The balanced clique weights of Chen, Khanna and Nagda.

use hypergraph_core::{Edge, Error, Hypergraph, Result, Vertex};

use super::exact::strength_matrix;

const VERTEX_LIMIT: usize = 64;
const PAIR_LIMIT: usize = 200_000;
const MOST_ROUNDS: usize = 5000;
/// After this many rounds the steps are half as long, which ends any swinging to and fro.
const PATIENCE: f64 = 50.0;

/// Each hyperedge's weight, spread over its pairs so that none lies on a pair more than
/// [`RATIO`](Self::RATIO) times as strong as the hyperedge's weakest (Theorem 3.5 in Kenneth's
/// thesis). Weights over strengths then sum to at most `RATIO * (n - 1)` for `n` vertices.
///
/// ```
/// use hypergraph_core::Hypergraph;
/// use submodular_hypergraphs::strength::BalancedCliques;
///
/// let mut graph = Hypergraph::undirected(3);
/// graph.add_edge(&[0, 1], 100.0)?;
/// graph.add_edge(&[0, 1, 2], 6.0)?;
/// let cliques = BalancedCliques::new(&graph)?;
/// let pairs: Vec<_> = cliques.pairs(1).collect();
/// assert_eq!(pairs, [(0, 1, 0.0), (0, 2, 3.0), (1, 2, 3.0)]);
/// assert_eq!(cliques.strengths(), [100.0, 6.0]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BalancedCliques {
    /// The vertices that lie in a clique, rising. The matrices are over their places here.
    vertices: Vec<Vertex>,
    offsets: Vec<usize>,
    pairs: Vec<Pair>,
    strengths: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
struct Pair {
    /// The pair's place in a matrix.
    cell: usize,
    weight: f64,
}

impl BalancedCliques {
    /// The imbalance allowed, which the thesis calls gamma.
    pub const RATIO: f64 = 2.0;

    /// Starts from even weights, and moves weight from strong pairs to the weakest in rounds. A
    /// round takes a pass over the pairs and one computation of exact strengths.
    ///
    /// # Errors
    /// If the hypergraph is directed, if its edges hold more than 64 vertices or 200,000 pairs, or
    /// if the weights do not settle.
    pub fn new(graph: &Hypergraph) -> Result<Self> {
        let mut cliques = Self::even(graph)?;
        let count = cliques.vertices.len();
        for round in 0..MOST_ROUNDS {
            let mut weights = vec![0.0; count * count];
            cliques.pairs.iter().for_each(|pair| weights[pair.cell] += pair.weight);
            let step = 0.5 / (1.0 + round as f64 / PATIENCE);
            if !cliques.shift(&strength_matrix(&weights, count), step) {
                return Ok(cliques);
            }
        }
        let cause = format!("no balance after {MOST_ROUNDS} rounds; use `estimate_strengths`");
        Err(Error::numerical("balancing the clique weights", cause))
    }

    /// For each hyperedge, the least strength among its pairs.
    pub fn strengths(&self) -> &[f64] {
        &self.strengths
    }

    /// The pairs of the hyperedge with this index, and their weights. There are none if it adds to
    /// no cut or the index is out of range.
    pub fn pairs(&self, edge: usize) -> impl Iterator<Item = (Vertex, Vertex, f64)> {
        let range = self.offsets.windows(2).nth(edge).map_or(0..0, |ends| ends[0]..ends[1]);
        let count = self.vertices.len();
        self.pairs[range].iter().map(move |pair| {
            (self.vertices[pair.cell / count], self.vertices[pair.cell % count], pair.weight)
        })
    }

    fn even(graph: &Hypergraph) -> Result<Self> {
        super::check_undirected(graph)?;
        let alternative = "use `estimate_strengths`";
        let live = graph.edges().filter(Edge::can_have_energy);
        let pair_count = graph.pair_count();
        Error::check_limit("the number of pairs in edges", pair_count, PAIR_LIMIT, alternative)?;
        let mut vertices: Vec<Vertex> = live.flat_map(|edge| edge.pins()).copied().collect();
        vertices.sort_unstable();
        vertices.dedup();
        let count = vertices.len();
        Error::check_limit("the number of vertices in edges", count, VERTEX_LIMIT, alternative)?;

        let place = |vertex: &Vertex| vertices.partition_point(|other| other < vertex);
        let (mut offsets, mut pairs) = (vec![0], Vec::with_capacity(pair_count));
        for edge in graph.edges() {
            if edge.can_have_energy() {
                let weight =
                    edge.weight() / (edge.pins().len() * (edge.pins().len() - 1) / 2) as f64;
                let places: Vec<usize> = edge.pins().iter().map(place).collect();
                for (i, u) in places.iter().enumerate() {
                    let cells = places[i + 1..].iter().map(|v| u * count + v);
                    pairs.extend(cells.map(|cell| Pair { cell, weight }));
                }
            }
            offsets.push(pairs.len());
        }
        Ok(Self { vertices, offsets, pairs, strengths: vec![0.0; graph.edge_count()] })
    }

    /// One round, which says whether any hyperedge was out of balance. The pairs of one strength
    /// together gain or lose at most `step` times that strength, so that it stays a fair guide.
    fn shift(&mut self, strengths: &[f64], step: f64) -> bool {
        let mut levels = strengths.to_vec();
        levels.sort_unstable_by(f64::total_cmp);
        levels.dedup();
        let level_of = |strength: f64| levels.partition_point(|&level| level < strength);
        let mut budgets: Vec<f64> = levels.iter().map(|level| step * level).collect();
        let mut is_unbalanced = false;
        for (ends, least) in self.offsets.windows(2).zip(&mut self.strengths) {
            let pairs = &mut self.pairs[ends[0]..ends[1]];
            let weakest = pairs.iter().map(|pair| strengths[pair.cell]).reduce(f64::min);
            let Some(weakest) = weakest else { continue };
            *least = weakest;
            let (target, mut moved) = (level_of(weakest), 0.0);
            for pair in pairs.iter_mut() {
                if pair.weight > 0.0 && strengths[pair.cell] > Self::RATIO * weakest {
                    is_unbalanced = true;
                    if budgets[target] == 0.0 {
                        break;
                    }
                    let source = level_of(strengths[pair.cell]);
                    let amount = pair.weight.min(budgets[source]).min(budgets[target]);
                    pair.weight -= amount;
                    budgets[source] -= amount;
                    budgets[target] -= amount;
                    moved += amount;
                }
            }
            if moved > 0.0 {
                let is_weakest = |pair: &Pair| strengths[pair.cell] == weakest;
                let share = moved / pairs.iter().filter(|pair| is_weakest(pair)).count() as f64;
                pairs.iter_mut().filter(|pair| is_weakest(pair)).for_each(|p| p.weight += share);
            }
        }
        is_unbalanced
    }
}
