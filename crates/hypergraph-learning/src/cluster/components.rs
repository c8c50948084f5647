//! Which components deserve clusters, and where the others go.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hypergraph_core::connectivity::{Partition, components};
use hypergraph_core::{Hypergraph, Vertex};

use super::{Goal, least};
use crate::support::Support;

pub(super) struct Components {
    parts: Partition,
    sizes: Vec<usize>,
    volumes: Vec<f64>,
    /// The fewest vertices of a *large* component. An isolated vertex is none.
    threshold: usize,
}

impl Components {
    pub fn new(graph: &Hypergraph, goal: Goal) -> Self {
        let parts = components(graph);
        let (sizes, volumes) =
            (parts.sums(std::iter::repeat(1)), parts.sums(graph.energy_degrees()));
        let held_from = |threshold| sizes.iter().filter(|&&size| size >= threshold).sum::<usize>();
        // Isolated vertices raise the least size, but make no component less worthy of a cluster.
        let share =
            (goal.min_size as u64 * held_from(2) as u64).div_ceil(parts.labels().len() as u64);
        let threshold = share.max(2) as usize;
        let threshold = if held_from(threshold) >= goal.count { threshold } else { 2 };
        Self { parts, sizes, volumes, threshold }
    }

    pub fn is_large(&self, vertex: usize) -> bool {
        self.sizes[self.of(vertex)] >= self.threshold
    }

    pub fn large_count(&self) -> usize {
        self.sizes.iter().filter(|&&size| size >= self.threshold).count()
    }

    pub fn isolated(&self) -> usize {
        self.sizes.iter().filter(|&&size| size == 1).count()
    }

    fn of(&self, vertex: usize) -> usize {
        self.parts.labels()[vertex] as usize
    }

    /// Deals the large components, heaviest first, each to the lightest of `count` clusters, and gives
    /// the cluster of each of their `vertices`.
    pub fn grouped(&self, vertices: &[usize], count: usize) -> Vec<Vertex> {
        let mut large =
            Vec::from_iter((0..self.sizes.len()).filter(|&c| self.sizes[c] >= self.threshold));
        large.sort_by(|&a, &b| self.volumes[b].total_cmp(&self.volumes[a]));
        // Positive numbers are in the order of their bits.
        let mut loads =
            BinaryHeap::from_iter((0..count as Vertex).map(|label| Reverse((0, label))));
        let mut homes = vec![0; self.sizes.len()];
        for component in large {
            let Reverse((load, label)) = &mut *loads.peek_mut().expect("there is a cluster");
            *load = (f64::from_bits(*load) + self.volumes[component]).to_bits();
            homes[component] = *label;
        }
        vertices.iter().map(|&vertex| homes[self.of(vertex)]).collect()
    }

    /// The cluster of every vertex, from the `labels` of the `large` components. The small ones,
    /// largest first, fill up the clusters that are too small. The rest join the heaviest, so that they
    /// blur one cluster only.
    pub fn with_the_small(&self, large: &Support, labels: &[Vertex], goal: Goal) -> Vec<Vertex> {
        let volumes = super::volumes(&large.degrees, labels, goal.count);
        let mut homes =
            vec![least(volumes.iter().map(|volume| -volume)) as Vertex; self.sizes.len()];
        let mut small =
            Vec::from_iter((0..self.sizes.len()).filter(|&c| self.sizes[c] < self.threshold));
        small.sort_by_key(|&component| Reverse(self.sizes[component]));
        let mut loads = BinaryHeap::from_iter(
            super::sizes(labels, goal.count).into_iter().zip(0..).map(Reverse),
        );
        for component in small {
            let Reverse((size, label)) = &mut *loads.peek_mut().expect("there is a cluster");
            if *size >= goal.min_size {
                break;
            }
            *size += self.sizes[component];
            homes[component] = *label;
        }
        let mut all =
            Vec::from_iter(self.parts.labels().iter().map(|&component| homes[component as usize]));
        large.vertices.iter().zip(labels).for_each(|(&vertex, &label)| all[vertex] = label);
        all
    }
}
