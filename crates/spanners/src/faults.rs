//! Fault tolerance when the size is chosen by measuring.

use hypergraph_core::{Hypergraph, Incidence, Objective, Observer, Result, Seed, Selection};
use hypergraph_distortion::{Search, measure};
use hypergraph_sampling::Check;

use crate::{Algorithm, Bundler};

/// A searched error is raised by this factor, because a longer search finds a little more.
const MARGIN: f64 = 1.1;

/// One hyperspanner for each fault, which holds the edges whose loss would show most.
pub struct Reserve {
    pub kept: Selection,
    pub others: Selection,
}

impl Reserve {
    /// The seed and algorithm are fixed, so that every draw and the check agree on the reserve.
    pub fn new(graph: &Hypergraph, faults: usize, bundler: Bundler<'_>) -> Result<Self> {
        let bundle = bundler.algorithm(Algorithm::Greedy).bundle(graph, faults, Seed::default())?;
        let mut is_reserved = vec![false; graph.edge_count()];
        bundle.iter().flatten().for_each(|&edge| is_reserved[edge] = true);
        let part = |reserved: bool| {
            let edges = graph.weights().iter().copied().enumerate();
            Selection::new(edges.filter(|&(edge, _)| is_reserved[edge] == reserved))
        };
        Ok(Self { kept: part(true)?, others: part(false)? })
    }
}

/// Makes [`fit_error`](hypergraph_sampling::fit_error) choose a size at which the draws of
/// [`SpannerSampler::faults`](crate::SpannerSampler::faults) still meet the error after faults.
///
/// The error of a draw is the largest of three:
///
/// - what the inner check finds on the intact hypergraph;
/// - what a search finds once all the hyperspanners that the sampler sets aside have failed. They
///   keep their weights, so the failure of only some of them cannot give a larger true error;
/// - that of each one-vertex cut, once the `faults` edges there that gained most weight have failed.
///
/// This is a measurement, and does not try every set of faults. It costs one more search for each
/// draw. The report is the inner check's, and with no faults so is everything else.
pub struct FaultCheck<'g, C> {
    inner: C,
    graph: &'g Hypergraph,
    faults: usize,
    search: Search<'g>,
    others: Selection,
}

impl<'g, C: Check> FaultCheck<'g, C> {
    /// Wraps `inner`, for a sampler with the same hypergraph and faults.
    ///
    /// # Errors
    /// If there are faults and the hypergraph is directed, or the observer cancels.
    pub fn new(
        inner: C,
        graph: &'g Hypergraph,
        faults: usize,
        observer: &'g dyn Observer,
    ) -> Result<Self> {
        let others = match faults {
            0 => Selection::default(),
            _ => Reserve::new(graph, faults, Bundler::new().observer(observer))?.others,
        };
        let search = Search::new().observer(observer).certify(false);
        Ok(Self { inner, graph, faults, search, others })
    }

    /// Which error to look for after faults. The default is the spectral one.
    #[must_use]
    pub fn objective(self, objective: Objective) -> Self {
        Self { search: self.search.objective(objective), ..self }
    }

    fn error_after_faults(&self, sample: &Selection, effort: usize, seed: Seed) -> Result<f64> {
        if self.others.is_empty() {
            return Ok(0.0);
        }
        let is_other = |(edge, _): &(usize, f64)| self.others.indices().binary_search(edge).is_ok();
        let left = self.graph.select(&Selection::new(sample.iter().filter(is_other))?)?;
        let search = self.search.effort(effort).seed(seed);
        let searched = measure(&self.graph.select(&self.others)?, &left, &search)?.error();
        Ok(self.vertex_error(sample)?.max(searched * MARGIN))
    }

    fn vertex_error(&self, sample: &Selection) -> Result<f64> {
        let sparsifier = self.graph.select(sample)?;
        let incidence = Incidence::of_tails(&sparsifier);
        let weights = |&kept: &u32| {
            let kept = kept as usize;
            (self.graph.weights()[sample.indices()[kept]], sample.weights()[kept])
        };
        let errors = (0..).zip(self.graph.energy_degrees()).map(|(vertex, mut cut)| {
            let mut edges: Vec<_> = incidence.edges_of(vertex).iter().map(weights).collect();
            edges.sort_by(|a, b| (b.1 - b.0).total_cmp(&(a.1 - a.0)));
            let failed = edges.iter().take(self.faults).take_while(|(old, new)| new > old).count();
            cut -= edges[..failed].iter().map(|(old, _)| old).sum::<f64>();
            let left: f64 = edges[failed..].iter().map(|(_, new)| new).sum();
            if failed > 0 && cut > 0.0 { (left / cut - 1.0).abs() } else { 0.0 }
        });
        Ok(errors.fold(0.0, f64::max))
    }
}

impl<C: Check> Check for FaultCheck<'_, C> {
    type Report = C::Report;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        let intact = self.inner.estimate(sample, seed)?;
        Ok(intact.max(self.error_after_faults(sample, 0, seed)?))
    }

    fn slack(&self) -> f64 {
        self.inner.slack()
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        let (intact, report) = self.inner.confirm(sample, seed)?;
        Ok((intact.max(self.error_after_faults(sample, 1, seed)?), report))
    }
}
