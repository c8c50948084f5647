//! The light edges on their own, where others are heavier by orders of magnitude.
//!
//! An error of the light edges shows only on vectors that give every heavy edge a gap of zero.
//! Single precision cannot hold such a vector, and no search can move within so tight a constraint.
//! So for each threshold of weight, the strong components of the heavy edges are contracted. The
//! heavy arcs that are left between them become a mild quadratic penalty, and a vector is afterwards
//! projected onto their constraint. Nothing here rests on the sampler's clusters.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::HashMap;
use hypergraph_core::connectivity::{Partition, strong_components};
use hypergraph_core::{
    Edge, Hypergraph, Incidence, Kind, Result, Seed, Selection, Vertex, parameters,
};

use crate::search::Findings;
use crate::{Extremes, Gauge, Witness};

parameters!(const SCALES: Scales {
    /// The ratio between two thresholds, undirected and directed. The ascent moves heavy clusters
    /// as a whole, but feels heavy arcs as walls. Fitted on the `awkward` benchmark.
    ratio: (f64, f64) = (256.0, 32.0),
    /// A threshold is passed over unless, at some vertex, the heavy edges weigh this many times as
    /// much as the light ones. Fitted on the `awkward` benchmark.
    drowning: f64 = 8.0,
    /// A scale moves a part only if an edge at it is at most this far below the next threshold.
    /// Fitted on the `awkward` benchmark.
    overlap: f64 = 4.0,
    /// It is also passed over where the undirected weights span no more than this ratio, and the
    /// heavy edges have fewer pins than this part of the vertices. The search of the whole then sees
    /// nearly the same hypergraph. Fitted on the real sets.
    slight: (f64, f64) = (4096.0, 0.01),
    /// The most thresholds. Derived: with them the ratio of arcs covers 24 decades.
    most: f64 = 16.0,
});

self_cell::self_cell!(
    struct OwningGauge {
        owner: Hypergraph,
        #[covariant]
        dependent: Gauge,
    }
);

/// The hypergraph as it looks from below one threshold of weight.
pub struct Scale {
    threshold: f64,
    parts: Partition,
    /// The heavy arcs between the parts, as penalties.
    walls: Hypergraph,
    /// Of the light edges on the parts, with the penalties.
    gauge: OwningGauge,
}

