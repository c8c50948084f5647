//! Where the ascent starts.

use hypergraph_core::Seed;
use laplacian::batch::Lanes;
use rand::RngExt;

use crate::gauge::Gauge;

/// Random vectors of four sorts, one after the other along the lanes: noise that gives every
/// vertex and cluster equal energy, smooth vectors that move whole clusters, noise that favours
/// heavy vertices, and a few spikes.
pub fn random(gauge: &Gauge<'_>, seed: Seed) -> Vec<Lanes> {
    let mut rng = seed.rng();
    let vertices = gauge.graph.vertex_count();
    let draw = |(node, preconditioner): (usize, &f32)| {
        let (deviation, is_vertex) = (preconditioner.sqrt(), node < vertices);
        Lanes::from_fn(|lane| {
            let noise = rng.random::<f32>() * 2.0 - 1.0;
            match (lane / 2 % 4, is_vertex) {
                (0, _) | (1, false) => deviation * noise,
                (1, true) => deviation * noise * 1e-3,
                (2, true) => deviation.sqrt() * noise,
                (2, false) => 0.0,
                _ => deviation * noise.signum() / (noise.abs() + 1e-3),
            }
        })
    };
    let mut nodes: Vec<Lanes> = gauge.preconditioner.iter().enumerate().map(draw).collect();
    gauge.push_down(&mut nodes);
    nodes.truncate(vertices);
    nodes
}

/// A witness's values in single precision, shifted and scaled to lose the least.
pub fn narrowed(values: &[f64]) -> Vec<f32> {
    let mut sorted = values.to_vec();
    let middle = match sorted.len() {
        0 => 0.0,
        count => *sorted.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    };
    let spread = values.iter().fold(f64::MIN_POSITIVE, |most, x| most.max((x - middle).abs()));
    values.iter().map(|x| ((x - middle) / spread) as f32).collect()
}
