//! The cuts of a directed hypergraph that only a few arcs cross because it has few cycles: the
//! suffixes of a [`Ranking`], alone and with one vertex moved.

use hypergraph_core::{Hypergraph, Result, Seed};
use laplacian::batch::LANES;
use laplacian::internal::ranking::{NearSuffix, Ranking};

use crate::gauge::Gauge;
use crate::witness::{Direction, Probe, ratio};

/// For each order of `ranked`, its places, whose threshold sets are the suffixes, and the sets with
/// a vertex moved whose ratios look the most extreme.
pub(crate) fn probes(
    ranked: &Hypergraph,
    gauge: &Gauge<'_>,
    sparsifier: &Hypergraph,
    seed: Seed,
) -> Result<Vec<Probe>> {
    let of_order = |ranking: &Ranking| probes_of(ranking, gauge.graph, sparsifier);
    let all: Vec<_> =
        Ranking::all(ranked, &gauge.structure, seed).iter().map(of_order).collect::<Result<_>>()?;
    Ok(all.into_iter().flatten().collect())
}

fn probes_of(
    ranking: &Ranking,
    original: &Hypergraph,
    sparsifier: &Hypergraph,
) -> Result<Vec<Probe>> {
    let both = [original, sparsifier];
    let suffixes = [ranking.suffix_cuts(original)?, ranking.suffix_cuts(sparsifier)?];
    let lists = both.map(|graph| ranking.short_arcs(graph));
    // The least and the greatest ratio of each list.
    let mut candidates: Vec<(f64, NearSuffix)> = Vec::new();
    for list in 0..2 * original.vertex_count() {
        let mut arcs = Vec::new();
        for (which, (offsets, all)) in lists.iter().enumerate() {
            arcs.extend(all[offsets[list]..offsets[list + 1]].iter().map(|arc| (arc, which)));
        }
        arcs.sort_by_key(|(arc, _)| arc.start.abs_diff(ranking.places()[list / 2]));
        let (mut added, mut ratios) = ([0.0; 2], Vec::new());
        for tied in arcs.chunk_by(|a, b| a.0.start == b.0.start) {
            tied.iter().for_each(|&(arc, i)| added[i] += both[i].weights()[arc.index as usize]);
            let set = NearSuffix { start: tied[0].0.start as usize, vertex: (list / 2) as u32 };
            let [below, above] = [0, 1].map(|i| added[i] + suffixes[i][set.start]);
            ratios.push((ratio(above, below), set));
        }
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        candidates.extend(ratios.first().into_iter().chain(ratios.last()));
    }
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

    // Those of one direction fill a quarter of the lanes.
    let mut probes = Vec::new();
    for direction in [Direction::Down, Direction::Up] {
        let values = ranking.places().iter().map(|&place| place.into()).collect();
        probes.push(Probe { direction, values });
        for &(_, set) in candidates.iter().take(LANES / 4 - 1) {
            let values = ranking.members(set).into_iter().map(f64::from).collect();
            probes.push(Probe { direction, values });
        }
        candidates.reverse();
    }
    Ok(probes)
}
