use hypergraph_core::parameters;

parameters!(
    /// What steers tuning and the choice of size.
    pub struct TuningParameters {
        /// An error is tolerated up to this part of the level, a running average of the worst. Fitted.
        tolerated: f64 = 0.7,
        /// The part of an excess that one update removes. Fitted.
        rate: f64 = 0.7,
        /// The most that `log w` moves in a round, or in the update per pin after pruning.
        /// Derived: `exp` is approximated to 0.1% up to here.
        largest_change: f32 = 0.2,
        /// No weight falls below this part of the original one, here or in calibration. Fitted.
        least_part: f64 = 0.05,
        /// An adversary whose errors are all tolerated works in one round of this many. Fitted.
        rest: usize = 4,

        /// The pins that the usual rounds of one trial read at effort 1. Fitted.
        work: f64 = 5e7,
        /// The fewest rounds that this buys, which is also the span of the level. Fitted.
        least_rounds: usize = 14,
        /// The most. Fitted.
        most_rounds: usize = 260,
        /// A draw has this many times the oversampling of the size to which it is pruned, if
        /// the rounds allow. It grows as the root of the effort. With 1, nothing is pruned. Fitted.
        head_start: f64 = 2.0,
        /// The part of a trial's rounds in which a head start is pruned. The rest are averaged. Fitted.
        pruning_part: f64 = 0.6,
        /// The part of the edges that leave at once. Fitted.
        pruning_step: f64 = 0.03,
        /// The share of one vector that an edge of sampled weight is presumed to have. Fitted.
        presumed_share: f64 = 0.055,
        /// An edge stays if the others in the cut of a vertex or cluster cannot make up for it to
        /// within this part of the cut. Fitted.
        most_missing: f64 = 0.1,
        /// Sweeps over those cuts, to restore them. Fitted.
        restoring_sweeps: usize = 4,
        /// A stand-in for the original has this many times the oversampling of the sample. Fitted.
        stand_in: f64 = 3.0,
        /// The most stand-ins. Fitted.
        stand_ins: u64 = 5,

        /// The effort of the search after long tuning, which hides errors from a shorter one. At effort 0
        /// the search is shorter by the same factor. Fitted.
        long_effort: f64 = 3.0,
        /// Once a search finds this many times what tuning predicted, errors are hard to find, so the
        /// long search confirms, with the widest margin. Fitted.
        surprise: f64 = 1.4,

        /// The first step takes the oversampling to go as the error to the power of minus this. The true
        /// power is mostly higher, but a step that prunes too far cannot be taken back. Fitted.
        exponent: f64 = 1.3,
        /// The greatest factor between the first sizes tried. It also limits a head start, the pruning that
        /// gets more rounds, the correction of a prediction, and the change of a weight that is restored. Fitted.
        largest_step: f64 = 4.0,
        /// The aim lies this part below the target, and an error as near to the aim is accepted. That is
        /// after the most rounds. With fewer, estimates are noisier, and it grows as the root. Fitted.
        slack: f64 = 0.04,
        /// The most that it grows to, and its value where nothing is tuned, over the root of the search's
        /// effort. Fitted.
        widest_slack: f64 = 0.08,
        /// The most draws in a search for a size or an error. Derived: steps that double reach any
        /// oversampling in 10, and bisection comes back in 20.
        most_draws: usize = 40,
        /// A run samples only if this part of the distinct edges is forecast to go. Derived: a
        /// smaller saving is worth neither the time nor an error.
        least_saving: f64 = 0.1,
    }
);
