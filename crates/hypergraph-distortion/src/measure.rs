//! Measures one sparsifier: a search, and then the bounds.

use hypergraph_core::internal::{ActiveVertices, Share};
use hypergraph_core::{Error, Hypergraph, Result};
use hypergraph_tuning::internal::Request;

use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::objectives::objective_function;
use crate::options::Search;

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
    Error::check_vertices("sparsifier", sparsifier.vertex_count(), original.vertex_count())?;
    let Some(active) = ActiveVertices::of(&[original, sparsifier]) else {
        return Gauge::new(original, search.seed).measure(sparsifier, search);
    };
    let [original, sparsifier] = [original, sparsifier].map(|graph| active.compacted(graph));
    Ok(Gauge::new(&original, search.seed).measure(&sparsifier, search)?.padded(Some(active)))
}

impl Gauge<'_> {
    /// As [`measure`], against the prepared original.
    ///
    /// # Errors
    /// As [`measure`].
    pub fn measure(&self, sparsifier: &Hypergraph, search: &Search<'_>) -> Result<Distortion> {
        search.check_effort()?;
        Error::check_vertices("sparsifier", sparsifier.vertex_count(), self.profile.vertices)?;
        if sparsifier.is_directed() {
            search.check_without_range("a directed hypergraph")?;
        }
        let objective = objective_function(self, search)?;
        let bounds = search.certify || search.requires_range;
        let searching = if bounds && !self.profile.is_directed { 0.75 } else { 1.0 };
        let [searching, bounding] =
            [0.0..searching, searching..1.0].map(|span| Share::new(search.observer, span));
        let request = Request::new(search.effort as f64, search.seed, &searching);
        let found = objective.search(sparsifier, &request)?;
        if !bounds || found.upper_bound.is_some() {
            return Ok(found);
        }
        objective.bound(sparsifier, found, &Request { observer: &bounding, ..request })
    }
}
