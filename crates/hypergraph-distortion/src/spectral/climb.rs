//! One step of gradient ascent on the ratio of two energies, for a batch of vectors.

use hypergraph_core::Result;
use laplacian::batch::{Blur, Gradients, LANES, Lanes, PackedEdges};

use crate::Gauge;

const MOMENTUM: f32 = 0.75;
/// The length of a step, where the vector's is 1: hot, hot in a needle lane, and cold.
const HOT_STRIDE: f32 = 0.5;
const HOT_NEEDLE_STRIDE: f32 = 1.2;
const COLD_STRIDE: f32 = 0.005;
const HOT_SOFTNESS: f32 = 0.5;
const COLD_SOFTNESS: f32 = 0.005;
/// See [`Blur::crowd`].
const NEEDLE_CROWD: f32 = 3.0;
/// A needle lane pulls every value toward zero by this many average steps, by lane.
const NEEDLE_SHRINKAGE: [f32; 5] = [1.5, 2.4, 3.3, 4.1, 5.0];

/// Whether a lane looks for a needle: a few raised and lowered vertices on a flat background.
///
/// With large edges the highest ratio is usually one, and plain ascent misses it. The least ripple
/// in the background gives every edge energy, and a true gradient splits an edge's pull among
/// hundreds of tied vertices. Low ratios are more often broad.
fn seeks_needle(lane: usize, sign: f32) -> bool {
    lane / 2 * 3 % 8 < if sign > 0.0 { 5 } else { 2 }
}

pub struct Climb {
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
    nodes: Vec<Lanes>,
}

impl Climb {
    pub fn new(signs: Lanes, vectors: Vec<Lanes>) -> Self {
        Self {
            signs,
            velocity: vec![Lanes::default(); vectors.len()],
            best: vec![Lanes::default(); vectors.len()],
            vectors,
            errors: [f32::NEG_INFINITY; LANES],
            original: Gradients::default(),
            sparse: Gradients::default(),
            nodes: Vec::new(),
        }
    }

    /// Starts one lane again from other values.
    pub fn restart(&mut self, lane: usize, values: impl IntoIterator<Item = f32>) {
        for ((x, velocity), value) in self.vectors.iter_mut().zip(&mut self.velocity).zip(values) {
            (x[lane], velocity[lane]) = (value, 0.0);
        }
    }

    /// Evaluates the vectors and moves them on. A lane's `coolness` runs from 0, for bold steps on
    /// a blurred energy, to 1, for fine steps on a sharp one.
    pub fn step(
        &mut self,
        gauge: &Gauge<'_>,
        sparsifier: &PackedEdges,
        coolness: Lanes,
    ) -> Result<()> {
        let is_needle = |lane: usize| seeks_needle(lane, self.signs[lane]);
        let between = |lane: usize, hot: f32, cold: f32| hot * (cold / hot).powf(coolness[lane]);
        let hot_stride = |lane| if is_needle(lane) { HOT_NEEDLE_STRIDE } else { HOT_STRIDE };
        let stride = Lanes::from_fn(|lane| between(lane, hot_stride(lane), COLD_STRIDE));
        let blur = Blur::default()
            .softness(Lanes::from_fn(|lane| between(lane, HOT_SOFTNESS, COLD_SOFTNESS)))
            .crowd(Lanes::from_fn(|l| if is_needle(l) { NEEDLE_CROWD } else { f32::INFINITY }));
        let below = gauge.packed.gradients(&self.vectors, &blur, &mut self.original)?;
        let above = sparsifier.gradients(&self.vectors, &blur, &mut self.sparse)?;
        let alive = |lane: usize| below[lane] > 1e-30 && above[lane] + below[lane] < 1e30;
        let ratios = Lanes::from_fn(|l| if alive(l) { (above[l] / below[l]) as f32 } else { 1.0 });
        let improved: [bool; LANES] = std::array::from_fn(|lane| {
            let error = self.signs[lane] * (ratios[lane] - 1.0);
            let better = alive(lane) && error > self.errors[lane];
            if better {
                self.errors[lane] = error;
            }
            better
        });

        let forces = || {
            let halves = self.sparse.halves().iter().zip(self.original.halves());
            halves.map(|(h, g)| Lanes::from_fn(|lane| h[lane] - ratios[lane] * g[lane]))
        };
        self.nodes.clear();
        self.nodes.extend(forces());
        self.nodes.resize(gauge.tree.node_count(), Lanes::default());
        gauge.precondition(&mut self.nodes);
        let work = forces().zip(&self.nodes).fold(Lanes::default(), |sum, (force, shift)| {
            Lanes::from_fn(|lane| sum[lane] + force[lane] * shift[lane])
        });

        let inverse_root = |value: f32| if value > 1e-30 { value.sqrt().recip() } else { 0.0 };
        let push =
            Lanes::from_fn(|lane| self.signs[lane] * stride[lane] * inverse_root(work[lane]));
        let shrink = Lanes::from_fn(|l| if alive(l) { inverse_root(below[l] as f32) } else { 1.0 });
        let shifts = &self.nodes[..self.vectors.len()];
        let motion = shifts
            .iter()
            .fold(Lanes::default(), |sum, shift| Lanes::from_fn(|l| sum[l] + shift[l].abs()));
        let threshold = Lanes::from_fn(|lane| {
            let factor = if is_needle(lane) { NEEDLE_SHRINKAGE[lane % 5] } else { 0.0 };
            factor * (1.0 - coolness[lane]) * push[lane].abs() * motion[lane] / shifts.len() as f32
        });
        let states = self.vectors.iter_mut().zip(&mut self.velocity).zip(&mut self.best);
        for (((x, velocity), best), shift) in states.zip(&self.nodes) {
            let unit = Lanes::from_fn(|lane| x[lane] * shrink[lane]);
            *best = Lanes::from_fn(|lane| if improved[lane] { unit[lane] } else { best[lane] });
            *velocity = Lanes::from_fn(|l| MOMENTUM * velocity[l] * shrink[l] + push[l] * shift[l]);
            *x = Lanes::from_fn(|lane| {
                let moved = unit[lane] + velocity[lane];
                moved - moved.max(-threshold[lane]).min(threshold[lane])
            });
        }
        Ok(())
    }
}
