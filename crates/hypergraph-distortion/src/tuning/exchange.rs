//! Drops a sample's least useful edges, and adds edges that the worst vectors lack.
//!
//! The objective is that of tuning, at a given number of edges. To second order, dropping an edge
//! costs the sum of the squares of its energies on the vectors seen. To that is added what its
//! score presumes, and the edges of least cost leave (LeCun, Denker and Solla, "Optimal Brain
//! Damage").
//!
//! An outside edge with inclusion probability `p_e` enters with odds `p_e (l_e w_e / p_e)^3`. Its
//! load `l_e` sums `Q_e(x)` over recent vectors whose ratio was too low, each weighted by its
//! correction. This is an exchange algorithm, as in the design of experiments (Fedorov, "Theory of
//! Optimal Experiments").

use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Result, Seed, Selection, Vertex, parameters};
use laplacian::batch::{Lanes, PackedEdges};
use rand::RngExt;
use rayon::prelude::*;

use super::adversary::Adversary;
use super::members::{Member, selection};
use crate::Gauge;
use crate::stand_ins::{StandIn, StandIns};

// All are fitted on the real sets.
parameters!(const EXCHANGE: ExchangeParameters {
    /// A new edge starts at this part of the weight that sampling would give it.
    first_part: f64 = 0.7,
    /// Its share of any vector seen is at most this, so that it is not the next witness.
    largest_first_share: f64 = 0.1,
    /// The share of one vector that an edge of sampled weight is presumed to have.
    presumed_share: f64 = 0.055,
    /// A vertex loses no further edge in one exchange once it has lost this part of its degree,
    /// and this many times the part of all edges that leave.
    guard: (f64, f64) = (0.03, 1.5),
    /// An edge stays if the others at one of its vertices would leave more than this part of that
    /// vertex's degree missing.
    missing: f64 = 0.12,
    /// This many edges are considered for each that leaves.
    considered: usize = 3,
    /// Sweeps of proportional fitting that restore the cuts after an exchange.
    sweeps: usize = 8,
    /// The range of the factor on a weight, in one step of them and in all.
    factors: (f64, f64) = (0.25, 3.0),
    /// A weight below this part of the mean in a cut does not move for that cut.
    negligible: f64 = 0.05,
    /// The freedom of an edge at its original weight.
    least_freedom: f64 = 0.05,
});

/// Each original edge's probability of being sampled. With 1 it never leaves, and with 0 it never
/// enters.
pub type Chances<'a> = &'a (dyn Fn(usize) -> f64 + Sync);

pub struct Exchange<'a> {
    pub stand_ins: &'a StandIns<'a>,
    pub chances: Chances<'a>,
    /// How many exchanges came before.
    pub turn: usize,
    pub seed: Seed,
}

/// An edge of the original that might enter.
struct Candidate {
    index: usize,
    /// Its largest energy on a recent vector, at weight 1.
    peak: f64,
}

