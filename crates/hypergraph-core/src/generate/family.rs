/// A kind of generated hypergraph. Every weight is 1, and random edges may repeat.
///
/// Unless a family says otherwise, an edge's size is uniform from 2 to the rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Every edge is a uniformly random set of exactly `rank` vertices.
    Uniform,
    /// Nine edges in ten lie inside a random cluster; the others lie anywhere.
    Planted,
    /// Degrees follow a power law with exponent 2.5. Low vertices have the high degrees.
    HeavyTailed,
    /// Two random halves, joined only by the last edge, which has two vertices.
    Barbell,
    /// Random sets of vertices, each split at random into a tail and a head.
    Directed,
    /// Random clusters in a ring. The last edges, of two vertices, join each to the next.
    Ring,
    /// One arc from each vertex of the first half to each of the second. None can be spared.
    Bipartite,
    /// Every set of 2 to `rank` vertices, once.
    Subsets,
}

crate::names!(pub Family, parse "family" {
    Uniform = "uniform",
    Planted = "planted",
    HeavyTailed = "heavy-tailed",
    Barbell = "barbell",
    Directed = "directed",
    Ring = "ring",
    Bipartite = "bipartite",
    Subsets = "subsets",
});