impl Scale {
    /// The scales of `graph` at which some light edge is not contracted, from the heaviest down.
    /// Each is built when it is asked for.
    pub fn all(graph: &Hypergraph, seed: Seed) -> impl Iterator<Item = Result<Self>> {
        let weights = move || graph.edges().filter(Edge::can_have_energy).map(|e| e.weight());
        let (lightest, heaviest) =
            (weights().fold(f64::MAX, f64::min), weights().fold(0.0, f64::max));
        let ratio = if graph.is_directed() { SCALES.ratio.1 } else { SCALES.ratio.0 };
        let ratio = ratio.max(((heaviest.ln() - lightest.ln()) / SCALES.most).exp());
        let is_slight = move |threshold: f64| {
            let heavy = graph.edges().filter(|e| e.can_have_energy() && e.weight() >= threshold);
            let pins: usize = heavy.map(|edge| edge.pins().len()).sum();
            !graph.is_directed()
                && heaviest <= SCALES.slight.0 * lightest
                && (pins as f64) < SCALES.slight.1 * graph.vertex_count() as f64
        };
        let threshold_below = move |top: f64| {
            let lower =
                |&last: &f64| Some(weights().filter(|&w| w < last).reduce(f64::max)? / ratio);
            let thresholds = std::iter::successors(Some(top / ratio), lower);
            thresholds
                .take_while(|&at| at > lightest)
                .find(|&at| is_drowned(graph, at) && !is_slight(at))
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
                let band = next.unwrap_or(0.0) / SCALES.overlap..threshold;
                Self::new(graph, &heavy, &parts, band, seed).map(Some)
            };
            build().transpose()
        })
    }

    /// `band` runs from the least weight that counts up to the threshold.
    fn new(
        graph: &Hypergraph,
        heavy: &Hypergraph,
        parts: &Partition,
        band: Range<f64>,
        seed: Seed,
    ) -> Result<Self> {
        // The parts that only far lighter edges touch become one.
        let mut names = vec![Vertex::MAX; parts.count()];
        let near = graph.edges().filter(|&edge| edge.weight() >= band.start && joins(edge, parts));
        for &v in near.flat_map(|edge| edge.pins()) {
            let part = parts.labels()[v as usize];
            names[part as usize] = part;
        }
        let parts = Partition::from_labels(parts.labels().iter().map(|&part| names[part as usize]));
        let light = graph.edges().filter(|&edge| edge.weight() < band.end && joins(edge, &parts));

        let mut original = contracted(graph.kind(), &parts, light)?;
        let degrees: Vec<f64> =
            original.energy_degrees().into_iter().filter(|&d| d > 0.0).collect();
        let penalty = (degrees.iter().sum::<f64>() / degrees.len() as f64).min(band.end);
        let walls =
            contracted(graph.kind(), &parts, heavy.edges().filter(|&edge| joins(edge, &parts)))?;
        let distinct = walls.merge_equal_edges()?;
        let walls =
            walls.select(&Selection::new(distinct.indices().iter().map(|&e| (e, penalty)))?)?;
        add_arcs(&mut original, &walls)?;
        let gauge = OwningGauge::new(merged(&original)?, |original| Gauge::new(original, seed));
        Ok(Self { threshold: band.end, parts, walls, gauge })
    }

    pub fn gauge(&self) -> &Gauge<'_> {
        self.gauge.borrow_dependent()
    }

    /// Whether an edge of the original has energy at this scale.
    pub fn holds(&self, edge: Edge<'_>) -> bool {
        edge.weight() < self.threshold && joins(edge, &self.parts)
    }

    /// The edges of `light` on the parts, in order, and then the penalties.
    pub fn contract(&self, light: &Hypergraph) -> Result<Hypergraph> {
        let kind = if self.walls.is_directed() { Kind::Directed } else { light.kind() };
        let mut view = contracted(kind, &self.parts, light.edges())?;
        add_arcs(&mut view, &self.walls)?;
        Ok(view)
    }

    /// The same view of a sparsifier, whose edges had these `weights` in the original.
    fn view(&self, sparsifier: &Hypergraph, weights: &[f64]) -> Result<Hypergraph> {
        let own = sparsifier.weights().iter().copied().enumerate();
        let light = Selection::new(own.filter(|&(edge, _)| weights[edge] < self.threshold))?;
        merged(&self.contract(&sparsifier.select(&light)?)?)
    }

    /// The vector on the vertices, raised until no heavy edge has a gap.
    fn lifted(&self, tails: &Incidence, mut values: Vec<f64>) -> Vec<f64> {
        // The highest part is on top of the stack, and all that it reaches is done before the next.
        let mut stack: Vec<Vertex> = (0..values.len() as Vertex).collect();
        stack.sort_by(|&u, &v| values[u as usize].total_cmp(&values[v as usize]));
        let mut unused = vec![true; self.walls.edge_count()];
        while let Some(from) = stack.pop() {
            for &edge in tails.edges_of(from) {
                if !std::mem::take(&mut unused[edge as usize]) {
                    continue;
                }
                for &to in self.walls.edge(edge as usize).head() {
                    if values[to as usize] < values[from as usize] {
                        values[to as usize] = values[from as usize];
                        stack.push(to);
                    }
                }
            }
        }
        self.parts.labels().iter().map(|&part| values[part as usize]).collect()
    }
}

/// Whether an edge has energy once the parts are contracted.
pub fn joins(edge: Edge<'_>, parts: &Partition) -> bool {
    let part = |&v: &Vertex| parts.labels()[v as usize];
    edge.can_have_energy() && edge.pins().iter().any(|v| part(v) != part(&edge.pins()[0]))
}

