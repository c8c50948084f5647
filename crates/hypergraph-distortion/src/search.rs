//! Runs the exact checks, the two searches and the certificates, and combines what they find.

use std::ops::Range;

use hypergraph_core::internal::Share;
use hypergraph_core::{Error, Hypergraph, Objective, Observer, Result, Seed, Silent, refuse_if};

use crate::certificate::{self, ALL_CUTS_LIMIT};
use crate::probes::{self, Probe};
use crate::scales::{LightSearch, Scale};
use crate::stand_ins::View;
use crate::witness::Direction;
use crate::{Distortion, Extremes, Gauge, Witness, bounds, cuts, sparse, spectral};

/// The limit on the effort. A search past it would run for days.
const MOST_EFFORT: usize = 10_000;

/// About the parts of a search's time that its growth, eigenvectors, ascent and annealing take.
const STAGE_SHARES: [Range<f64>; 4] = [0.0..0.25, 0.25..0.5, 0.5..0.9, 0.9..1.0];

/// How to search for the error.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Search<'a> {
    pub(crate) objective: Objective,
    pub(crate) effort: usize,
    pub(crate) seed: Seed,
    pub(crate) certify: bool,
    pub(crate) requires_range: bool,
    pub(crate) observer: &'a dyn Observer,
}

impl<'a> Search<'a> {
    /// The spectral error at effort 1, with certificates where they can be had.
    pub fn new() -> Self {
        let (objective, seed) = Default::default();
        Self { objective, effort: 1, seed, certify: true, requires_range: false, observer: &Silent }
    }

    /// Which error to look for.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// How long to look, from 0 to 10,000. Time grows in proportion. Effort 0 is a quick search
    /// that takes about a quarter as long as effort 1.
    pub fn effort(self, effort: usize) -> Self {
        Self { effort, ..self }
    }

    /// The seed of the starting vectors.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Whether to compute certificates.
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// Whether to compute the [range](Distortion::range) at any number of vertices, and to refuse
    /// input that can have none.
    pub fn require_range(self, requires_range: bool) -> Self {
        Self { requires_range, ..self }
    }

    /// Who is told of progress, and may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// Whether certificates are wanted.
    #[doc(hidden)]
    pub fn certifies(&self) -> bool {
        self.certify
    }

    /// Refuses input that is `described` so, if a range is required.
    #[doc(hidden)]
    pub fn check_without_range(&self, described: &str) -> Result<()> {
        let cause = format_args!(
            "{described} has no certified range, which needs plain undirected edges; leave out \
             certify, and the error is measured"
        );
        refuse_if!(self.requires_range, "certify", "on this input", cause);
        Ok(())
    }

    /// The seed.
    #[doc(hidden)]
    pub fn chosen_seed(&self) -> Seed {
        self.seed
    }

    /// The effort.
    #[doc(hidden)]
    pub fn chosen_effort(&self) -> usize {
        self.effort
    }

    /// The observer.
    #[doc(hidden)]
    pub fn chosen_observer(&self) -> &'a dyn Observer {
        self.observer
    }

    /// Refuses an effort past the limit.
    #[doc(hidden)]
    pub fn check_effort(&self) -> Result<()> {
        Error::check_limit("effort", self.effort, MOST_EFFORT, "search again with another seed")
    }
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}

/// Searches for the vector on which two hypergraphs' energies differ most.
///
/// Zero cuts, the cuts around single vertices and those around clusters are checked exactly. Then
/// come sparse vectors grown from kept edges, eigenvectors of the two clique expansions, gradient
/// ascent on the ratio, and annealing of the best threshold sets. Each unit of effort takes
/// a few hundred passes over the pins, more if they are few, and so does the
/// [range](Distortion::range). Memory is linear in the pins.
///
/// # Errors
/// If the two have different numbers of vertices, the effort is too high, a
/// [required](Search::require_range) range cannot be had, or the observer cancels.
pub fn measure(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
) -> Result<Distortion> {
    Gauge::new(original, search.seed).measure(sparsifier, search)
}

