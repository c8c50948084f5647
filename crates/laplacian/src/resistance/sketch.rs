//! Resistances as squared distances between the potentials of random currents with covariance `L`.

use hypergraph_core::{Hypergraph, Observer, Result, Seed};
use rand::RngExt;
use rayon::prelude::*;

use super::STAGE;
use crate::Solver;
use crate::expansion::{live_edges, spoke_weight};
use crate::internal::vector::squared_distance;

const DIMENSIONS: usize = 64;
const SOLVES_AT_ONCE: usize = 8;
/// Far below the noise of the projection.
const TOLERANCE: f64 = 0.02;

#[derive(Clone, Debug)]
pub(super) struct Sketch {
    points: Vec<Point>,
}

#[derive(Clone, Debug)]
struct Point {
    potentials: [f64; DIMENSIONS],
    /// One over the degree: no resistance from this vertex is less.
    floor: f64,
    /// The floor less its own estimate from the same currents. It has mean zero, and cancels the
    /// noise that all edges of a vertex would share, where the degrees decide the resistance.
    correction: f64,
}

impl Sketch {
    pub fn new(graph: &Hypergraph, seed: Seed, observer: &dyn Observer) -> Result<Self> {
        observer.report(STAGE, 0, DIMENSIONS)?;
        let solver = Solver::new(graph)?.with_tolerance(TOLERANCE)?;
        let degrees = graph.energy_degrees();
        let floors = degrees.iter().map(|&degree| if degree > 0.0 { 1.0 / degree } else { 0.0 });
        let mut points: Vec<_> = floors
            .map(|floor| Point { potentials: [0.0; DIMENSIONS], floor, correction: floor })
            .collect();

        for first in (0..DIMENSIONS).step_by(SOLVES_AT_ONCE) {
            let solve = |dimension: usize| {
                let currents = random_currents(graph, seed.derive(dimension as u64));
                solver.solve(&currents).map(|solution| (currents, solution))
            };
            let batch: Vec<_> =
                (first..first + SOLVES_AT_ONCE).into_par_iter().map(solve).collect();
            for (dimension, solved) in (first..).zip(batch) {
                let (currents, solution) = solved?;
                for (v, point) in points.iter_mut().enumerate() {
                    point.potentials[dimension] = solution.values()[v];
                    point.correction -= (currents[v] * point.floor).powi(2);
                }
            }
            observer.report(STAGE, first + SOLVES_AT_ONCE, DIMENSIONS)?;
        }
        Ok(Self { points })
    }

    #[inline]
    pub fn between(&self, first: usize, second: usize) -> f64 {
        let (a, b) = (&self.points[first], &self.points[second]);
        let estimate = squared_distance(&a.potentials, &b.potentials) + a.correction + b.correction;
        estimate.max(a.floor).max(b.floor)
    }
}

/// Currents with covariance `L / DIMENSIONS`: a random sign on each spoke, less the edge's mean.
fn random_currents(graph: &Hypergraph, seed: Seed) -> Vec<f64> {
    let mut rng = seed.rng();
    let mut currents = vec![0.0; graph.vertex_count()];
    let mut signs = Vec::new();
    for edge in live_edges(graph) {
        signs.clear();
        if edge.pins().len() == 2 {
            // Opposite signs have the same covariance, and never leave the edge without current.
            let sign = (f64::from(rng.random::<bool>()) - 0.5) * std::f64::consts::SQRT_2;
            signs.extend([sign, -sign]);
        } else {
            signs.extend(edge.pins().iter().map(|_| 2.0 * f64::from(rng.random::<bool>()) - 1.0));
        }
        let mean = signs.iter().sum::<f64>() / signs.len() as f64;
        let scale = (spoke_weight(edge) / DIMENSIONS as f64).sqrt();
        for (&v, sign) in edge.pins().iter().zip(&signs) {
            currents[v as usize] += scale * (sign - mean);
        }
    }
    currents
}
