use hypergraph_core::parameters;
use laplacian::internal::StructureParameters;

parameters!(
    /// What steers the default sampler.
    pub struct SamplingParameters {
        /// The part of a score that is the sum of two vertices' shares. It gives a light vertex among
        /// hubs enough edges to be calibrated. Fitted.
        sum_part: f64 = 0.3,
        /// The factor on a share of the cut of a cluster or a suffix. They are few, and systematic
        /// sampling balances none. Fitted.
        cluster_factor: f64 = 3.0,
        /// In a light arc's share of a degree, heavier arcs count for at most this many times its
        /// weight. It is also the ratio between two thresholds of weight. Fitted.
        weight_cap: f64 = 4.0,
        /// The most such thresholds. Derived: they then cover 19 decades.
        most_thresholds: f64 = 32.0,
        /// An arc that joins more pairs of components for each pin is simply kept. Derived: the pairs
        /// then take at most 200 bytes a pin.
        pairs_per_pin: usize = 8,
        /// Past this many paths of two steps, none counts. Derived: about a second of work.
        detours: usize = 200_000_000,
        /// The first guess at the oversampling, times epsilon squared and over the logarithm of the
        /// number of vertices. Fitted.
        first_guess: f64 = 0.09,
        /// The most sweeps of calibration. Fitted.
        calibration_sweeps: usize = 15,
        /// A weight below this part of the mean in a sum is not scaled for that sum. Nor does any fall
        /// below this part of the original one, as some would go to zero where the targets cannot all
        /// be met. Fitted.
        negligible: f64 = 0.05,
        /// A size or a calibrated sum may be off by this part. Derived: a sixtieth of the default
        /// epsilon.
        tolerance: f64 = 0.005,
    }
);

/// The parameters that scores depend on.
#[derive(Clone, Copy)]
pub struct Scoring<'a> {
    pub own: &'a SamplingParameters,
    pub structure: &'a StructureParameters,
}
