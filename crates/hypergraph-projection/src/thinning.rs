//! Thins a pool to the smallest draw that meets epsilon. Each draw is held against the hypergraph
//! itself, so the error of the pool is not spent twice.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::Extremes;
use hypergraph_distortion::internal::{SearchParameters, Task, form_extremes, form_range};
use hypergraph_sampling::internal::SamplingParameters;
use hypergraph_sampling::{Balanced, Check, Sampler, fit_error};
use laplacian::clusters::ClusterTree;
use laplacian::internal::StructureParameters;

use crate::parameters::PROJECTION;
use crate::projection::Projection;

/// The links that each vertex of a regular graph needs, to be within `epsilon` of a large clique
/// (Srivastava and Trevisan, "An Alon-Boppana Type Bound for Weighted Graphs and Lowerbounds for Spectral
/// Sparsification").
pub fn least_links(epsilon: f64) -> f64 {
    (2.0 / epsilon).powi(2)
}

/// What is left of a pool.
pub enum Thinned {
    /// A graph that is expected to meet epsilon once it is centred, with its worst vectors.
    Sample(Hypergraph, Extremes),
    /// The pool itself, which is the clique graph.
    Whole(Hypergraph),
    /// Nothing, as the pool is too far from the hypergraph.
    TooRough,
}

/// A pool that `is_whole` has the very linear form of `original`.
pub fn thin(
    original: &Hypergraph,
    (pool, is_whole): (Hypergraph, bool),
    epsilon: f64,
    task: Task<'_>,
) -> Result<Thinned> {
    if !is_whole
        && centred_error(&form_extremes(original, &pool, task)?) > PROJECTION.most_error * epsilon
    {
        return Ok(Thinned::TooRough);
    }
    task.observer.report("scoring pairs", 0, 0)?;
    let tree = ClusterTree::new(&pool, task.seed.derive(0));
    let scoring = SamplingParameters {
        cluster_factor: PROJECTION.cluster_factor,
        ..SamplingParameters::DEFAULT
    };
    let sampler = Pairs(Balanced::prepare(&pool, &tree, &scoring, &StructureParameters::DEFAULT));
    let mut judge = Judge { original, pool: &pool, is_whole, task, tried: Vec::new() };
    let (sample, found) = fit_error(&sampler, &mut judge, epsilon, task.seed.derive(1))?;
    drop(sampler);
    Ok(match found {
        Some(found) => Thinned::Sample(pool.select(&sample)?, found),
        None => Thinned::Whole(pool),
    })
}

/// The sample, scaled so that its certified range lies evenly around 1, if it has one.
pub fn certified(
    original: &Hypergraph,
    sample: &Hypergraph,
    found: &Extremes,
    task: Task<'_>,
) -> Result<Option<Projection>> {
    task.observer.report("certifying the range", 0, 0)?;
    let Some(range) = form_range(original, sample, found, task)? else { return Ok(None) };
    let factor = 2.0 / (range.low() + range.high());
    let graph = sample.select(&Selection::all(sample).scaled(factor)?)?;
    Ok(Some(Projection { graph, range: range.scaled(factor, factor, 0.0) }))
}

/// The error once the ratios lie evenly around 1.
fn centred_error(found: &Extremes) -> f64 {
    let spread = found.lowest().ratio() / found.highest().ratio();
    (1.0 - spread) / (1.0 + spread)
}

struct Pairs<'a>(Balanced<'a>);

impl Sampler for Pairs<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        self.0.draw(oversampling, seed)
    }

    /// The scores at a vertex sum to about 2, and the error aimed at lies below the margin and the slack.
    fn oversampling_for_error(&self, error: f64) -> f64 {
        least_links(
            error * (1.0 - PROJECTION.slack) / (1.0 + SearchParameters::DEFAULT.range_margin()),
        ) / 2.0
    }
}

/// Judges draws by their eigenvectors. Only the last one is certified, once the pool has been freed.
struct Judge<'a> {
    original: &'a Hypergraph,
    pool: &'a Hypergraph,
    is_whole: bool,
    task: Task<'a>,
    /// The worst vectors of each draw so far, under its size and its total weight.
    tried: Vec<((usize, f64), Extremes)>,
}

impl Check for Judge<'_> {
    /// Absent for the clique graph.
    type Report = Option<Extremes>;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        Ok(self.confirm(sample, seed)?.0)
    }

    fn slack(&self) -> f64 {
        PROJECTION.slack
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        if self.is_whole && sample.len() == self.pool.edge_count() {
            return Ok((0.0, None));
        }
        let key = (sample.len(), sample.weights().iter().sum());
        let found = match self.tried.iter().find(|one| one.0 == key) {
            Some((_, found)) => found,
            None => {
                let found = form_extremes(
                    self.original,
                    &self.pool.select(sample)?,
                    Task { seed, ..self.task },
                )?;
                &self.tried.push_mut((key, found)).1
            }
        };
        Ok((
            centred_error(found) * (1.0 + self.task.parameters.range_margin()),
            Some(found.clone()),
        ))
    }
}
