use hypergraph_core::parameters;

parameters!(
    /// What steers the search for clusters and rankings.
    pub struct StructureParameters {
        /// About how many links each vertex samples for the clustering. With 0 there are no clusters.
        /// Fitted.
        links_per_vertex: f64 = 12.0,
        /// The most sweeps of the Louvain method over one level. Fitted.
        louvain_sweeps: usize = 5,
        /// A vertex lies among cycles if backward arcs are this part of its degree. Fitted.
        cyclic_part: f64 = 0.15,
        /// The greatest random factor on a vertex's share of entering arcs, in a ranking. Fitted.
        ranking_noise: f64 = 1.5,
    }
);
