//! Kernels that only hyperthin's own crates may call. They are not part of the API, and any release
//! may change them.

use hypergraph_core::{Error, Result};

use super::{Gradients, LANES, Lanes, PackedEdges, Smoothing, kernel};

#[doc(hidden)]
impl Gradients {
    /// As [`halves`](Self::halves), for a caller that goes on to work in their place.
    pub fn halves_mut(&mut self) -> &mut Vec<Lanes> {
        if self.pieces.is_empty() {
            self.pieces.push(Vec::new());
        }
        &mut self.pieces[0]
    }
}

#[doc(hidden)]
impl PackedEdges {
    /// For each vector, the sum of the squares of the edges' energies times the scale.
    ///
    /// # Errors
    /// If `vectors` does not have one entry a vertex.
    pub fn squared_energies(&self, vectors: &[Lanes]) -> Result<[f64; LANES]> {
        self.sum_lanes(vectors, kernel::squared_energies)
    }

    /// Both the energy `Q` and the energy `Q'` that the same edges have with the weights `others`,
    /// which are already scaled. `gradients` gets half of the gradient of `Q' - ratio Q`.
    ///
    /// # Errors
    /// If `vectors` does not have one entry a vertex, or `others` one an edge.
    pub fn joint_gradients(
        &self,
        vectors: &[Lanes],
        smoothing: &Smoothing,
        (others, ratios): (&[f32], &Lanes),
        gradients: &mut Gradients,
    ) -> Result<[[f64; LANES]; 2]> {
        Error::check_length("weights", others.len(), self.edge_count)?;
        self.sum_pieces(vectors, gradients, |runs, halves| {
            kernel::joint_gradients(runs, vectors, smoothing, (others, ratios), halves)
        })
    }

    /// As [`gradients`](Self::gradients), where an undirected edge has the energy
    /// `w sum_v (x_v - mean)^2`. `weights` has each edge's `w` in the even and in the odd lanes.
    ///
    /// # Errors
    /// If `vectors` does not have one entry a vertex, or `weights` one an edge.
    pub fn variance_gradients(
        &self,
        vectors: &[Lanes],
        weights: &[[f32; 2]],
        gradients: &mut Gradients,
    ) -> Result<[f64; LANES]> {
        Error::check_length("weights", weights.len(), self.edge_count)?;
        let kernel =
            |runs: &_, halves: &mut _| [kernel::variance_gradients(runs, vectors, weights, halves)];
        self.sum_pieces(vectors, gradients, kernel).map(|[energies]| energies)
    }
}
