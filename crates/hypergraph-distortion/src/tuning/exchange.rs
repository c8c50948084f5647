//! Exchanges a sample's least useful edges for edges with much energy on the worst vectors.
//!
//! The objective is that of tuning, at a fixed number of edges. The edges with the least `w_e max_x
//! Q_e(x)` over the vectors seen leave. An outside edge with inclusion probability `p_e` enters
//! with odds `p_e (l_e w_e / p_e)^3`, where its load `l_e` sums `Q_e(x)` over recent vectors, each
//! weighted by its correction. This is an exchange algorithm, as in the design of experiments
//! (Fedorov, "Theory of Optimal Experiments").

use hypergraph_core::internal::{fit_proportionally, group};
use hypergraph_core::{Result, Selection, parameters};
use laplacian::batch::Lanes;
use laplacian::clusters::NodeCut;
use rand::{Rng, RngExt};

use super::adversary::Adversary;
use crate::Gauge;

// All are fitted on the real sets.
parameters!(pub const EXCHANGE: ExchangeParameters {
    /// Steps between two recordings of the loads.
    record_period: usize = 4,
    /// Steps between two exchanges.
    period: usize = 12,
    /// The part of the edges that one exchange replaces.
    part: f64 = 0.013,
    /// The part of the steps after which only the weights move.
    until: f64 = 0.7,
    /// What is left of a load after each exchange.
    decay: f32 = 0.6,
    /// A new edge starts at this part of the weight that sampling would give it.
    first_part: f64 = 0.7,
    /// Its share of any vector seen is at most this, so that it is not the next witness.
    largest_first_share: f64 = 0.1,
    /// The share that an edge of sampled weight is taken to have, until a larger one is seen.
    presumed_share: f64 = 0.03,
    /// Sweeps of proportional fitting that restore the cuts after an exchange.
    sweeps: usize = 2,
    /// The range of one scaling in them.
    factors: (f64, f64) = (0.25, 4.0),
});

/// A kept edge.
#[derive(Clone, Copy)]
pub struct Member {
    pub index: usize,
    pub weight: f64,
    /// The running average of the weight.
    pub average: f64,
}

impl Member {
    pub fn new((index, weight): (usize, f64)) -> Self {
        Self { index, weight, average: weight }
    }
}

pub fn selection(members: &[Member], weight: fn(&Member) -> f64) -> Result<Selection> {
    Selection::new(members.iter().map(|member| (member.index, weight(member))))
}

pub struct Exchange<'a> {
    gauge: &'a Gauge<'a>,
    chances: &'a [f64],
    /// For each edge of the original: its recent energy on vectors that needed correcting, and its
    /// largest energy on any. Both are at its original weight.
    loads: Vec<(f32, f32)>,
    /// An edge enters at most once.
    was_member: Vec<bool>,
}

impl<'a> Exchange<'a> {
    pub fn new(gauge: &'a Gauge<'a>, chances: &'a [f64], members: &[Member]) -> Self {
        let mut was_member = vec![false; chances.len()];
        members.iter().for_each(|member| was_member[member.index] = true);
        Self { gauge, chances, loads: vec![(0.0, 0.0); chances.len()], was_member }
    }

    /// Takes note of an adversary's vectors, each with the strength of its correction.
    pub fn record(&mut self, adversary: &Adversary<'_>, multipliers: Lanes) -> Result<()> {
        let factors = Lanes::from_fn(|lane| multipliers[lane].abs());
        let Gauge { graph, packed, scale, .. } = adversary.gauge;
        packed.loads(adversary.best(), factors, |edge, load, largest| {
            let weight = (graph.weights()[edge] * scale) as f32;
            let Some(index) = adversary.original_index(edge) else { return };
            let (recent, peak) = &mut self.loads[index];
            *recent += weight * load;
            *peak = if weight * largest > *peak { weight * largest } else { *peak };
        })
    }

    fn sampled_weight(&self, index: usize) -> f64 {
        self.gauge.graph.weights()[index] / self.chances[index].min(1.0)
    }

    fn peak(&self, index: usize) -> f64 {
        f64::from(self.loads[index].1) / self.gauge.graph.weights()[index]
    }

    /// Exchanges up to `count` edges, and keeps the members in order and the cuts of vertices and
    /// clusters as they were.
    pub fn swap(
        &mut self,
        members: &mut Vec<Member>,
        count: usize,
        rng: &mut impl Rng,
    ) -> Result<()> {
        let graph = self.gauge.graph;
        let worth = |member: &Member| {
            let presumed = EXCHANGE.presumed_share / self.sampled_weight(member.index);
            member.weight * self.peak(member.index).max(presumed)
        };
        let optional = members.iter().filter(|member| self.chances[member.index] < 1.0);
        let mut leaving: Vec<_> = optional.map(|member| (worth(member), member.index)).collect();
        // A race of exponential clocks samples by the cube of the load, without replacement.
        let outsiders = (0..graph.edge_count()).filter(|&index| !self.was_member[index]);
        let clock = |index: usize| {
            let load = f64::from(self.loads[index].0) / self.chances[index].min(1.0);
            let rate = load.powi(3) * self.chances[index];
            (rate > 0.0).then(|| (f64::from(-(1.0 - rng.random::<f32>()).ln()) / rate, index))
        };
        let mut entering: Vec<_> = outsiders.filter_map(clock).collect();
        self.loads.iter_mut().for_each(|load| load.0 *= EXCHANGE.decay);
        let count = count.min(leaving.len()).min(entering.len());
        if count == 0 {
            return Ok(());
        }
        for list in [&mut leaving, &mut entering] {
            list.select_nth_unstable_by(count - 1, |a, b| a.0.total_cmp(&b.0));
            list.truncate(count);
            list.sort_unstable_by_key(|entry| entry.1);
        }

        let cuts = self.gauge.tree.cuts(&graph.select(&selection(members, |m| m.weight)?)?)?;
        members
            .retain(|member| leaving.binary_search_by_key(&member.index, |entry| entry.1).is_err());
        for (_, index) in entering {
            self.was_member[index] = true;
            let safe =
                (EXCHANGE.largest_first_share / self.peak(index)).max(graph.weights()[index]);
            let weight = (EXCHANGE.first_part * self.sampled_weight(index)).min(safe);
            members.push(Member::new((index, weight)));
        }
        members.sort_by_key(|member| member.index);
        restore_cuts(self.gauge, &cuts, members)
    }
}

fn restore_cuts(gauge: &Gauge<'_>, cuts: &[NodeCut], members: &mut [Member]) -> Result<()> {
    let mut terms = Vec::new();
    let sample = gauge.graph.select(&selection(members, |member| member.weight)?)?;
    gauge.tree.crossings(&sample, |place, node, way| {
        terms.push((2 * node + way as usize, (place as u32, 1.0)));
    })?;
    let targets: Vec<f64> = cuts.iter().flat_map(|cut| [cut.leaving(), cut.entering()]).collect();
    let (offsets, terms) = group(targets.len(), terms.into_iter());
    let mut weights: Vec<f64> = members.iter().map(|member| member.weight).collect();
    for _ in 0..EXCHANGE.sweeps {
        let sums =
            offsets.windows(2).map(|ends| &terms[ends[0]..ends[1]]).zip(targets.iter().copied());
        fit_proportionally(&mut weights, sums.filter(|sum| sum.1 > 0.0), EXCHANGE.factors, 0.0);
    }
    for (member, weight) in members.iter_mut().zip(weights) {
        member.average *= weight / member.weight;
        member.weight = weight;
    }
    Ok(())
}
