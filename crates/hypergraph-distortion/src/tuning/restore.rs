//! Gives each vertex and cluster the cut that it had before edges left and entered.
//!
//! The objective is `sum_e w_e = t` over the edges of each cut. The update takes the cuts in turn,
//! and multiplies their weights by `1 + c f_e`, for an edge's [`freedom`] `f_e` and the `c` that meets
//! the target. This is calibration by generalised regression (Deville and Särndal, "Calibration
//! Estimators in Survey Sampling").

use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Result, parameters};

use super::members::{Member, selection};
use crate::Gauge;

// All are fitted on the real sets and the `awkward` benchmark.
parameters!(const RESTORING: Restoring {
    /// Sweeps over the cuts.
    sweeps: usize = 8,
    /// The range of the factor on a weight, in one update and in all together.
    factors: (f64, f64) = (0.25, 3.0),
    /// A weight below this part of the mean in a cut does not move for that cut.
    negligible: f64 = 0.05,
    /// The freedom of an edge at its original weight.
    least_freedom: f64 = 0.05,
});

/// The cuts that each member is in: those out of and into the nodes of the gauge's tree.
pub struct Crossings {
    cut_count: usize,
    offsets: Vec<usize>,
    cuts: Vec<u32>,
}

impl Crossings {
    pub fn new(gauge: &Gauge<'_>, members: &[Member]) -> Result<Self> {
        let (mut offsets, mut cuts) = (Vec::with_capacity(members.len() + 1), Vec::new());
        let sample = gauge.graph.select(&selection(members, |member| member.weight)?)?;
        gauge.tree.crossings(&sample, |place, node, way| {
            offsets.resize(place + 1, cuts.len());
            cuts.push(2 * node as u32 + way as u32);
        })?;
        offsets.resize(members.len() + 1, cuts.len());
        Ok(Self { cut_count: 2 * gauge.tree.node_count(), offsets, cuts })
    }

    /// Those of the member at `place`.
    pub fn of(&self, place: usize) -> impl Iterator<Item = usize> + Clone {
        self.cuts[self.offsets[place]..self.offsets[place + 1]].iter().map(|&cut| cut as usize)
    }

    /// For each cut, the sum of a value over its members.
    pub fn sums(&self, members: &[Member], value: impl Fn(&Member) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.cut_count];
        for (place, value) in members.iter().map(value).enumerate() {
            self.of(place).for_each(|cut| sums[cut] += value);
        }
        sums
    }
}

/// The part of an edge's weight that it carries for dropped edges. An edge that carries none can be
/// all of some cut, and should hardly move.
pub fn freedom(graph: &Hypergraph, member: &Member) -> f64 {
    (1.0 - graph.weights()[member.index] / member.weight).max(RESTORING.least_freedom)
}

/// `targets` are as [`Crossings::sums`] gives them.
pub fn restore_cuts(gauge: &Gauge<'_>, targets: &[f64], members: &mut [Member]) -> Result<()> {
    let crossings = Crossings::new(gauge, members)?;
    let terms = (0..members.len())
        .flat_map(|place| crossings.of(place).map(move |cut| (cut, place as u32)));
    let (offsets, places) = group(targets.len(), terms);
    let mut edges =
        Vec::from_iter(members.iter().map(|one| (one.weight, freedom(gauge.graph, one))));
    let (least, most) = RESTORING.factors;
    for _ in 0..RESTORING.sweeps {
        for (ends, target) in offsets.windows(2).zip(targets).filter(|sum| *sum.1 > 0.0) {
            let places = &places[ends[0]..ends[1]];
            // An edge that is negligible here can be all of a lighter cut.
            let negligible = RESTORING.negligible * target / places.len() as f64;
            let here =
                |(weight, freedom): (f64, f64)| if weight < negligible { 0.0 } else { freedom };
            let add = |(sum, free), edge: (f64, f64)| (sum + edge.0, free + edge.0 * here(edge));
            let (sum, free) =
                places.iter().map(|&place| edges[place as usize]).fold((0.0, 0.0), add);
            let change = ((target - sum) / free).max(least - 1.0).min(most - 1.0);
            for &place in places {
                let edge = &mut edges[place as usize];
                edge.0 *= 1.0 + change * here(*edge);
            }
        }
    }
    for (member, (weight, _)) in members.iter_mut().zip(edges) {
        member.rescale(weight.max(least * member.weight).min(most * member.weight));
    }
    Ok(())
}
