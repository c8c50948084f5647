use hypergraph_core::{Edge, Error, Hypergraph, Observer, Result, Seed, Selection, Vertex};
use rand::RngExt;

use crate::sampler::check_oversampling;
use crate::scores::positive;
use crate::{Sampler, Scores};

/// Keeps each edge by a coin of its own, and divides its weight by its probability.
///
/// Every energy is right on average, but nothing keeps a positive cut positive. A draw takes time
/// linear in the edges.
#[derive(Clone, Debug)]
pub struct Independent<'g> {
    graph: &'g Hypergraph,
    scores: Scores,
}

impl<'g> Independent<'g> {
    /// Samples by your own scores.
    ///
    /// # Errors
    /// If there is not one score an edge.
    pub fn new(graph: &'g Hypergraph, scores: Scores) -> Result<Self> {
        Error::check_length("scores", scores.values().len(), graph.edge_count())?;
        Ok(Self { graph, scores })
    }

    fn by(graph: &'g Hypergraph, score: impl Fn(usize, Edge<'_>) -> f64) -> Self {
        let scores = graph.edges().enumerate().map(|(index, edge)| {
            if edge.can_have_energy() { positive(score(index, edge)) } else { 0.0 }
        });
        Self { graph, scores: Scores(scores.collect()) }
    }

    /// Gives every edge the same chance.
    pub fn uniform(graph: &'g Hypergraph) -> Self {
        let score = graph.vertex_count() as f64 / graph.edge_count() as f64;
        Self::by(graph, |_, _| score)
    }

    /// Scores an edge by its weight times the largest effective resistance between two of its
    /// vertices in the clique expansion. A directed edge gets its weight over the least
    /// out-degree in its tail, plus its weight over the least in-degree in its head.
    ///
    /// # Errors
    /// If a solve fails or the observer cancels.
    pub fn by_resistance(
        graph: &'g Hypergraph,
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<Self> {
        if !graph.is_directed() {
            let resistances = laplacian::edge_resistances(graph, seed, observer)?;
            return Ok(Self::by(graph, |index, edge| edge.weight() * resistances[index]));
        }
        let mut leaving = vec![0.0; graph.vertex_count()];
        let mut entering = leaving.clone();
        for edge in graph.edges().filter(Edge::can_have_energy) {
            edge.tail().iter().for_each(|&v| leaving[v as usize] += edge.weight());
            edge.head().iter().for_each(|&v| entering[v as usize] += edge.weight());
        }
        let least = |side: &[Vertex], degrees: &[f64]| {
            side.iter().map(|&v| degrees[v as usize]).fold(f64::INFINITY, f64::min)
        };
        Ok(Self::by(graph, |_, edge| {
            edge.weight() / least(edge.tail(), &leaving)
                + edge.weight() / least(edge.head(), &entering)
        }))
    }

    /// The scores in use.
    pub fn scores(&self) -> &Scores {
        &self.scores
    }
}

impl Sampler for Independent<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        check_oversampling(oversampling)?;
        let mut rng = seed.rng();
        let chances = self.scores.probabilities(oversampling).enumerate();
        let kept = chances.filter(|&(_, chance)| rng.random::<f64>() < chance);
        Selection::new(kept.map(|(index, chance)| (index, self.graph.weights()[index] / chance)))
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size)
    }
}
