//! The all-or-nothing surrogate of a submodular hypergraph. Its clusters guide both sampling and
//! the error search.

use hypergraph_core::{Hypergraph, MAX_WEIGHT, Result, Seed, Vertex, refuse_if};
use hypergraph_distortion::Gauge;

use crate::{SplitEdge, SubmodularHypergraph};

/// An all-or-nothing hypergraph with the same edges, index for index, each weighted by its
/// largest value on one vertex. An edge that has a value on all of its vertices also holds one
/// more vertex, the last, which is outside every set.
pub fn all_or_nothing(graph: &SubmodularHypergraph) -> Result<Hypergraph> {
    let ground = graph.vertex_count() as Vertex;
    let mut plain = Hypergraph::undirected(graph.vertex_count() + 1);
    let mut pins = Vec::new();
    for edge in graph.edges() {
        pins.clear();
        pins.extend(edge.pins().iter().chain((edge.full_value() > 0.0).then_some(&ground)));
        // A sparsifier's edge may pass the limit, and here it only steers a search.
        plain.add_edge(&pins, (edge.weight() * on_one_vertex(edge)).min(MAX_WEIGHT))?;
    }
    Ok(plain)
}

fn on_one_vertex(edge: SplitEdge<'_>) -> f64 {
    match edge.by_count() {
        Some(values) => values[edge.pins().len().min(1)],
        None => edge.pins().iter().map(|&v| edge.singleton_value(v)).fold(0.0, f64::max),
    }
}

fn check_weight(edge: SplitEdge<'_>) -> Result<()> {
    let (weight, value) = (edge.weight(), on_one_vertex(edge));
    let cause = format_args!(
        "times its edge's value of {value:e} on one vertex, it is above the limit of \
         {MAX_WEIGHT:e}; divide all weights by one number, which changes no ratio"
    );
    refuse_if!(weight * value > MAX_WEIGHT, "weight", format_args!("{weight:e}"), cause);
    Ok(())
}

/// The same hypergraph, where the arcs of `graph` keep their direction.
pub fn with_directions(graph: &SubmodularHypergraph, plain: &Hypergraph) -> Result<Hypergraph> {
    let mut arcs = Hypergraph::directed(plain.vertex_count());
    for (edge, plain) in graph.edges().zip(plain.edges()) {
        match edge.sides() {
            Some([tail, head]) => arcs.add_arc(&tail, &head, plain.weight())?,
            None => arcs.add_edge(plain.pins(), plain.weight())?,
        };
    }
    Ok(arcs)
}

self_cell::self_cell!(
    struct OwningGauge { owner: Hypergraph, #[covariant] dependent: Gauge, }
    impl {Debug}
);

/// Numbers the sets whose cuts are known: set `2 * node` holds the vertices of a node of the
/// cluster tree, and the next one is its complement.
#[derive(Debug)]
pub struct Surrogate {
    gauge: OwningGauge,
    /// Complements are left out where they repeat the sets, or would involve every edge.
    pub has_complements: bool,
    /// The original's cut of each set.
    pub own_cuts: Vec<f64>,
}

impl Surrogate {
    pub fn new(graph: &SubmodularHypergraph, seed: Seed) -> Result<Self> {
        graph.edges().try_for_each(check_weight)?;
        let plain = all_or_nothing(graph)?;
        let ground = graph.vertex_count() as Vertex;
        let is_grounded = plain.edges().any(|edge| edge.pins().last() == Some(&ground));
        let has_complements = !is_grounded && !graph.edges().all(|edge| edge.is_symmetric());
        let gauge = OwningGauge::new(plain, |plain| Gauge::new(plain, seed));
        let surrogate = Self { gauge, has_complements, own_cuts: Vec::new() };
        Ok(Self { own_cuts: surrogate.cuts(graph), ..surrogate })
    }

    pub fn gauge(&self) -> &Gauge<'_> {
        self.gauge.borrow_dependent()
    }

    pub fn members(&self, set: usize) -> Vec<bool> {
        let mut inside = self.gauge().clusters().members(set / 2);
        inside.pop();
        inside.iter().map(|&inside| inside ^ (set % 2 == 1)).collect()
    }

    pub fn cuts(&self, graph: &SubmodularHypergraph) -> Vec<f64> {
        let mut cuts = vec![0.0; 2 * self.gauge().clusters().node_count()];
        let weights = graph.support().weights();
        self.values(graph, |edge, set, value| cuts[set] += weights[edge] * value);
        cuts
    }

    /// Calls `visit(edge, set, value)` for every positive value, at weight 1.
    pub fn values(&self, graph: &SubmodularHypergraph, mut visit: impl FnMut(usize, usize, f64)) {
        let tree = self.gauge().clusters();
        let holders = |v: Vertex| std::iter::successors(Some(v as usize), |&n| tree.parent(n));
        let mut counts = vec![0; tree.node_count()];
        let (mut touched, mut inside) = (Vec::new(), Vec::new());
        for (index, edge) in graph.edges().enumerate() {
            for node in edge.pins().iter().flat_map(|&v| holders(v)) {
                touched.extend((counts[node] == 0).then_some(node));
                counts[node] += 1;
            }
            for node in touched.drain(..) {
                let count = std::mem::take(&mut counts[node]);
                for side in 0..=usize::from(self.has_complements) {
                    let value = match edge.by_count() {
                        Some(values) => values[[count, edge.pins().len() - count][side]],
                        None => {
                            let is_inside = |&v| holders(v).any(|n| n == node) == (side == 0);
                            inside.clear();
                            inside.extend(edge.pins().iter().map(is_inside));
                            edge.value(&inside)
                        }
                    };
                    if value > 0.0 {
                        visit(index, 2 * node + side, value);
                    }
                }
            }
        }
    }
}
