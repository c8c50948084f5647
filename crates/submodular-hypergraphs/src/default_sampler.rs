use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_sampling::{Calibration, Rounding, Sampler, Scores};

use crate::borders::{Borders, shadow};
use crate::{ImportanceSampler, SubmodularHypergraph};

/// How much more a cluster's border counts than a vertex's: there are few of them.
const CLUSTER_FACTOR: f64 = 3.0;
/// The part of the sample that follows a theorem's scores, where borders can be trusted too.
const THEOREM_PART: f64 = 0.25;

/// The default sampler for submodular hypergraphs.
///
/// It takes the scores of the theorem that fits best (monotone, then finite spread, then general)
/// and adds each edge's share of the cuts around vertices and clusters. Edges are
/// [rounded together](Rounding), and their weights [calibrated](Calibration) to those cuts. With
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
    shadow: Hypergraph,
    borders: Borders,
    cuts: Vec<f64>,
    scores: Scores,
    rounding: Rounding,
}

impl<'g> DefaultSampler<'g> {
    /// Prepares to sample `graph`.
    ///
    /// # Errors
    /// If only the general theorem fits and the input is past its limit, or a function is caught
    /// being invalid.
    pub fn new(graph: &'g SubmodularHypergraph, seed: Seed) -> Result<Self> {
        let (theorem, part) = if graph.edges().all(|edge| edge.is_monotone()) {
            (ImportanceSampler::monotone(graph)?, THEOREM_PART)
        } else if let Ok(spread) = ImportanceSampler::spread(graph, seed) {
            (spread, THEOREM_PART)
        } else {
            // A cut can then isolate an edge that no border shows.
            (ImportanceSampler::general(graph)?, f64::INFINITY)
        };
        let shadow = shadow(graph)?;
        let borders = Borders::new(graph, &shadow, seed);
        let cuts = borders.cuts(graph);
        let mut shares = vec![[0.0_f64; 2]; graph.edge_count()];
        borders.values(graph, |edge, border, value| {
            let largest = &mut shares[edge][usize::from(border / 2 > graph.vertex_count())];
            *largest = largest.max(graph.support().weights()[edge] * value / cuts[border]);
        });
        let own = || shares.iter().map(|[vertex, cluster]| vertex + CLUSTER_FACTOR * cluster);
        let published = theorem.scores().values();
        let factor = (part * own().sum::<f64>() / published.iter().sum::<f64>()).min(1.0);
        let scores = Scores::new(own().zip(published).map(|(a, b)| a + factor * b).collect())?;
        let rounding = Rounding::new(&shadow, &borders.tree)?;
        Ok(Self { graph, shadow, borders, cuts, scores, rounding })
    }
}

impl Sampler for DefaultSampler<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        let weights = self.graph.support().weights();
        let drawn = self.rounding.draw(&self.shadow, &self.scores, oversampling, seed)?;
        let unscaled =
            |(e, weight): (usize, f64)| (e, weight / self.shadow.weights()[e] * weights[e]);
        let sample = Selection::new(drawn.iter().map(unscaled))?;
        if self.rounding.is_whole(&drawn) {
            return Ok(sample);
        }
        let sample = self.cover_borders(sample)?;
        let mut calibration = Calibration::new(self.cuts.clone());
        self.borders.values(&self.graph.select(&sample)?, |edge, border, value| {
            calibration.add(border, edge, value as f32);
        });
        calibration.fit(&sample, weights)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size)
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        0.5 * error.powi(-2)
    }
}

impl DefaultSampler<'_> {
    /// Adds an edge for each border that has lost all of its own. Connectivity does not see these
    /// where an edge gives some of its vertices no value.
    fn cover_borders(&self, sample: Selection) -> Result<Selection> {
        let kept = self.borders.cuts(&self.graph.select(&sample)?);
        let mut is_lost: Vec<_> =
            kept.iter().zip(&self.cuts).map(|(&h, &g)| h == 0.0 && g > 0.0).collect();
        if !is_lost.contains(&true) {
            return Ok(sample);
        }
        let weights = self.graph.support().weights();
        let mut added = Vec::new();
        self.borders.values(self.graph, |edge, border, _| {
            if weights[edge] > 0.0 && std::mem::take(&mut is_lost[border]) {
                added.push((edge, weights[edge]));
            }
        });
        added.dedup();
        Selection::new(sample.iter().chain(added))
    }
}
