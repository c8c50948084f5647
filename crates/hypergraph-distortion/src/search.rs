//! Runs the exact checks, the two searches and the certificates, and combines what they find.

use hypergraph_core::{Error, Hypergraph, Objective, Observer, Result, Seed, Silent, refuse_if};
use rayon::prelude::*;

use crate::certificate::{self, ALL_CUTS_LIMIT};
use crate::probes::{self, Probe};
use crate::{Distortion, Extremes, Gauge, Witness, bounds, cuts, scales, sparse, spectral};

/// The limit on the effort. A search past it would run for days.
const MOST_EFFORT: usize = 10_000;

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
/// come eigenvectors of the two clique expansions, sparse vectors grown from kept edges, gradient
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
        let Findings { mut cut, mut found, .. } =
            self.search_one_scale(sparsifier, search, anneals)?;
        cut = enumerated.unwrap_or(cut);
        scales::search_light_edges(original, sparsifier, search, anneals, [&mut cut, &mut found])?;
        found.absorb(cut.clone());
        let found = Distortion::of(cut, wants_spectral.then_some(found));
        if certifies { bounds::certify(found, original, sparsifier, search) } else { Ok(found) }
    }

    /// Every search but that among light edges. The quick one has no eigenvectors or growth.
    pub(crate) fn search_one_scale(
        &self,
        sparsifier: &Hypergraph,
        search: &Search<'_>,
        anneals: bool,
    ) -> Result<Findings> {
        let original = self.graph;
        let mut cut = cuts::check_exactly(self, sparsifier)?;
        let mut found = cut.clone();
        let mut hints = Vec::new();
        let mut offer = |probes: &[Probe]| -> Result<()> {
            cuts::offer_thresholds(original, sparsifier, probes, &mut cut)?;
            let exact = |probe: &Probe| Witness::new(original, sparsifier, probe.values.clone());
            let witnesses: Vec<_> = probes.par_iter().map(exact).collect::<Result<_>>()?;
            witnesses.into_iter().for_each(|witness| found.offer(witness));
            Ok(())
        };
        // The quick search ranks the original once, and each unit of effort ranks both.
        let mut ranked = Vec::new();
        for round in 0..(2 * search.effort).max(1) {
            let graph = [original, sparsifier][round % 2];
            if graph.is_directed() {
                search.observer.report("ranking the vertices", round, 2 * search.effort)?;
                let seed = search.seed.derive(8).derive(round as u64);
                let probes = cuts::ranked::probes(graph, original, sparsifier, seed)?;
                offer(&probes)?;
                ranked.extend(probes.into_iter().filter(|_| round == 0));
            }
        }
        if search.effort > 0 {
            offer(&probes::eigenvectors(original, sparsifier, search)?)?;
            hints = sparse::grow(original, sparsifier, self.scale, search)?;
            offer(&hints)?;
        }
        found.absorb(cut.clone());
        let mut peaks = spectral::ascend(self, sparsifier, search, &hints, &mut found)?;
        if anneals {
            let starts = Vec::from_iter(peaks.iter().chain(&ranked));
            cuts::round_and_anneal(self, sparsifier, &starts, search, &mut cut)?;
        }
        peaks.extend(hints);
        Ok(Findings { cut, found, peaks })
    }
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
