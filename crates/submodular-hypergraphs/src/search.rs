//! The cut error between two submodular hypergraphs.

use std::sync::Arc;

use hypergraph_core::internal::{ActiveVertices, Profile};
use hypergraph_core::{CutFunction, Error, Hypergraph, Objective, Result, Seed, parameters};
use hypergraph_distortion::certificate::ALL_CUTS_LIMIT;
use hypergraph_distortion::internal::{Contraction, probe_sets};
use hypergraph_distortion::{Distortion, Extremes, Search, anneal_cuts};
use rand::RngExt;
use rayon::prelude::*;

use crate::grouped::Groups;
use crate::surrogate::{Surrogate, all_or_nothing, with_directions};
use crate::{SubmodularHypergraph, small_sets};

parameters!(const CUT_SEARCH: CutSearch {
    /// The most cuts times edges that are enumerated. Derived: about a second of work.
    enumerated: usize = 1 << 30,
    /// Pieces of that work for threads. Derived: their tables take at most 64 MiB.
    pieces: usize = 8,
    /// Random sets to anneal from. Fitted on the `submodular` benchmark.
    random_starts: u64 = 4,
    /// The ratio of [`Contraction::all`]. It is far below that of plain input,
    /// where the ascent moves a cluster as a whole. Fitted on the `heavy-groups` benchmark.
    scale_ratio: f64 = 4.0,
    /// Every union of up to this many groups is tried. Derived: about the work of annealing.
    few_groups: usize = 12,
});

/// Searches for the set on which two submodular hypergraphs' cuts differ most.
///
/// Up to 20 vertices and 2^30 pairs of a set and an edge, it tries every set and certifies the
/// error. Otherwise it anneals from the worst single vertices and clusters, from sets grown out of
/// kept edges, from random halves, and from the worst cuts and eigenvectors of the same edges taken
/// as all-or-nothing. It does so again at each scale of weight, where the groups that heavier edges
/// tie together move as one. The objective of `search` is not used: only cuts are defined.
///
/// # Errors
/// If the two have different numbers of vertices, the effort is too high, a range is required, or
/// the observer cancels.
pub fn measure(
    original: &SubmodularHypergraph,
    sparsifier: &SubmodularHypergraph,
    search: &Search<'_>,
) -> Result<Distortion> {
    Error::check_vertices("sparsifier", sparsifier.vertex_count(), original.vertex_count())?;
    let Some(active) = ActiveVertices::of(&[original.support(), sparsifier.support()]) else {
        return Gauge::new(original, search.chosen_seed())?.measure(sparsifier, search);
    };
    let [original, sparsifier] =
        [original, sparsifier].map(|graph| graph.clone().compacted(&active));
    let found = Gauge::new(&original, search.chosen_seed())?.measure(&sparsifier, search)?;
    Ok(found.padded(Some(active)))
}

/// An original, prepared once for [measuring](measure) any number of sparsifiers against it.
#[derive(Debug)]
pub struct Gauge<'g> {
    pub(crate) graph: &'g SubmodularHypergraph,
    pub(crate) surrogate: Arc<Surrogate>,
    pub(crate) all_cuts: Option<Vec<f64>>,
}

impl<'g> Gauge<'g> {
    /// Prepares `original`, in a few passes over its pins or one enumeration of its cuts.
    ///
    /// # Errors
    /// If a weight times a value is above the largest weight allowed.
    pub fn new(original: &'g SubmodularHypergraph, seed: Seed) -> Result<Self> {
        let surrogate = Arc::new(Surrogate::new(original, seed)?);
        Ok(Self { graph: original, surrogate, all_cuts: all_cuts(original) })
    }