impl Gauge<'_> {
    /// As [`measure`], against the prepared original.
    ///
    /// # Errors
    /// As [`measure`].
    pub fn measure(&self, sparsifier: &Hypergraph, search: &Search<'_>) -> Result<Distortion> {
        self.measure_with(None, sparsifier, search)
    }

    pub(crate) fn measure_with(
        &self,
        views: Option<&[View<'_>]>,
        sparsifier: &Hypergraph,
        search: &Search<'_>,
    ) -> Result<Distortion> {
        search.check_effort()?;
        let original = self.graph;
        let vertices = original.vertex_count();
        Error::check_vertices("sparsifier", sparsifier.vertex_count(), vertices)?;
        if original.is_directed() || sparsifier.is_directed() {
            search.check_without_range("a directed hypergraph")?;
        }
        let wants_spectral = search.objective != Objective::Cut;
        let certifies = search.certify || search.requires_range;
        if certifies && have_equal_energy(original, sparsifier) {
            let cut = Extremes::none(vertices);
            let found = Distortion::of(cut.clone(), wants_spectral.then_some(cut));
            return Ok(bounds::of_equals(found, original));
        }
        let enumerated = (certifies && vertices <= ALL_CUTS_LIMIT)
            .then(|| certificate::all_cuts(original, sparsifier))
            .transpose()?;
        if let (Some(cut), false) = (&enumerated, wants_spectral) {
            return Ok(bounds::of_all_cuts(Distortion::of_cuts(cut.clone()), original, sparsifier));
        }

        let anneals = enumerated.is_none() && (search.effort > 0 || !wants_spectral);
        let ranged = if certifies && !original.is_directed() { 0.8 } else { 1.0 };
        let share = Share::new(search.observer, 0.0..ranged);
        let own = search.observer(&share);
        let whole = views.map_or(View::of(self), |views| views[0]);
        let Findings { mut cut, mut found, .. } = whole.search(sparsifier, &own, anneals)?;
        cut = enumerated.unwrap_or(cut);
        let light = LightSearch::new(original, sparsifier);
        let mut search_scale = |scale: &Scale, view: View<'_>| {
            light.run(scale, |seen| view.search(seen, &own, anneals), [&mut cut, &mut found])
        };
        if let Some(views) = views {
            for &view in views {
                view.scale.map_or(Ok(()), |scale| search_scale(scale, view))?;
            }
        } else {
            // One at a time, which takes less memory.
            for scale in Scale::all(original, search.seed) {
                let scale = scale?;
                search_scale(&scale, View::of(scale.gauge()))?;
            }
        }
        found.absorb(cut.clone());
        let found = Distortion::of(cut, wants_spectral.then_some(found));
        if certifies { bounds::certify(found, original, sparsifier, search) } else { Ok(found) }
    }
}

