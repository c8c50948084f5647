//! Algorithm 3 of Oko, Sakaue and Tanigawa.

use hypergraph_core::{Epsilon, Hypergraph, Observer, Result, Seed, Selection};
use hypergraph_sampling::halving::{Protector, halve_as_published, halve_to_oversampling};
use hypergraph_sampling::{PaperDraw, Proof, Published, Sampler};

use crate::{Coreset, directed_pairs};

/// Keeps a [`Coreset`] and half of the other hyperarcs, again and again.
///
/// The oversampling is the coreset's strength, and about twice that many hyperarcs stay for each
/// vertex pair. No positive cut becomes zero, as every pair keeps a hyperarc. The price is a floor:
/// nothing goes from a hypergraph that is its own coreset of strength 1. The paper's bound is
/// `O(n² log³(n/ε) / ε²)` hyperarcs. A draw finds about `log2(edges / kept)` coresets, on ever
/// fewer hyperarcs.
///
/// ```
/// use directed_coreset::CoresetSampler;
/// use hypergraph_core::generate::{Family, Generator};
/// use hypergraph_core::{Seed, Silent};
/// use hypergraph_sampling::Sampler;
///
/// let graph = Generator::new(Family::Directed).vertices(10).edges(4000).generate()?;
/// let kept = CoresetSampler::new(&graph, &Silent)?.draw(3.0, Seed::default())?;
/// assert!(kept.len() < 700);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CoresetSampler<'g> {
    graph: &'g Hypergraph,
    protector: Coresets<'g>,
    pair_count: usize,
}

#[derive(Clone, Copy, Debug)]
struct Coresets<'g>(&'g dyn Observer);

impl Protector for Coresets<'_> {
    fn protect(&self, graph: &Hypergraph, strength: usize, _: Seed) -> Result<Vec<usize>> {
        self.0.report("finding a coreset", 0, 0)?;
        Ok(Coreset::new(graph, strength)?.edges().to_vec())
    }
}

impl<'g> CoresetSampler<'g> {
    /// The observer is told of each round of a draw, and may cancel it.
    ///
    /// # Errors
    /// If the hypergraph is undirected or has too many pairs.
    pub fn new(graph: &'g Hypergraph, observer: &'g dyn Observer) -> Result<Self> {
        let pair_count = directed_pairs(graph)?.pair_count();
        Ok(Self { graph, protector: Coresets(observer), pair_count })
    }
}

impl Sampler for CoresetSampler<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        halve_to_oversampling(self.graph, &self.protector, oversampling, seed)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        if size >= self.graph.edge_count() {
            return f64::INFINITY;
        }
        size as f64 / (2 * self.pair_count.max(1)) as f64
    }

    /// The error comes from cuts, and most cuts have many pairs.
    fn oversampling_for_error(&self, error: f64) -> f64 {
        0.25 * error.powi(-2)
    }
}

impl Published for CoresetSampler<'_> {
    /// Uses the strength that the proof of the paper's Lemma 3.4 needs. That is above a billion, so
    /// every hyperarc of a smaller input stays, and the proof then cannot fail.
    fn draw_as_published(&self, epsilon: Epsilon, seed: Seed) -> Result<PaperDraw> {
        let (vertices, error) = (self.graph.vertex_count() as f64, epsilon.get());
        let target_size = (vertices / error).powi(2) * (vertices / error).ln().powi(3);
        let strength = |edges: usize, error: f64| proved_strength(vertices, edges as f64, error);
        let (kept, rounds) =
            halve_as_published(self.graph, &self.protector, epsilon, target_size, strength, seed)?;
        let is_exact = kept == Selection::with_energy(self.graph);
        // The paper's inequality (8): a round fails with probability at most 3 / n².
        let failure = if is_exact { 0.0 } else { 3.0 * rounds.len() as f64 / vertices.powi(2) };
        Ok((kept, (failure < 1.0).then(|| Proof::new(error, failure))))
    }
}

/// The λ at which one step has at most this error. The proof assumes `vertices * edges >= 648`;
/// below that, this λ exceeds the number of edges and the step is exact.
fn proved_strength(vertices: f64, edges: f64, error: f64) -> f64 {
    let energy_levels = (9.0 * edges).log2().ceil();
    108.0 * (energy_levels / error).powi(2) * (6.0 * vertices.ln() + 5.0 * edges.ln())
}

#[cfg(test)]
mod tests {
    use super::proved_strength;

    /// The union bound of Lemmas 3.4 and 3.11, summed over the energy levels term by term.
    #[test]
    fn the_proved_strength_gives_the_stated_failure_probability() {
        for (n, m, error) in [(2.0, 324.0, 0.9), (10.0, 1e4, 0.5), (1e3, 1e12, 0.01f64)] {
            let strength = proved_strength(n, m, error);
            let levels = f64::log2(9.0 * m).ceil();
            let lists = f64::ln(648.0 * (n * m).powi(4) / (strength * error));
            let chernoff = error * error * strength / (108.0 * levels * levels);
            let term = |level: i32| 2.0 * (2f64.powi(level) * (lists - chernoff)).exp();
            assert!((1..=levels as i32).map(term).sum::<f64>() <= 3.0 / (n * n));
        }
    }
}
