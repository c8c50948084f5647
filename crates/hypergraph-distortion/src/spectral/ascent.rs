//! One step of gradient ascent on the ratio of two energies, for a batch of vectors.
//!
//! The objective is `s R(x)`, where `R = Q_H / Q_G` and the sign `s` is 1 or -1. With `x` scaled to
//! `Q_G(x) = 1`, `g = (∇Q_H - R ∇Q_G) / 2` and the preconditioner `M`, the update is
//!
//! `v' = momentum v + s step_size M g / sqrt(g' M g)` and `x' = soft_threshold(x + v')`.
//!
//! This is the heavy-ball method (Polyak, "Some methods of speeding up the convergence of iteration
//! methods"). The step size and the smoothing of the gradients fall as the annealing goes on. Only
//! lanes that seek a sparse vector have a threshold (Daubechies, Defrise and De Mol, "An iterative
//! thresholding algorithm for linear inverse problems with a sparsity constraint").

use fearless_simd::{Level, dispatch};
use hypergraph_core::Result;
use laplacian::batch::{Gradients, LANES, Lanes, PackedEdges, Smoothing};

use crate::gauge::Gauge;
use crate::parameters::SearchParameters;

/// Whether a lane looks for a sparse vector, one that is zero at all but a few vertices.
///
/// With large edges the highest ratio usually belongs to one. Plain ascent misses it, because any
/// noise on the other vertices gives every edge energy. Low ratios more often have dense vectors.
fn seeks_sparse(lane: usize, sign: f32, parameters: &SearchParameters) -> bool {
    // An odd stride spreads them over the sorts of start.
    lane / 2 * 3 % (LANES / 2) < parameters.sparse_lanes / if sign > 0.0 { 1 } else { 2 }
}

/// The original and the sparsifier, as one step evaluates them.
#[derive(Clone, Copy)]
pub enum Energies<'a> {
    Apart([&'a PackedEdges; 2]),
    /// The original, and the sparsifier's scaled weight of each of its edges. One pass then serves
    /// both, but the gradient has the ratio of the step before.
    Joint(&'a PackedEdges, &'a [f32]),
    /// With these weights, the energies are those of [`PackedEdges::variance_gradients`].
    Variances([&'a PackedEdges; 2], [&'a [[f32; 2]]; 2]),
}

pub struct Ascent<'a> {
    parameters: &'a SearchParameters,
    /// Whether no lane seeks a sparse vector, as a quadratic ratio has no local maxima.
    pub is_quadratic: bool,
    /// 1 where a lane looks for a high ratio, -1 where for a low one.
    signs: Lanes,
    vectors: Vec<Lanes>,
    velocity: Vec<Lanes>,
    /// The best vectors since `errors` was last reset, scaled to unit energy.
    pub best: Vec<Lanes>,
    /// `sign * (ratio - 1)` for each best vector.
    pub errors: [f32; LANES],
    original: Gradients,
    sparse: Gradients,
    ratios: Lanes,
}

impl<'a> Ascent<'a> {
    pub fn new(signs: Lanes, vectors: Vec<Lanes>, parameters: &'a SearchParameters) -> Self {
        Self {
            parameters,
            signs,
            velocity: vec![Lanes::default(); vectors.len()],
            best: vec![Lanes::default(); vectors.len()],
            vectors,
            errors: [f32::NEG_INFINITY; LANES],
            original: Gradients::default(),
            sparse: Gradients::default(),
            ratios: Lanes::from_fn(|_| 1.0),
            is_quadratic: false,
        }
    }

    /// Starts one lane again from other values.
    pub fn restart(&mut self, lane: usize, values: impl IntoIterator<Item = f32>) {
        for ((x, velocity), value) in self.vectors.iter_mut().zip(&mut self.velocity).zip(values) {
            (x[lane], velocity[lane]) = (value, 0.0);
        }
        self.ratios[lane] = 1.0;
    }

