//! The numbers that steer the search. None of them bears on the balance or on a score.

use hypergraph_core::parameters;

parameters!(
    /// What a search may spend, and where. A level's *size* is its pins and nodes together.
    pub struct Parameters {
        /// The pins of a draw, for each node. Fitted.
        pins_per_node: f64 = 24.0,
        /// A level is dense if it has more than so many times the pins of a draw. Derived: the sizes of
        /// the draws then fall by half, so all of them cost no more than the input.
        least_saving: f64 = 2.0,
        /// The pins that the edges between regions may have, over those of a draw. Derived: with them, a draw
        /// is still smaller than a dense level.
        bridge_share: f64 = 0.5,
        /// Whether all edges are equally likely to be drawn. Derived: it serves the ablation alone.
        is_uniform: bool = false,
        /// Hubs merge with leaves if communities hold more than so many times the links between them. Fitted.
        clear_communities: f64 = 2.0,
        /// The most that one level shrinks the count of nodes. Fitted.
        shrink: f64 = 2.0,
        /// The same for a large level, which takes long and decides little. Fitted.
        fast_shrink: f64 = 3.0,
        /// The pins of a large level. Fitted.
        large_level: usize = 60_000,
        /// The nodes of the smallest level, for each part. Fitted.
        nodes_per_part: usize = 30,
        /// The fewest nodes of the smallest level. Fitted.
        least_nodes: usize = 100,
        /// The most that a node may weigh, over the mean of the smallest level. Fitted.
        growth: f64 = 3.0,
        /// Merging ends once it removes at most this part of the nodes. Derived: the number of levels then
        /// stays logarithmic.
        stall: f64 = 0.05,
        /// The size of a level times its candidates, over the size of the top. Fitted.
        breadth: f64 = 1.25,
        /// Candidates count as one if their costs differ by at most this share. Fitted.
        alike: f64 = 0.003,
        /// The fewest first bisections. Derived: it is one of each kind.
        least_bisections: usize = 4,
        /// A smaller input is searched as thoroughly as one of this size, which takes about a tenth of a
        /// second. Fitted.
        least_allowance: f64 = 250_000.0,
        /// The most candidates. Fitted.
        most_candidates: usize = 32,
        /// What a recursive bisection costs for each halving, in refinements of its level. Fitted.
        recursion_cost: usize = 2,
        /// The most parallel rounds on one level. Fitted.
        rounds: usize = 3,
        /// How often a round rebalances. Fitted.
        batches: usize = 8,
        /// The most passes of local searches on one level. Fitted.
        passes: usize = 8,
        /// Rounds and passes end once one gains less than this part of the cost. Fitted.
        settled: f64 = 0.004,
        /// The nodes that one search starts from. Derived: it is the value of Gottesbüren and others,
        /// "Scalable High-Quality Hypergraph Partitioning".
        starts: usize = 25,
        /// A search ends once its drift outweighs this multiple of its variance. Derived: as `starts`.
        spread: f64 = 0.25,
        /// The most moves of a search past its best partition. Fitted.
        most_fruitless: usize = 200,
        /// A pass is thorough if the pins of the border are at most this part of its allowance. Fitted.
        thin_border: f64 = 0.1,
        /// How many times as long a thorough search waits for a gain. Fitted.
        thorough_patience: f64 = 5.0,
        /// In any other pass, a node starts a search if its move loses at most this part of its affinity
        /// over the root of its degree. Fitted.
        promise: f64 = 0.5,
        /// The most work of a pass, over its allowance. Derived: it keeps a pass linear where huge edges or
        /// hubs would be moved again and again, and is far above the work of an ordinary pass.
        most_work: f64 = 200.0,
    }
);

impl Parameters {
    /// Those of effort 0: one candidate on every level but the smallest, and one pass.
    pub fn hasty(self) -> Self {
        Self { breadth: 0.0, passes: 1, ..self.never_thorough() }
    }

    /// The same without thorough passes.
    pub fn never_thorough(self) -> Self {
        Self { thin_border: 0.0, ..self }
    }
}