impl Exchange<'_> {
    /// Brings the members to `size` if it can, and exchanges up to `count` more. They stay in order,
    /// and the cuts of vertices and clusters stay as they were.
    pub fn run(
        &self,
        members: &mut Vec<Member>,
        adversaries: &[Adversary],
        size: usize,
        count: usize,
    ) -> Result<()> {
        let gauge = self.stand_ins.gauge;
        let entering = count + size.saturating_sub(members.len());
        let race = |(number, adversary)| {
            self.race(adversary, number, members, (entering, entering > count))
        };
        let (raced, cuts) = rayon::join(
            || adversaries.par_iter().enumerate().map(race).collect::<Result<Vec<_>>>(),
            || gauge.tree.cuts(&gauge.graph.select(&selection(members, |one| one.weight)?)?),
        );
        let cuts = Vec::from_iter(cuts?.iter().flat_map(|cut| [cut.leaving(), cut.entering()]));
        let mut newcomers: Vec<_> = raced?.into_iter().flatten().collect();
        newcomers.sort_by(|a, b| a.1.index.cmp(&b.1.index).then(a.0.total_cmp(&b.0)));
        newcomers.dedup_by_key(|entry| entry.1.index);

        let excess = (members.len() + entering.min(newcomers.len())).saturating_sub(size);
        let mut stays = self.stayers(members, &cuts, excess).into_iter();
        members.retain(|_| stays.next().unwrap_or(true));
        for (_, Candidate { index, peak }) in least(newcomers, size.saturating_sub(members.len())) {
            let safe = (EXCHANGE.largest_first_share / peak).max(gauge.graph.weights()[index]);
            let weight = (EXCHANGE.first_part * self.sampled_weight(index)).min(safe);
            members.push_mut(Member::new(gauge, index, weight)).exposure = peak * peak;
        }
        members.sort_by_key(|member| member.index);
        restore_cuts(gauge, &cuts, members)
    }

    fn sampled_weight(&self, index: usize) -> f64 {
        self.stand_ins.gauge.graph.weights()[index] / (self.chances)(index).min(1.0)
    }

    /// For each member, whether it is not among the `count` that leave.
    fn stayers(&self, members: &[Member], cuts: &[f64], count: usize) -> Vec<bool> {
        let graph = self.stand_ins.gauge.graph;
        let cost = |(place, member): (usize, &Member)| {
            let presumed = EXCHANGE.presumed_share / self.sampled_weight(member.index);
            (member.weight * member.exposure.sqrt().hypot(presumed), place)
        };
        // What the other edges at each vertex can take over, and the part that may stay missing.
        let degree = |v: usize| cuts[2 * v].midpoint(cuts[2 * v + 1]);
        let mut room =
            Vec::from_iter((0..graph.vertex_count()).map(|v| EXCHANGE.missing * degree(v)));
        let free = |member: &Member| member.weight * freedom(graph, member);
        for member in members {
            graph.edge(member.index).pins().iter().for_each(|&v| room[v as usize] += free(member));
        }
        let is_optional = |&(_, member): &(usize, &Member)| {
            let is_covered = |&v: &Vertex| member.weight + free(member) <= room[v as usize];
            (self.chances)(member.index) < 1.0
                && graph.edge(member.index).pins().iter().all(is_covered)
        };
        let optional = members.iter().enumerate().filter(is_optional);
        let mut cheapest = least(optional.map(cost).collect(), EXCHANGE.considered * count);
        cheapest.sort_by(|a, b| a.0.total_cmp(&b.0));

        // Each cost supposes that the other edges stay, so one vertex may not lose many.
        let guard = EXCHANGE.guard.0 + EXCHANGE.guard.1 * count as f64 / members.len() as f64;
        let mut spare = Vec::from_iter((0..graph.vertex_count()).map(|v| guard * degree(v)));
        let (mut stays, mut left) = (vec![true; members.len()], 0);
        for (_, place) in cheapest {
            let pins = graph.edge(members[place].index).pins();
            if left < count && pins.iter().all(|&v| spare[v as usize] >= 0.0) {
                pins.iter().for_each(|&v| spare[v as usize] -= members[place].weight);
                (stays[place], left) = (false, left + 1);
            }
        }
        stays
    }

    /// Up to `count` outside edges of one stand-in, or of the original, each with its time in a race
    /// of exponential clocks. That samples by their odds, without replacement.
    fn race(
        &self,
        adversary: &Adversary,
        number: usize,
        members: &[Member],
        (count, grows): (usize, bool),
    ) -> Result<Vec<(f64, Candidate)>> {
        if count == 0 || adversary.recent.is_empty() {
            return Ok(Vec::new());
        }
        let (view, original) = (self.stand_ins.view(adversary.view), self.stand_ins.gauge.graph);
        let unmerged;
        let sample = match view.samples {
            [] if view.scale.is_none() => None,
            [] => {
                // A scale's own gauge has merged its equal edges.
                let (seen, edges) = self.stand_ins.see(view.scale, &Selection::all(original))?;
                unmerged = StandIn { edges, packed: PackedEdges::new(&seen, view.gauge.scale) };
                Some(&unmerged)
            }
            samples => Some(&samples[(self.turn + number) % samples.len()]),
        };
        let packed = sample.map_or_else(|| view.gauge.packed(), |sample| &sample.packed);
        let mut loads = vec![(0.0, 0.0); sample.map_or(original.edge_count(), |s| s.edges.len())];
        for (vectors, multipliers) in &adversary.recent {
            // Where the sample grows, new edges also take weight off those that have too much.
            let of_high = |multiplier: f32| if grows { -multiplier } else { 0.0 };
            let factors = Lanes::from_fn(|lane| multipliers[lane].max(of_high(multipliers[lane])));
            packed.loads(vectors, factors, |edge, load, largest| {
                if let Some((sum, peak)) = loads.get_mut(edge) {
                    (*sum, *peak) = (*sum + load, largest.max(*peak));
                }
            })?;
        }

        let mut rng = self.seed.derive(self.turn as u64).derive(number as u64).rng();
        let mut kept = members.iter().map(|member| member.index).peekable();
        let clock = |(place, (load, peak)): (usize, (f32, f32))| {
            let index = sample.map_or(place, |sample| sample.edges.indices()[place]);
            while kept.next_if(|&member| member < index).is_some() {}
            let [load, peak] = [load, peak].map(|energy| f64::from(energy) * view.gauge.scale);
            // An edge of a stand-in speaks for those that the stand-in left out.
            let copies =
                sample.map_or(1.0, |s| s.edges.weights()[place] / original.weights()[index]);
            let rate = (load * self.sampled_weight(index)).powi(3) * (self.chances)(index) * copies;
            (rate > 0.0 && kept.peek() != Some(&index)).then(|| {
                (f64::from(-(1.0 - rng.random::<f32>()).ln()) / rate, Candidate { index, peak })
            })
        };
        Ok(least(loads.into_iter().enumerate().filter_map(clock).collect(), count))
    }
}

