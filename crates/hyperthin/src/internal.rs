//! What the benchmarks and the front ends share with this crate. It is not part of the API, and any
//! release may change it.

pub use hypergraph_core::internal::ActiveVertices;
use hypergraph_core::parameters;
pub use hypergraph_distortion::internal::SearchParameters;
pub use hypergraph_sampling::internal::SamplingParameters;
pub use hypergraph_tuning::internal::TuningParameters;
pub use laplacian::internal::StructureParameters;

parameters!(
    /// What steers the reason that is given for keeping most edges.
    pub struct DiagnosisParameters {
        /// Keeping more than this part of the distinct edges asks for a reason. Derived: the result is
        /// then not worth its error for most uses.
        most: f64 = 2.0 / 3.0,
        /// Fewer edges than this for each vertex are few. Derived: a dense input keeps several for each.
        few: f64 = 10.0,
    }
);

/// Every number that steers the default method. An ablation is another value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// Of clusters and rankings.
    pub structure: StructureParameters,
    /// Of the scores and the draw.
    pub sampling: SamplingParameters,
    /// Of tuning and the choice of size.
    pub tuning: TuningParameters,
    /// Of the search, the adversaries and the range.
    pub search: SearchParameters,
    /// Of the obstacle.
    pub diagnosis: DiagnosisParameters,
}

impl Parameters {
    /// The values of every run but an ablation.
    pub const DEFAULT: Self = Self {
        structure: StructureParameters::DEFAULT,
        sampling: SamplingParameters::DEFAULT,
        tuning: TuningParameters::DEFAULT,
        search: SearchParameters::DEFAULT,
        diagnosis: DiagnosisParameters::DEFAULT,
    };

    /// How many numbers there are.
    pub const COUNT: usize = StructureParameters::COUNT
        + SamplingParameters::COUNT
        + TuningParameters::COUNT
        + SearchParameters::COUNT
        + DiagnosisParameters::COUNT;
}

#[doc(hidden)]
impl<'a> crate::Options<'a> {
    /// With other parameters.
    pub fn parameters(self, parameters: &'a Parameters) -> Self {
        Self { parameters, ..self }
    }
}

/// Whether so many edges are forecast to stay that only merging vertices can shrink the input much.
pub fn leaves_most(forecast: crate::Forecast) -> bool {
    let (kept, distinct) = (forecast.kept_edges(), forecast.distinct_edges());
    crate::sparsify::keeps_most(kept, distinct, &crate::Options::default())
}
