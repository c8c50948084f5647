//! The energy of a vector whose values are on a grid, and of every change of one value.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Vertex};
use laplacian::batch::{LANES, Lanes};

/// The level of a vertex whose value is zero. The others are evenly spaced around it.
pub const ZERO: u8 = LANES as u8 / 2;

/// Taking up an edge costs about as much as reading this many pins.
const EDGE_WORK: usize = 4;

const TAIL: u8 = 1;
const HEAD: u8 = 2;

/// A hypergraph as the search reads it.
pub struct Layout {
    /// Each edge's distinct vertices, with their sides as bits.
    pins: Vec<(Vertex, u8)>,
    offsets: Vec<usize>,
    weights: Vec<f32>,
    /// Each vertex's edges.
    incidence: (Vec<usize>, Vec<u32>),
    /// The [`Energies::table`] of the zero vector.
    at_zero: Vec<Lanes>,
}

impl Layout {
    /// `scale` must bring the weights into single precision.
    pub fn new(graph: &Hypergraph, scale: f64) -> Self {
        let (mut pins, mut offsets, mut weights) = (Vec::new(), vec![0], Vec::new());
        let mut sums = vec![[0.0; 4]; graph.vertex_count()];
        for edge in graph.edges().filter(|edge| edge.can_have_energy()) {
            let (tail, head, start) = (edge.tail(), edge.head(), pins.len());
            if graph.is_directed() {
                let holds = |side: &[Vertex], v| side.binary_search(v).is_ok();
                pins.extend(tail.iter().map(|v| (*v, TAIL | (u8::from(holds(head, v)) * HEAD))));
                pins.extend(head.iter().filter(|v| !holds(tail, v)).map(|&v| (v, HEAD)));
            } else {
                pins.extend(tail.iter().map(|&v| (v, TAIL | HEAD)));
            }
            for &(v, sides) in &pins[start..] {
                // A vertex that is a whole side alone has no gap with itself.
                let live = u8::from(head != [v]) * TAIL + u8::from(tail != [v]) * HEAD;
                sums[v as usize][usize::from(sides & live)] += edge.weight() * scale;
            }
            offsets.push(pins.len());
            weights.push((edge.weight() * scale) as f32);
        }
        let row = |[_, tail, head, both]: [f64; 4]| {
            Lanes::from_fn(|level| {
                let value = level as f64 - f64::from(ZERO);
                ((both + if value > 0.0 { tail } else { head }) * value * value) as f32
            })
        };
        let entries = (0..).zip(offsets.windows(2)).flat_map(|(edge, ends)| {
            pins[ends[0]..ends[1]].iter().map(move |pin| (pin.0 as usize, edge))
        });
        let incidence = group(graph.vertex_count(), entries);
        Self { pins, offsets, weights, incidence, at_zero: sums.into_iter().map(row).collect() }
    }

    /// The weight of the edges that a change of `vertex` alone gives energy.
    pub fn degree(&self, vertex: Vertex) -> f32 {
        let row = &self.at_zero[vertex as usize];
        row[usize::from(ZERO) - 1].max(row[usize::from(ZERO) + 1])
    }
}

/// The levels that an edge's pins take, as bits: the tail's in the low half, and the head's in the
/// high half.
#[derive(Clone, Copy, Default)]
struct Occupied {
    once: u32,
    twice: u32,
}

impl Occupied {
    #[inline(always)]
    fn bits(level: u8, sides: u8) -> u32 {
        [0, 1, 1 << LANES, 1 << LANES | 1][usize::from(sides & 3)] << level
    }

    #[inline(always)]
    fn with(self, bits: u32) -> Self {
        Self { once: self.once | bits, twice: self.twice | self.once & bits }
    }

    /// The highest level of the tail and the lowest of the head, without one pin's bits.
    #[inline(always)]
    fn ends_without(self, bits: u32) -> (i32, i32) {
        let rest = self.once & !bits | self.twice;
        (
            15 - (rest as u16).leading_zeros() as i32,
            ((rest >> LANES) as u16).trailing_zeros() as i32,
        )
    }

    #[inline(always)]
    fn squared_gap(self) -> i32 {
        let (top, bottom) = self.ends_without(0);
        (top - bottom).max(0).pow(2)
    }
}