fn contracted<'a>(
    kind: Kind,
    parts: &Partition,
    edges: impl Iterator<Item = Edge<'a>>,
) -> Result<Hypergraph> {
    let mut graph = Hypergraph::new(kind, parts.count());
    let (mut tail, mut head) = (Vec::new(), Vec::new());
    for edge in edges {
        for (mapped, side) in [(&mut tail, edge.tail()), (&mut head, edge.head())] {
            mapped.clear();
            mapped.extend(side.iter().map(|&v| parts.labels()[v as usize]));
        }
        match kind {
            Kind::Directed => graph.add_arc(&tail, &head, edge.weight())?,
            _ => graph.add_edge(&tail, edge.weight())?,
        };
    }
    Ok(graph)
}

fn merged(graph: &Hypergraph) -> Result<Hypergraph> {
    graph.select(&graph.merge_equal_edges()?)
}

fn add_arcs(graph: &mut Hypergraph, arcs: &Hypergraph) -> Result<()> {
    arcs.edges().try_for_each(|arc| graph.add_arc(arc.tail(), arc.head(), arc.weight()).map(drop))
}

/// For each edge of the sparsifier, the weight of the heaviest equal edge of the original, or its
/// own if there is none.
fn original_weights(original: &Hypergraph, sparsifier: &Hypergraph) -> Vec<f64> {
    let mut found: HashMap<_, Option<f64>> =
        sparsifier.edges().map(|edge| ((edge.tail(), edge.head()), None)).collect();
    for edge in original.edges() {
        if let Some(weight) = found.get_mut(&(edge.tail(), edge.head())) {
            *weight = Some(weight.unwrap_or(0.0).max(edge.weight()));
        }
    }
    sparsifier.edges().map(|e| found[&(e.tail(), e.head())].unwrap_or(e.weight())).collect()
}

/// Whether some vertex has edges below `threshold` that are a negligible part of its degree.
fn is_drowned(graph: &Hypergraph, threshold: f64) -> bool {
    let mut degrees = vec![[0.0; 2]; graph.vertex_count()];
    for edge in graph.edges().filter(Edge::can_have_energy) {
        let which = usize::from(edge.weight() >= threshold);
        edge.pins().iter().for_each(|&v| degrees[v as usize][which] += edge.weight());
    }
    degrees.into_iter().any(|[light, heavy]| light > 0.0 && heavy > SCALES.drowning * light)
}

/// Searches the scales of one original for the errors of one sparsifier.
pub struct LightSearch<'a> {
    both: [&'a Hypergraph; 2],
    weights: OnceCell<Vec<f64>>,
}

impl<'a> LightSearch<'a> {
    pub fn new(original: &'a Hypergraph, sparsifier: &'a Hypergraph) -> Self {
        Self { both: [original, sparsifier], weights: OnceCell::new() }
    }

    /// Improves on `cut` and `found` with what `search` finds in the sparsifier's view at `scale`.
    pub fn run(
        &self,
        scale: &Scale,
        search: impl FnOnce(&Hypergraph) -> Result<Findings>,
        [cut, found]: [&mut Extremes; 2],
    ) -> Result<()> {
        let [original, sparsifier] = self.both;
        let weights = self.weights.get_or_init(|| original_weights(original, sparsifier));
        let Findings { cut: sets, found: vectors, peaks } =
            search(&scale.view(sparsifier, weights)?)?;

        let tails = Incidence::of_tails(&scale.walls);
        let sets = [sets.lowest.values, sets.highest.values];
        let vectors = [vectors.lowest.values, vectors.highest.values];
        let all = sets.into_iter().chain(vectors).chain(peaks.into_iter().map(|peak| peak.values));
        let lifted = all.map(|values| scale.lifted(&tails, values)).collect();
        let mut witnesses = Witness::all(original, sparsifier, lifted)?.into_iter();
        witnesses.by_ref().take(2).for_each(|witness| cut.offer(witness));
        witnesses.for_each(|witness| found.offer(witness));
        Ok(())
    }
}
