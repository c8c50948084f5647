//! Thins a pool to the smallest draw whose range meets epsilon. Each draw is held against the hypergraph
//! itself, so the error of the pool is not spent twice.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::internal::{Task, form_extremes, form_range};
use hypergraph_distortion::{Extremes, RatioRange};
use hypergraph_sampling::{Balanced, Check, Sampler, fit_error};

use crate::parameters::PROJECTION;
use crate::projection::Projection;

/// The links that each vertex of a regular graph needs, to be within `epsilon` of a large clique
/// (Srivastava and Trevisan, "An Alon-Boppana Type Bound for Weighted Graphs and Lowerbounds for Spectral
/// Sparsification").
pub fn least_links(epsilon: f64) -> f64 {
    (2.0 / epsilon).powi(2)
}

/// A graph whose linear form is within `epsilon` of that of `original`, unless the pool is too rough.
/// A pool that `is_whole` has that very form.
pub fn thin(
    original: &Hypergraph,
    (pool, is_whole): (&Hypergraph, bool),
    epsilon: f64,
    task: Task<'_>,
) -> Result<Option<Projection>> {
    if !is_whole
        && centred_error(&form_extremes(original, pool, task)?) > PROJECTION.most_error * epsilon
    {
        return Ok(None);
    }
    task.observer.report("scoring pairs", 0, 0)?;
    let sampler = Pairs(Balanced::new(pool, task.seed.derive(0)));
    let mut judge = Judge { original, pool, is_whole, task, last: None };
    let (sample, range) = fit_error(&sampler, &mut judge, epsilon, task.seed.derive(1))?;
    let range = range.filter(|range| range.error() <= epsilon);
    range.map(|range| Ok(Projection { graph: pool.select(&sample)?, range })).transpose()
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

    /// The scores at a vertex sum to about 2.
    fn oversampling_for_error(&self, error: f64) -> f64 {
        least_links(error) / 2.0
    }
}

struct Judge<'a> {
    original: &'a Hypergraph,
    pool: &'a Hypergraph,
    is_whole: bool,
    task: Task<'a>,
    /// The last draw, and its worst vectors.
    last: Option<(Selection, Extremes)>,
}

impl Judge<'_> {
    fn is_exact(&self, sample: &Selection) -> bool {
        self.is_whole && sample.len() == self.pool.edge_count()
    }

    fn expected_bound(&self, found: &Extremes) -> f64 {
        centred_error(found) * (1.0 + self.task.parameters.range_margin())
    }
}

impl Check for Judge<'_> {
    type Report = Option<RatioRange>;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        if self.is_exact(sample) {
            return Ok(0.0);
        }
        let found =
            form_extremes(self.original, &self.pool.select(sample)?, Task { seed, ..self.task })?;
        let expected = self.expected_bound(&found);
        self.last = Some((sample.clone(), found));
        Ok(expected)
    }

    fn slack(&self) -> f64 {
        PROJECTION.slack
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        if self.is_exact(sample) {
            return Ok((0.0, Some(Projection::exact_range())));
        }
        let (graph, task) = (self.pool.select(sample)?, Task { seed, ..self.task });
        let found = match self.last.take() {
            Some((last, found)) if last == *sample => found,
            _ => form_extremes(self.original, &graph, task)?,
        };
        let Some(range) = form_range(self.original, &graph, &found, task)? else {
            return Ok((f64::INFINITY, None));
        };
        let factor = 2.0 / (range.low() + range.high());
        *sample = sample.scaled(factor)?;
        let range = range.scaled(factor, factor, 0.0);
        // A bound that is a little better than expected is no reason to pay for another.
        Ok((range.error().max(self.expected_bound(&found)), Some(range)))
    }
}
