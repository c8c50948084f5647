//! The numbers that steer communities, clusters and labels.

use hypergraph_core::parameters;

parameters!(pub const LEARNING: Learning {
    /// The most starts of the Leiden method. Fitted: on a few vertices, one early pair can spoil a start.
    leiden_starts: usize = 16,
    /// There is more than one only while they see so many links together. Derived: that takes milliseconds.
    leiden_work: usize = 1 << 13,
    /// The most iterations of a start. Derived: it only bounds the time.
    leiden_iterations: usize = 10,
    /// They end once one raises the modularity by less than this share. Fitted.
    least_modularity_gain: f64 = 2e-3,
    /// The most turns of a node on one level. Fitted.
    leiden_sweeps: usize = 4,
    /// A node looks at so many pins of a larger edge. Derived: they tell a community's share of the edge
    /// to within 3%.
    visited_pins: usize = 256,
    /// Plain eigenvectors are always tried on so few vertices. Derived: they take milliseconds there.
    small_input: usize = 1000,
    /// On more, they are not tried if this share of the vertices have one edge only. Fitted.
    leaf_share: f64 = 0.1,
    /// The runs of k-means. Fitted.
    restarts: u64 = 16,
    /// They see about so many vertices, or `points_per_cluster` for each cluster if that is more. Fitted.
    sampled_points: usize = 4096,
    /// Derived: a cluster of a tenth of the mean size is then seen by three.
    points_per_cluster: usize = 32,
    /// The residual of an eigenvector that is to be rounded, over the range of the eigenvalues. Fitted.
    plain_tolerance: f64 = 3e-3,
    /// The same where diffusion follows. Fitted.
    regularised_tolerance: f64 = 5e-2,
    /// The passes over the pins after which the eigenvectors are given up for the multilevel method.
    /// Derived: they bound the time, and resolve a mesh of some hundred vertices a side.
    embedding_passes: usize = 1000,
    /// The rounds of diffusion. Fitted.
    diffusion_rounds: usize = 3,
    /// A round lasts while a walk leaves its cluster about so many times. Fitted.
    diffusion_exits: f64 = 4.0,
    /// But it has at most so many steps. Derived: it only bounds the time.
    diffusion_steps: usize = 64,
    /// Moves end once a pass lowers the normalised cut by less than this share. Fitted.
    least_cut_gain: f64 = 1e-3,
    /// The share of a label that goes on with each step of the spreading. Fitted.
    spreading: f64 = 0.95,
    /// The penalty of the regression on neighbourhoods, whose kernel has a unit diagonal. Fitted.
    ridge: f64 = 0.3,
    /// The random vectors that measure the neighbourhoods. Derived: they give each length to 9%.
    probes: usize = 64,
    /// One known label in so many is held out at a time. Derived: the usual number.
    folds: usize = 5,
    /// No further fold is tried once so many were held out. Derived: five weights are then well known.
    held_out: usize = 1500,
    /// The weight that each kind of evidence has until held-out labels say otherwise. Fitted.
    first_weight: f64 = 1.5,
});
