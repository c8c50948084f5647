//! Runs the exact checks, the two searches and the certificates, and combines what they find.

use hypergraph_core::{Error, Hypergraph, Objective, Observer, Result, Seed, Silent};

use crate::certificate::{self, ALL_CUTS_LIMIT, GRAPH_SPECTRUM_LIMIT, PAIR_BOUND_LIMIT};
use crate::{Distortion, Extremes, Gauge, Witness, cuts, lanczos, scales, spectral};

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
    pub(crate) observer: &'a dyn Observer,
}

impl<'a> Search<'a> {
    /// The spectral error at effort 1, with certificates where they can be had.
    pub fn new() -> Self {
        let (objective, seed) = Default::default();
        Self { objective, effort: 1, seed, certify: true, observer: &Silent }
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

    /// Who is told of progress, and may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// Whether certificates are wanted.
    #[doc(hidden)]
    pub fn certifies(&self) -> bool {
        self.certify
    }

    /// The seed.
    #[doc(hidden)]
    pub fn chosen_seed(&self) -> Seed {
        self.seed
    }

    pub(crate) fn check_effort(&self) -> Result<()> {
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
/// come gradient ascent on the ratio in both directions, threshold sweeps of its vectors, and
/// annealing of those cuts. Each unit of effort takes a few hundred passes over the pins, more if
/// they are few. Memory is linear in the pins.
///
/// # Errors
/// If the two have different numbers of vertices, the effort is too high, or the observer cancels.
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
        let wants_spectral = search.objective != Objective::Cut;
        if search.certify && have_equal_energy(original, sparsifier) {
            let cut = Extremes::none(vertices);
            let spectral = wants_spectral.then(|| cut.clone());
            return Ok(Distortion { cut, spectral, upper_bound: Some(0.0) });
        }
        let enumerated = (search.certify && vertices <= ALL_CUTS_LIMIT)
            .then(|| certificate::all_cuts(original, sparsifier))
            .transpose()?;
        if let (Some(cut), false) = (&enumerated, wants_spectral) {
            let upper_bound = rounded_up(cut.worst().error());
            return Ok(Distortion { cut: cut.clone(), spectral: None, upper_bound });
        }

        let mut cut = cuts::check_exactly(self, sparsifier)?;
        let mut found = cut.clone();
        let mut upper_bound = None;
        if [original, sparsifier].into_iter().all(certificate::is_ordinary_graph) {
            upper_bound = offer_eigenvectors(original, sparsifier, search, &mut found)?;
        }
        if search.certify && upper_bound.is_none() && vertices <= PAIR_BOUND_LIMIT {
            upper_bound = rounded_up(certificate::pair_bound(original, sparsifier)?);
        }

        let peaks = spectral::ascend(self, sparsifier, search, &mut found)?;
        if let Some(enumerated) = enumerated {
            cut = enumerated;
        } else if search.effort > 0 || !wants_spectral {
            cuts::round_and_anneal(self, sparsifier, &peaks, search, &mut cut)?;
        }
        scales::search_light_edges(self, sparsifier, search, &mut cut, &mut found)?;
        found.absorb(cut.clone());
        let upper_bound = upper_bound.filter(|_| wants_spectral);
        Ok(Distortion { cut, spectral: wants_spectral.then_some(found), upper_bound })
    }
}

/// Offers the extreme eigenvectors of two graphs, and returns the bound if they are exact.
fn offer_eigenvectors(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
    found: &mut Extremes,
) -> Result<Option<f64>> {
    // Either method may give up on a badly conditioned input. The ascent runs all the same.
    fn unless_unstable<T>(result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(Error::Numerical { .. }) => Ok(None),
            other => other.map(Some),
        }
    }
    if search.certify
        && original.vertex_count() <= GRAPH_SPECTRUM_LIMIT
        && let Some(exact) = unless_unstable(certificate::graph_spectrum(original, sparsifier))?
    {
        let bound = rounded_up(exact.worst().error());
        found.absorb(exact);
        return Ok(bound);
    }
    if search.effort > 0 {
        let vectors = unless_unstable(lanczos::graph_extremes(original, sparsifier, search.seed))?;
        for values in vectors.into_iter().flatten() {
            found.offer(Witness::new(original, sparsifier, values)?);
        }
    }
    Ok(None)
}

/// Allows for rounding in a bound that is exact in real numbers.
pub(crate) fn rounded_up(bound: f64) -> Option<f64> {
    bound.is_finite().then_some(bound * (1.0 + 1e-9) + 1e-12)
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
