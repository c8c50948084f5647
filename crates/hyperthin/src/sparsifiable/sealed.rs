use hypergraph_core::internal::{ActiveVertices, Profile};
use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_sampling::{Balanced, Published, Sampler, Scores};
use hypergraph_tuning::Forecast;
use hypergraph_tuning::internal::{ObjectiveFunction, forecast};

use crate::Options;

/// Any objective of this kind of input.
pub type AnyObjective<'a, G> = dyn ObjectiveFunction<Graph = G, Found = Distortion> + 'a;

/// One kind of input.
pub trait Sealed: Clone {
    /// The input, prepared once for both the objective and the sampler.
    type Gauge<'a>
    where
        Self: 'a;

    /// The edges' vertices and weights.
    fn support(&self) -> &Hypergraph;
    fn selected(&self, selection: &Selection) -> Result<Self>;
    fn compact(self, active: &ActiveVertices) -> Self;

    /// Checks the options, and returns what is left before any sampling.
    fn distinct_edges(&self, options: &Options<'_>) -> Result<Selection>;
    /// The error of that reduction, which leaves this many vertices.
    fn lossless(&self, vertex_count: usize, options: &Options<'_>) -> Distortion;

    fn gauge(&self, profile: Profile, options: &Options<'_>, seed: Seed)
    -> Result<Self::Gauge<'_>>;
    fn objective<'a, 'g: 'a>(
        gauge: &'a Self::Gauge<'g>,
        options: &Options<'a>,
    ) -> Result<Box<AnyObjective<'a, Self>>>;
    /// The method must fit the input. Only the default one needs the `gauge`.
    fn sampler<'a, 'g: 'a>(
        &'a self,
        gauge: Option<&'a Self::Gauge<'g>>,
        options: &Options<'a>,
        seed: Seed,
    ) -> Result<AnySampler<'a>>;

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion>;
    /// The error of a sparsifier whose weights have hardly moved since `old` was found.
    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion>;
}

pub enum AnySampler<'a> {
    /// The default on plain input, which can be tuned.
    Balanced(Box<Balanced<'a>>),
    Published(Box<dyn Published + 'a>),
    /// With its scores, if it is a default sampler.
    Other(Box<dyn Sampler + 'a>, Option<Scores>),
}

impl AnySampler<'_> {
    pub fn get(&self) -> &dyn Sampler {
        match self {
            Self::Balanced(sampler) => &**sampler,
            Self::Published(sampler) => &**sampler,
            Self::Other(sampler, _) => &**sampler,
        }
    }

    /// Those of a default sampler.
    pub fn scores(&self) -> Option<&Scores> {
        match self {
            Self::Balanced(sampler) => Some(sampler.scores()),
            Self::Other(_, scores) => scores.as_ref(),
            Self::Published(_) => None,
        }
    }

    /// What a default sampler is forecast to keep for this error.
    pub fn forecast(
        &self,
        profile: &Profile,
        error: f64,
        options: &Options<'_>,
    ) -> Option<Forecast> {
        let scores = self.scores()?;
        let target = (error, self.get().oversampling_for_error(error));
        Some(forecast(profile, scores.values(), target, &options.parameters.tuning))
    }

    /// The size of its least draw.
    pub fn least_size(&self, seed: Seed) -> Result<usize> {
        match self {
            Self::Balanced(sampler) => sampler.least_size(),
            _ => self.get().draw(0.0, seed).map(|sample| sample.len()),
        }
    }
}
