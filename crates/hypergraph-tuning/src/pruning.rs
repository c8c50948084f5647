//! Drops a sample's least useful edges, and passes their weight to the others.
//!
//! To second order, dropping an edge costs the sum of the squares of its energies on the vectors
//! seen. To that is added what its score presumes, and the edges of least cost leave (LeCun, Denker
//! and Solla, "Optimal Brain Damage").
//!
//! Each vertex and cluster then gets back the cut `t` that it had. The update takes the cuts in turn,
//! and multiplies their weights by `1 + c f_e`, for an edge's [`freedom`] `f_e` and the `c` that meets
//! `t`. This is calibration by generalised regression (Deville and Särndal, "Calibration Estimators in
//! Survey Sampling").
//!
//! Where the size counts pins, the squares are taken per pin. So is the freedom in a first update, as a large
//! edge would else move with each of its many cuts. That update takes only a small step, or a few pairs would
//! take on all the weight of the large edges. The usual update then does the rest.

use hypergraph_core::internal::{Unit, group};
use hypergraph_core::{Hypergraph, Result, Selection};
use laplacian::clusters::ClusterTree;

use crate::parameters::TuningParameters;
use crate::sample::{Member, Sample};

/// What pruning needs of the sampler.
#[derive(Clone, Copy)]
pub struct Pruning<'a> {
    /// Each edge's score. Its chance is that times the oversampling, and from 1 on it never leaves.
    pub scores: &'a [f64],
    /// The clusters whose cuts are kept, beside those of the vertices.
    pub clusters: &'a ClusterTree,
    /// What the size counts to which a sample is pruned.
    pub unit: Unit,
    /// The rising indices of a few edges of a sample that connect all that it does.
    pub backbone: &'a dyn Fn(&Selection) -> Result<Vec<usize>>,
}

impl Pruning<'_> {
    pub(crate) fn size_of(&self, original: &Hypergraph, sample: &Sample) -> usize {
        sample.members.iter().map(|one| self.unit.cost(original.edge(one.index))).sum()
    }

    /// The number of edges that a draw is expected to have.
    pub(crate) fn size_at(&self, oversampling: f64) -> usize {
        let chances = self.scores.iter().map(|score| (oversampling * score).min(1.0));
        chances.sum::<f64>().round() as usize
    }

    /// A draw, with its backbone.
    pub(crate) fn start(&self, drawn: &Selection, oversampling: f64) -> Result<Sample> {
        let (mut sample, backbone) = (Sample::new(drawn, oversampling), (self.backbone)(drawn)?);
        let mark = |one: &mut Member| one.is_backbone = backbone.binary_search(&one.index).is_ok();
        sample.members.iter_mut().for_each(mark);
        Ok(sample)
    }

    /// Prunes on while a budget of pins is exceeded, and edges can go. Large edges share most of their cuts,
    /// so one step drops few of them, and the small ones cannot make up for that.
    pub(crate) fn meet_pins(
        &self,
        original: &Hypergraph,
        sample: &mut Sample,
        most: usize,
        parameters: &TuningParameters,
    ) -> Result<()> {
        let (mut before, mut size) = (usize::MAX, self.size_of(original, sample));
        while self.unit == Unit::Pins && most < size && size < before {
            self.prune(original, sample, size - most, parameters)?;
            (before, size) = (size, self.size_of(original, sample));
        }
        Ok(())
    }

    /// Drops edges until the size has fallen by `count`, as far as it can.
    pub(crate) fn prune(
        &self,
        original: &Hypergraph,
        sample: &mut Sample,
        count: usize,
        parameters: &TuningParameters,
    ) -> Result<()> {
        let cuts = Cuts::new(self.clusters, &original.select(&sample.selection()?)?)?;
        let members = &sample.members;
        let mut edges =
            Vec::from_iter(members.iter().map(|one| Weight {
                value: one.weight,
                freedom: freedom(original, one, parameters),
            }));
        let targets = cuts.sums(|place| edges[place].value);
        let free = cuts.sums(|place| edges[place].free());

        let chance = |one: &Member| sample.oversampling * self.scores[one.index];
        let is_optional = |&(place, one): &(usize, &Member)| {
            let missing = |cut: usize| one.weight - (free[cut] - edges[place].free());
            let is_covered = |cut| missing(cut) <= parameters.most_missing * targets[cut];
            !one.is_backbone && chance(one) < 1.0 && cuts.of(place).all(is_covered)
        };
        let size = self.size_of(original, sample) as f64;
        let mean_size = size / members.len() as f64;
        let per_unit = |one: &Member| mean_size / self.unit.cost(original.edge(one.index)) as f64;
        let cost = |(place, one): (usize, &Member)| {
            let presumed = parameters.presumed_share * chance(one) / original.weights()[one.index];
            (one.weight * (one.exposure * per_unit(one)).sqrt().hypot(presumed), place)
        };
        let mut costs = Vec::from_iter(members.iter().enumerate().filter(is_optional).map(cost));
        costs.sort_by(|a, b| a.0.total_cmp(&b.0));

        // Each cost supposes that the other edges stay. So a cut that has lost twice its share loses
        // no more.
        let share = count as f64 / size;
        let mut spare = Vec::from_iter(targets.iter().map(|target| 2.0 * share * target));
        let mut left = 0;
        for (_, place) in costs {
            if left < count && cuts.of(place).all(|cut| spare[cut] >= 0.0) {
                cuts.of(place).for_each(|cut| spare[cut] -= edges[place].value);
                edges[place].value = 0.0;
                left += self.unit.cost(original.edge(members[place].index));
            }
        }
        if self.unit == Unit::Pins {
            let mut first = edges.clone();
            first.iter_mut().zip(members).for_each(|(edge, one)| edge.freedom *= per_unit(one));
            let step = f64::from(parameters.largest_change).exp();
            cuts.restore(&targets, &mut first, step, parameters);
            edges.iter_mut().zip(first).for_each(|(edge, moved)| edge.value = moved.value);
        }
        cuts.restore(&targets, &mut edges, parameters.largest_step, parameters);
        sample.members.iter_mut().zip(edges).for_each(|(one, edge)| one.weight = edge.value);
        sample.members.retain(|one| one.weight > 0.0);
        Ok(())
    }
}

