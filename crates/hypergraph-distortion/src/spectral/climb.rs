//! One step of gradient ascent on the ratio of two energies, for a batch of vectors.

use hypergraph_core::Result;
use laplacian::batch::{Gradients, LANES, Lanes, PackedEdges};

use crate::Gauge;
use crate::knob::knob;

const MOMENTUM: f32 = 0.75;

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
        let between =
            |hot: f32, cold: f32| Lanes::from_fn(|l| hot * (cold / hot).powf(coolness[l]));
        let (stride, softness) = (
            between(knob("S0", 0.4) as f32, knob("S1", 0.005) as f32),
            between(knob("F0", 0.5) as f32, knob("F1", 0.005) as f32),
        );
        let below = gauge.packed.gradients(&self.vectors, softness, &mut self.original)?;
        let above = sparsifier.gradients(&self.vectors, softness, &mut self.sparse)?;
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
        let states = self.vectors.iter_mut().zip(&mut self.velocity).zip(&mut self.best);
        for (((x, velocity), best), shift) in states.zip(&self.nodes) {
            let unit = Lanes::from_fn(|lane| x[lane] * shrink[lane]);
            *best = Lanes::from_fn(|lane| if improved[lane] { unit[lane] } else { best[lane] });
            *velocity = Lanes::from_fn(|l| MOMENTUM * velocity[l] * shrink[l] + push[l] * shift[l]);
            *x = Lanes::from_fn(|lane| unit[lane] + velocity[lane]);
        }
        Ok(())
    }
}
