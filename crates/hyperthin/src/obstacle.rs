use std::fmt;

/// Why little could be removed. `Display` explains it to a person.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Most arcs lead between parts that do not reach each other back.
    #[non_exhaustive]
    OneWayArcs {
        /// Their share of all arcs.
        share: f64,
    },
    /// There are too few edges for each vertex at this error.
    #[non_exhaustive]
    FewEdges {
        /// Distinct edges for each vertex that has any.
        per_vertex: f64,
    },
    /// The paper's constants ask for most of the edges of an input of this size.
    #[non_exhaustive]
    PaperConstants {
        /// Whether they ask for every one.
        keep_all: bool,
    },
    /// The method needs more edges than the default does.
    Method,
    /// Many edges carry a large share of some cut, although the average vertex has plenty.
    LightCuts,
    /// The edges that were kept are needed at any error, to keep every positive cut positive.
    #[non_exhaustive]
    Indispensable {
        /// Their share of the distinct edges.
        share: f64,
    },
    /// The certified range is much wider than the error that a search finds.
    #[non_exhaustive]
    LooseRange {
        /// How many edges a run keeps that need not certify.
        measured_edges: usize,
    },
    /// The error allowed is small for an input of this size.
    SmallEpsilon,
    /// Fewer edges would need weights above [`MAX_WEIGHT`](hypergraph_core::MAX_WEIGHT).
    WeightLimit,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OneWayArcs { share } => write!(
                formatter,
                "{:.0}% of the arcs lead one way with no path back, and few paths can replace them",
                100.0 * share
            ),
            Self::FewEdges { per_vertex } if *per_vertex < 1.0 => formatter.write_str(
                "there are fewer distinct hyperedges than vertices, so at this error nearly every \
                 one matters; a larger epsilon removes more",
            ),
            Self::FewEdges { per_vertex } => write!(
                formatter,
                "there are only {per_vertex:.1} distinct hyperedges for each vertex, so at this \
                 error nearly every one matters; a larger epsilon removes more"
            ),
            Self::PaperConstants { keep_all } => write!(
                formatter,
                "the paper's constants keep {} of an input of this size; the method auto, with \
                 measured constants, keeps only what the error needs",
                if *keep_all { "every hyperedge" } else { "most hyperedges" }
            ),
            Self::Method => formatter.write_str(
                "this method needs many hyperedges at this error; the method auto needs fewer",
            ),
            Self::LightCuts => formatter.write_str(
                "most hyperedges carry a large share of some light cut; a larger epsilon removes more",
            ),
            Self::Indispensable { share } => write!(
                formatter,
                "{:.0}% of the distinct hyperedges are needed just to keep the vertices connected, \
                 so no epsilon helps",
                100.0 * share
            ),
            Self::LooseRange { measured_edges } => write!(
                formatter,
                "the certified range is loose for hyperedges of this size; without certify, the \
                 error is measured and about {measured_edges} are kept"
            ),
            Self::SmallEpsilon => formatter.write_str(
                "this epsilon is small for an input of this size; a larger epsilon removes more",
            ),
            Self::WeightLimit => formatter.write_str(
                "fewer hyperedges would need weights above the limit of 1e100; divide all weights \
                 by 1e10, which changes no ratio",
            ),
        }?;
        match self {
            Self::OneWayArcs { .. }
            | Self::FewEdges { .. }
            | Self::LightCuts
            | Self::Indispensable { .. } => {
                formatter.write_str(". To shrink such input, `coarsen` merges its vertices")
            }
            _ => Ok(()),
        }
    }
}
