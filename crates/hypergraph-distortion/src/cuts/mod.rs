//! The search over cuts: exact checks, then threshold sweeps of the ascent's vectors, annealed.

mod anneal;

use hypergraph_core::connectivity::{lost_paths, reachable};
use hypergraph_core::{CutFunction, Hypergraph, Result};
use laplacian::Sweep;
use laplacian::clusters::Crossing;
use rayon::prelude::*;

use crate::spectral::Peak;
use crate::witness::{Direction, ratio};
use crate::{Extremes, Gauge, Search, Witness};
pub use anneal::anneal_cuts;

fn evaluate(
    original: &dyn CutFunction,
    sparsifier: &dyn CutFunction,
    inside: &[bool],
) -> Result<Witness> {
    Ok(Witness::of_set(inside, ratio(sparsifier.cut(inside)?, original.cut(inside)?)))
}

/// The worst among the cuts that are zero on one side only, and those around single vertices
/// and clusters.
pub(crate) fn check_exactly(gauge: &Gauge<'_>, sparsifier: &Hypergraph) -> Result<Extremes> {
    let original = gauge.graph;
    let mut found = Extremes::none(original.vertex_count());
    for (whole, part) in [(original, sparsifier), (sparsifier, original)] {
        if let Some(lost) = lost_paths(whole, part)?.first() {
            found.offer(evaluate(original, sparsifier, &reachable(part, lost.source)?)?);
        }
    }

    let (own, sparse) = (gauge.tree.own_cuts(), gauge.tree.cuts(sparsifier)?);
    for direction in Direction::BOTH {
        let sides = (0..own.len()).flat_map(|n| [(n, Crossing::Leaves), (n, Crossing::Enters)]);
        let key = |&(node, way): &(usize, Crossing)| {
            direction.sign() * ratio(sparse[node].of(way), own[node].of(way))
        };
        if let Some((node, way)) = sides.max_by(|a, b| key(a).total_cmp(&key(b))) {
            let mut inside = gauge.tree.members(node);
            inside.iter_mut().for_each(|inside| *inside ^= way == Crossing::Enters);
            found.offer(evaluate(original, sparsifier, &inside)?);
        }
    }
    Ok(found)
}

/// Improves on `found`, starting from it and from the best threshold set of each peak.
pub(crate) fn round_and_anneal(
    gauge: &Gauge<'_>,
    sparsifier: &Hypergraph,
    peaks: &[Peak],
    search: &Search<'_>,
    found: &mut Extremes,
) -> Result<()> {
    let original = gauge.graph;
    let round = |peak: &Peak| -> Result<Vec<bool>> {
        let sweep = Sweep::new(&peak.widened())?;
        let (below, above) = (sweep.cuts(original)?, sweep.cuts(sparsifier)?);
        let key = |&count: &usize| peak.direction.sign() * ratio(above[count], below[count]);
        Ok(sweep.set((0..below.len()).max_by(|a, b| key(a).total_cmp(&key(b))).unwrap_or(0)))
    };
    let best_peaks: Vec<&Peak> = (peaks.chunk_by(|a, b| a.direction == b.direction))
        .flat_map(|peaks| peaks.iter().take(4 + 4 * search.effort))
        .collect();
    let mut starts: Vec<_> = best_peaks.into_par_iter().map(round).collect::<Result<_>>()?;
    for direction in Direction::BOTH {
        starts.push(found.toward(direction).values().iter().map(|&value| value > 0.0).collect());
    }
    if !original.is_directed() && !sparsifier.is_directed() {
        // Either side gives the same cut, and the lighter one takes fewer moves to reach.
        let degrees = gauge.tree.own_cuts();
        for start in &mut starts {
            let sides = start.iter().zip(degrees);
            let excess: f64 =
                sides.map(|(&inside, d)| if inside { d.leaving() } else { -d.leaving() }).sum();
            start.iter_mut().for_each(|inside| *inside ^= excess > 0.0);
        }
    }
    found.absorb(anneal_cuts(original, sparsifier, &starts, search)?);
    Ok(())
}
