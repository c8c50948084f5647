//! Exact resistances without an inverse, whose entries would cancel when weights are far apart.
//!
//! Vertices are eliminated in order, each pivot being the sum of the weights that remain, so
//! nothing is subtracted. Going back, a vertex `v` with pivot `d` and shares `p = weights / d` has
//! `R(v, t) = 1/d + (R p)_t - p' R p / 2`, where no term exceeds the result by more than a factor
//! of the number of vertices.

use hypergraph_core::{Error, Hypergraph, Observer, Result};

use super::STAGE;
use crate::expansion::{live_edges, pair_weight};
use crate::internal::vector::{add_scaled, dot};

/// Row `u` has an entry for each later vertex. Those across components mean nothing.
#[derive(Clone, Debug)]
pub(super) struct Table {
    rows: Vec<Vec<f64>>,
}

impl Table {
    pub fn new(graph: &Hypergraph, observer: &dyn Observer) -> Result<Self> {
        let count = graph.vertex_count();
        let mut rows: Vec<_> = (0..count).map(|u| vec![0.0; count - u - 1]).collect();
        for edge in live_edges(graph) {
            let weight = pair_weight(edge);
            for (place, &u) in edge.pins().iter().enumerate() {
                let row = &mut rows[u as usize];
                edge.pins()[place + 1..].iter().for_each(|&v| row[(v - u - 1) as usize] += weight);
            }
        }

        let mut pivots: Vec<f64> = Vec::with_capacity(count);
        for v in 0..count {
            observer.report(STAGE, v, 2 * count)?;
            let (earlier, rest) = rows.split_at_mut(v);
            for (u, row) in earlier.iter().enumerate().filter(|(u, row)| row[v - u - 1] > 0.0) {
                add_scaled(&mut rest[0], row[v - u - 1] / pivots[u], &row[v - u..]);
            }
            pivots.push(rest[0].iter().sum());
        }

        // The last vertex of each component has no pivot.
        for v in (0..count).rev().filter(|&v| pivots[v] > 0.0) {
            observer.report(STAGE, 2 * count - v, 2 * count)?;
            let shares: Vec<f64> = rows[v].iter().map(|weight| weight / pivots[v]).collect();
            let mut means = vec![0.0; shares.len()];
            for (place, row) in rows[v + 1..].iter().enumerate() {
                means[place] += dot(row, &shares[place + 1..]);
                if shares[place] > 0.0 {
                    add_scaled(&mut means[place + 1..], shares[place], row);
                }
            }
            let shift = 1.0 / pivots[v] - dot(&shares, &means) / 2.0;
            if !shift.is_finite() {
                return Err(Error::numerical(STAGE, "a resistance overflows double precision"));
            }
            rows[v] = means.into_iter().map(|mean| mean + shift).collect();
        }
        Ok(Self { rows })
    }

    #[inline]
    pub fn between(&self, low: usize, high: usize) -> f64 {
        self.rows[low][high - low - 1]
    }
}
