//! Products with the normalised adjacency matrix of the clique graph, which is never formed.
//!
//! An undirected edge of `r` vertices gives each pair the weight `w / (r - 1)`. An arc leads from each
//! vertex of its tail to each other vertex of its head, with the weight `w` over the size of the tail. Each
//! entry is divided by the roots of its row's and its column's sum, so no product lengthens a vector.

use std::collections::BTreeMap;

use hypergraph_core::{Edge, Hypergraph, Vertex};

use crate::lanes::{Lanes, Real};

/// The edges with so many vertices in their tails and heads. A loop over them is predicted.
struct Shape<T> {
    tail: usize,
    /// 0 if the head is the tail.
    head: usize,
    /// Each with its factor. The entry of a pair is the product of two factors, whatever the unit of weight.
    pins: Vec<(Vertex, T)>,
}

pub(crate) struct Adjacency<T = f32> {
    shapes: Vec<Shape<T>>,
    /// Takes back what a vertex sends itself, as a product pairs it with all of its edge.
    loops: Vec<T>,
    /// The sum of each row before it is normalised. On undirected input it is the degree.
    pub received: Vec<f64>,
    /// That of each column.
    #[cfg_attr(not(feature = "logistic"), expect(dead_code))]
    pub sent: Vec<f64>,
}

impl<T: Real> Adjacency<T> {
    /// The `regularisation` is added to the sum of every row and column.
    pub fn new(graph: &Hypergraph, regularisation: f64) -> Self {
        let is_directed = graph.is_directed();
        let edges = || graph.edges().filter(Edge::can_have_energy);
        let strength =
            |edge: Edge<'_>| edge.weight() / (edge.tail().len() - usize::from(!is_directed)) as f64;
        let others = |side: &[Vertex], v: Vertex| {
            side.len() - usize::from(!is_directed || side.binary_search(&v).is_ok())
        };
        let [mut received, mut sent] = [(); 2].map(|()| vec![regularisation; graph.vertex_count()]);
        for edge in edges() {
            let (tail, head, strength) = (edge.tail(), edge.head(), strength(edge));
            head.iter().for_each(|&v| received[v as usize] += strength * others(tail, v) as f64);
            tail.iter().for_each(|&v| sent[v as usize] += strength * others(head, v) as f64);
        }
        let (mut shapes, mut loops) = (BTreeMap::new(), vec![0.0; sent.len()]);
        for edge in edges() {
            let (tail, head, strength) = (edge.tail(), edge.head(), strength(edge));
            // A pin whose only pair is with itself has no share in the sum.
            let factor = |sums: &[f64], opposite: &[Vertex], v: Vertex| {
                if others(opposite, v) > 0 && strength > 0.0 {
                    (strength / sums[v as usize]).sqrt()
                } else {
                    0.0
                }
            };
            let (sending, receiving) = (|v| factor(&sent, head, v), |v| factor(&received, tail, v));
            for &v in tail.iter().filter(|&&v| others(head, v) < head.len()) {
                loops[v as usize] -= sending(v) * receiving(v);
            }
            let own_head = if is_directed { head } else { &[] };
            let new = || Shape { tail: tail.len(), head: own_head.len(), pins: Vec::new() };
            let pins = &mut shapes.entry((tail.len(), own_head.len())).or_insert_with(new).pins;
            pins.extend(tail.iter().map(|&v| (v, T::of(sending(v)))));
            pins.extend(own_head.iter().map(|&v| (v, T::of(receiving(v)))));
        }
        let loops = loops.into_iter().map(T::of).collect();
        Self { shapes: shapes.into_values().collect(), loops, received, sent }
    }

    pub fn vertex_count(&self) -> usize {
        self.loops.len()
    }

    /// Sets each vertex's `sums` to the weighted sum of the `values` of those that lead to it.
    pub fn multiply(&self, values: &[Lanes<T>], sums: &mut [Lanes<T>]) {
        self.product::<false>(values, sums);
    }

    /// The same against the directions.
    pub fn multiply_transposed(&self, values: &[Lanes<T>], sums: &mut [Lanes<T>]) {
        self.product::<true>(values, sums);
    }

    fn product<const BACKWARDS: bool>(&self, values: &[Lanes<T>], sums: &mut [Lanes<T>]) {
        for ((sum, &value), &own) in sums.iter_mut().zip(values).zip(&self.loops) {
            *sum = value * own;
        }
        for Shape { tail, head, pins } in &self.shapes {
            for pins in pins.chunks_exact(tail + head) {
                let (tail, head) = if *head == 0 { (pins, pins) } else { pins.split_at(*tail) };
                let (from, to) = if BACKWARDS { (head, tail) } else { (tail, head) };
                let mut sum = Lanes::default();
                from.iter().for_each(|&(v, factor)| sum += values[v as usize] * factor);
                to.iter().for_each(|&(v, factor)| sums[v as usize] += sum * factor);
            }
        }
    }
}

/// `1 / value`, or 0 where there is nothing to divide by.
pub(crate) fn inverse(value: f64) -> f64 {
    if value >= f64::MIN_POSITIVE { value.recip() } else { 0.0 }
}
