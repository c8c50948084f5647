use std::sync::Arc;

use hypergraph_core::{Result, Seed, Selection, parameters};
use hypergraph_sampling::{Calibration, Rounding, Sampler, Scores};

use crate::surrogate::Surrogate;
use crate::{ImportanceSampler, SubmodularHypergraph};

// An edge scores `a + cluster_factor c + k t`. Here `a` and `c` are its largest shares of the
// cut of a vertex and of a cluster, and `t` is its score in the theorem.
parameters!(const SCORING: Scoring {
    /// Derived: the same as for plain input.
    cluster_factor: f64 = 3.0,
    /// The most that the `k t` sum to, over the rest. Fitted on the `submodular` benchmark.
    theorem_part: f64 = 0.25,
    /// The first oversampling, times epsilon squared. Fitted on the `submodular` benchmark.
    first_guess: f64 = 0.5,
});

/// The default sampler for submodular hypergraphs.
///
/// It takes the scores of the theorem that fits best (monotone, then finite spread, then general)
/// and adds each edge's share of the cuts around vertices and clusters. Edges are [sampled
/// systematically](Rounding), and their weights [calibrated](Calibration) to those cuts. With
/// finite spread, no draw turns a positive cut into zero.
///
/// For functions of the count, building it takes a few passes over the pins and a draw takes a few
/// dozen over the sample. Other functions are evaluated a few times for each pin.
///
/// ```
/// use hypergraph_core::Seed;
/// use hypergraph_core::generate::{Family, Generator};
/// use hypergraph_sampling::fit_size;
/// use submodular_hypergraphs::{DefaultSampler, Splitting, SubmodularHypergraph};
///
/// let sets = Generator::new(Family::Uniform).vertices(30).edges(3000).generate()?;
/// let graph = SubmodularHypergraph::uniform(sets, &Splitting::small_side())?;
/// let sampler = DefaultSampler::new(&graph, Seed::default())?;
/// assert!(fit_size(&sampler, 300, Seed::default())?.len() <= 300);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DefaultSampler<'g> {
    graph: &'g SubmodularHypergraph,
    surrogate: Arc<Surrogate>,
    pub(crate) scores: Scores,
    rounding: Rounding,
}

impl<'g> DefaultSampler<'g> {
    /// Prepares to sample `graph`.
    ///
    /// # Errors
    /// If only the general theorem fits and the input is past its limit, or a function is caught
    /// being invalid.
    pub fn new(graph: &'g SubmodularHypergraph, seed: Seed) -> Result<Self> {
        Self::build(graph, Arc::new(Surrogate::new(graph, seed)?), seed)
    }

    pub(crate) fn build(
        graph: &'g SubmodularHypergraph,
        surrogate: Arc<Surrogate>,
        seed: Seed,
    ) -> Result<Self> {
        let (theorem, part) = if graph.edges().all(|edge| edge.is_monotone()) {
            (ImportanceSampler::monotone(graph)?, SCORING.theorem_part)
        } else if let Ok(spread) = ImportanceSampler::spread(graph, seed) {
            (spread, SCORING.theorem_part)
        } else {
            // A cut can then isolate an edge that no vertex or cluster shows.
            (ImportanceSampler::general(graph)?, f64::INFINITY)
        };
        let (plain, cuts) = (surrogate.gauge(), &surrogate.own_cuts);
        let mut shares = vec![[0.0_f64; 2]; graph.edge_count()];
        surrogate.values(graph, |edge, set, value| {
            let largest = &mut shares[edge][usize::from(set / 2 > graph.vertex_count())];
            *largest = largest.max(graph.support().weights()[edge] * value / cuts[set]);
        });
        let own =
            || shares.iter().map(|[vertex, cluster]| vertex + SCORING.cluster_factor * cluster);
        let published = theorem.scores().values();
        let factor = (part * own().sum::<f64>() / published.iter().sum::<f64>()).min(1.0);
        let scores = Scores::new(own().zip(published).map(|(a, b)| a + factor * b).collect())?;
        let rounding = Rounding::new(plain.original(), plain.clusters())?;
        Ok(Self { graph, surrogate, scores, rounding })
    }
}

impl Sampler for DefaultSampler<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        let weights = self.graph.support().weights();
        let plain = self.surrogate.gauge().original();
        let drawn = self.rounding.draw(plain, &self.scores, oversampling, seed)?;
        let unscaled = |(e, weight): (usize, f64)| (e, weight / plain.weights()[e] * weights[e]);
        let sample = Selection::new(drawn.iter().map(unscaled))?;
        if self.rounding.is_whole(&drawn) {
            return Ok(sample);
        }
        let sample = self.restore_cuts(sample)?;
        let mut calibration = Calibration::new(self.surrogate.own_cuts.clone());
        self.surrogate.values(&self.graph.select(&sample)?, |edge, set, value| {
            calibration.add(set, edge, value as f32);
        });
        calibration.fit(&sample, weights)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size)
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        SCORING.first_guess * error.powi(-2)
    }
}

impl DefaultSampler<'_> {
    /// Adds an edge for each known cut that has become zero. Connectivity does not see these
    /// where an edge gives some of its vertices no value.
    fn restore_cuts(&self, sample: Selection) -> Result<Selection> {
        let kept = self.surrogate.cuts(&self.graph.select(&sample)?);
        let mut is_lost: Vec<_> =
            kept.iter().zip(&self.surrogate.own_cuts).map(|(&h, &g)| h == 0.0 && g > 0.0).collect();
        if !is_lost.contains(&true) {
            return Ok(sample);
        }
        let weights = self.graph.support().weights();
        let mut added = Vec::new();
        self.surrogate.values(self.graph, |edge, set, _| {
            if weights[edge] > 0.0 && std::mem::take(&mut is_lost[set]) {
                added.push((edge, weights[edge]));
            }
        });
        added.dedup();
        Selection::new(sample.iter().chain(added))
    }
}
