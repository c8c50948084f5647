//! What is known of the nodes of a level before any of them merge, and is handed down the levels.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Observer, Result, Seed, Vertex};

use crate::communities::Communities;
use crate::level::Level;
use crate::mass::{Densities, Mass};
use crate::smoothing::{Position, centres, positions};

/// The community and the position of each node, and the rule for hubs.
#[derive(Clone, Debug)]
pub struct Guides {
    pub(crate) communities: Communities,
    /// Empty, if distances do not count.
    pub(crate) positions: Vec<Position>,
    pub(crate) densities: Densities,
}

impl Guides {
    /// Those of the first `level` of a hypergraph whose `vertices` have these masses. The nodes are
    /// numbered anew, community by community, so that most neighbours are in the cache. So it also
    /// returns the new place of each node, and the level in that order.
    pub fn new(
        level: Level,
        vertices: &[Mass],
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<(Self, Partition, Level)> {
        let found = Communities::new(&level, seed.derive(0), observer)?;
        let (guides, places, level) = Self::of_communities(level, vertices, found);
        let positions = positions(&level, seed.derive(1), observer)?;
        Ok((Self { positions, ..guides }, places, level))
    }

    /// As [`new`](Self::new), but faster, with rough regions and no positions. That is enough where each
    /// level is refined afterwards.
    pub fn plain(
        level: Level,
        vertices: &[Mass],
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<(Self, Partition, Level)> {
        let found = Communities::rough(&level, seed, observer)?;
        Ok(Self::of_communities(level, vertices, found))
    }

    fn of_communities(
        level: Level,
        vertices: &[Mass],
        (communities, order): (Communities, Vec<Vertex>),
    ) -> (Self, Partition, Level) {
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, &node)| places[node as usize] = place);
        let places = Partition::from_numbers(places, order.len());
        let (level, densities) = rayon::join(
            || level.reordered(&places),
            || Densities::new(vertices, communities.clarity()),
        );
        let communities = communities.of_clusters(&order);
        (Self { communities, positions: Vec::new(), densities }, places, level)
    }

    /// The region of `node`. Regions are joined by far fewer links than chance would give them.
    #[inline]
    pub fn region(&self, node: Vertex) -> Vertex {
        self.communities.homes[node as usize].region
    }

    /// The community of each node.
    pub fn communities(&self) -> Partition {
        Partition::from_labels(self.communities.homes.iter().map(|home| home.community))
    }

    /// The weight of the links within communities over that of the others, and at least 1.
    pub fn clarity(&self) -> f64 {
        self.communities.clarity()
    }

    /// The level whose nodes are the `parts` of `level`, which have these `leaders`, and its guides.
    pub fn coarser(
        &self,
        level: &Level,
        parts: &Partition,
        leaders: &[Vertex],
    ) -> Result<(Level, Self)> {
        let (coarse, guides) = rayon::join(
            || Level::new(&level.graph, &level.masses, parts),
            || Self {
                communities: self.communities.of_clusters(leaders),
                positions: centres(&self.positions, &level.masses, parts),
                densities: self.densities,
            },
        );
        Ok((coarse?, guides))
    }

    /// Those of some of the `nodes`.
    pub fn of_nodes(&self, nodes: &[Vertex]) -> Self {
        Self {
            communities: self.communities.of_clusters(nodes),
            positions: nodes
                .iter()
                .filter_map(|&node| self.positions.get(node as usize).copied())
                .collect(),
            densities: self.densities,
        }
    }

    /// The same guides, under which hubs and leaves may merge.
    pub fn without_hubs(self) -> Self {
        Self { densities: Densities::ALIKE, ..self }
    }

    /// The same guides, under which only nodes with the same of these `labels` merge.
    pub fn within(self, labels: &[Vertex]) -> Self {
        Self { communities: self.communities.within(labels), ..self }
    }
}