/// The part of an edge's weight that it carries for dropped edges. An edge that carries none can be
/// all of some cut, and should hardly move.
fn freedom(original: &Hypergraph, member: &Member, parameters: &TuningParameters) -> f64 {
    (1.0 - original.weights()[member.index] / member.weight).max(parameters.least_part)
}

#[derive(Clone, Copy)]
struct Weight {
    value: f64,
    freedom: f64,
}

impl Weight {
    fn free(self) -> f64 {
        self.value * self.freedom
    }
}

/// The cuts that each edge of a sample is in: those out of and into the nodes of a tree.
struct Cuts {
    count: usize,
    offsets: Vec<usize>,
    cuts: Vec<u32>,
}

impl Cuts {
    fn new(tree: &ClusterTree, sample: &Hypergraph) -> Result<Self> {
        let (mut offsets, mut cuts) = (Vec::with_capacity(sample.edge_count() + 1), Vec::new());
        tree.crossings(sample, |place, node, way| {
            offsets.resize(place + 1, cuts.len());
            cuts.push(2 * node as u32 + way as u32);
        })?;
        offsets.resize(sample.edge_count() + 1, cuts.len());
        Ok(Self { count: 2 * tree.node_count(), offsets, cuts })
    }

    fn of(&self, place: usize) -> impl Iterator<Item = usize> + Clone {
        self.cuts[self.offsets[place]..self.offsets[place + 1]].iter().map(|&cut| cut as usize)
    }

    /// For each cut, the sum of a value over its edges.
    fn sums(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        for (place, value) in (0..self.offsets.len() - 1).map(value).enumerate() {
            self.of(place).for_each(|cut| sums[cut] += value);
        }
        sums
    }

    /// Moves the weights by at most the factor `step`, until each cut is near its target.
    fn restore(
        &self,
        targets: &[f64],
        edges: &mut [Weight],
        step: f64,
        parameters: &TuningParameters,
    ) {
        let before = Vec::from_iter(edges.iter().map(|edge| edge.value));
        let kept = (0..edges.len()).filter(|&place| before[place] > 0.0);
        let terms = kept.flat_map(|place| self.of(place).map(move |cut| (cut, place as u32)));
        let (offsets, places) = group(self.count, terms);
        let (least, most) = (step.recip(), step);
        for _ in 0..parameters.restoring_sweeps {
            for (ends, target) in offsets.windows(2).zip(targets).filter(|cut| *cut.1 > 0.0) {
                let places = &places[ends[0]..ends[1]];
                // An edge that is negligible here can be all of a lighter cut.
                let negligible = parameters.least_part * target / places.len() as f64;
                let here = |edge: Weight| if edge.value < negligible { 0.0 } else { edge.freedom };
                let add =
                    |(sum, free), edge: Weight| (sum + edge.value, free + edge.value * here(edge));
                let (sum, free) =
                    places.iter().map(|&place| edges[place as usize]).fold((0.0, 0.0), add);
                let change = ((target - sum) / free).max(least - 1.0).min(most - 1.0);
                for &place in places {
                    let edge = &mut edges[place as usize];
                    edge.value *= (1.0 + change * here(*edge)).max(least).min(most);
                }
            }
        }
        for (edge, before) in edges.iter_mut().zip(before) {
            edge.value = edge.value.max(least * before).min(most * before);
        }
    }
}
