use std::fmt;

use hypergraph_core::connectivity::strong_components;
use hypergraph_core::{Hypergraph, Vertex};

use crate::{Constants, Method, Options};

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
}

impl Obstacle {
    /// For a hypergraph with its equal edges merged, of which `kept` are left.
    pub(crate) fn diagnose(graph: &Hypergraph, kept: usize, options: &Options<'_>) -> Option<Self> {
        let (edges, epsilon) = (graph.edge_count(), options.target.epsilon()?);
        if 3 * kept <= 2 * edges {
            return None;
        }
        if options.constants == Constants::Paper {
            return Some(Self::PaperConstants { keep_all: kept == edges });
        }
        let parts = strong_components(graph);
        let part = |&v: &Vertex| parts.labels()[v as usize];
        let is_one_way = |pins: &[Vertex]| pins.iter().any(|v| part(v) != part(&pins[0]));
        let share = graph.edges().filter(|e| is_one_way(e.pins())).count() as f64 / edges as f64;
        let active = graph.degrees().iter().filter(|&&degree| degree > 0.0).count();
        let per_vertex = edges as f64 / active as f64;
        Some(if share > 0.5 {
            Self::OneWayArcs { share }
        } else if per_vertex * epsilon * epsilon < 3.0 {
            Self::FewEdges { per_vertex }
        } else if options.method != Method::Auto {
            Self::Method
        } else {
            Self::LightCuts
        })
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OneWayArcs { share } => write!(
                formatter,
                "{:.0}% of the arcs lead one way with no path back, and few paths can replace them",
                100.0 * share
            ),
            Self::FewEdges { per_vertex } => write!(
                formatter,
                "there are only {per_vertex:.1} distinct hyperedges for each vertex, so at this \
                 error nearly every one matters; a larger epsilon removes more"
            ),
            Self::PaperConstants { keep_all } => write!(
                formatter,
                "the paper's constants keep {} of an input of this size; measured constants keep \
                 only what the error needs",
                if *keep_all { "every hyperedge" } else { "most hyperedges" }
            ),
            Self::Method => formatter.write_str(
                "this method needs many hyperedges at this error; the method auto usually needs fewer",
            ),
            Self::LightCuts => formatter.write_str(
                "most hyperedges carry a large share of some light cut; a larger epsilon removes more",
            ),
        }
    }
}
