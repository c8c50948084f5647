use std::sync::OnceLock;

use hypergraph_core::internal::Profile;
use hypergraph_core::{Hypergraph, Seed};
use laplacian::batch::{Lanes, PackedEdges};
use laplacian::clusters::ClusterTree;
use laplacian::internal::StructureParameters;

/// A cluster's cut counts as at least this part of its volume. It is a hundred times the precision of
/// `f32`, below which the cluster's gradient is rounding noise.
const LEAST_CONDUCTANCE: f64 = 1e-5;

/// An original hypergraph, prepared once for measuring any number of sparsifiers against it.
#[derive(Debug)]
pub struct Gauge<'g> {
    pub(crate) graph: &'g Hypergraph,
    pub(crate) profile: Profile,
    pub(crate) structure: StructureParameters,
    packed: OnceLock<PackedEdges>,
    /// What the weights are multiplied by in single precision.
    pub(crate) scale: f64,
    pub(crate) tree: ClusterTree,
    /// For each node of the tree, its factor `m` in [`Self::precondition`].
    pub(crate) preconditioner: Vec<f32>,
}

impl<'g> Gauge<'g> {
    /// Prepares `original`, in a few passes over its pins.
    pub fn new(original: &'g Hypergraph, seed: Seed) -> Self {
        Self::with_parameters(original, Profile::of(original), StructureParameters::DEFAULT, seed)
    }

    pub(crate) fn with_parameters(
        original: &'g Hypergraph,
        profile: Profile,
        structure: StructureParameters,
        seed: Seed,
    ) -> Self {
        let scale = profile.weight_span().sqrt().min(1e12) / profile.heaviest.max(1e-280);
        let tree = laplacian::internal::clusters(original, &structure, seed);
        let cuts = tree.own_cuts();

        let mut children = vec![0.0; cuts.len()];
        let mut volumes = vec![0.0; cuts.len()];
        let mut preconditioner = vec![0.0; cuts.len()];
        for (node, cut) in cuts.iter().enumerate() {
            let cut_weight = scale * (cut.leaving() + cut.entering()) / 2.0;
            let is_vertex = node < original.vertex_count();
            if is_vertex {
                volumes[node] = cut_weight;
            }
            let diagonal = cut_weight.max(LEAST_CONDUCTANCE * volumes[node]).max(1e-24);
            if cut_weight > 0.0 {
                // The children already contribute about the inverse of their summed cuts.
                let given = if is_vertex { 0.0 } else { 1.0 / children[node] };
                preconditioner[node] = (1.0 / diagonal - given).max(0.0) as f32;
            }
            if let Some(parent) = tree.parent(node) {
                children[parent] += diagonal;
                volumes[parent] += volumes[node];
            }
        }
        Self {
            graph: original,
            profile,
            structure,
            packed: OnceLock::new(),
            scale,
            tree,
            preconditioner,
        }
    }

    /// The original.
    pub fn original(&self) -> &'g Hypergraph {
        self.graph
    }

    /// The original for the batch kernels, packed when it is first needed.
    pub(crate) fn packed(&self) -> &PackedEdges {
        self.packed.get_or_init(|| PackedEdges::new(self.graph, self.scale))
    }

    /// For each edge, its scaled weight in a sample, or zero.
    pub(crate) fn spread(&self, sample: impl Iterator<Item = (usize, f64)>) -> Vec<f32> {
        let mut weights = vec![0.0; self.graph.edge_count()];
        sample.for_each(|(edge, weight)| weights[edge] = (weight * self.scale) as f32);
        weights
    }

    /// A cheap stand-in for a Laplacian solve: `M g = sum_C m_C 1_C (1_C' g)` over the nodes `C` of
    /// the tree, with `m_C = max(0, 1 / cut(C) - 1 / sum_{children D} cut(D))`. This is an additive
    /// multilevel preconditioner (Bramble, Pasciak and Xu, "Parallel Multilevel Preconditioners").
    /// `nodes` has one entry for each node of the tree, of which only the vertices' are read.
    /// Returns `g' M g`.
    #[inline(always)]
    pub(crate) fn precondition(&self, nodes: &mut [Lanes]) -> Lanes {
        let mut norm = Lanes::default();
        nodes[self.graph.vertex_count()..].fill(Lanes::default());
        for node in 0..nodes.len() {
            let gradient = nodes[node];
            if let Some(parent) = self.tree.parent(node) {
                nodes[parent] = Lanes::from_fn(|lane| nodes[parent][lane] + gradient[lane]);
            }
            nodes[node] = Lanes::from_fn(|lane| gradient[lane] * self.preconditioner[node]);
            norm = Lanes::from_fn(|lane| norm[lane] + gradient[lane] * nodes[node][lane]);
        }
        self.push_down(nodes);
        norm
    }

    /// Adds each node's value to all nodes below it.
    #[inline(always)]
    pub(crate) fn push_down(&self, nodes: &mut [Lanes]) {
        for node in (0..nodes.len()).rev() {
            if let Some(parent) = self.tree.parent(node) {
                nodes[node] = Lanes::from_fn(|lane| nodes[node][lane] + nodes[parent][lane]);
            }
        }
    }
}
