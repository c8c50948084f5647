use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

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

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Uniform,
        Self::Planted,
        Self::HeavyTailed,
        Self::Barbell,
        Self::Directed,
        Self::Ring,
        Self::Bipartite,
        Self::Subsets,
    ];

    /// The name that is parsed and displayed.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Planted => "planted",
            Self::HeavyTailed => "heavy-tailed",
            Self::Barbell => "barbell",
            Self::Directed => "directed",
            Self::Ring => "ring",
            Self::Bipartite => "bipartite",
            Self::Subsets => "subsets",
        }
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|family| family.name() == text).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|family| family.name()).collect();
            Error::invalid("family", text, format_args!("choose one of {}", names.join(", ")))
        })
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
