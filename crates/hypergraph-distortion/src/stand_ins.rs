//! Samples that stand in for a large original, so that the cost of a step follows the sparsifier.
//!
//! Each step of an ascent takes its gradient from the next of a few independent samples, each
//! several times the size of the sparsifier. Their errors average out over the steps, as in
//! stochastic gradient ascent (Robbins and Monro, "A Stochastic Approximation Method").
//!
//! A stand-in may share the sampler's blind spots, so it only steers. The exact checks and the
//! eigenvectors use the original, each ascent of a search ends on it, and every error that is
//! reported is evaluated on it.

use hypergraph_core::{Hypergraph, Result, Seed, Selection, parameters};
use laplacian::batch::PackedEdges;

use crate::scales::Scale;
use crate::{Distortion, Gauge, Search, Witness};

parameters!(const STANDING_IN: StandingIn {
    /// The mean of the samples is used if the original has this many times their pins. Derived:
    /// it then saves more time than it costs memory.
    least_saving: usize = 2,
    /// A vertex costs a pass as much as this many pins. Fitted on the real sets.
    vertex_work: usize = 6,
    /// An original is large from this work for a pass. Fitted on the real sets.
    large: usize = 500_000,
});

/// One sample, as seen at one scale.
pub(crate) struct StandIn {
    /// The edges of the original that have energy at this scale.
    pub edges: Selection,
    pub packed: PackedEdges,
}

/// What stands in at one scale.
#[derive(Default)]
struct Samples {
    each: Vec<StandIn>,
    mean: Option<Hypergraph>,
}

/// The original at one scale of weight, with its stand-ins if it has any.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub gauge: &'a Gauge<'a>,
    /// Absent for the whole.
    pub scale: Option<&'a Scale>,
    pub samples: &'a [StandIn],
    /// The sparsifier's [weights by edge](Gauge::spread), if it is known to be a part of the original.
    pub kept: Option<&'a [f32]>,
    /// Vectors that were the worst for earlier samples.
    pub known: &'a [Witness],
    mean: Option<&'a Hypergraph>,
}

impl<'a> View<'a> {
    pub fn of(gauge: &'a Gauge<'a>) -> Self {
        Self { gauge, scale: None, samples: &[], kept: None, known: &[], mean: None }
    }

    /// The cost of a pass over the original, in pins.
    pub fn pass_work(self) -> usize {
        self.gauge.graph.pin_count() + STANDING_IN.vertex_work * self.gauge.graph.vertex_count()
    }

    /// Whether passes are so slow that a search at effort 1 makes few.
    pub fn is_large(self) -> bool {
        self.pass_work() > STANDING_IN.large
    }

    /// The number and the edges of the sample whose turn it is, or else the original's.
    pub fn in_turn(self, step: usize) -> (usize, &'a PackedEdges) {
        let turn = step.checked_rem(self.samples.len());
        turn.map_or_else(|| (0, self.gauge.packed()), |turn| (turn, &self.samples[turn].packed))
    }

    /// The mean of the samples where that is much smaller than the original, or else the original.
    pub fn nearest(self) -> &'a Hypergraph {
        self.mean.unwrap_or(self.gauge.graph)
    }
}

/// An original, its scales of weight, and the samples that stand in for it. All are built once for
/// a whole run.
pub struct StandIns<'a> {
    pub(crate) gauge: &'a Gauge<'a>,
    scales: Vec<Scale>,
    /// For the whole, and then for each scale.
    samples: Vec<Samples>,
}

impl<'a> StandIns<'a> {
    /// With no samples yet, so that every step uses the original.
    pub fn new(gauge: &'a Gauge<'a>, seed: Seed) -> Result<Self> {
        let scales: Vec<_> = Scale::all(gauge.graph, seed).collect::<Result<_>>()?;
        let samples = (0..=scales.len()).map(|_| Samples::default()).collect();
        Ok(Self { gauge, scales, samples })
    }

    /// Takes independent samples of the original, in place of any before.
    pub fn set_samples(&mut self, samples: Vec<Selection>) -> Result<()> {
        let part = (samples.len() as f64).recip();
        let all = || samples.iter().flat_map(Selection::iter);
        let pins: usize = all().map(|(edge, _)| self.gauge.graph.edge(edge).pins().len()).sum();
        let mean = (1..self.gauge.graph.pin_count() / STANDING_IN.least_saving)
            .contains(&pins)
            .then(|| Selection::new(all().map(|(edge, weight)| (edge, part * weight))))
            .transpose()?;
        let in_view = |view: View<'_>| -> Result<Samples> {
            let stand_in = |sample| {
                let (graph, edges) = self.see(view.scale, sample)?;
                Ok(StandIn { edges, packed: PackedEdges::new(&graph, view.gauge.scale) })
            };
            let each = samples.iter().map(stand_in).collect::<Result<_>>()?;
            let mean = mean.as_ref().map(|mean| self.see(view.scale, mean)).transpose()?;
            Ok(Samples { each, mean: mean.map(|(graph, _)| graph) })
        };
        self.samples = self.views().map(in_view).collect::<Result<_>>()?;
        Ok(())
    }

    /// As [`Gauge::measure`], where the samples may steer. The search also starts from the `known`
    /// vectors, which were the worst for an earlier sample.
    pub fn measure(
        &self,
        sample: &Selection,
        known: &[Witness],
        search: &Search<'_>,
    ) -> Result<Distortion> {
        let (sparsifier, kept) =
            (self.gauge.graph.select(sample)?, self.gauge.spread(sample.iter()));
        let mut views = Vec::from_iter(self.views());
        (views[0].kept, views[0].known) = (Some(&kept[..]), known);
        self.gauge.measure_with(Some(&views), &sparsifier, search)
    }

    /// What the vertices add to the cost of a step, in pins.
    pub fn vertex_work(&self) -> usize {
        self.view(0).pass_work() - self.gauge.graph.pin_count()
    }

    /// The pins of the original and of all its scales.
    pub fn pins_at_all_scales(&self) -> usize {
        self.views().map(|view| view.gauge.graph.pin_count()).sum()
    }

    /// The whole for 0, and then the scales.
    pub(crate) fn view(&self, number: usize) -> View<'_> {
        let scale = number.checked_sub(1).map(|scale| &self.scales[scale]);
        let Samples { each: samples, mean } = &self.samples[number];
        View {
            gauge: scale.map_or(self.gauge, Scale::gauge),
            scale,
            samples,
            kept: None,
            known: &[],
            mean: mean.as_ref(),
        }
    }

    pub(crate) fn views(&self) -> impl ExactSizeIterator<Item = View<'_>> {
        (0..self.samples.len()).map(|number| self.view(number))
    }

    /// A sample as seen at a scale, and those of its edges that this begins with.
    pub(crate) fn see(
        &self,
        scale: Option<&Scale>,
        sample: &Selection,
    ) -> Result<(Hypergraph, Selection)> {
        let original = self.gauge.graph;
        let Some(scale) = scale else { return Ok((original.select(sample)?, sample.clone())) };
        let held = Selection::new(sample.iter().filter(|&(e, _)| scale.holds(original.edge(e))))?;
        Ok((scale.contract(&original.select(&held)?)?, held))
    }
}
