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

use hypergraph_core::{Result, Seed, Selection, parameters};
use laplacian::batch::{Lanes, PackedEdges};
use rand::RngExt;
use rayon::prelude::*;

use super::adversary::Adversary;
use super::members::Member;
use super::restore::{Crossings, freedom, restore_cuts};
use crate::stand_ins::{StandIn, StandIns};

// All are fitted on the real sets.
parameters!(const EXCHANGE: ExchangeParameters {
    /// A new edge starts at this part of the weight that sampling would give it.
    first_part: f64 = 0.7,
    /// Its share of any vector seen is at most this, so that it is not the next witness.
    largest_first_share: f64 = 0.1,
    /// The share of one vector that an edge of sampled weight is presumed to have.
    presumed_share: f64 = 0.055,
    /// The cut of a vertex or cluster loses no further edge in one exchange once it has lost this part,
    /// and this many times the part of all edges that leave.
    guard: (f64, f64) = (0.03, 1.5),
    /// An edge stays if the others in such a cut cannot make up for it to within this part of the cut.
    missing: f64 = 0.12,
    /// This many edges are considered for each that leaves.
    considered: usize = 3,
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
        let (raced, crossings) = rayon::join(
            || adversaries.par_iter().enumerate().map(race).collect::<Result<Vec<_>>>(),
            || Crossings::new(gauge, members),
        );
        let crossings = crossings?;
        let cuts = crossings.sums(members, |member| member.weight);
        let mut newcomers: Vec<_> = raced?.into_iter().flatten().collect();
        newcomers.sort_by(|a, b| a.1.index.cmp(&b.1.index).then(a.0.total_cmp(&b.0)));
        newcomers.dedup_by_key(|entry| entry.1.index);

        let excess = (members.len() + entering.min(newcomers.len())).saturating_sub(size);
        let mut stays = self.stayers(members, &crossings, &cuts, excess).into_iter();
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
    fn stayers(
        &self,
        members: &[Member],
        crossings: &Crossings,
        cuts: &[f64],
        count: usize,
    ) -> Vec<bool> {
        let graph = self.stand_ins.gauge.graph;
        let cost = |(place, member): (usize, &Member)| {
            let presumed = EXCHANGE.presumed_share / self.sampled_weight(member.index);
            (member.weight * member.exposure.sqrt().hypot(presumed), place)
        };
        let free = |member: &Member| member.weight * freedom(graph, member);
        let all_free = crossings.sums(members, free);
        let is_optional = |&(place, member): &(usize, &Member)| {
            let taken_over = |cut: usize| all_free[cut] - free(member);
            let is_covered = |cut| member.weight - taken_over(cut) <= EXCHANGE.missing * cuts[cut];
            (self.chances)(member.index) < 1.0 && crossings.of(place).all(is_covered)
        };
        let optional = members.iter().enumerate().filter(is_optional);
        let mut cheapest = least(optional.map(cost).collect(), EXCHANGE.considered * count);
        cheapest.sort_by(|a, b| a.0.total_cmp(&b.0));

        // Each cost supposes that the other edges stay, so one cut may not lose many.
        let guard = EXCHANGE.guard.0 + EXCHANGE.guard.1 * count as f64 / members.len() as f64;
        let mut spare = Vec::from_iter(cuts.iter().map(|cut| guard * cut));
        let (mut stays, mut left) = (vec![true; members.len()], 0);
        for (_, place) in cheapest {
            if left < count && crossings.of(place).all(|cut| spare[cut] >= 0.0) {
                crossings.of(place).for_each(|cut| spare[cut] -= members[place].weight);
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
