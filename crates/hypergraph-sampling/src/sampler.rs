use hypergraph_core::{Result, Seed, Selection, refuse_if};

/// A way to draw sparsifiers of one hypergraph, with one parameter.
///
/// The oversampling is a number from 0 up. More of it keeps more edges, 0 keeps the fewest that
/// the method can, and infinity keeps every edge that can have energy, at its own weight.
pub trait Sampler: Sync {
    /// Draws one sparsifier.
    ///
    /// # Errors
    /// If `oversampling` is negative or NaN, or the method fails.
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection>;

    /// A first guess at the oversampling that keeps `size` edges.
    fn oversampling_for_size(&self, size: usize) -> f64 {
        let _ = size;
        1.0
    }

    /// A first guess at the oversampling that gives this error.
    fn oversampling_for_error(&self, error: f64) -> f64 {
        error.powi(-2)
    }
}

/// The check that every [`Sampler::draw`] starts with.
pub(crate) fn check_oversampling(oversampling: f64) -> Result<()> {
    let cause = "it must be a number from 0 up";
    refuse_if!(oversampling.is_nan() || oversampling < 0.0, "oversampling", oversampling, cause);
    Ok(())
}
