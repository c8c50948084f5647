//! Algorithm 4 of Kapralov, Krauthgamer, Tardos and Yoshida.

use hypergraph_core::{Epsilon, Hypergraph, Result, Seed, Selection};
use hypergraph_sampling::{Independent, PaperDraw, Published, Sampler, Scores};

use crate::overlap_groups;

/// Keeps each hyperarc by a coin of its own, with probability `oversampling * weight / k`, where
/// `k` is the overlap of its group among the [`overlap_groups`].
///
/// At most `2 * oversampling` hyperarcs stay on average for each vertex pair and group. The paper's
/// bound is `O(n² r³ log² n / ε²)` hyperarcs at rank `r`. Below an oversampling of 1 even a pair's
/// only hyperarc may go. After the groups are found, a draw takes time linear in the hyperarcs.
///
/// ```
/// use directed_coreset::OverlapSampler;
/// use hypergraph_core::Seed;
/// use hypergraph_core::generate::{Family, Generator};
/// use hypergraph_sampling::Sampler;
///
/// let graph = Generator::new(Family::Directed).vertices(10).edges(4000).generate()?;
/// assert!(OverlapSampler::new(&graph)?.draw(10.0, Seed::default())?.len() < 1000);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OverlapSampler<'g> {
    graph: &'g Hypergraph,
    coins: Independent<'g>,
}

impl<'g> OverlapSampler<'g> {
    /// Finds the groups.
    ///
    /// # Errors
    /// If the hypergraph is undirected or has too many pairs.
    pub fn new(graph: &'g Hypergraph) -> Result<Self> {
        let mut scores = vec![0.0; graph.edge_count()];
        for group in overlap_groups(graph)? {
            for &edge in group.edges() {
                scores[edge] = (graph.weights()[edge] / group.overlap()).max(f64::MIN_POSITIVE);
            }
        }
        Ok(Self { graph, coins: Independent::new(graph, Scores::new(scores)?)? })
    }

    /// Each hyperarc's weight over the overlap of its group.
    pub fn scores(&self) -> &Scores {
        self.coins.scores()
    }
}

impl Sampler for OverlapSampler<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        self.coins.draw(oversampling, seed)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.coins.oversampling_for_size(size)
    }

    /// The error comes from cuts, and most cuts have many pairs.
    fn oversampling_for_error(&self, error: f64) -> f64 {
        0.25 * error.powi(-2)
    }
}

impl Published for OverlapSampler<'_> {
    /// Draws at an oversampling of `r² ln n / ε²`. Its constant factor is a choice, so there is no
    /// proof.
    fn draw_as_published(&self, epsilon: Epsilon, seed: Seed) -> Result<PaperDraw> {
        let log_vertices = (self.graph.vertex_count().max(2) as f64).ln();
        let oversampling = (self.graph.rank() as f64 / epsilon.get()).powi(2) * log_vertices;
        Ok((self.draw(oversampling, seed)?, None))
    }
}
