//! The numbers that steer the choice of clusters. None of them bears on exactness.

use hypergraph_core::parameters;

parameters!(pub const COARSENING: Coarsening {
    /// The default cap, over the mean weight of a coarse vertex. Derived: it leaves twins room beyond
    /// the `growth` of other clusters.
    cap: f64 = 4.0,
    /// A cluster grows to at most this multiple of the mean, unless nothing else can merge. Derived: it
    /// is the least factor at which the two lightest clusters always fit together.
    growth: f64 = 2.0,
    /// The most that one level shrinks the count of nodes. Fitted.
    shrink: f64 = 1.5,
    /// A level has stalled if it makes less than this part of its merges. Derived: the number of levels
    /// then stays logarithmic.
    stall: f64 = 0.1,
    /// The largest ratio of two densities that may merge. Fitted.
    unlikeness: f64 = 2.0,
    /// The most by which clear communities raise the density up to which no node is a hub. Fitted.
    leniency: f64 = 8.0,
    /// A node without a partner merges before the others if it has at most this part of the mean volume.
    /// Derived: two such nodes make a cluster of at most the mean.
    slight: f64 = 0.5,
    /// A stray has at most this part of the mean size and volume of its level. Derived: it is an order of
    /// magnitude smaller, so it hardly changes the cluster that it joins.
    stray: f64 = 0.1,
    /// A node waits for the next level if it rates its partner below this part of the median rating of
    /// the wanted merges. Derived: its merge would be an order of magnitude worse than the others.
    cliff: f64 = 0.1,
    /// How many pins a node sees on each side of itself in a large edge. Fitted.
    reach: usize = 8,
    /// The rounds of smoothing. Fitted.
    smoothing_rounds: usize = 4,
    /// The resolution of regions. Derived: two communities stay apart only if their links are an order of
    /// magnitude rarer than chance.
    region_resolution: f64 = 0.1,
    /// The most sweeps of the Louvain method over one level. Fitted.
    louvain_sweeps: usize = 3,
    /// The most sweeps of moves between clusters on one level. Fitted.
    refinement_sweeps: usize = 2,
    /// Sweeps stop once they move less than this part of the nodes. Fitted.
    settled: f64 = 0.01,
    /// The batches of a sweep. Derived: a node then decides at the same time as few of its neighbours.
    batches: usize = 16,
});
