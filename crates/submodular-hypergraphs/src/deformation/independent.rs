//! The sampling of Lemma 4.1: each piece takes each vertex independently.

use hypergraph_core::{Epsilon, Error, Result, Seed, refuse_if};
use rand::RngExt;

use super::{Additive, Pieces};
use crate::SubmodularHypergraph;

/// The most coins that one call tosses, which also bounds the pins that it writes.
const TOSS_LIMIT: usize = 1 << 28;

/// How one edge is sampled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    probability: f64,
    pieces: usize,
}

impl Parameters {
    /// `pieces` pieces (`N`), each of which takes each vertex with this probability (`p`).
    ///
    /// # Errors
    /// If the probability is not in `(0, 1]`, or there are no pieces.
    pub fn new(probability: f64, pieces: usize) -> Result<Self> {
        if !(probability > 0.0 && probability <= 1.0) {
            return Err(Error::invalid("probability", probability, "it must lie in (0, 1]"));
        }
        refuse_if!(pieces == 0, "pieces", pieces, "there must be at least one");
        Ok(Self { probability, pieces })
    }

    /// The proof's values for an edge of this size and cap: `p = 320 ln|e| / (ε² K)` and
    /// `N = 208 |e|² / ε²`. Where `p` would reach 1, the edge stays whole as its only piece.
    pub fn paper(size: usize, cap: f64, epsilon: Epsilon) -> Self {
        let (size, squared) = (size as f64, epsilon.get().powi(2));
        let probability = 320.0 * size.ln() / (squared * cap);
        if probability > 0.0 && probability < 1.0 {
            return Self { probability, pieces: (208.0 * size * size / squared).ceil() as usize };
        }
        Self { probability: 1.0, pieces: 1 }
    }

    /// The chance that a piece takes a vertex.
    pub fn probability(self) -> f64 {
        self.probability
    }

    /// The number of pieces.
    pub fn pieces(self) -> usize {
        self.pieces
    }
}

/// Samples each edge with the parameters chosen for its size and cap. The error is unchecked.
///
/// It tosses a coin for each vertex of each piece, and refuses more than 2²⁸ of them. That rules
/// out every edge that [`Parameters::paper`] would split.
///
/// ```
/// use submodular_hypergraphs::deformation::{Parameters, deform_independently};
/// use submodular_hypergraphs::{Splitting, SubmodularHypergraph};
///
/// let mut graph = SubmodularHypergraph::new(200);
/// graph.add_edge(&Vec::from_iter(0..200), 1.0, &Splitting::additive(50.0)?)?;
/// let pieces = deform_independently(&graph, |_, cap| Parameters::new(10.0 / cap, 99), 0.into())?;
/// assert_eq!(pieces.edge_count(), 99);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If an edge is not additive, past the limit, or what `parameters` returns.
pub fn deform_independently(
    graph: &SubmodularHypergraph,
    parameters: impl Fn(usize, f64) -> Result<Parameters>,
    seed: Seed,
) -> Result<SubmodularHypergraph> {
    let (mut plans, mut tosses) = (Vec::new(), 0_usize);
    for (index, edge) in graph.edges().enumerate() {
        let Some((function, weight)) = Additive::of(index, &edge)? else { continue };
        let chosen = parameters(edge.pins().len(), function.cap)?;
        tosses = tosses.saturating_add(chosen.pieces.saturating_mul(edge.pins().len()));
        plans.push((edge, function, weight, chosen));
    }
    let advice = "use `deform`, which measures how few pieces are enough";
    Error::check_limit("the number of vertices to sample", tosses, TOSS_LIMIT, advice)?;
    let (mut deformed, mut rng) = (Pieces::new(graph.vertex_count()), seed.rng());
    for (edge, function, weight, Parameters { probability, pieces }) in plans {
        let weight = weight / (probability * pieces as f64);
        for _ in 0..pieces {
            let mut piece = edge.pins().to_vec();
            piece.retain(|_| rng.random_bool(probability));
            if !piece.is_empty() {
                deformed.add(&piece, function.scaled(probability), weight)?;
            }
        }
    }
    Ok(deformed.graph)
}
