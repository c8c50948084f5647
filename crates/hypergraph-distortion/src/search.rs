//! The stages of a search, on the whole original and on each of its scales of weight.

use std::sync::OnceLock;

use hypergraph_core::internal::Share;
use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_tuning::internal::Request;

use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::parameters::SearchParameters;
use crate::scales::{Findings, LightSearch, Scale};
use crate::sparse::Layout;
use crate::task::{Domain, Task};
use crate::view::View;
use crate::witness::{Direction, Extremes, Probe, Witness};
use crate::{cuts, probes, sparse, spectral};

/// How much of each stage an objective wants at one scale.
#[derive(Clone, Copy)]
pub struct Stages {
    /// How many of the best vectors in each direction are rounded to cuts.
    pub swept: usize,
    /// The runs of annealing beyond those from these cuts. With `None`, nothing is annealed.
    pub annealing_runs: Option<usize>,
    /// Whether the eigenvectors are the worst vectors, so that no others are needed.
    pub is_quadratic: bool,
}

/// Searches sparsifiers of one original for the worst vectors of one domain.
pub struct Searcher<'a> {
    pub gauge: &'a Gauge<'a>,
    pub domain: Domain,
    pub parameters: &'a SearchParameters,
    /// They are kept once adversaries need them.
    scales: OnceLock<Vec<Scale>>,
}

impl<'a> Searcher<'a> {
    pub fn new(gauge: &'a Gauge<'a>, domain: Domain, parameters: &'a SearchParameters) -> Self {
        Self { gauge, domain, parameters, scales: OnceLock::new() }
    }

    pub fn task<'r>(&'r self, request: &Request<'r, Distortion>) -> Task<'r> {
        let Request { effort, seed, observer, .. } = *request;
        Task { domain: self.domain, effort, seed, observer, parameters: self.parameters }
    }

    /// The whole, and then the scales.
    pub fn views(&self, seed: Seed) -> Result<Vec<View<'_>>> {
        let scales = match self.scales.get() {
            Some(scales) => scales,
            None => {
                let all = Scale::all(self.gauge, self.parameters, seed).collect::<Result<_>>()?;
                self.scales.get_or_init(|| all)
            }
        };
        let scales = [None].into_iter().chain(scales.iter().map(Some));
        Ok(scales.map(|scale| View::new(self.gauge, scale)).collect())
    }

    /// The worst cuts, and the worst of all vectors. `stages` is told whether a scale is large.
    pub fn search(
        &self,
        sparsifier: &Hypergraph,
        request: &Request<'_, Distortion>,
        stages: impl Fn(bool) -> Stages,
    ) -> Result<[Extremes; 2]> {
        let (task, stand_ins) = (self.task(request), request.stand_ins);
        let stages = |view: View<'_>| stages(view.smallness(self.parameters) < 1.0);
        let known = request.known.iter().map(|found| found.extremes());
        let known = Vec::from_iter(known.flat_map(|both| [&both.lowest, &both.highest]));
        let whole = View::new(self.gauge, None);
        let Findings { mut cut, mut found, .. } = search_view(
            (whole, stand_ins),
            (sparsifier, request.sample),
            &known,
            stages(whole),
            task,
        )?;

        let light = LightSearch::new(self.gauge.graph, sparsifier);
        let mut search_scale = |scale: &Scale| {
            let view = View::new(self.gauge, Some(scale));
            let search =
                |seen: &_| search_view((view, stand_ins), (seen, None), &[], stages(view), task);
            light.run(scale, search, [&mut cut, &mut found])
        };
        match self.scales.get() {
            Some(scales) => scales.iter().try_for_each(search_scale)?,
            // One at a time, which takes less memory.
            None => Scale::all(self.gauge, self.parameters, task.seed)
                .try_for_each(|scale| search_scale(&scale?))?,
        }
        found.absorb(cut.clone());
        Ok([cut, found])
    }
}

/// Every stage on one scale. A quick search has no eigenvectors or growth.
fn search_view(
    (view, stand_ins): (View<'_>, &[Selection]),
    (sparsifier, sample): (&Hypergraph, Option<&Selection>),
    known: &[&Witness],
    Stages { swept, annealing_runs, is_quadratic }: Stages,
    task: Task<'_>,
) -> Result<Findings> {
    let gauge = view.gauge;
    let original = gauge.graph;
    let mut cut = cuts::check_exactly(gauge, sparsifier)?;
    let mut found = cut.clone();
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
    let mut set_starts = Vec::from_iter(known.iter().copied().map(recalled));
    offer(&set_starts, usize::MAX)?;
    // The quick search ranks the original once, and each unit of effort ranks both.
    for round in 0..task.times(2.0) {
        let graph = [original, sparsifier][round % 2];
        if graph.is_directed() {
            task.observer.report("ranking the vertices", 0, 0)?;
            let seed = task.seed.derive(8).derive(round as u64);
            let probes = cuts::ranked::probes(graph, gauge, sparsifier, seed)?;
            offer(&probes, usize::MAX)?;
            set_starts.extend(probes.into_iter().filter(|_| round == 0));
        }
    }
    // Each of the four stages reports a quarter of the progress.
    let shares = [0.0, 0.25, 0.5, 0.75].map(|from| Share::new(task.observer, from..from + 0.25));
    let [growing, solving, ascending, annealing] = shares.each_ref().map(|one| task.within(one));
    let mean = view.mean(stand_ins)?;
    let nearest = mean.as_ref().unwrap_or(original);
    let grow = || {
        growing.observer.report("growing sparse vectors", 0, 0)?;
        let (layout, work) =
            (Layout::new(nearest, gauge.scale), sparse::work(nearest, sparsifier, task));
        sparse::grow((&layout, gauge.scale), sparsifier, work, growing)
    };
    let (mut hints, mut peaks) = (Vec::new(), Vec::new());
    if task.effort > 0.0 {
        hints = if is_quadratic { Vec::new() } else { grow()? };
        let is_exact = gauge.profile.is_ordinary_graph() && sparsifier.rank() <= 2;
        peaks = probes::eigenvectors(original, sparsifier, is_exact, solving)?;
        if is_quadratic && peaks.is_empty() {
            hints = grow()?;
        }
        offer(&peaks, usize::MAX)?;
        offer(&hints, swept)?;
    }
    found.absorb(cut.clone());
    if !is_quadratic || peaks.is_empty() {
        let starts = Vec::from_iter(first_each_way(&peaks, 2).into_iter().chain(&hints));
        peaks = spectral::ascend(
            (view, stand_ins),
            (sparsifier, sample),
            ascending,
            &starts,
            &mut found,
        )?;
    }
    if let Some(runs) = annealing_runs {
        let starts = [first_each_way(&peaks, swept), Vec::from_iter(&set_starts)].concat();
        cuts::round_and_anneal((gauge, nearest), sparsifier, &starts, runs, annealing, &mut cut)?;
    }
    peaks.extend(hints);
    Ok(Findings { cut, found, peaks })
}

fn first_each_way(probes: &[Probe], count: usize) -> Vec<&Probe> {
    let toward = |way| probes.iter().filter(move |probe| probe.direction == way).take(count);
    Direction::BOTH.into_iter().flat_map(toward).collect()
}
