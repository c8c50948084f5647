//! Thins a pool to the smallest draw whose range meets epsilon. Each draw is held against the hypergraph
//! itself, so the error of the pool is not spent twice.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::internal::{Task, form_extremes, form_range};
use hypergraph_distortion::{Extremes, RatioRange};
use hypergraph_sampling::{Balanced, Check, fit_error};

use crate::parameters::PROJECTION;
use crate::projection::Projection;

/// A graph whose linear form is within `epsilon` of that of `original`, unless the pool is too rough.
/// A pool that `is_whole` has that very form.
pub fn thin(
    original: &Hypergraph,
    (pool, is_whole): (&Hypergraph, bool),
    epsilon: f64,
    task: Task<'_>,
) -> Result<Option<Projection>> {
    let t0 = std::time::Instant::now();
    if !is_whole {
        let [low, high] = ratios(&form_extremes(original, pool, task)?);
        if std::env::var("V").is_ok() { eprintln!("pool {} {low} {high} {:?}", pool.edge_count(), t0.elapsed()); }
        if (high - low) / (high + low) > PROJECTION.most_error * epsilon {
            return Ok(None);
        }
    }
    let mut judge = Judge { original, pool, is_whole, task, last: None };
    let sampler = Balanced::new(pool, task.seed.derive(0));
    let (sample, range) = fit_error(&sampler, &mut judge, epsilon, task.seed.derive(1))?;
    let range = range.filter(|range| range.error() <= epsilon);
    range.map(|range| Ok(Projection { graph: pool.select(&sample)?, range })).transpose()
}

fn ratios(found: &Extremes) -> [f64; 2] {
    [found.lowest().ratio(), found.highest().ratio()]
}

struct Judge<'a> {
    original: &'a Hypergraph,
    pool: &'a Hypergraph,
    is_whole: bool,
    task: Task<'a>,
    /// The size of the last draw, and its worst vectors.
    last: Option<(usize, Extremes)>,
}

impl Judge<'_> {
    fn is_exact(&self, sample: &Selection) -> bool {
        self.is_whole && sample.len() == self.pool.edge_count()
    }
}

impl Check for Judge<'_> {
    type Report = Option<RatioRange>;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        if self.is_exact(sample) {
            return Ok(0.0);
        }
        let t0 = std::time::Instant::now();
        let found = form_extremes(self.original, &self.pool.select(sample)?, Task { seed, ..self.task })?;
        let [low, high] = ratios(&found);
        if std::env::var("V").is_ok() { eprintln!("  draw {} {low} {high} {} {:?}", sample.len(), (high-low)/(high+low), t0.elapsed()); }
        self.last = Some((sample.len(), found));
        Ok((high - low) / (high + low) * (1.0 + self.task.parameters.range_margin()))
    }

    fn slack(&self) -> f64 {
        PROJECTION.slack
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        if self.is_exact(sample) {
            return Ok((0.0, Some(Projection::exact_range())));
        }
        let t0 = std::time::Instant::now();
        let (graph, task) = (self.pool.select(sample)?, Task { seed, ..self.task });
        let found = match self.last.take() {
            Some((size, found)) if size == sample.len() => found,
            _ => form_extremes(self.original, &graph, task)?,
        };
        let Some(range) = form_range(self.original, &graph, &found, task)? else {
            return Ok((f64::INFINITY, None));
        };
        let factor = 2.0 / (range.low() + range.high());
        *sample = sample.scaled(factor)?;
        let range = range.scaled(factor, factor, 0.0);
        if std::env::var("V").is_ok() { eprintln!("  confirm {} {} {:?}", sample.len(), range.error(), t0.elapsed()); }
        Ok((range.error(), Some(range)))
    }
}
