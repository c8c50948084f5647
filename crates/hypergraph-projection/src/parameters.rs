use hypergraph_core::parameters;

parameters!(pub const PROJECTION: ProjectionParameters {
    /// The first pool has this many times the pairs that the result is expected to need. Derived: its own
    /// error is then about 0.7 of epsilon.
    pool: f64 = 2.0,
    /// A pool whose error is above this part of epsilon leaves too little to thin. Derived: errors fall
    /// as the root of the size, so less than a third could go.
    most_error: f64 = 0.85,
    /// The next pool is this many times as large. Derived: that halves its error.
    growth: f64 = 4.0,
    /// The factor on a pair's share of a cluster's cut. It is below the default sampler's, as the clusters
    /// within one clique are chance, and would make its sample uneven. Fitted.
    cluster_factor: f64 = 1.0,
    /// The error aimed at lies this part below the most that passes. Derived: it is the precision of
    /// the range.
    slack: f64 = 0.01,
});
