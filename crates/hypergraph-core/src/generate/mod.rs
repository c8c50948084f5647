//! Seeded generators: choose a [`Family`], and set what matters on a [`Generator`].
//!
//! ```
//! use hypergraph_core::generate::{Family, Generator};
//!
//! let planted = Generator::new(Family::Planted).vertices(90).edges(2000).clusters(3).seed(7);
//! assert_eq!(planted.generate()?.edge_count(), 2000);
//! assert_eq!(planted.labels()?.count(), 3);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod draw;
mod family;

pub use family::Family;

use crate::connectivity::Partition;
use crate::{Error, Hypergraph, Result, Seed, Vertex};

/// The most vertices, and the most edges, that a generator makes.
pub const COUNT_LIMIT: usize = 100_000_000;

/// The largest product of edges and rank that a generator accepts.
pub const PIN_LIMIT: usize = 1_000_000_000;

/// The parameters of a generated hypergraph. One that its family has no use for is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Generator {
    family: Family,
    vertices: Option<usize>,
    edges: Option<usize>,
    rank: Option<usize>,
    clusters: Option<usize>,
    seed: Seed,
}

/// Parameters with the defaults filled in, known to be possible.
struct Plan {
    family: Family,
    vertices: usize,
    edges: usize,
    rank: usize,
    clusters: usize,
}

impl Generator {
    /// The family with its default parameters.
    pub fn new(family: Family) -> Self {
        let seed = Seed::default();
        Self { family, vertices: None, edges: None, rank: None, clusters: None, seed }
    }

    /// The number of vertices. The default is 200, or 12 for [`Family::Subsets`].
    pub fn vertices(self, count: usize) -> Self {
        Self { vertices: Some(count), ..self }
    }

    /// The number of edges of a random family, bridges included. The default is 50 a vertex.
    pub fn edges(self, count: usize) -> Self {
        Self { edges: Some(count), ..self }
    }

    /// The most vertices in an edge. The default is 4, or less if that does not fit a cluster;
    /// for [`Family::Subsets`] it is the number of vertices.
    pub fn rank(self, rank: usize) -> Self {
        Self { rank: Some(rank), ..self }
    }

    /// The number of clusters of [`Family::Planted`] and [`Family::Ring`]. The default is 4.
    pub fn clusters(self, count: usize) -> Self {
        Self { clusters: Some(count), ..self }
    }

    /// The seed. The default is 0.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Makes the hypergraph, in time almost linear in its pins.
    ///
    /// # Errors
    /// Before anything is allocated, if the parameters are impossible, or past [`COUNT_LIMIT`] or
    /// [`PIN_LIMIT`].
    pub fn generate(&self) -> Result<Hypergraph> {
        draw::hypergraph(&self.plan()?, self.seed)
    }

    /// The planted cluster of each vertex. Clusters are runs of vertices of nearly equal length;
    /// a family without clusters has one.
    ///
    /// # Errors
    /// As [`generate`](Self::generate).
    pub fn labels(&self) -> Result<Partition> {
        let plan = self.plan()?;
        let members = |cluster| plan.cluster(cluster).map(move |_| cluster as Vertex);
        Ok(Partition::from_labels((0..plan.clusters).flat_map(members)))
    }

    fn plan(&self) -> Result<Plan> {
        let family = self.family;
        let fixed = |argument, given: Option<usize>, value: usize| match given {
            Some(given) if given != value => {
                let cause = format!("the {family} family has {value} here; leave it out");
                Err(Error::invalid(argument, given, cause))
            }
            _ => Ok(value),
        };
        let at_least = |argument, value: usize, least: usize| {
            let cause = format_args!("the {family} family needs at least {least}");
            if value < least { Err(Error::invalid(argument, value, cause)) } else { Ok(value) }
        };

        let clusters = match family {
            Family::Planted => at_least("clusters", self.clusters.unwrap_or(4), 1)?,
            Family::Ring => at_least("clusters", self.clusters.unwrap_or(4), 2)?,
            Family::Barbell | Family::Bipartite => fixed("clusters", self.clusters, 2)?,
            _ => fixed("clusters", self.clusters, 1)?,
        };
        let vertices = self.vertices.unwrap_or(if family == Family::Subsets { 12 } else { 200 });
        Error::check_limit("the number of vertices", vertices, COUNT_LIMIT, "ask for fewer")?;
        let fewest = if family == Family::Bipartite { 2 } else { clusters.saturating_mul(2) };
        at_least("vertices", vertices, fewest)?;

        let part = vertices / clusters;
        let rank = match family {
            Family::Bipartite => fixed("rank", self.rank, 2)?,
            Family::Subsets => self.rank.unwrap_or(vertices),
            _ => self.rank.unwrap_or(part.min(4)),
        };
        if at_least("rank", rank, 2)? > part.max(2) {
            let place = if clusters > 1 { "the smallest cluster" } else { "the hypergraph" };
            let cause = format!("{place} has only {part} vertices");
            return Err(Error::invalid("rank", rank, cause));
        }

        let edges = match family {
            Family::Bipartite => fixed("edges", self.edges, part.saturating_mul(vertices - part))?,
            Family::Subsets => fixed("edges", self.edges, count_subsets(vertices, rank))?,
            _ => self.edges.unwrap_or(vertices.saturating_mul(50)),
        };
        let advice = "ask for fewer vertices or edges, or a lower rank";
        Error::check_limit("the number of edges", edges, COUNT_LIMIT, advice)?;
        Error::check_limit("edges times rank", edges.saturating_mul(rank), PIN_LIMIT, advice)?;
        let plan = Plan { family, vertices, edges, rank, clusters };
        at_least("edges", edges, plan.bridges())?;
        Ok(plan)
    }
}

impl Plan {
    fn cluster(&self, index: usize) -> std::ops::Range<Vertex> {
        let start = |i: usize| (i as u64 * self.vertices as u64 / self.clusters as u64) as Vertex;
        start(index)..start(index + 1)
    }

    fn bridges(&self) -> usize {
        match self.family {
            Family::Barbell => 1,
            Family::Ring => self.clusters,
            _ => 0,
        }
    }
}

/// The number of sets of 2 to `rank` vertices, or `usize::MAX` if it is more.
fn count_subsets(vertices: usize, rank: usize) -> usize {
    let (mut of_size, mut total) = (vertices as u128, 0);
    for size in 2..=rank {
        of_size = of_size * (vertices + 1 - size) as u128 / size as u128;
        total += of_size;
        if total > usize::MAX as u128 {
            return usize::MAX;
        }
    }
    total as usize
}
