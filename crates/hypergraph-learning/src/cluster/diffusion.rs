//! Straightens the borders of clusters by diffusion (van Gennip, Guillen, Osting and Bertozzi, "Mean
//! Curvature, Threshold Dynamics, and Phase Field Theory on Finite Graphs").
//!
//! Each cluster's vertices hold one unit of mass together, which spreads by a lazy random walk. Each vertex
//! then joins the cluster of which it has received most. Regularised eigenvectors fade away from a few dense
//! spots, so they misplace whole regions, which no move of a single vertex brings back.

use hypergraph_core::{Observer, Result, Vertex};
use laplacian::internal::without_directions;
use rayon::prelude::*;

use super::{cuts, least, sizes, volumes};
use crate::adjacency::Adjacency;
use crate::lanes::{LANES, Lanes};
use crate::parameters::LEARNING;
use crate::support::Support;

/// The share of its mass that a vertex keeps in a step, so that none swings to and fro.
const LAZINESS: f32 = 0.25;

/// Takes a few rounds, unless one would empty a cluster.
pub(super) fn diffuse(
    support: &Support,
    mut labels: Vec<Vertex>,
    count: usize,
    observer: &dyn Observer,
) -> Result<Vec<Vertex>> {
    let adjacency = Adjacency::new(&*without_directions(&support.graph)?, 0.0);
    let volume: f64 = support.degrees.iter().sum();
    for _ in 0..LEARNING.diffusion_rounds {
        // A walk leaves its cluster about once in `1 / leaving` steps.
        let leaving = cuts(&support.graph, &labels, count).iter().sum::<f64>() / volume;
        let steps = ((LEARNING.diffusion_exits / leaving) as usize).min(LEARNING.diffusion_steps);
        let next = reassigned(&adjacency, &labels, count, steps, observer)?;
        if sizes(&next, count).contains(&0) {
            break;
        }
        labels = next;
    }
    Ok(labels)
}

fn reassigned(
    adjacency: &Adjacency,
    labels: &[Vertex],
    count: usize,
    steps: usize,
    observer: &dyn Observer,
) -> Result<Vec<Vertex>> {
    let volumes = volumes(&adjacency.received, labels, count);
    // A value is a mass over the root of its vertex's share of the cluster's volume.
    let spread = |first: usize| {
        let start = |(&label, degree): (&Vertex, &f64)| {
            Lanes::marked(label as usize, first, (degree / volumes[label as usize]).sqrt())
        };
        let mut values = Vec::from_iter(labels.iter().zip(&adjacency.received).map(start));
        let mut sums = values.clone();
        for _ in 0..steps {
            observer.report("smoothing the borders", 0, 0)?;
            adjacency.multiply(&values, &mut sums);
            for (value, &sum) in values.iter_mut().zip(&sums) {
                *value = *value * LAZINESS + sum * (1.0 - LAZINESS);
            }
        }
        Ok(values)
    };
    let blocks: Vec<_> =
        (0..count).into_par_iter().step_by(LANES).map(spread).collect::<Result<_>>()?;
    let scales = Vec::from_iter(volumes.iter().map(|volume| volume.sqrt().recip()));
    let best = |vertex: usize| {
        least((0..count).map(|c| -blocks[c / LANES][vertex].get(c % LANES) * scales[c])) as Vertex
    };
    Ok((0..labels.len()).into_par_iter().map(best).collect())
}
