//! Algorithm 3 of Kapralov, Krauthgamer, Tardos and Yoshida, and the groups of their Algorithm 4.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hypergraph_core::{Hypergraph, Result};
use hypergraph_sampling::pairs::PairIndex;

use crate::directed_pairs;

/// A load that subtraction has brought below this part of its last exact sum is summed afresh.
const CANCELLATION: f64 = 1e-4;

/// The overlap of each hyperarc: the largest `k` such that it lies in a set of hyperarcs that puts
/// a weight of at least `k` on each of its vertex pairs. It is 0 for one that can have no energy.
///
/// With unit weights this is the paper's definition. The sum of `weight / overlap` is at most the
/// number of distinct pairs, so below `n²`. Takes time `O(P log n)` and memory `O(P)` for `P` pairs
/// summed over the hyperarcs.
///
/// # Errors
/// If the hypergraph is undirected or has too many pairs.
///
/// ```
/// use hypergraph_core::Hypergraph;
///
/// let mut graph = Hypergraph::directed(3);
/// graph.add_arc(&[0], &[1], 1.0)?;
/// graph.add_arc(&[0], &[1], 1.0)?;
/// graph.add_arc(&[0], &[1, 2], 1.0)?; // Alone on the pair (0, 2).
/// assert_eq!(directed_coreset::overlaps(&graph)?, [2.0, 2.0, 1.0]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn overlaps(graph: &Hypergraph) -> Result<Vec<f64>> {
    let pairs = directed_pairs(graph)?;
    Ok(peel(&pairs, &pairs.edges_by_pair(), live_weights(graph)))
}

/// Hyperarcs whose overlaps, taken among themselves, lie within a factor 2.
#[derive(Clone, Debug, PartialEq)]
pub struct OverlapGroup {
    overlap: f64,
    edges: Vec<usize>,
}

impl OverlapGroup {
    /// The least overlap in the group. The group alone puts that weight on each of its pairs.
    pub fn overlap(&self) -> f64 {
        self.overlap
    }

    /// The indices of the hyperarcs, rising.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }
}

/// Splits off the hyperarcs with at least half of the largest overlap, and repeats on the rest,
/// whose overlaps are computed anew. Every hyperarc that can have energy is in one group.
///
/// There are at most `1 + log2(total weight / least weight)` groups, each at the cost of
/// [`overlaps`].
///
/// # Errors
/// As [`overlaps`].
///
/// ```
/// use hypergraph_core::Hypergraph;
///
/// let mut graph = Hypergraph::directed(3);
/// graph.add_arc(&[0], &[1], 8.0)?;
/// graph.add_arc(&[1], &[2], 1.0)?;
/// graph.add_arc(&[2], &[0], 5.0)?;
/// let groups = directed_coreset::overlap_groups(&graph)?;
/// assert_eq!((groups[0].overlap(), groups[0].edges()), (5.0, &[0, 2][..]));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn overlap_groups(graph: &Hypergraph) -> Result<Vec<OverlapGroup>> {
    let pairs = directed_pairs(graph)?;
    let edges_by_pair = pairs.edges_by_pair();
    let mut weights = live_weights(graph);
    let mut groups = Vec::new();
    loop {
        let overlaps = peel(&pairs, &edges_by_pair, weights.clone());
        let largest = overlaps.iter().copied().fold(0.0, f64::max);
        if largest == 0.0 {
            return Ok(groups);
        }
        let edges: Vec<_> = (0..overlaps.len()).filter(|&e| 2.0 * overlaps[e] >= largest).collect();
        edges.iter().for_each(|&edge| weights[edge] = 0.0);
        let overlap = edges.iter().map(|&edge| overlaps[edge]).fold(largest, f64::min);
        groups.push(OverlapGroup { overlap, edges });
    }
}

fn live_weights(graph: &Hypergraph) -> Vec<f64> {
    graph.edges().map(|edge| if edge.can_have_energy() { edge.weight() } else { 0.0 }).collect()
}

/// Removes the hyperarcs on the pair of least load until none is left. Weight 0 means removed.
fn peel(pairs: &PairIndex, edges_by_pair: &[Vec<u32>], mut weights: Vec<f64>) -> Vec<f64> {
    let holders = |pair: u32| edges_by_pair[pair as usize].iter().map(|&edge| edge as usize);
    let load_of = |pair: u32, weights: &[f64]| holders(pair).map(|e| weights[e]).sum::<f64>();
    let all_pairs = 0..pairs.pair_count() as u32;
    let mut loads: Vec<_> = all_pairs.clone().map(|pair| load_of(pair, &weights)).collect();
    let mut exact_loads = loads.clone();
    // Positive floats are ordered as their bits are. An entry is stale once its load has changed.
    let entry = |pair: u32, loads: &[f64]| {
        let load = loads[pair as usize];
        (load > 0.0).then_some(Reverse((load.to_bits(), pair)))
    };
    let mut heap: BinaryHeap<_> = all_pairs.filter_map(|pair| entry(pair, &loads)).collect();
    let mut overlaps = vec![0.0; weights.len()];
    let mut level = 0.0f64;
    while let Some(Reverse((bits, lightest))) = heap.pop() {
        if loads[lightest as usize].to_bits() != bits {
            continue;
        }
        level = level.max(f64::from_bits(bits));
        for edge in holders(lightest) {
            let weight = std::mem::take(&mut weights[edge]);
            if weight == 0.0 {
                continue;
            }
            overlaps[edge] = level;
            for &pair in pairs.pairs_of(edge) {
                let (load, exact) = (&mut loads[pair as usize], &mut exact_loads[pair as usize]);
                let before = *load;
                *load -= weight;
                if *load <= CANCELLATION * *exact {
                    *exact = load_of(pair, &weights);
                    *load = *exact;
                }
                if *load != before {
                    heap.extend(entry(pair, &loads));
                }
            }
            if heap.len() > 2 * loads.len() {
                heap.retain(|&Reverse((bits, pair))| loads[pair as usize].to_bits() == bits);
            }
        }
    }
    overlaps
}
