//! Draws a pool of pairs from the cliques, in time that follows the pins and the pool.
//!
//! The variance of a sample is least if the chance of a pair of weight `w` goes as `w / sqrt(d_u d_v)`, for
//! the degrees `d`. So vertex `v` gets `k_v` copies in an edge, in proportion to `d_v^-1/2`. The copies are
//! shuffled into a ring, and each is joined to the next. Of `K` copies in all, `2 k_u k_v / (K - 1)` links
//! are expected between `u` and `v`, so each weighs `w` over that. The ring connects the edge's vertices,
//! and gives each of them just as many links as it should have. An edge with no more pairs than copies
//! gives all of its pairs.

use hypergraph_core::internal::{fit_proportionally, group};
use hypergraph_core::{Edge, Hypergraph, Kind, Result, Seed, Vertex};
use hypergraph_sampling::internal::SamplingParameters;
use laplacian::internal::{self, Pair, check_room};
use rand::seq::SliceRandom;
use rayon::prelude::*;

/// The most bytes that a pair of the pool takes during a run, as measured.
const PAIR_BYTES: f64 = 150.0;

/// The edges of a hypergraph, ready to be sampled. Each of their pairs weighs `2 w / r`, so that the linear
/// form of a pool stands for that of the hypergraph.
pub struct Rings<'a> {
    graph: &'a Hypergraph,
    /// Those of the clique graph.
    degrees: Vec<f64>,
    inverse_roots: Vec<f64>,
}

/// How large a pool is.
#[derive(Clone, Copy)]
pub struct Density {
    /// The links of each vertex, if all have the same degree.
    pub links: f64,
    /// The fewest copies of a vertex in an edge. A light edge can be all of a cut that no degree shows.
    pub least_copies: f64,
}

impl Density {
    pub fn times(self, factor: f64) -> Self {
        Self { links: factor * self.links, least_copies: factor * self.least_copies }
    }
}

fn pair_weight(edge: Edge<'_>) -> f64 {
    2.0 * edge.weight() / edge.pins().len() as f64
}

fn pair_count(edge: Edge<'_>) -> usize {
    edge.pins().len() * (edge.pins().len() - 1) / 2
}

impl<'a> Rings<'a> {
    /// Every edge of `graph` must have energy.
    pub fn new(graph: &'a Hypergraph) -> Self {
        let mut degrees = vec![0.0; graph.vertex_count()];
        for edge in graph.edges() {
            let own = pair_weight(edge) * (edge.pins().len() - 1) as f64;
            edge.pins().iter().for_each(|&v| degrees[v as usize] += own);
        }
        let inverse_roots = degrees.iter().map(|degree| degree.sqrt().recip()).collect();
        Self { graph, degrees, inverse_roots }
    }

    fn copies(&self, edge: Edge<'a>, density: Density) -> impl Iterator<Item = usize> + Clone {
        let root = pair_weight(edge).sqrt();
        let parts = edge.pins().iter().map(move |&v| root * self.inverse_roots[v as usize]);
        let total: f64 = parts.clone().sum();
        parts.map(move |part| {
            (density.links / 2.0 * part * (total - part)).max(density.least_copies).ceil() as usize
        })
    }

    /// The links of an edge's ring, unless it has no more pairs.
    fn ring_length(&self, edge: Edge<'a>, density: Density) -> Option<usize> {
        let length = self.copies(edge, density).fold(0, usize::saturating_add);
        (length < pair_count(edge)).then_some(length)
    }

    /// A pool whose vertices have the degrees of the clique graph, and whether it is that graph.
    pub fn draw(&self, density: Density, memory: u64, seed: Seed) -> Result<(Hypergraph, bool)> {
        let length = |edge| self.ring_length(edge, density).unwrap_or(pair_count(edge));
        let count: usize = self.graph.edges().map(length).sum();
        let advice = "a larger epsilon needs fewer";
        check_room(count as f64 * size_of::<Pair>() as f64, memory, advice)?;
        let (mut pairs, mut ring, mut rng) = (Vec::with_capacity(count), Vec::new(), seed.rng());
        for edge in self.graph.edges() {
            let (pins, weight) = (edge.pins(), pair_weight(edge));
            let Some(length) = self.ring_length(edge, density) else {
                pairs.extend(internal::pairs(pins).map(|(u, v)| (u, v, weight)));
                continue;
            };
            ring.clear();
            for (&v, copies) in pins.iter().zip(self.copies(edge, density)) {
                ring.extend(std::iter::repeat_n((v, copies as f32), copies));
            }
            ring.shuffle(&mut rng);
            let links = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| a.0 != b.0);
            pairs.extend(links.map(|(&(u, first), &(v, second))| {
                let expected = 2.0 * f64::from(first) * f64::from(second) / (length - 1) as f64;
                (u.min(v), u.max(v), weight / expected)
            }));
        }
        // It still holds the last ring, if any edge had one.
        let is_whole = ring.is_empty();
        drop(ring);
        // With the weight in the key, equal pairs are summed in one order at any number of threads.
        pairs.par_sort_unstable_by_key(|&(u, v, weight)| (u, v, weight.to_bits()));
        pairs.dedup_by(|next, first| {
            let is_equal = (next.0, next.1) == (first.0, first.1);
            first.2 += if is_equal { next.2 } else { 0.0 };
            is_equal
        });
        pairs.shrink_to_fit();
        check_room(pairs.len() as f64 * PAIR_BYTES, memory, advice)?;
        if !is_whole {
            self.calibrate(&mut pairs);
        }
        Ok((graph_of(self.graph.vertex_count(), vec![pairs])?, is_whole))
    }

    fn calibrate(&self, pairs: &mut [Pair]) {
        let SamplingParameters { calibration_sweeps, tolerance, .. } = SamplingParameters::DEFAULT;
        let ends = (0..)
            .zip(&*pairs)
            .flat_map(|(place, &(u, v, _))| [u, v].map(|end| (end as usize, (place, 1.0))));
        let (offsets, terms) = group(self.degrees.len(), ends);
        let mut weights = Vec::from_iter(pairs.iter().map(|pair| pair.2));
        let sums =
            || offsets.windows(2).map(|at| &terms[at[0]..at[1]]).zip(self.degrees.iter().copied());
        for _ in 0..calibration_sweeps {
            if fit_proportionally(&mut weights, sums(), (0.0, f64::MAX), tolerance) {
                break;
            }
        }
        pairs.iter_mut().zip(weights).for_each(|(pair, weight)| pair.2 = weight);
    }
}

/// The graph of these pairs. Each piece is freed once it is copied.
pub fn graph_of(vertex_count: usize, pieces: Vec<Vec<Pair>>) -> Result<Hypergraph> {
    let count = pieces.iter().map(Vec::len).sum();
    let (mut pins, mut weights) =
        (Vec::<Vertex>::with_capacity(2 * count), Vec::with_capacity(count));
    for (u, v, weight) in pieces.into_iter().flatten() {
        pins.extend([u, v]);
        weights.push(weight);
    }
    let offsets = (0..=count).map(|pair| 2 * pair).collect();
    Hypergraph::from_parts(Kind::Undirected, vertex_count, offsets, pins, weights)
}