    /// As [`measure`], against the prepared original.
    ///
    /// # Errors
    /// As [`measure`].
    pub fn measure(
        &self,
        sparsifier: &SubmodularHypergraph,
        search: &Search<'_>,
    ) -> Result<Distortion> {
        let vertices = self.graph.vertex_count();
        Error::check_vertices("sparsifier", sparsifier.vertex_count(), vertices)?;
        search.check_effort()?;
        search.check_without_range("a hypergraph with splitting functions")?;
        if let Some(original) = self.all_cuts.as_ref().filter(|_| search.certifies())
            && let Some(sparse) = all_cuts(sparsifier)
        {
            return Distortion::of_all_cuts(original, &sparse);
        }

        let mut starts = vec![vec![true; vertices]];
        let ratios = (self.surrogate.cuts(sparsifier).into_iter().zip(&self.surrogate.own_cuts))
            .map(|(sparse, &original)| if sparse == original { 1.0 } else { sparse / original })
            .enumerate();
        let by_ratio = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
        let worst = ratios.clone().min_by(by_ratio).into_iter().chain(ratios.max_by(by_ratio));
        starts.extend(worst.map(|(set, _)| self.surrogate.members(set)));

        let quick = search.objective(Objective::Cut).effort(0).certify(false);
        let (gauge, plain) = (self.surrogate.gauge(), all_or_nothing(sparsifier)?);
        let mut sets = Vec::from(sets_of(gauge.measure(&plain, &quick)?.cut()));
        if search.chosen_effort() > 0 {
            sets.extend(probe_sets(gauge.original(), &plain, search)?);
        }
        for set in sets {
            let (inside, ground) = set.split_at(vertices);
            let side = |flipped| inside.iter().map(|&is| is ^ ground[0] ^ flipped).collect();
            starts.push(side(false));
            starts.extend(self.surrogate.has_complements.then(|| side(true)));
        }

        let both = [self.graph, sparsifier];
        let mut surrogates = [gauge.original(), &plain];
        let directed;
        if self.graph.edges().any(|edge| edge.sides().is_some()) {
            directed =
                [with_directions(self.graph, surrogates[0])?, with_directions(sparsifier, &plain)?];
            surrogates = directed.each_ref();
            let search = quick.effort(search.chosen_effort());
            let found = hypergraph_distortion::measure(surrogates[0], surrogates[1], &search)?;
            starts.extend(sets_of(found.cut()).map(|set| set[..vertices].to_vec()));
        }

        let is_symmetric = both.iter().flat_map(|one| one.edges()).all(|edge| edge.is_symmetric());
        let mut of_scales = Vec::new();
        let (profile, parameters) = (Profile::of(surrogates[0]), search.chosen_parameters());
        for contraction in
            Contraction::all(surrogates[0], profile, CUT_SEARCH.scale_ratio, parameters)
        {
            let groups = Groups::new(surrogates[0], contraction?, is_symmetric);
            let below = groups.contract(self.graph, surrogates[0])?;
            let above = groups.contract(sparsifier, surrogates[1])?;
            let worst = if groups.movable().count() <= CUT_SEARCH.few_groups {
                groups.worst_unions([&below, &above])
            } else {
                let starts = starts.iter().map(|start| groups.of_set(start)).collect();
                let supports = [&below.support, &above.support];
                sets_of(&grow_and_anneal([&below, &above], supports, is_symmetric, starts, search)?)
            };
            of_scales.extend(worst.map(|set| groups.union(&set)));
        }
        starts.extend(of_scales);
        let supports = both.map(SubmodularHypergraph::support);
        grow_and_anneal([self.graph, sparsifier], supports, is_symmetric, starts, search)
            .map(Distortion::of_cuts)
    }
}

/// Anneals from `starts`, from [small sets](small_sets::grow) and from random ones.
fn grow_and_anneal(
    cuts: [&dyn CutFunction; 2],
    supports: [&Hypergraph; 2],
    is_symmetric: bool,
    mut starts: Vec<Vec<bool>>,
    search: &Search<'_>,
) -> Result<Extremes> {
    if search.chosen_effort() > 0 {
        starts.extend(small_sets::grow(cuts, supports, is_symmetric, search)?);
    }
    starts.extend((0..CUT_SEARCH.random_starts).map(|start| {
        let mut rng = search.chosen_seed().derive(4).derive(start).rng();
        (0..cuts[0].vertex_count()).map(|_| rng.random_bool(0.5 / (start + 1) as f64)).collect()
    }));
    anneal_cuts(cuts[0], cuts[1], &starts, search)
}

pub(crate) fn sets_of(cuts: &Extremes) -> [Vec<bool>; 2] {
    [cuts.lowest(), cuts.highest()].map(|cut| cut.values().iter().map(|&x| x > 0.0).collect())
}

/// The cut of every set, if that is affordable. Only values that are not negative are added, so
/// nothing cancels.
fn all_cuts(graph: &SubmodularHypergraph) -> Option<Vec<f64>> {
    let vertices = graph.vertex_count();
    // A piece adds at most 2^22 terms, which is the rounding that a bound allows for.
    if vertices > ALL_CUTS_LIMIT || graph.edge_count() > CUT_SEARCH.enumerated >> vertices.max(5) {
        return None;
    }
    let subsets =
        |of: usize| std::iter::successors(Some(of), move |&set| set.checked_sub(1).map(|s| s & of));
    let sum_piece = |piece: usize| {
        let mut cuts = vec![0.0; 1 << vertices];
        let mut inside = Vec::new();
        for edge in (piece..graph.edge_count()).step_by(CUT_SEARCH.pieces).map(|e| graph.edge(e)) {
            let pins = edge.pins().iter().fold(0, |set, v| set | 1 << v);
            for part in subsets(pins) {
                let value = edge.by_count().map(|values| values[part.count_ones() as usize]);
                let value = edge.weight()
                    * value.unwrap_or_else(|| {
                        inside.clear();
                        inside.extend(edge.pins().iter().map(|v| part >> v & 1 == 1));
                        edge.value(&inside)
                    });
                subsets((cuts.len() - 1) ^ pins).for_each(|rest| cuts[part | rest] += value);
            }
        }
        cuts
    };
    let pieces: Vec<_> = (0..CUT_SEARCH.pieces).into_par_iter().map(sum_piece).collect();
    Some((0..1 << vertices).map(|set| pieces.iter().map(|piece| piece[set]).sum()).collect())
}