/// An edge's squared gap for each level of one pin, where the others span `top` and `bottom`.
#[inline(always)]
fn squared_gaps<S: Simd>(levels: f32x16<S>, (top, bottom): (i32, i32), sides: u8) -> f32x16<S> {
    // A pin that is not on a side is moved out of that side's reach.
    let away = |side: u8| if sides & side == 0 { 2.0 * LANES as f32 } else { 0.0 };
    let high = (levels - away(TAIL)).max(top as f32);
    let gap = (high - (levels + away(HEAD)).min(bottom as f32)).max(0.0);
    gap * gap
}

/// The vertices whose rows of a table have changed since the vector was zero.
pub struct Touched {
    pub vertices: Vec<Vertex>,
    is_listed: Vec<bool>,
}

impl Touched {
    pub fn new(vertex_count: usize) -> Self {
        Self { vertices: Vec::new(), is_listed: vec![false; vertex_count] }
    }

    #[inline(always)]
    pub fn add(&mut self, vertex: Vertex) {
        if !std::mem::replace(&mut self.is_listed[vertex as usize], true) {
            self.vertices.push(vertex);
        }
    }

    pub fn clear(&mut self) {
        self.vertices.drain(..).for_each(|v| self.is_listed[v as usize] = false);
    }
}

/// One hypergraph's energy on the present vector.
pub struct Energies<'a> {
    layout: &'a Layout,
    /// For each vertex and level, the energy of the vertex's edges if it moved to that level.
    pub table: Vec<Lanes>,
    pub total: f64,
}

impl<'a> Energies<'a> {
    /// For the zero vector.
    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, table: layout.at_zero.clone(), total: 0.0 }
    }

    /// Goes back to the zero vector.
    pub fn reset(&mut self, touched: &Touched) {
        for &v in &touched.vertices {
            self.table[v as usize] = self.layout.at_zero[v as usize];
        }
        self.total = 0.0;
    }

    /// Follows `vertex` from its entry in `levels` to the level `to`. Returns the number of pins
    /// read, which is the sum of the sizes of its edges.
    pub fn follow(
        &mut self,
        levels: &[u8],
        vertex: Vertex,
        to: u8,
        touched: &mut Touched,
    ) -> usize {
        let Layout { pins, offsets, weights, incidence: (starts, edges), .. } = self.layout;
        let (from, mut work) = (levels[vertex as usize], 0);
        let edges = &edges[starts[vertex as usize]..starts[vertex as usize + 1]];
        let grid = Lanes::from_fn(|level| level as f32);
        dispatch!(Level::new(), simd => for edge in edges.iter().map(|&edge| edge as usize) {
            let (pins, weight) = (&pins[offsets[edge]..offsets[edge + 1]], weights[edge]);
            work += pins.len() + EDGE_WORK;
            let (mut others, mut own_sides) = (Occupied::default(), 0);
            for &(v, sides) in pins {
                if v == vertex {
                    own_sides = sides;
                } else {
                    others = others.with(Occupied::bits(levels[v as usize], sides));
                }
            }
            let old = others.with(Occupied::bits(from, own_sides));
            let new = others.with(Occupied::bits(to, own_sides));
            self.total += f64::from(weight) * f64::from(new.squared_gap() - old.squared_gap());
            // Most pins are alike, so the change is computed only where the pin differs.
            let grid = f32x16::load_array_ref(simd, &grid);
            let (mut last, mut change, mut is_changed) = (0, grid, false);
            for &(v, sides) in pins {
                let bits = Occupied::bits(levels[v as usize], sides);
                if v != vertex && std::mem::replace(&mut last, bits) != bits {
                    let (before, after) = (old.ends_without(bits), new.ends_without(bits));
                    is_changed = before != after;
                    change = squared_gaps(grid, after, sides) - squared_gaps(grid, before, sides);
                    change *= weight;
                }
                if v != vertex && is_changed {
                    let row = &mut self.table[v as usize];
                    (f32x16::load_array_ref(simd, row) + change).store_array(row);
                    touched.add(v);
                }
            }
        });
        work
    }
}
