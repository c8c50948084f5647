use hypergraph_core::parameters;

parameters!(
    /// What steers the search for the error, the adversaries and the certified range.
    pub struct SearchParameters {
        /// The ratio between two thresholds of weight. Fitted.
        scale_ratio: f64 = 256.0,
        /// The same for arcs. The ascent moves heavy clusters as a whole, but feels heavy arcs as
        /// walls. Fitted.
        arc_scale_ratio: f64 = 32.0,
        /// A threshold counts only if, at some vertex, the heavy edges weigh this many times as much as
        /// the light ones. Fitted.
        drowning: f64 = 8.0,
        /// It is passed over where undirected weights span no more than this ratio. Fitted.
        slight_span: f64 = 4096.0,
        /// The heavy edges must then also have fewer pins than this part of the vertices. Fitted.
        slight_part: f64 = 0.01,
        /// The most thresholds. Derived: with them the ratio of arcs covers 24 decades.
        most_scales: f64 = 16.0,

        /// The most steps of the eigensolver. Fitted.
        eigen_steps: usize = 200,
        /// The most where its vectors are only candidates. Fitted.
        probe_steps: usize = 24,
        /// The steps over which its progress is judged. Fitted.
        eigen_period: usize = 8,
        /// The part of the error that those steps must add, where the eigenvectors are the worst
        /// vectors. Fitted.
        eigen_tolerance: f64 = 2e-4,
        /// The same where they are only candidates. A missed bottleneck stands out within a few steps.
        /// Fitted.
        probe_tolerance: f64 = 5e-2,

        /// The pins that sparse growth reads at effort 1, for each pin of a large original. Fitted.
        growth_work: f64 = 70.0,
        /// The most that it reads for each pin of the sparsifier. Fitted.
        growth_limit: f64 = 400.0,
        /// The most starts for each vertex. Fitted.
        starts_per_vertex: f64 = 3.0,
        /// The steps of a start. Fitted.
        start_steps: usize = 5,
        /// A step must raise the ratio by this much. Fitted.
        least_gain: f64 = 5e-4,
        /// A vertex stays zero if its least step adds more than this part to the energy. Fitted.
        hub: f32 = 0.05,
        /// How many of the best vectors go on. Fitted.
        pool: usize = 64,

        /// The part of the velocity that a step of the ascent keeps. Fitted.
        momentum: f32 = 0.75,
        /// The length of its first step, where the vector's is 1, and the first smoothing. Fitted.
        first_step: f32 = 0.5,
        /// Those of its last step. Fitted.
        last_step: f32 = 0.005,
        /// The length of the first step towards a sparse vector. Fitted.
        sparse_step: f32 = 1.2,
        /// The most vertices that share an edge's gradient in such a step. Fitted.
        sparse_ties: f32 = 3.0,
        /// The greatest soft threshold, in mean steps. Fitted.
        threshold: f32 = 5.0,
        /// Of eight vectors that seek a high ratio, those that are sparse. Half as many of those that
        /// seek a low one are. Fitted.
        sparse_lanes: usize = 5,
        /// The steps of one ascent. Fitted.
        ascent_steps: usize = 60,
        /// The last part of an ascent or of annealing, which is on the original and greedy. A spike is
        /// tried for as long. Fitted.
        finishing_part: f64 = 0.27,
        /// The rounds of ascents at effort 1, on a large original. Fitted.
        rounds: f64 = 3.0,
        /// The most on a small one. Fitted.
        most_rounds: f64 = 8.0,
        /// An original is large once a pass reads this many pins. A smaller one gets the same time, as
        /// far as it has use for it. Fitted.
        large: f64 = 5e5,
        /// A vertex costs a pass as much as this many pins. Fitted.
        vertex_work: usize = 6,
        /// From this many pins, stand-ins steer all but the end of an ascent. Tuning has fitted the
        /// sample to them, so they hide its worst vectors a little. Fitted.
        steered_pins: usize = 3_000_000,
        /// Vectors with a larger cosine count as one. Fitted.
        same_direction: f64 = 0.9,
        /// How far its annealing has come when an ascent starts from a known vector. Fitted.
        resumed_at: f32 = 0.4,

        /// Runs of annealing for each unit of effort. Fitted.
        annealing_runs: f64 = 8.0,
        /// Passes over the vertices in such a run. Fitted.
        annealing_sweeps: usize = 12,
        /// The highest first temperature, over the error expected. Fitted.
        temperature: f64 = 0.3,

        /// The steps of an adversary's ascent in one round of tuning. Fitted.
        period: usize = 3,
        /// The work that an adversary spends on sparse growth, over that of its steps. Fitted.
        adversary_growth: f64 = 0.4,
        /// The error that a search finds over the one that adversaries do. The shortfall on one side
        /// is added to it, in proportion to the search's rounds. Fitted.
        over_adversaries: f64 = 0.94,
        /// The same for cuts. Fitted.
        over_cut_adversaries: f64 = 1.15,

        /// The part by which a far longer search may exceed one at effort 1, on an ordinary graph.
        /// Fitted.
        margin: f64 = 0.03,
        /// What each doubling of the rank adds, and of the vertices beyond `RANGE_LIMIT`. Fitted.
        margin_per_doubling: f64 = 0.015,
        /// The greatest margin. Fitted.
        most_margin: f64 = 0.15,
        /// What each doubling of the rank adds to the shortfall on high ratios, or on low ones for arcs. Fitted.
        upward_per_doubling: f64 = 0.02,

        /// The first end of a range that is tested lies beyond its estimate by this part of its
        /// distance from 1. Derived: the 1% to which the range of a graph is exact.
        range_slack: f64 = 0.01,
        /// A hypergraph's loose range is not worth that precision, and gets up to this part. Fitted.
        loose_slack: f64 = 0.06,
        /// The most estimates of an end in a row, and the most tests. Derived: the slack grows fourfold,
        /// so the last test allows a factor of several.
        range_attempts: u64 = 6,
        /// Passes that set the vertices' priorities. More fit single vertices at the cost of groups.
        /// Fitted.
        leaning_passes: usize = 2,
        /// While the ratios found are within this factor of 1, the solves of the smaller hypergraph
        /// stand in for the other's. Derived: that takes at most four times the steps.
        near: f64 = 4.0,
    }
);

impl SearchParameters {
    /// The steps after which a vector of an adversary starts again. The maxima keep moving, so it leaves
    /// out the finishing steps.
    pub(crate) fn lifetime(&self) -> usize {
        self.ascent_steps - self.finishing(self.ascent_steps)
    }

    /// The part by which the bound of an exact range exceeds the error of its eigenvectors: the slack,
    /// times a ratio of at most 2.
    pub fn range_margin(&self) -> f64 {
        2.0 * self.range_slack
    }

    /// How many of these steps are the finishing ones.
    pub(crate) fn finishing(&self, steps: usize) -> usize {
        (self.finishing_part * steps as f64) as usize
    }
}
