//! Methods that a release had in its docs, and that therefore keep working. They are hidden, as only
//! our own crates need them.

use hypergraph_core::{Error, Hypergraph, Result, Selection};
use hypergraph_tuning::internal::{Sample, Tuner, TuningParameters};
use laplacian::clusters::ClusterTree;

use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::linear::evaluated;
use crate::objectives::objective_function;
use crate::options::Search;
use crate::ratio_range::rounded_up;
use crate::witness::{Extremes, Witness, ratio};

#[doc(hidden)]
impl Search<'_> {
    /// Whether certificates are wanted.
    pub fn certifies(&self) -> bool {
        self.certify
    }
}

#[doc(hidden)]
impl Gauge<'_> {
    /// The clusters that guide the search.
    pub fn clusters(&self) -> &ClusterTree {
        &self.tree
    }
}

impl Gauge<'_> {
    /// The same edges with tuned weights, which usually have a smaller error. They have been fitted to
    /// this search, so measure them with another seed. `chances` has one entry an edge, and is not used.
    ///
    /// # Errors
    /// If `sample` or `chances` does not fit the original, the effort is too high, or the observer
    /// cancels.
    #[doc(hidden)]
    #[deprecated(note = "`hyperthin::sparsify` tunes its sample, and also chooses its edges")]
    pub fn refine(
        &self,
        sample: &Selection,
        chances: &[f64],
        search: &Search<'_>,
    ) -> Result<Selection> {
        search.check_effort()?;
        Error::check_length("chances", chances.len(), self.graph.edge_count())?;
        self.graph.select(sample)?;
        let objective = objective_function(self, search)?;
        let adversaries = objective.adversaries(&[], search.seed)?;
        let mut tuned = Sample::new(sample, f64::INFINITY);
        let mut tuner = Tuner::new(self.graph, adversaries, &TuningParameters::DEFAULT);
        let rounds = search.effort * TuningParameters::DEFAULT.most_rounds;
        tuner.tune(&mut tuned, None, rounds, search.observer)?;
        tuned.selection()
    }
}

#[doc(hidden)]
impl Distortion {
    /// The cuts that a search found, such as [`anneal_cuts`](crate::anneal_cuts), with no bound.
    pub fn of_cuts(cut: Extremes) -> Self {
        Self::of(cut, None)
    }

    /// The certified error of two cut functions that are given in full: entry `s` of a table is
    /// the value of the set of the bits of `s`.
    ///
    /// # Errors
    /// If the tables do not have one length, a power of two.
    pub fn of_all_cuts(original: &[f64], sparsifier: &[f64]) -> Result<Self> {
        Error::check_length("original", original.len(), original.len().next_power_of_two())?;
        Error::check_length("sparsifier", sparsifier.len(), original.len())?;
        let vertices = original.len().ilog2() as usize;
        let ratios = || sparsifier.iter().zip(original).map(|(&h, &g)| ratio(h, g)).enumerate();
        let by_ratio = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
        let mut cut = Extremes::none(vertices);
        for (set, ratio) in ratios().min_by(by_ratio).into_iter().chain(ratios().max_by(by_ratio)) {
            let inside: Vec<bool> = (0..vertices).map(|v| set >> v & 1 == 1).collect();
            cut.offer(Witness::of_set(&inside, ratio));
        }
        Ok(Self { upper_bound: rounded_up(cut.worst().error()), ..Self::of_cuts(cut) })
    }

    /// The same witnesses on a sparsifier that has changed a little, with no new search and no
    /// bounds. Takes one pass over the pins.
    ///
    /// # Errors
    /// If a hypergraph has another number of vertices than the witnesses.
    pub fn reevaluated(self, original: &Hypergraph, sparsifier: &Hypergraph) -> Result<Self> {
        if let Some(old) = &self.linear {
            let vectors = [&old.form.lowest, &old.form.highest].map(Witness::values);
            let found = evaluated(original, sparsifier, &vectors)?;
            return Ok(Self::of_linear(original, sparsifier, found));
        }
        let all = [&self.cut].into_iter().chain(&self.spectral);
        let vectors = all.flat_map(|old| [&old.lowest, &old.highest].map(|x| x.values().to_vec()));
        let vectors = vectors.collect();
        let mut witnesses = Witness::all(original, sparsifier, vectors)?.into_iter();
        let mut again = || {
            let mut new = Extremes::none(original.vertex_count());
            witnesses.by_ref().take(2).map(|witness| new.offer(witness)).last().map(|()| new)
        };
        let cut = again().unwrap_or_else(|| Extremes::none(original.vertex_count()));
        let mut spectral = again();
        spectral.iter_mut().for_each(|spectral| spectral.absorb(cut.clone()));
        Ok(Self::of(cut, spectral))
    }
}
