//! Every cut, by subset sums.
//!
//! An edge is cut by `S` with indicator `1 - [S misses the tail] - [S holds the head] + [both]`.
//! The terms cancel, so they are added as integers, which is exact.

use hypergraph_core::{Hypergraph, Result};

use super::small::{BitEdge, bit_edges, common_vertex_count, subsets};
use crate::witness::{Extremes, Witness, ratio};

/// The most vertices that [`all_cuts`] takes.
pub const ALL_CUTS_LIMIT: usize = 20;

/// Weights within this many binary orders share a pass: with 53 bits of mantissa and 32 for the
/// number of edges, their sums fit 127 bits.
const BAND_WIDTH: u64 = 42;

/// The cuts with the least and the greatest ratio, out of all cuts. This certifies the cut error,
/// up to the rounding of the last division and sums, and says nothing of the spectral one.
///
/// For `n` vertices it takes `48 * 2^n` bytes, and time `n 2^n` for each 12 powers of ten that the
/// weights span, plus time linear in the pins.
///
/// # Errors
/// If the numbers of vertices differ or are above [`ALL_CUTS_LIMIT`].
///
/// ```
/// use hypergraph_core::Hypergraph;
/// use hypergraph_distortion::certificate::all_cuts;
///
/// let triangle = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2]])?;
/// let path = Hypergraph::from_edges([[0, 1], [1, 2]])?;
/// assert_eq!(all_cuts(&triangle, &path)?.worst().error(), 0.5);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn all_cuts(original: &Hypergraph, sparsifier: &Hypergraph) -> Result<Extremes> {
    let count = common_vertex_count(original, sparsifier, ALL_CUTS_LIMIT)?;
    let (before, after) = (cut_values(original), cut_values(sparsifier));
    let ratios = (before.iter().zip(&after).enumerate())
        .filter(|(_, (before, after))| **before > 0.0 || **after > 0.0)
        .map(|(set, (&before, &after))| (ratio(after, before), set));
    let by_ratio = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
    let witness = |found: Option<(f64, usize)>| {
        let (ratio, set) = found.unwrap_or((1.0, 0));
        Witness::of((0..count).map(|v| (set >> v & 1) as f64).collect(), ratio)
    };
    let lowest = witness(ratios.clone().min_by(by_ratio));
    Ok(Extremes { lowest, highest: witness(ratios.max_by(by_ratio)) })
}

/// The cut of each set of vertices, indexed by its bits.
fn cut_values(graph: &Hypergraph) -> Vec<f64> {
    let mut values = vec![0.0; 1 << graph.vertex_count()];
    let mut rest = bit_edges(graph);
    while let Some(base) = rest.iter().map(|edge| exponent(edge.weight)).min() {
        let band: Vec<_> =
            rest.extract_if(.., |e| exponent(e.weight) < base + BAND_WIDTH).collect();
        add_band(&band, base, &mut values);
    }
    values
}

/// The biased binary exponent. Subnormal numbers have the same step as the least normal ones.
fn exponent(weight: f64) -> u64 {
    (weight.to_bits() >> 52).max(1)
}

fn add_band(edges: &[BitEdge], base: u64, values: &mut [f64]) {
    let unit = f64::from_bits(base << 52) * f64::EPSILON;
    let everything = values.len() as u32 - 1;
    // Amounts for every set that holds the index, and for every set that lies within it.
    let (mut holding, mut within) = (vec![0i128; values.len()], vec![0i128; values.len()]);
    let mut direct = Vec::new();
    for &BitEdge { tail, head, weight } in edges {
        let amount = (weight / unit) as i128;
        let signed = |part: u32| if part.count_ones().is_multiple_of(2) { amount } else { -amount };
        holding[0] += amount;
        holding[head as usize] -= amount;
        within[(everything ^ tail) as usize] -= amount;
        if tail & head != 0 {
            continue;
        }
        // The term for both is expanded over the smallest of three disjoint sets: at most 64 parts.
        let free = everything ^ tail ^ head;
        if free.count_ones() <= tail.count_ones().min(head.count_ones()) {
            direct.push((head, free, amount));
        } else if tail.count_ones() <= head.count_ones() {
            subsets(tail).for_each(|part| holding[(head | part) as usize] += signed(part));
        } else {
            subsets(head)
                .for_each(|part| within[(everything ^ tail ^ part) as usize] += signed(part));
        }
    }
    for_each_bit(&mut holding, |without, with| *with = with.wrapping_add(*without));
    for_each_bit(&mut within, |without, with| *without = without.wrapping_add(*with));
    for (head, free, amount) in direct {
        for set in subsets(free).map(|part| (head | part) as usize) {
            holding[set] = holding[set].wrapping_add(amount);
        }
    }
    for (value, (first, second)) in values.iter_mut().zip(holding.into_iter().zip(within)) {
        *value += first.wrapping_add(second) as f64 * unit;
    }
}

/// Visits each pair of entries whose indices differ in one bit, from the lowest bit up.
pub(super) fn for_each_bit<T>(table: &mut [T], visit: impl Fn(&mut T, &mut T)) {
    for half in (0..table.len().ilog2()).map(|bit| 1 << bit) {
        for block in table.chunks_exact_mut(2 * half) {
            let (without, with) = block.split_at_mut(half);
            without.iter_mut().zip(with).for_each(|(without, with)| visit(without, with));
        }
    }
}