    /// Evaluates the vectors and moves them on. Each lane's annealing `progress` runs from 0 to 1.
    pub fn step(
        &mut self,
        gauge: &Gauge<'_>,
        energies: Energies<'_>,
        progress: Lanes,
    ) -> Result<()> {
        let SearchParameters { first_step, last_step, sparse_step, sparse_ties, threshold, .. } =
            *self.parameters;
        let is_sparse =
            |l: usize| !self.is_quadratic && seeks_sparse(l, self.signs[l], self.parameters);
        let annealed = |l: usize, first: f32| first * (last_step / first).powf(progress[l]);
        let lengths =
            Lanes::from_fn(|l| annealed(l, if is_sparse(l) { sparse_step } else { first_step }));
        let pulls = Lanes::from_fn(|lane| {
            // The thresholds are evenly spread from a quarter of the greatest.
            let part = (lane % 5 * 3 + 4) as f32 / LANES as f32;
            f32::from(is_sparse(lane)) * part * threshold * (1.0 - progress[lane])
        });
        let ties = |lane| if is_sparse(lane) { sparse_ties } else { f32::INFINITY };
        let softness = Lanes::from_fn(|lane| annealed(lane, first_step));
        let smoothing = Smoothing::default().softness(softness).crowd(Lanes::from_fn(ties));
        let Self { vectors, original, sparse, .. } = self;
        let both = match energies {
            Energies::Apart([below, above]) => [
                below.gradients(vectors, &smoothing, original)?,
                above.gradients(vectors, &smoothing, sparse)?,
            ],
            Energies::Joint(below, kept) => {
                *original = Gradients::default();
                below.joint_gradients(vectors, &smoothing, (kept, &self.ratios), sparse)?
            }
            Energies::Variances([below, above], weights) => [
                below.variance_gradients(vectors, weights[0], original)?,
                above.variance_gradients(vectors, weights[1], sparse)?,
            ],
        };
        dispatch!(Level::new(), _ => self.advance(gauge, both, &lengths, &pulls));
        Ok(())
    }

    /// Moves the vectors, whose energies and gradients have been evaluated.
    #[inline(always)]
    fn advance(
        &mut self,
        gauge: &Gauge<'_>,
        [original, sparse]: [[f64; LANES]; 2],
        lengths: &Lanes,
        pulls: &Lanes,
    ) {
        let is_valid = |lane: usize| original[lane] > 1e-30 && sparse[lane] + original[lane] < 1e30;
        let ratios =
            Lanes::from_fn(|l| if is_valid(l) { (sparse[l] / original[l]) as f32 } else { 1.0 });
        let improved: [bool; LANES] = std::array::from_fn(|lane| {
            let error = self.signs[lane] * (ratios[lane] - 1.0);
            let better = is_valid(lane) && error > self.errors[lane];
            if better {
                self.errors[lane] = error;
            }
            better
        });

        let (vertices, momentum) = (self.vectors.len(), self.parameters.momentum);
        self.ratios = ratios;
        let nodes = self.sparse.halves_mut();
        for (h, g) in nodes.iter_mut().zip(self.original.halves()) {
            *h = Lanes::from_fn(|lane| h[lane] - ratios[lane] * g[lane]);
        }
        nodes.reserve_exact(gauge.tree.node_count() - vertices);
        nodes.resize(gauge.tree.node_count(), Lanes::default());
        let norm = gauge.precondition(nodes);
        let mut length = Lanes::default();
        for direction in &nodes[..vertices] {
            length = Lanes::from_fn(|lane| length[lane] + direction[lane].abs());
        }

        let inverse_root = |value: f32| if value > 1e-30 { value.sqrt().recip() } else { 0.0 };
        let step = Lanes::from_fn(|l| self.signs[l] * lengths[l] * inverse_root(norm[l]));
        let to_unit =
            Lanes::from_fn(|l| if is_valid(l) { inverse_root(original[l] as f32) } else { 1.0 });
        let threshold = Lanes::from_fn(|l| pulls[l] * step[l].abs() * length[l] / vertices as f32);
        let states = self.vectors.iter_mut().zip(&mut self.velocity).zip(&mut self.best);
        for (((x, velocity), best), direction) in states.zip(&*nodes) {
            let unit = Lanes::from_fn(|lane| x[lane] * to_unit[lane]);
            *best = Lanes::from_fn(|lane| if improved[lane] { unit[lane] } else { best[lane] });
            let kept = Lanes::from_fn(|lane| momentum * velocity[lane] * to_unit[lane]);
            *velocity = Lanes::from_fn(|lane| kept[lane] + step[lane] * direction[lane]);
            *x = Lanes::from_fn(|lane| {
                let moved = unit[lane] + velocity[lane];
                moved - moved.max(-threshold[lane]).min(threshold[lane])
            });
        }
    }
}
