//! The light edges on their own, where others are heavier by orders of magnitude.
//!
//! An error of the light edges shows only on vectors that give every heavy edge a gap of zero.
//! Single precision cannot hold such a vector, and no search can move within so tight a constraint.
//! So for each threshold of weight, the strong components of the heavy edges are contracted. The
//! heavy arcs that are left between them become a mild quadratic penalty, and a vector is afterwards
//! projected onto their constraint. Nothing here rests on the sampler's clusters.

use std::cell::OnceCell;

use foldhash::HashMap;
use hypergraph_coarsening::internal::renamed;
use hypergraph_core::connectivity::Partition;
use hypergraph_core::internal::Profile;
use hypergraph_core::{Edge, Hypergraph, Incidence, Kind, Result, Seed, Selection, Vertex};

use crate::contraction::{Contraction, joins};
use crate::gauge::Gauge;
use crate::parameters::SearchParameters;
use crate::witness::{Extremes, Probe, Witness};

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
    pub fn all<'a>(
        whole: &'a Gauge<'a>,
        parameters: &'a SearchParameters,
        seed: Seed,
    ) -> impl Iterator<Item = Result<Self>> + 'a {
        let SearchParameters { scale_ratio, arc_scale_ratio, .. } = *parameters;
        let ratio = if whole.profile.is_directed { arc_scale_ratio } else { scale_ratio };
        let contractions = Contraction::all(whole.graph, whole.profile, ratio, parameters);
        contractions.map(move |contraction| Self::new(whole, contraction?, seed))
    }

    fn new(whole: &Gauge<'_>, contraction: Contraction, seed: Seed) -> Result<Self> {
        let graph = whole.graph;
        let Contraction { threshold, parts } = contraction;
        let between = |is_light: bool| {
            let wanted =
                |edge: Edge<'_>| (edge.weight() < threshold) == is_light && joins(edge, &parts);
            renamed(graph, graph.kind(), &parts, wanted)
        };

        let mut original = between(true);
        let degrees: Vec<f64> =
            original.energy_degrees().into_iter().filter(|&d| d > 0.0).collect();
        let penalty = (degrees.iter().sum::<f64>() / degrees.len() as f64).min(threshold);
        let walls = merged(between(false));
        let walls =
            walls.select(&Selection::new((0..walls.edge_count()).map(|e| (e, penalty)))?)?;
        add_arcs(&mut original, &walls)?;
        let gauge = OwningGauge::new(merged(original), |original| {
            Gauge::with_parameters(original, Profile::of(original), whole.structure, seed)
        });
        Ok(Self { threshold, parts, walls, gauge })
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
        let mut view = renamed(light, kind, &self.parts, |_| true);
        add_arcs(&mut view, &self.walls)?;
        Ok(view)
    }

    /// The same view of a sparsifier, whose edges had these `weights` in the original.
    fn view(&self, sparsifier: &Hypergraph, weights: &[f64]) -> Result<Hypergraph> {
        let own = sparsifier.weights().iter().copied().enumerate();
        let light = Selection::new(own.filter(|&(edge, _)| weights[edge] < self.threshold))?;
        Ok(merged(self.contract(&sparsifier.select(&light)?)?))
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

/// Merging only saves time, so it is left out where a sum would pass the limit on weights.
fn merged(graph: Hypergraph) -> Hypergraph {
    graph.merge_equal_edges().and_then(|distinct| graph.select(&distinct)).unwrap_or(graph)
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

/// The worst cuts, the worst vectors, and the local maxima that were met on the way.
pub struct Findings {
    pub cut: Extremes,
    pub found: Extremes,
    pub peaks: Vec<Probe>,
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
