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
    pins: Vec<Vertex>,
    /// One for each pin, or none while all are 1.
    conductances: Vec<f32>,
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
            if !group.conductances.is_empty() || conductances.iter().any(|&c| c != 1.0) {
                group.conductances.resize(group.pins.len(), 1.0);
                group.conductances.extend_from_slice(conductances);
            }
            group.pins.extend_from_slice(pins);
            group.scales.push((factor, total.recip()));
        }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// Each star's pins, the conductance of the pin at each place, and its factor.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&[Vertex], impl Fn(usize) -> f32, f64)> {
        self.groups.iter().flat_map(|(&size, group)| {
            let stars = group.pins.chunks_exact(size).zip(&group.scales).enumerate();
            stars.map(move |(star, (pins, scale))| {
                let conductance =
                    move |place| *group.conductances.get(star * size + place).unwrap_or(&1.0);
                (pins, conductance, scale.0)
            })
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
        let stars = self.pins.chunks_exact(size).zip(&self.scales);
        if self.conductances.is_empty() {
            for (pins, &scales) in stars {
                multiply_star(simd, pins, |_| 1.0, scales, rows, image);
            }
        } else {
            for ((pins, &scales), spokes) in stars.zip(self.conductances.chunks_exact(size)) {
                multiply_star(simd, pins, |place| spokes[place].into(), scales, rows, image);
            }
        }
    }
}

#[inline(always)]
fn multiply_star<S: Simd>(
    simd: S,
    pins: &[Vertex],
    conductance: impl Fn(usize) -> f64,
    (factor, inverse): (f64, f64),
    rows: &[[f64; WIDTH]],
    image: &mut [[f64; WIDTH]],
) {
    let base = f64x4::load_array_ref(simd, &rows[pins[0] as usize]);
    let mut hub = f64x4::splat(simd, 0.0);
    for (place, &v) in pins.iter().enumerate().skip(1) {
        hub += (f64x4::load_array_ref(simd, &rows[v as usize]) - base) * conductance(place);
    }
    hub *= inverse;
    for (place, &v) in pins.iter().enumerate() {
        let drop = f64x4::load_array_ref(simd, &rows[v as usize]) - base - hub;
        let out = &mut image[v as usize];
        drop.mul_add(factor * conductance(place), f64x4::load_array_ref(simd, out))
            .store_array(out);
    }
}
