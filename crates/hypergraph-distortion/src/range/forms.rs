//! Quadratic forms below and above an edge's energy.
//!
//! Each is a star `s(x) = min_m sum_v c_v (x_v - m)^2` times a factor. With `C` the sum of the `c`:
//!
//! - Below. `s` is convex, so among vectors with a gap of 1 it is greatest on a cut `S`, where it is
//!   `c(S) (C - c(S)) / C`. The factor is one over the greatest of these.
//! - Above, for all vectors. Two spokes in series give `gap^2 <= (1 / c_u + 1 / c_v) s`. The factor
//!   is the greatest such sum.
//! - Above, for cuts. With `r` equal spokes of 1 the least cut has `s = (r - 1) / r`.
//! - The linear form is itself a star with spokes of 1.
//!
//! Any positive conductances give true bounds. They lean towards the vertices of high priority,
//! which makes the bounds tight there and looser elsewhere.

use hypergraph_core::Vertex;

use crate::task::Domain;

/// The factors below and above the energy, for a star with `size` spokes of 1.
pub fn equal_spoke_factors(size: usize, domain: Domain) -> [f64; 2] {
    if domain == Domain::Linear {
        return [1.0; 2];
    }
    let size = size.max(2);
    let above = if domain == Domain::Binary { size as f64 / (size - 1) as f64 } else { 2.0 };
    [size as f64 / (size / 2 * size.div_ceil(2)) as f64, above]
}

/// Chooses the stars, one edge at a time.
pub struct Forms {
    /// One for each vertex.
    pub priorities: Vec<f32>,
    domain: Domain,
    conductances: Vec<f32>,
}

impl Forms {
    /// With equal spokes.
    pub fn new(vertex_count: usize, domain: Domain) -> Self {
        Self { priorities: vec![1.0; vertex_count], domain, conductances: Vec::new() }
    }

    fn equal_spokes(&mut self, count: usize) {
        self.conductances.clear();
        self.conductances.resize(count, 1.0);
    }

    /// The conductances and factor of a form that is at most the energy of an edge of weight 1.
    pub fn below(&mut self, pins: &[Vertex]) -> (&[f32], f64) {
        self.equal_spokes(pins.len());
        if self.domain == Domain::Linear {
            return (&self.conductances, 1.0);
        }
        // Up to three vertices, equal spokes are exact on every cut.
        if pins.len() > 3 {
            let spokes = self.conductances.iter_mut().zip(pins);
            spokes.for_each(|(spoke, &v)| *spoke = self.priorities[v as usize]);
        }
        let spokes = self.conductances.iter().map(|&spoke| f64::from(spoke));
        let (total, least, most) = spokes.fold((0.0, f64::INFINITY, 0.0), |so_far, spoke| {
            (so_far.0 + spoke, spoke.min(so_far.1), spoke.max(so_far.2))
        });
        // The two sides of every cut differ by at least this much.
        let half = (pins.len() / 2) as f64;
        let of_odd_count =
            if pins.len() % 2 == 1 { (half + 1.0) * least - half * most } else { 0.0 };
        let imbalance = of_odd_count.max(2.0 * most - total).max(0.0);
        (&self.conductances, 4.0 * total / ((total - imbalance) * (total + imbalance)))
    }

    /// The same for a form that is at least that energy.
    pub fn above(&mut self, pins: &[Vertex]) -> (&[f32], f64) {
        self.equal_spokes(pins.len());
        if self.domain != Domain::Real || pins.len() == 2 {
            return (&self.conductances, equal_spoke_factors(pins.len(), self.domain)[1]);
        }
        // One spoke may be weaker than the rest, in the proportion that minimises `sum_v p_v c_v`.
        let priorities = pins.iter().map(|&v| self.priorities[v as usize]);
        let (first, most) =
            priorities.clone().enumerate().fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a });
        let weak = ((priorities.sum::<f32>() - most) / most).sqrt().clamp(1e-2, 1.0);
        self.conductances[first] = weak;
        (&self.conductances, 1.0 + f64::from(weak).recip())
    }
}