impl View<'_> {
    /// Every search of one scale. The quick one has no eigenvectors or growth.
    fn search(
        self,
        sparsifier: &Hypergraph,
        search: &Search<'_>,
        anneals: bool,
    ) -> Result<Findings> {
        let original = self.gauge.graph;
        let mut cut = cuts::check_exactly(self.gauge, sparsifier)?;
        let mut found = cut.clone();
        // Where all vectors count, cuts seldom set the error, and get less of the work.
        let swept = match search.objective {
            Objective::Cut => usize::MAX,
            _ => search.effort + usize::from(!self.is_large()),
        };
        // Offers the probes, and the threshold sets of the best `swept` in each direction.
        let mut offer = |probes: &[Probe], swept: usize| -> Result<()> {
            let sets = cuts::thresholds(original, sparsifier, &first_each_way(probes, swept))?;
            let set_count = sets.len();
            let vectors = sets.into_iter().chain(probes.iter().map(|probe| probe.values.clone()));
            let mut witnesses = Witness::all(original, sparsifier, vectors.collect())?;
            witnesses.drain(..set_count).for_each(|witness| cut.offer(witness));
            witnesses.into_iter().for_each(|witness| found.offer(witness));
            Ok(())
        };
        let recalled = |old: &Witness| {
            let direction = if old.ratio > 1.0 { Direction::Up } else { Direction::Down };
            Probe { direction, values: old.values.clone() }
        };
        let mut set_starts = Vec::from_iter(self.known.iter().map(recalled));
        offer(&set_starts, usize::MAX)?;
        // The quick search ranks the original once, and each unit of effort ranks both.
        for round in 0..(2 * search.effort).max(1) {
            let graph = [original, sparsifier][round % 2];
            if graph.is_directed() {
                search.observer.report("ranking the vertices", 0, 0)?;
                let seed = search.seed.derive(8).derive(round as u64);
                let probes = cuts::ranked::probes(graph, original, sparsifier, seed)?;
                offer(&probes, usize::MAX)?;
                set_starts.extend(probes.into_iter().filter(|_| round == 0));
            }
        }
        let shares = STAGE_SHARES.map(|span| Share::new(search.observer, span));
        let [growing, solving, ascending, annealing] =
            [0, 1, 2, 3].map(|i| search.observer(&shares[i]));
        let grow = || {
            let work = sparse::work(self.nearest(), sparsifier, search.effort);
            sparse::grow(self, sparsifier, work, &growing)
        };
        // On ordinary graphs the eigenvectors are the worst vectors, if they can be had.
        let is_quadratic = search.effort == 1
            && search.objective != Objective::Cut
            && [original, sparsifier].into_iter().all(certificate::is_ordinary_graph);
        let (mut hints, mut peaks) = (Vec::new(), Vec::new());
        if search.effort > 0 {
            hints = if is_quadratic { Vec::new() } else { grow()? };
            peaks = probes::eigenvectors(original, sparsifier, &solving)?;
            if is_quadratic && peaks.is_empty() {
                hints = grow()?;
            }
            offer(&peaks, usize::MAX)?;
            offer(&hints, swept)?;
        }
        let is_solved = is_quadratic && !peaks.is_empty();
        found.absorb(cut.clone());
        if !is_solved {
            let starts = Vec::from_iter(first_each_way(&peaks, 2).into_iter().chain(&hints));
            peaks = spectral::ascend(self, sparsifier, &ascending, &starts, &mut found)?;
        }
        if anneals {
            let starts = [first_each_way(&peaks, swept), Vec::from_iter(&set_starts)].concat();
            cuts::round_and_anneal(self, sparsifier, &starts, &annealing, &mut cut)?;
        }
        peaks.extend(hints);
        Ok(Findings { cut, found, peaks })
    }
}

fn first_each_way(probes: &[Probe], count: usize) -> Vec<&Probe> {
    let toward = |way| probes.iter().filter(move |probe| probe.direction == way).take(count);
    Direction::BOTH.into_iter().flat_map(toward).collect()
}

/// The worst cuts, the worst vectors, and the local maxima that were met on the way.
pub(crate) struct Findings {
    pub cut: Extremes,
    pub found: Extremes,
    pub peaks: Vec<Probe>,
}

/// Linear algebra may give up on a badly conditioned input. The other searches run all the same.
pub(crate) fn unless_unstable<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Numerical { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// Whether the sparsifier is the original, at most with its equal edges merged.
fn have_equal_energy(original: &Hypergraph, sparsifier: &Hypergraph) -> bool {
    let weight = |graph: &Hypergraph| -> f64 {
        graph.edges().filter(|edge| edge.can_have_energy()).map(|edge| edge.weight()).sum()
    };
    let merged = |graph: &Hypergraph| graph.select(&graph.merge_equal_edges().ok()?).ok();
    (weight(original) - weight(sparsifier)).abs() <= 1e-9 * weight(original)
        && merged(original).is_some_and(|first| Some(first) == merged(sparsifier))
}
