//! The quadratic energies that tuning lowers when it aims at the certified range.
//!
//! Let `s` be the variance of an edge's values times their number, so that `l s <= gap^2 <= u s`.
//! Lanes that seek a high ratio `t` see `l s` in the original. In the sparsifier they see `l s` for
//! an edge's weight up to `t g`, which cancels against the original's `g`, and `u s` for the rest.
//! Lanes that seek a low ratio see the same with `l` and `u` exchanged. The extreme ratios of these
//! energies are the ends of the range, for stars with equal spokes.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use hypergraph_core::{Hypergraph, Result, Selection, Vertex};
use laplacian::batch::{LANES, Lanes};

use crate::range::equal_spoke_factors;
use crate::task::Domain;
use crate::view::View;

/// Each edge's factor on `s`, in the lanes that seek a high and a low ratio.
pub struct Relaxation {
    domain: Domain,
    scale: f64,
    /// For the original, or for each of its stand-ins.
    originals: Vec<Vec<[f32; 2]>>,
    /// Each kept edge's `l` and `u`, and its original weight.
    edges: Vec<([f64; 2], f64)>,
    sparse: Vec<[f32; 2]>,
    /// The derivative of each of those factors by the logarithm of the edge's weight.
    slopes: Vec<[f32; 2]>,
    /// The same for each kept edge's energy, on each vector.
    pub shares: Vec<Lanes>,
}

impl Relaxation {
    pub fn new(view: View<'_>, stand_ins: &[Selection], domain: Domain) -> Result<Self> {
        let scale = view.gauge.scale;
        let factors = |graph: &Hypergraph| {
            Vec::from_iter(graph.edges().map(|edge| {
                let factors = equal_spoke_factors(edge.pins().len(), domain);
                factors.map(|factor| (factor * edge.weight() * scale) as f32)
            }))
        };
        let originals = match stand_ins {
            [] => vec![factors(view.gauge.graph)],
            _ => {
                stand_ins.iter().map(|one| Ok(factors(&view.see(one)?.0))).collect::<Result<_>>()?
            }
        };
        Ok(Self {
            domain,
            scale,
            originals,
            edges: Vec::new(),
            sparse: Vec::new(),
            slopes: Vec::new(),
            shares: Vec::new(),
        })
    }

    /// Takes up the kept edges, which have these weights in the original.
    pub fn set_sample(&mut self, sample: &Hypergraph, original: impl Iterator<Item = f64>) {
        let factors = sample.edges().map(|e| equal_spoke_factors(e.pins().len(), self.domain));
        self.edges = factors.zip(original).collect();
    }

    /// The factors of the stand-in whose turn it is, and of the sample.
    pub fn factors(&self, turn: usize) -> [&[[f32; 2]]; 2] {
        [&self.originals[turn], &self.sparse]
    }

    /// Follows the sample's weights, for these ends of the range.
    pub fn follow(&mut self, weights: &[f64], [high, low]: [f64; 2]) {
        let of_edge = |(&([below, above], original), &weight): (&([f64; 2], f64), &f64)| {
            let [high, low] =
                [(below, above, high), (above, below, low)].map(|(own, rest, ratio)| {
                    let cancelled = weight.min(ratio * original);
                    let slope = weight * if cancelled < weight { rest } else { own };
                    [own * cancelled + rest * (weight - cancelled), slope]
                        .map(|x| (x * self.scale) as f32)
                });
            ([high[0], low[0]], [high[1], low[1]])
        };
        (self.sparse, self.slopes) = self.edges.iter().zip(weights).map(of_edge).unzip();
    }

    /// Computes the `shares` on these vectors, and returns the sums of their squares. An edge near its
    /// original weight has only its lower form in them, so tuning hardly moves a large one.
    pub fn evaluate(&mut self, sample: &Hypergraph, vectors: &[Lanes]) -> [f64; LANES] {
        self.shares.resize(self.slopes.len(), Lanes::default());
        let mut squares = [0.0; LANES];
        let edges = sample.edges().zip(&self.slopes).zip(&mut self.shares);
        dispatch!(Level::new(), simd => for ((edge, &[high, low]), share) in edges {
            let value = |&v: &Vertex| f32x16::load_array_ref(simd, &vectors[v as usize]);
            let (mut mean, mut variance) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
            for v in edge.pins() {
                mean += value(v);
            }
            mean *= (edge.pins().len() as f32).recip();
            for v in edge.pins() {
                let offset = value(v) - mean;
                variance = offset.mul_add(offset, variance);
            }
            let slopes = Lanes::from_fn(|lane| if lane % 2 == 0 { high } else { low });
            (variance * f32x16::load_array_ref(simd, &slopes)).store_array(share);
            squares = from_fn(|lane| squares[lane] + f64::from(share[lane]).powi(2));
        });
        squares
    }
}
