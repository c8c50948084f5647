//! A heaviest spanning forest, whose branches are the coordinates of every vector.
//!
//! Values on the vertices cannot hold two scales of weight at once: rounding removes the small
//! difference across a heavy edge, and the small current of a light one. So a vector is held as its
//! *drop* along each branch, and a form's image of it as the *flow* through each. The constants on
//! components, which have no energy, are then gone as well.

use hypergraph_core::Seed;
use hypergraph_core::connectivity::DisjointSets;
use hypergraph_core::internal::group;
use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Block, Row, Stars, WIDTH};

/// The binary orders of weight in a band, whose currents are added together. The lightest currents
/// then lose 6 of their 53 bits.
const BAND_ORDERS: f64 = 12.0;
/// The bands in a tier, whose values can share a vector on the vertices. The heaviest drops then keep
/// half of their bits.
const TIER_BANDS: u32 = 4;

/// The heaviest spanning forest of [`Stars`] with positive factors.
#[derive(Debug)]
pub struct Forest {
    pub(super) vertex_count: usize,
    /// A branch comes before those above it.
    pub(super) branches: Vec<Branch>,
    /// The bands that have a branch, rising.
    pub(super) bands: Vec<u32>,
}

#[derive(Debug)]
pub(super) struct Branch {
    pub child: usize,
    pub parent: usize,
    /// The flow that has energy 1 in this branch: the root of its weight.
    pub unit: f64,
    /// The heaviest branches have band 0.
    pub band: u32,
}

/// The lightest band of the tier that holds `band`.
pub(super) fn end_of_tier(band: u32) -> u32 {
    (band + 1).next_multiple_of(TIER_BANDS) - 1
}

impl Forest {
    /// Kruskal's method, where a star offers a link from its first vertex to each other one.
    pub fn heaviest(stars: &Stars) -> Self {
        let vertex_count = stars.vertex_count();
        let mut links = Vec::new();
        for star in stars.iter() {
            let link = |i| (star.pins[0], star.pins[i], star.factor * star.conductance(i));
            links.extend((1..star.pins.len()).map(link));
        }
        links.sort_by(|a, b| b.2.total_cmp(&a.2));
        let mut sets = DisjointSets::new(vertex_count);
        links.retain(|&(u, v, _)| sets.join_all(&[u, v]) > 0);
        let both_ways =
            links.iter().flat_map(|&(u, v, w)| [(u as usize, (v, w)), (v as usize, (u, w))]);
        let (offsets, neighbours) = group(vertex_count, both_ways);

        let band = |weight: f64| ((links[0].2.log2() - weight.log2()) / BAND_ORDERS) as u32;
        let (mut branches, mut is_placed) = (Vec::new(), vec![false; vertex_count]);
        let mut waiting: Vec<usize> = (0..vertex_count).collect();
        while let Some(parent) = waiting.pop() {
            is_placed[parent] = true;
            for &(child, weight) in &neighbours[offsets[parent]..offsets[parent + 1]] {
                let child = child as usize;
                if !std::mem::replace(&mut is_placed[child], true) {
                    branches.push(Branch {
                        child,
                        parent,
                        unit: weight.sqrt(),
                        band: band(weight),
                    });
                    waiting.push(child);
                }
            }
        }
        branches.reverse();
        let mut bands = Vec::from_iter(links.iter().map(|link| band(link.2)));
        bands.dedup();
        Self { vertex_count, branches, bands }
    }

    /// The branches of `band` and of the heavier ones, with their rows, from the leaves up.
    pub(super) fn down_to(&self, band: u32) -> impl DoubleEndedIterator<Item = (usize, &Branch)> {
        self.branches.iter().enumerate().filter(move |(_, branch)| branch.band <= band)
    }

    /// For each vertex, the root of its tree among those branches.
    pub(super) fn roots(&self, band: u32) -> Vec<u32> {
        let mut roots = Vec::from_iter(0..self.vertex_count as u32);
        self.down_to(band).rev().for_each(|(_, one)| roots[one.child] = roots[one.parent]);
        roots
    }

    /// Flows that are independent and Gaussian, each with a mean energy of 1.
    pub fn random_flows(&self, seed: Seed) -> Block {
        let mut rng = seed.rng();
        let flow = |row: usize, _| self.branches[row].unit * rng.sample::<f64, _>(StandardNormal);
        Block::from_fn(self.branches.len(), WIDTH, flow)
    }

    /// For each column of flows, the root of its energy in the forest.
    pub(super) fn norms(&self, flows: &Block) -> Row {
        std::array::from_fn(|lane| {
            let (flows, branches) = (flows.column(lane), self.branches.iter());
            branches.zip(&flows).map(|(one, flow)| (flow / one.unit).powi(2)).sum::<f64>().sqrt()
        })
    }

    /// The drops of a vector on the vertices.
    pub fn drops(&self, values: &[f64]) -> Vec<f64> {
        self.branches.iter().map(|branch| values[branch.child] - values[branch.parent]).collect()
    }

    /// A vector on the vertices with these drops. It leaves out the branches that are a tier lighter
    /// than the one of most energy, as their large drops would round that one's away.
    pub fn values(&self, drops: &[f64]) -> Vec<f64> {
        let sizes = self.branches.iter().zip(drops).map(|(one, drop)| (one.unit * drop.abs(), one));
        let main = sizes.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, branch)| branch.band);
        let mut values = vec![0.0; self.vertex_count];
        for (row, branch) in self.down_to(main + TIER_BANDS).rev() {
            values[branch.child] = values[branch.parent] + drops[row];
        }
        values
    }
}
