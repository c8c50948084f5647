//! The search over cuts: exact checks, then threshold sweeps of the ascent's vectors, annealed.

mod anneal;
mod gains;
pub(crate) mod ranked;

use hypergraph_core::connectivity::{lost_paths, reachable};
use hypergraph_core::{Hypergraph, Result};
use laplacian::Sweep;
use laplacian::clusters::Crossing;
use rayon::prelude::*;

use crate::gauge::Gauge;
use crate::task::Task;
use crate::witness::{Direction, Extremes, Probe, Witness, ratio};
pub use anneal::{NOISE, anneal_cuts, usual_runs};
use anneal::{anneal_in_runs, evaluate};
use gains::Tracked;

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

/// The threshold set of a probe with the most extreme ratio in its direction.
pub(crate) fn best_threshold(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    probe: &Probe,
) -> Result<Vec<bool>> {
    let sweep = Sweep::new(&probe.values)?;
    let (below, above) = (sweep.cuts(original)?, sweep.cuts(sparsifier)?);
    let key = |&count: &usize| probe.direction.sign() * ratio(above[count], below[count]);
    Ok(sweep.set((0..below.len()).max_by(|a, b| key(a).total_cmp(&key(b))).unwrap_or(0)))
}

/// That set of each probe, as a vector of zeros and ones.
pub(crate) fn thresholds(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    probes: &[&Probe],
) -> Result<Vec<Vec<f64>>> {
    let set = |&probe| -> Result<Vec<f64>> {
        Ok(best_threshold(original, sparsifier, probe)?.into_iter().map(f64::from).collect())
    };
    probes.par_iter().map(set).collect()
}

/// Improves on `found`, starting from it and from the best threshold set of each peak, with this
/// many further `runs`. `original` steers, and may only stand in for the gauge's.
pub(crate) fn round_and_anneal(
    (gauge, original): (&Gauge<'_>, &Hypergraph),
    sparsifier: &Hypergraph,
    peaks: &[&Probe],
    runs: usize,
    task: Task<'_>,
    found: &mut Extremes,
) -> Result<()> {
    task.observer.report("searching for the worst cut", 0, 0)?;
    let round = |&peak| best_threshold(original, sparsifier, peak);
    let mut starts: Vec<_> = peaks.par_iter().map(round).collect::<Result<_>>()?;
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
    let (below, above) = rayon::join(|| Tracked::new(original), || Tracked::new(sparsifier));
    let Extremes { lowest, highest } = anneal_in_runs(&below, &above, &starts, runs, task)?;
    let sets = vec![lowest.values, highest.values];
    Witness::all(gauge.graph, sparsifier, sets)?.into_iter().for_each(|set| found.offer(set));
    Ok(())
}
