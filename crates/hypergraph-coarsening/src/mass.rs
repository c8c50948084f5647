//! The sums over the vertices of a cluster, and the rule that keeps leaves and hubs apart.

use std::ops::{AddAssign, SubAssign};

use hypergraph_core::Hypergraph;

use crate::parameters::COARSENING;

/// The sums over some vertices of the original.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mass {
    /// The vertex weight, which the cap limits.
    pub weight: f64,
    /// The degrees.
    pub volume: f64,
    /// The room that they take in a part: the weight, where no vertex counts as less than the median.
    pub size: f64,
}

impl AddAssign for Mass {
    fn add_assign(&mut self, other: Self) {
        self.weight += other.weight;
        self.volume += other.volume;
        self.size += other.size;
    }
}

impl SubAssign for Mass {
    fn sub_assign(&mut self, other: Self) {
        self.weight -= other.weight;
        self.volume -= other.volume;
        self.size -= other.size;
    }
}

impl Mass {
    /// That of each vertex of an undirected `graph`.
    pub fn of_vertices(graph: &Hypergraph, weights: &[f64]) -> Vec<Self> {
        let usual = positive_median(weights.iter().copied());
        let mass = |(volume, &weight): (f64, &f64)| Self {
            weight,
            volume,
            size: weight.max(usual) / usual,
        };
        graph.energy_degrees().into_iter().zip(weights).map(mass).collect()
    }
}

/// Tells hubs from leaves by their *density*: the degree for the room that they take.
///
/// A good partition of baskets or of a social network fills one part with the densest vertices, and
/// leaves out those that hang on them. A cluster that mixes the two kinds fits on neither side.
/// Where communities are clear, a good partition follows them instead, and only a far denser vertex
/// counts as a hub.
#[derive(Clone, Copy, Debug)]
pub struct Densities {
    /// All up to this count as equal, as none of them is a hub.
    least: f64,
}

impl Densities {
    /// No vertex is a hub.
    pub const ALIKE: Self = Self { least: f64::MAX };

    /// `clarity` is the weight of the links within communities over that of the others, and at least 1.
    pub fn new(vertices: &[Mass], clarity: f64) -> Self {
        let median = positive_median(vertices.iter().map(|mass| mass.volume / mass.size));
        Self { least: median * clarity.min(COARSENING.leniency) }
    }

    #[inline]
    pub fn of(self, mass: Mass) -> f64 {
        (mass.volume / mass.size).max(self.least)
    }

    /// From 0 up. Within one class, any two densities may merge.
    pub fn class(self, mass: Mass) -> u32 {
        (self.of(mass) / self.least).log(COARSENING.unlikeness) as u32
    }
}

/// The greater of two densities over the smaller.
#[inline]
pub fn unlikeness(first: f64, second: f64) -> f64 {
    let (greater, smaller) = if first > second { (first, second) } else { (second, first) };
    greater / smaller
}

/// The lower median of the positive values, or 1 if there are none.
fn positive_median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values.filter(|&value| value > 0.0));
    let middle = values.len().checked_sub(1).map(|last| last / 2);
    middle.map_or(1.0, |middle| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
