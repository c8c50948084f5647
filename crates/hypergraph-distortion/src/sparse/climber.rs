//! Greedy ascent on the ratio of two energies, one vertex and level at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use hypergraph_core::{Edge, Vertex};
use laplacian::batch::{LANES, Lanes};
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::layout::Layout;
use super::levels::{Grid, ZERO};
use crate::parameters::SearchParameters;
use crate::task::{Domain, Task};
use crate::witness::Direction;

/// The vertices that are not zero, with their levels.
pub type Support = Vec<(Vertex, u8)>;

/// The vector with these values.
pub fn values(support: &Support, vertex_count: usize) -> Vec<f64> {
    let mut values = vec![0.0; vertex_count];
    support.iter().for_each(|&(v, level)| values[v as usize] = f64::from(level) - f64::from(ZERO));
    values
}

/// Every method takes the layouts of the original and of the sparsifier.
pub struct Climber<'a> {
    parameters: &'a SearchParameters,
    grid: Grid,
    sign: f64,
    only_cuts: bool,
    allowed: [bool; LANES],
}

impl<'a> Climber<'a> {
    pub fn new(vertex_count: usize, task: Task<'a>) -> Self {
        let (grid, only_cuts) = (Grid::new(vertex_count), task.domain == Domain::Binary);
        Self { parameters: task.parameters, grid, sign: 1.0, only_cuts, allowed: [true; LANES] }
    }

    /// About the pins that have been read.
    pub fn work(&self) -> usize {
        self.grid.work
    }

    /// One end of `edge`, or both.
    pub fn ends_of(&self, original: &Layout, edge: Edge<'_>, rng: &mut impl Rng) -> Support {
        // The lighter of two random vertices, as an edge is a larger part of its energy.
        let [u, v] = [edge.tail(), edge.head()].map(|side| {
            let [u, v] = [(); 2].map(|()| side.choose(rng).copied().unwrap_or(0));
            if original.degree(u) < original.degree(v) { u } else { v }
        });
        let (high, low) = ((u, 2 * ZERO - 1), (v, 1));
        match (self.only_cuts, rng.random_range(0..4)) {
            (_, 0) | (true, 2) => vec![high],
            (_, 1) | (true, 3) => vec![low],
            _ => vec![high, low],
        }
    }

    /// Starts again from `start`.
    pub fn start(&mut self, layouts: [&Layout; 2], direction: Direction, start: &[(Vertex, u8)]) {
        self.sign = direction.sign();
        self.grid.clear();
        start.iter().for_each(|&(vertex, level)| self.grid.set(layouts, vertex, level));
        let first = start.first().map_or(ZERO, |entry| entry.1);
        self.allowed =
            std::array::from_fn(|level| !self.only_cuts || [ZERO, first].contains(&(level as u8)));
    }

    /// The signed error. It is not finite where the original has no energy.
    pub fn error(&self) -> f64 {
        self.sign * (self.grid.totals[1] / self.grid.totals[0] - 1.0)
    }

    /// Takes up to `steps` greedy steps.
    pub fn climb(&mut self, layouts: [&Layout; 2], steps: usize) {
        for _ in 0..steps {
            let error = self.error();
            let Some((vertex, level)) = self.best_step(error + self.parameters.least_gain) else {
                return;
            };
            let old = self.grid.level(vertex);
            self.grid.set(layouts, vertex, level);
            // The tables are in single precision, and can mislead where weights differ widely.
            if !(self.error() > error && self.error().is_finite()) {
                self.grid.set(layouts, vertex, old);
                return;
            }
        }
    }

    /// The present vector, by rising vertex.
    pub fn support(&self) -> Support {
        self.grid.support()
    }

    /// The change of one level that gives the greatest error, if that is above `least`.
    fn best_step(&mut self, least: f64) -> Option<(Vertex, u8)> {
        self.grid.work += self.grid.rows.len();
        let (sign, allowed, mut best) = (self.sign as f32, self.allowed, None);
        let [below, above] = self.grid.totals.map(|total| total as f32);
        let mut ratio = 1.0 + sign * least as f32;
        let barred = Lanes::from_fn(|level| if allowed[level] { 0.0 } else { f32::INFINITY });
        dispatch!(Level::new(), simd => for ([g, h], &v) in self.grid.rows.iter().zip(&self.grid.touched) {
            let now = usize::from(self.grid.level(v)) % LANES;
            let below_then = f32x16::load_array_ref(simd, g) + (below - g[now]);
            let above_then = f32x16::load_array_ref(simd, h) + (above - h[now]);
            let gains = (above_then - below_then * ratio) * sign;
            if !gains.simd_gt(f32x16::load_array_ref(simd, &barred)).any_true() {
                continue;
            }
            // A hub is slow to move, and its least step would swamp the vector.
            if now == usize::from(ZERO) && g[now + 1].min(g[now - 1]) - g[now] > self.parameters.hub * below {
                continue;
            }
            let (ratios, energies) = ((above_then / below_then).to_array(), below_then.to_array());
            for level in 0..LANES {
                // A vector that is nearly zero has only rounding for its energy.
                let is_valid = allowed[level] && energies[level] > 1e-3 * below;
                if is_valid && sign * ratios[level] > sign * ratio {
                    (ratio, best) = (ratios[level], Some((v, level as u8)));
                }
            }
        });
        best
    }
}
