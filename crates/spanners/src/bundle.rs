//! Hyperspanners, bundles of them, and the halving step (sections 6.1, 6.2 and 6.5).

use hypergraph_core::{Hypergraph, Observer, Result, Seed, Selection, Silent};
use hypergraph_sampling::halving::{Protector, halve};

use crate::links::{check_stretch, check_undirected};
use crate::stars::Stars;
use crate::{baswana_sen, greedy};

/// How the spanners of the star graph are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// [`greedy_spanner`](crate::greedy_spanner): `O(n)` edges at the default stretch.
    #[default]
    Greedy,
    /// [`baswana_sen_spanner`](crate::baswana_sen_spanner): `O(n log n)` edges, in parallel.
    BaswanaSen,
}

/// Finds hyperspanners of undirected hypergraphs.
///
/// A hyperspanner joins any two vertices of a hyperedge of weight `w` by a chain of intersecting
/// hyperedges whose lengths, one over their weights, add up to at most `stretch / w`. It is found
/// as a spanner of half that stretch, with each hyperedge replaced by a star.
///
/// ```
/// use hypergraph_core::generate::{Family, Generator};
/// use hypergraph_core::Seed;
/// use spanners::Bundler;
///
/// let graph = Generator::new(Family::Uniform).vertices(50).edges(2000).generate()?;
/// let bundle = Bundler::new().bundle(&graph, 3, Seed::default())?;
/// assert_eq!(bundle.len(), 3);
/// assert!(bundle.iter().all(|hyperspanner| hyperspanner.len() < 100));
/// assert!(Bundler::new().step(&graph, 3, Seed::default())?.len() < 1200);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Bundler<'a> {
    stretch: Option<f64>,
    algorithm: Algorithm,
    observer: &'a dyn Observer,
}

impl Default for Bundler<'_> {
    fn default() -> Self {
        Self { stretch: None, algorithm: Algorithm::default(), observer: &Silent }
    }
}

impl<'a> Bundler<'a> {
    /// Greedy hyperspanners of stretch `2 log2 n`.
    pub fn new() -> Self {
        Self::default()
    }

    /// The stretch of each hyperspanner, from 2 up.
    pub fn stretch(self, stretch: f64) -> Self {
        Self { stretch: Some(stretch), ..self }
    }

    /// The spanner algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Who is told of each hyperspanner, and may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// The indices of one hyperspanner's edges, rising: a [`bundle`](Self::bundle) of size 1.
    ///
    /// # Errors
    /// As [`bundle`](Self::bundle).
    pub fn hyperspanner(&self, graph: &Hypergraph, seed: Seed) -> Result<Vec<usize>> {
        Ok(self.bundle(graph, 1, seed)?.concat())
    }

    /// `size` disjoint hyperspanners (the paper's λ), each of what the earlier ones left. There
    /// are fewer if the edges run out. Edges that can have no energy are in none.
    ///
    /// Takes a sort of the edges and a pass over the pins, then one graph spanner for each
    /// hyperspanner. That sees only the heaviest of parallel edges, so at most `min(pins, n^2)`.
    /// Memory is linear in the pins.
    ///
    /// # Errors
    /// If the hypergraph is directed, the stretch is below 2, or the observer cancels.
    pub fn bundle(&self, graph: &Hypergraph, size: usize, seed: Seed) -> Result<Vec<Vec<usize>>> {
        check_undirected(graph)?;
        let vertex_count = graph.vertex_count();
        let stretch = self.stretch.unwrap_or(2.0 * (vertex_count.max(2) as f64).log2());
        check_stretch(stretch, 2.0)?;
        let mut stars = Stars::new(graph, seed.derive(0));
        let mut bundle = Vec::new();
        while bundle.len() < size && !stars.is_empty() {
            self.observer.report("finding hyperspanners", bundle.len(), size)?;
            let seed = seed.derive(1 + bundle.len() as u64);
            bundle.push(stars.take(|links| match self.algorithm {
                Algorithm::Greedy => greedy::choose(vertex_count, links, stretch / 2.0),
                Algorithm::BaswanaSen => {
                    baswana_sen::choose(vertex_count, links, stretch / 2.0, seed)
                }
            }));
        }
        Ok(bundle)
    }

    /// The paper's Algorithm 4: keeps a bundle as it is, and each other edge with probability 1/2
    /// at twice its weight. Costs as much as the bundle.
    ///
    /// # Errors
    /// As [`bundle`](Self::bundle).
    pub fn step(&self, graph: &Hypergraph, bundle_size: usize, seed: Seed) -> Result<Selection> {
        halve(graph, &self.protect(graph, bundle_size, seed.derive(0))?, seed.derive(1))
    }
}

impl Protector for Bundler<'_> {
    fn protect(&self, graph: &Hypergraph, strength: usize, seed: Seed) -> Result<Vec<usize>> {
        Ok(self.bundle(graph, strength, seed)?.concat())
    }
}
