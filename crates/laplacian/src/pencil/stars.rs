//! Quadratic forms that are sums of stars.

use std::collections::BTreeMap;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use hypergraph_core::{Edge, Hypergraph, Vertex};

use super::{Block, WIDTH};
use crate::expansion::spoke_weight;

/// The form `sum_e factor_e min_m sum_{v in e} c_ev (x_v - m)^2`. Each term is the energy of a star
/// whose spokes have the conductances `c`, and whose hub floats. A factor may be negative.
#[derive(Clone, Debug)]
pub struct Stars {
    vertex_count: usize,
    /// By the number of spokes, so that the loops over them have a predictable length.
    groups: BTreeMap<usize, Group>,
}

#[derive(Clone, Debug, Default)]
struct Group {
    spokes: Vec<(Vertex, f32)>,
    /// Each star's factor, and one over the sum of its conductances.
    scales: Vec<(f64, f64)>,
}

impl Stars {
    /// The form that is zero.
    pub fn new(vertex_count: usize) -> Self {
        Self { vertex_count, groups: BTreeMap::new() }
    }

    /// The form of the [`clique_laplacian`](crate::clique_laplacian). Directions are ignored.
    pub fn cliques(graph: &Hypergraph) -> Self {
        let mut stars = Self::new(graph.vertex_count());
        stars.add_cliques(graph.edges());
        stars
    }

    /// Adds the cliques of more edges.
    pub fn add_cliques<'a>(&mut self, edges: impl Iterator<Item = Edge<'a>>) {
        let mut ones = Vec::new();
        for edge in edges.filter(Edge::can_have_energy) {
            ones.resize(edge.pins().len(), 1.0);
            self.add(edge.pins(), &ones, spoke_weight(edge));
        }
    }

    /// Adds a star on two or more `pins`, with a positive conductance for each.
    pub fn add(&mut self, pins: &[Vertex], conductances: &[f32], factor: f64) {
        if factor != 0.0 {
            let group = self.groups.entry(pins.len()).or_default();
            let total: f64 = conductances.iter().map(|&c| f64::from(c)).sum();
            group.spokes.extend(pins.iter().copied().zip(conductances.iter().copied()));
            group.scales.push((factor, total.recip()));
        }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// Each star's spokes and factor.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&[(Vertex, f32)], f64)> {
        self.groups.iter().flat_map(|(&size, group)| {
            group.spokes.chunks_exact(size).zip(group.scales.iter().map(|scale| scale.0))
        })
    }

    /// The form's matrix times `vectors`. It comes from differences within stars, as degree times
    /// value less the neighbours would cancel a light star away.
    pub fn times(&self, vectors: &Block) -> Block {
        let rows: Vec<[f64; WIDTH]> =
            (0..self.vertex_count).map(|v| std::array::from_fn(|j| vectors[(v, j)])).collect();
        let mut image = vec![[0.0; WIDTH]; self.vertex_count];
        dispatch!(Level::new(), simd => for (&size, group) in &self.groups {
            match size {
                2 => group.multiply(simd, 2, &rows, &mut image),
                3 => group.multiply(simd, 3, &rows, &mut image),
                4 => group.multiply(simd, 4, &rows, &mut image),
                _ => group.multiply(simd, size, &rows, &mut image),
            }
        });
        Block::from_fn(self.vertex_count, WIDTH, |v, j| image[v][j])
    }
}

impl Group {
    #[inline(always)]
    fn multiply<S: Simd>(
        &self,
        simd: S,
        size: usize,
        rows: &[[f64; WIDTH]],
        image: &mut [[f64; WIDTH]],
    ) {
        for (spokes, &(factor, inverse)) in self.spokes.chunks_exact(size).zip(&self.scales) {
            let base = f64x4::load_array_ref(simd, &rows[spokes[0].0 as usize]);
            let mut hub = f64x4::splat(simd, 0.0);
            for &(v, conductance) in &spokes[1..] {
                let offset = f64x4::load_array_ref(simd, &rows[v as usize]) - base;
                hub += offset * f64::from(conductance);
            }
            hub *= inverse;
            for &(v, conductance) in spokes {
                let drop = f64x4::load_array_ref(simd, &rows[v as usize]) - base - hub;
                let out = &mut image[v as usize];
                let current = drop * (factor * f64::from(conductance));
                (f64x4::load_array_ref(simd, out) + current).store_array(out);
            }
        }
    }
}
