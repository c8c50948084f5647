//! An oracle that answers every cut with a seeded relative error.

use hypergraph_core::{CutFunction, CutTracker, Result, Seed, Vertex, refuse_if};

/// Multiplies each cut of another oracle by a factor uniform in `1 ± noise`.
///
/// The factor is a hash of the set, so asking twice does not average it away.
#[derive(Clone, Copy, Debug)]
pub struct NoisyCuts<'a, F: ?Sized> {
    exact: &'a F,
    noise: f64,
    seed: Seed,
}

impl<'a, F: CutFunction + ?Sized> NoisyCuts<'a, F> {
    /// Wraps `exact`.
    ///
    /// # Errors
    /// If `noise` is not between 0 and 1.
    pub fn new(exact: &'a F, noise: f64, seed: Seed) -> Result<Self> {
        refuse_if!(!(0.0..=1.0).contains(&noise), "noise", noise, "it must be from 0 to 1");
        Ok(Self { exact, noise, seed })
    }

    fn key(&self, vertex: Vertex) -> u64 {
        self.seed.derive(vertex.into()).get()
    }

    /// The factor of the set whose vertices' keys xor to `hash`.
    fn factor(&self, hash: u64) -> f64 {
        let uniform = self.seed.derive(!hash).get() as f64 / u64::MAX as f64;
        1.0 + self.noise * (2.0 * uniform - 1.0)
    }
}

impl<F: CutFunction + ?Sized> CutFunction for NoisyCuts<'_, F> {
    fn vertex_count(&self) -> usize {
        self.exact.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        let members = (0..).zip(inside).filter(|(_, inside)| **inside);
        let hash = members.fold(0, |hash, (v, _)| hash ^ self.key(v));
        Ok(self.exact.cut(inside)? * self.factor(hash))
    }

    fn tracker(&self) -> Box<dyn CutTracker + '_> {
        Box::new(Tracker { oracle: self, exact: self.exact.tracker(), hash: 0 })
    }
}

struct Tracker<'a, F: ?Sized> {
    oracle: &'a NoisyCuts<'a, F>,
    exact: Box<dyn CutTracker + 'a>,
    hash: u64,
}

impl<F: CutFunction + ?Sized> CutTracker for Tracker<'_, F> {
    fn value(&self) -> f64 {
        self.exact.value() * self.oracle.factor(self.hash)
    }

    fn gain(&mut self, vertex: Vertex) -> f64 {
        let factor = self.oracle.factor(self.hash ^ self.oracle.key(vertex));
        (self.exact.value() + self.exact.gain(vertex)) * factor - self.value()
    }

    fn flip(&mut self, vertex: Vertex) {
        self.exact.flip(vertex);
        self.hash ^= self.oracle.key(vertex);
    }
}