/// The `count` entries with the least keys, in no order.
fn least<T>(mut entries: Vec<(f64, T)>, count: usize) -> Vec<(f64, T)> {
    if count < entries.len() {
        entries.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        entries.truncate(count);
    }
    entries
}

/// The part of an edge's weight that it carries for dropped edges. An edge that carries none can be
/// all of some cut, and should hardly move.
fn freedom(graph: &Hypergraph, member: &Member) -> f64 {
    (1.0 - graph.weights()[member.index] / member.weight).max(EXCHANGE.least_freedom)
}

/// Fits the cuts out of and into each node of the tree to `targets`, one after the other. An edge
/// moves in proportion to its [`freedom`]. This is calibration by generalised regression (Deville
/// and Särndal, "Calibration Estimators in Survey Sampling").
fn restore_cuts(gauge: &Gauge<'_>, targets: &[f64], members: &mut [Member]) -> Result<()> {
    let mut terms = Vec::new();
    let sample = gauge.graph.select(&selection(members, |member| member.weight)?)?;
    gauge.tree.crossings(&sample, |place, node, way| {
        terms.push((2 * node as u32 + way as u32, place as u32));
    })?;
    let terms = terms.iter().map(|&(sum, place)| (sum as usize, place));
    let (offsets, places) = group(targets.len(), terms);
    let mut edges =
        Vec::from_iter(members.iter().map(|one| (one.weight, freedom(gauge.graph, one))));
    let (least, most) = EXCHANGE.factors;
    for _ in 0..EXCHANGE.sweeps {
        for (ends, target) in offsets.windows(2).zip(targets).filter(|sum| *sum.1 > 0.0) {
            let places = &places[ends[0]..ends[1]];
            // An edge that is negligible here can be all of a lighter cut.
            let negligible = EXCHANGE.negligible * target / places.len() as f64;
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
