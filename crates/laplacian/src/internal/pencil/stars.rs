//! Quadratic forms that are sums of stars.

use std::collections::BTreeMap;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use hypergraph_core::{Edge, Vertex};

use super::Row;

/// The pins of a star that are summed apart from the others.
const BLOCK: usize = 512;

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

/// One term of [`Stars`].
pub(super) struct Star<'a> {
    pub pins: &'a [Vertex],
    /// Empty if all are 1.
    conductances: &'a [f32],
    pub factor: f64,
}

impl Star<'_> {
    pub fn conductance(&self, place: usize) -> f64 {
        self.conductances.get(place).map_or(1.0, |&conductance| conductance.into())
    }
}

/// A vertex's values, each as the sum of two numbers.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Precise {
    pub high: Row,
    pub low: Row,
}

/// A vertex's currents, and the most that each is off in units of rounding.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Rounded {
    pub value: Row,
    pub error: Row,
}

impl Stars {
    /// The form that is zero.
    pub fn new(vertex_count: usize) -> Self {
        Self { vertex_count, groups: BTreeMap::new() }
    }

    /// Adds a star with spokes of 1 for each edge that can have energy.
    pub fn add_edges<'a>(
        &mut self,
        edges: impl Iterator<Item = Edge<'a>>,
        factor: impl Fn(Edge<'_>) -> f64,
    ) {
        let mut ones = Vec::new();
        for edge in edges.filter(Edge::can_have_energy) {
            ones.resize(edge.pins().len(), 1.0);
            self.add(edge.pins(), &ones, factor(edge));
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

    pub(super) fn iter(&self) -> impl Iterator<Item = Star<'_>> {
        self.groups.iter().flat_map(|(&size, group)| group.stars(size))
    }

    /// Deals the stars out to `count` forms.
    pub(super) fn split(self, count: usize, part_of: impl Fn(&[Vertex]) -> usize) -> Vec<Self> {
        if count == 1 {
            return vec![self];
        }
        let (mut parts, mut spokes) = (vec![Self::new(self.vertex_count); count], Vec::new());
        // Each group is freed once it is dealt, so that the stars are never held twice.
        for (size, group) in self.groups {
            for star in group.stars(size) {
                spokes.clear();
                spokes.extend(star.conductances);
                spokes.resize(size, 1.0);
                parts[part_of(star.pins)].add(star.pins, &spokes, star.factor);
            }
        }
        parts
    }

    /// The form's matrix times values on the vertices. It comes from differences within stars, as
    /// degree times value less the neighbours would cancel a light star away.
    pub(super) fn times(&self, rows: &[Row]) -> Vec<Row> {
        let mut image = vec![Row::default(); self.vertex_count];
        dispatch!(Level::new(), simd => for (&size, group) in &self.groups {
            match size {
                2 => group.multiply(simd, 2, rows, &mut image),
                3 => group.multiply(simd, 3, rows, &mut image),
                4 => group.multiply(simd, 4, rows, &mut image),
                _ => group.multiply(simd, size, rows, &mut image),
            }
        });
        image
    }

    /// The same with a bound on the rounding, for values that are off by up to `doubt` units.
    pub(super) fn times_with_error(&self, rows: &[Precise], doubt: Row) -> Vec<Rounded> {
        let mut image = vec![Rounded::default(); self.vertex_count];
        dispatch!(Level::new(), simd => for (&size, group) in &self.groups {
            match size {
                2 => group.multiply_with_error(simd, 2, rows, &doubt, &mut image),
                _ => group.multiply_with_error(simd, size, rows, &doubt, &mut image),
            }
        });
        image
    }
}

impl Group {
    #[inline(always)]
    fn stars(&self, size: usize) -> impl Iterator<Item = Star<'_>> {
        let stars = self.pins.chunks_exact(size).zip(&self.scales).enumerate();
        stars.map(move |(star, (pins, &(factor, _)))| {
            let spokes = self.conductances.get(star * size..(star + 1) * size);
            Star { pins, conductances: spokes.unwrap_or_default(), factor }
        })
    }

    #[inline(always)]
    fn multiply_with_error<S: Simd>(
        &self,
        simd: S,
        size: usize,
        rows: &[Precise],
        doubt: &Row,
        image: &mut [Rounded],
    ) {
        for star in self.stars(size) {
            multiply_star_with_error(
                simd,
                Star { pins: &star.pins[..size], ..star },
                rows,
                doubt,
                image,
            );
        }
    }

    #[inline(always)]
    fn multiply<S: Simd>(&self, simd: S, size: usize, rows: &[Row], image: &mut [Row]) {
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
    rows: &[Row],
    image: &mut [Row],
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

/// Let `s` be the largest difference from the first pin, plus `doubt`, and count in units of
/// rounding times `s`. A difference is off by at most 6, from the two values and its three
/// operations. If no term of a sum over the pins takes part in more than `a` additions, the hub is then off
/// by `2 a + 6`, and a drop, which is at most `2 s`, by `2 a + 14`. The two products that make it a current
/// add 4. The sums go by blocks, as `a` would otherwise be too large for a huge star.
#[inline(always)]
fn multiply_star_with_error<S: Simd>(
    simd: S,
    star: Star<'_>,
    rows: &[Precise],
    doubt: &Row,
    image: &mut [Rounded],
) {
    let (pins, base) = (star.pins, &rows[star.pins[0] as usize]);
    let (mut hub, mut spread) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 0.0));
    let (mut total, mut first) = (star.conductance(0), 1);
    while first < pins.len() {
        let (end, mut part, mut weight) =
            (pins.len().min(first + BLOCK), f64x4::splat(simd, 0.0), 0.0);
        for (place, &v) in (first..end).zip(&pins[first..end]) {
            let rise = difference(simd, &rows[v as usize], base);
            part += rise * star.conductance(place);
            (spread, weight) = (spread.max(rise.abs()), weight + star.conductance(place));
        }
        (hub, total, first) = (hub + part, total + weight, end);
    }
    let additions = pins.len().min(BLOCK + pins.len().div_ceil(BLOCK));
    hub *= total.recip();
    let off = (spread + f64x4::load_array_ref(simd, doubt)) * (2 * additions + 18) as f64;
    for (place, &v) in pins.iter().enumerate() {
        let (weight, out) = (star.factor * star.conductance(place), &mut image[v as usize]);
        let current = (difference(simd, &rows[v as usize], base) - hub) * weight;
        let sum = f64x4::load_array_ref(simd, &out.value) + current;
        sum.store_array(&mut out.value);
        let error = f64x4::load_array_ref(simd, &out.error) + off * weight.abs() + sum.abs();
        error.store_array(&mut out.error);
    }
}

#[inline(always)]
fn difference<S: Simd>(simd: S, own: &Precise, base: &Precise) -> f64x4<S> {
    let high = f64x4::load_array_ref(simd, &own.high) - f64x4::load_array_ref(simd, &base.high);
    high + (f64x4::load_array_ref(simd, &own.low) - f64x4::load_array_ref(simd, &base.low))
}
