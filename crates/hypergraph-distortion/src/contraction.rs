//! The groups of vertices that heavy edges tie together, at each of a series of thresholds.

use hypergraph_core::connectivity::{Partition, strong_components};
use hypergraph_core::internal::Profile;
use hypergraph_core::{Edge, Hypergraph, Result, Selection, Vertex};

use crate::parameters::SearchParameters;

/// The vertices as they look from below one threshold of weight.
#[derive(Debug)]
pub struct Contraction {
    /// The least weight of a heavy edge.
    pub threshold: f64,
    /// The strong components of the heavy edges. Those that only far lighter edges touch are one.
    pub parts: Partition,
}

impl Contraction {
    /// Those that leave some light edge between two parts, from the heaviest down.
    ///
    /// Thresholds are at least `ratio` apart. One is passed over where no light edge is drowned, or
    /// the heavy edges are so few that a search of the whole sees nearly the same hypergraph.
    pub fn all<'a>(
        graph: &'a Hypergraph,
        profile: Profile,
        ratio: f64,
        parameters: &'a SearchParameters,
    ) -> impl Iterator<Item = Result<Self>> + 'a {
        let SearchParameters { drowning, slight_span, slight_part, most_scales, .. } = *parameters;
        let Profile { lightest, heaviest, .. } = profile;
        let weights = move || graph.edges().filter(Edge::can_have_energy).map(|e| e.weight());
        let ratio = ratio.max(((heaviest.ln() - lightest.ln()) / most_scales).exp());
        let is_slight = move |threshold: f64| {
            let heavy = graph.edges().filter(|e| e.can_have_energy() && e.weight() >= threshold);
            let pins: usize = heavy.map(|edge| edge.pins().len()).sum();
            !profile.is_directed
                && profile.weight_span() <= slight_span
                && (pins as f64) < slight_part * graph.vertex_count() as f64
        };
        let threshold_below = move |top: f64| {
            let lower =
                |&last: &f64| Some(weights().filter(|&w| w < last).reduce(f64::max)? / ratio);
            let thresholds = std::iter::successors(Some(top / ratio), lower);
            thresholds
                .take_while(|&at| at > lightest)
                .find(|&at| is_drowned(graph, at, drowning) && !is_slight(at))
        };
        let mut next = threshold_below(heaviest);
        std::iter::from_fn(move || {
            let threshold = next.take()?;
            let mut build = || {
                let weights = graph.weights().iter().copied().enumerate();
                let heavy =
                    graph.select(&Selection::new(weights.filter(|&(_, w)| w >= threshold))?)?;
                let parts = strong_components(&heavy);
                let light = graph.edges().filter(|e| e.weight() < threshold && joins(*e, &parts));
                let Some(top) = light.map(|e| e.weight()).reduce(f64::max) else { return Ok(None) };
                next = threshold_below(top);
                let least = next.unwrap_or(0.0) / drowning;
                Ok(Some(Self { threshold, parts: with_far_parts_as_one(graph, &parts, least) }))
            };
            build().transpose()
        })
    }
}

/// Joins the parts that no edge of at least the weight `least` leads out of or into.
fn with_far_parts_as_one(graph: &Hypergraph, parts: &Partition, least: f64) -> Partition {
    let mut names = vec![Vertex::MAX; parts.count()];
    let near = graph.edges().filter(|&edge| edge.weight() >= least && joins(edge, parts));
    for &v in near.flat_map(|edge| edge.pins()) {
        let part = parts.labels()[v as usize];
        names[part as usize] = part;
    }
    Partition::from_labels(parts.labels().iter().map(|&part| names[part as usize]))
}

/// Whether an edge has energy once the parts are contracted.
pub fn joins(edge: Edge<'_>, parts: &Partition) -> bool {
    let part = |&v: &Vertex| parts.labels()[v as usize];
    edge.can_have_energy() && edge.pins().iter().any(|v| part(v) != part(&edge.pins()[0]))
}

/// Whether some vertex has edges below `threshold` that are a negligible part of its degree.
fn is_drowned(graph: &Hypergraph, threshold: f64, drowning: f64) -> bool {
    let mut degrees = vec![[0.0; 2]; graph.vertex_count()];
    for edge in graph.edges().filter(Edge::can_have_energy) {
        let which = usize::from(edge.weight() >= threshold);
        edge.pins().iter().for_each(|&v| degrees[v as usize][which] += edge.weight());
    }
    degrees.into_iter().any(|[light, heavy]| light > 0.0 && heavy > drowning * light)
}
