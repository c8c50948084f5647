//! The energy of a vector whose values are on a grid, and of every change of one value.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use hypergraph_core::Vertex;
use laplacian::batch::{LANES, Lanes};

use super::layout::{HEAD, Layout, Record, TAIL};

/// The level of a vertex whose value is zero. The others are evenly spaced around it.
pub const ZERO: u8 = LANES as u8 / 2;

/// Taking up an edge costs about as much as reading this many pins.
const EDGE_WORK: usize = 4;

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

/// A vector, and the energies of two hypergraphs on it and on each change of one value.
pub struct Grid {
    levels: Vec<u8>,
    /// The vertices that share an edge with one that has moved.
    pub touched: Vec<Vertex>,
    /// For each of them, hypergraph and level, the energy of its edges if it moved to that level.
    pub rows: Vec<[Lanes; 2]>,
    /// Where each vertex is among the touched.
    places: Vec<u32>,
    /// The vertices that have moved.
    moved: Vec<Vertex>,
    pub totals: [f64; 2],
    /// For each vertex, its weight in the edges where only the moving vertex is not zero.
    shared: Vec<f32>,
    sharing: Vec<Vertex>,
    /// About the pins that have been read.
    pub work: usize,
}

const UNTOUCHED: u32 = u32::MAX;

impl Grid {
    /// The zero vector.
    pub fn new(vertex_count: usize) -> Self {
        Self {
            levels: vec![ZERO; vertex_count],
            touched: Vec::new(),
            rows: Vec::new(),
            places: vec![UNTOUCHED; vertex_count],
            moved: Vec::new(),
            totals: [0.0; 2],
            shared: vec![0.0; vertex_count],
            sharing: vec![0; vertex_count + 1],
            work: 0,
        }
    }

    /// Goes back to the zero vector.
    pub fn clear(&mut self) {
        self.work += 1 + self.touched.len();
        self.moved.drain(..).for_each(|v| self.levels[v as usize] = ZERO);
        self.touched.drain(..).for_each(|v| self.places[v as usize] = UNTOUCHED);
        self.rows.clear();
        self.totals = [0.0; 2];
    }

    #[inline(always)]
    pub fn level(&self, vertex: Vertex) -> u8 {
        self.levels[vertex as usize]
    }

    /// The vertices that are not zero, rising, with their levels.
    pub fn support(&self) -> Vec<(Vertex, u8)> {
        let entries = self.moved.iter().map(|&v| (v, self.level(v)));
        let mut support: Vec<_> = entries.filter(|entry| entry.1 != ZERO).collect();
        support.sort_unstable();
        support.dedup();
        support
    }

    /// Moves one vertex.
    pub fn set(&mut self, layouts: [&Layout; 2], vertex: Vertex, to: u8) {
        let from = self.level(vertex);
        // While it counts as zero, a pass over an edge shows whether any other vertex is not.
        self.levels[vertex as usize] = ZERO;
        dispatch!(Level::new(), simd => {
            self.row(simd, layouts, vertex);
            for which in 0..2 {
                self.follow(simd, layouts, which, vertex, [from, to]);
            }
        });
        self.levels[vertex as usize] = to;
        self.moved.push(vertex);
    }

    #[inline(always)]
    fn row<S: Simd>(&mut self, simd: S, layouts: [&Layout; 2], vertex: Vertex) -> &mut [Lanes; 2] {
        let place = &mut self.places[vertex as usize];
        if *place == UNTOUCHED {
            *place = self.rows.len() as u32;
            self.touched.push(vertex);
            let values = all_levels(simd) - f32::from(ZERO);
            let (falling, rising) = (values.min(0.0), values.max(0.0));
            for (row, layout) in self.rows.push_mut(Default::default()).iter_mut().zip(layouts) {
                let [down, up] = layout.degrees[vertex as usize];
                (falling * falling * down + rising * rising * up).store_array(row);
            }
        }
        &mut self.rows[*place as usize]
    }

    #[inline(always)]
    fn follow<S: Simd>(
        &mut self,
        simd: S,
        layouts: [&Layout; 2],
        which: usize,
        vertex: Vertex,
        step: [u8; 2],
    ) {
        let mut sharing = 0;
        for edges in layouts[which].edges_of(vertex) {
            for edge in edges {
                self.work += edge.pins.len() + EDGE_WORK;
                let moved = || edge.pins.iter().fold(0, |any, &v| any | (self.level(v) ^ ZERO));
                if !(edge.is_symmetric()
                    && edge.pins.len() > 2
                    && edge.weight > 0.0
                    && moved() == 0)
                {
                    self.follow_edge(simd, layouts, which, edge, vertex, step);
                    continue;
                }
                // Most edges are like this one, so their weights are summed first.
                for &v in edge.pins {
                    let shared = &mut self.shared[v as usize];
                    self.sharing[sharing] = v;
                    sharing += usize::from(*shared == 0.0);
                    *shared += edge.weight;
                }
            }
        }
        let ends = step.map(|level| (i32::from(level.max(ZERO)), i32::from(level.min(ZERO))));
        let [before, after] = ends;
        let change = squared_gaps(all_levels(simd), after, TAIL | HEAD)
            - squared_gaps(all_levels(simd), before, TAIL | HEAD);
        let [old, new] = ends.map(|(top, bottom)| (top - bottom).pow(2));
        self.totals[which] += f64::from(self.shared[vertex as usize]) * f64::from(new - old);
        self.work += sharing;
        for place in 0..sharing {
            let v = self.sharing[place];
            let weight = std::mem::take(&mut self.shared[v as usize]);
            if v != vertex {
                let row = &mut self.row(simd, layouts, v)[which];
                (f32x16::load_array_ref(simd, row) + change * weight).store_array(row);
            }
        }
    }

    #[inline(always)]
    fn follow_edge<S: Simd>(
        &mut self,
        simd: S,
        layouts: [&Layout; 2],
        which: usize,
        edge: Record<'_>,
        vertex: Vertex,
        [from, to]: [u8; 2],
    ) {
        self.work += edge.pins.len() + EDGE_WORK;
        let (mut others, mut own_sides) = (Occupied::default(), 0);
        for (v, sides) in edge.with_sides() {
            let own = if v == vertex { sides } else { 0 };
            own_sides |= own;
            others = others.with(Occupied::bits(self.level(v), sides ^ own));
        }
        let old = others.with(Occupied::bits(from, own_sides));
        let new = others.with(Occupied::bits(to, own_sides));
        let rise = new.squared_gap() - old.squared_gap();
        self.totals[which] += f64::from(edge.weight) * f64::from(rise);
        // Most pins are alike, so the change is computed only where the pin differs.
        let grid = all_levels(simd);
        let (mut last, mut change, mut is_changed) = (0, grid, false);
        for (v, sides) in edge.with_sides() {
            let bits = Occupied::bits(self.level(v), sides);
            if v != vertex && std::mem::replace(&mut last, bits) != bits {
                let (before, after) = (old.ends_without(bits), new.ends_without(bits));
                is_changed = before != after;
                change = squared_gaps(grid, after, sides) - squared_gaps(grid, before, sides);
                change *= edge.weight;
            }
            if v != vertex && is_changed {
                let row = &mut self.row(simd, layouts, v)[which];
                (f32x16::load_array_ref(simd, row) + change).store_array(row);
            }
        }
    }
}

#[inline(always)]
fn all_levels<S: Simd>(simd: S) -> f32x16<S> {
    f32x16::load_array_ref(simd, &std::array::from_fn(|level| level as f32))
}
