//! A batch of vectors that keep climbing towards the worst ratios while the weights move.

use hypergraph_core::{Hypergraph, Result, Seed};
use laplacian::batch::{LANES, Lanes, PackedEdges};

use super::TUNING;
use super::exchange::{Member, selection};
use super::relaxation::Relaxation;
use crate::Gauge;
use crate::scales::Scale;
use crate::spectral::{Ascent, starts};

/// Even lanes seek a high ratio, and odd lanes a low one.
fn sign(lane: usize) -> f32 {
    if lane.is_multiple_of(2) { 1.0 } else { -1.0 }
}

pub struct Adversary<'a> {
    /// Of the original, or of its view at one `scale`.
    pub gauge: &'a Gauge<'a>,
    scale: Option<&'a Scale>,
    /// The members that the gauge holds, by its indices, and then the scale's penalties.
    sample: Vec<Member>,
    /// Where those members are among all.
    places: Vec<usize>,
    packed: PackedEdges,
    seed: Seed,
    /// With this, the ratios are those of the certified range.
    relaxation: Option<Relaxation>,
    /// Whether an error is the logarithm of a ratio. A range can be so wide that shrinking all
    /// weights would otherwise pass for progress.
    pub is_logarithmic: bool,
    ascent: Ascent,
    fresh: Vec<Lanes>,
    ages: [usize; LANES],
    /// A running average of the worst error.
    level: Option<f32>,
    /// Each kept edge's share of each vector's energy, which is 1 in the original.
    shares: Vec<Lanes>,
}

impl<'a> Adversary<'a> {
    pub fn new(
        gauge: &'a Gauge<'a>,
        scale: Option<&'a Scale>,
        relaxation: Option<Relaxation>,
        seed: Seed,
    ) -> Self {
        let fresh = starts::random(gauge, seed);
        let ascent = Ascent::new(Lanes::from_fn(sign), fresh.clone());
        let packed = PackedEdges::new(&Hypergraph::undirected(0), 1.0);
        let (sample, places, ages, level, shares) = Default::default();
        let is_logarithmic = false;
        Self {
            gauge,
            scale,
            sample,
            places,
            packed,
            seed,
            relaxation,
            is_logarithmic,
            ascent,
            fresh,
            ages,
            level,
            shares,
        }
    }

    /// The index in the original of an edge of the gauge. A penalty has none.
    pub fn original_index(&self, edge: usize) -> Option<usize> {
        self.scale.map_or(Some(edge), |scale| scale.edges.get(edge).map(|&index| index as usize))
    }

    /// Takes up a new set of `members`.
    pub fn set_members(&mut self, members: &[Member]) -> Result<()> {
        let graph = self.gauge.graph;
        let own = |(place, member): (usize, &Member)| {
            let in_scale = |scale: &Scale| scale.edges.binary_search(&(member.index as u32)).ok();
            let index = self.scale.map_or(Some(member.index), in_scale)?;
            Some((place, Member { index, ..*member }))
        };
        (self.places, self.sample) = members.iter().enumerate().filter_map(own).unzip();
        let penalties = self.scale.map_or(0..0, |scale| scale.edges.len()..graph.edge_count());
        self.sample.extend(penalties.map(|index| Member::new((index, graph.weights()[index]))));
        let sparse = graph.select(&selection(&self.sample, |member| member.weight)?)?;
        self.packed = PackedEdges::new(&sparse, self.gauge.scale);
        self.shares = vec![Lanes::default(); self.places.len()];
        Ok(())
    }

    /// Takes up their new weights.
    pub fn set_weights(&mut self, members: &[Member]) -> Result<()> {
        let own = self.sample.iter_mut().zip(&self.places);
        own.for_each(|(member, &place)| member.weight = members[place].weight);
        self.packed.set_weights(&Vec::from_iter(self.sample.iter().map(|member| member.weight)))
    }

    /// The present vectors, at unit energy.
    pub fn best(&self) -> &[Lanes] {
        &self.ascent.best
    }

    /// Takes step number `step`.
    pub fn climb(&mut self, step: usize) -> Result<()> {
        if step % TUNING.lifetime == 1 {
            self.fresh = starts::random(self.gauge, self.seed.derive(step as u64));
        }
        // Lanes start again in turn, so that some are always new and some have converged.
        for (lane, age) in self.ages.iter_mut().enumerate() {
            *age += 1;
            if (step + lane * TUNING.lifetime / LANES).is_multiple_of(TUNING.lifetime) {
                *age = 0;
                self.ascent.restart(lane, self.fresh.iter().map(|x| x[lane]));
            }
        }
        if let Some(relaxation) = &mut self.relaxation {
            let level = f64::from(self.level.unwrap_or(0.0));
            let ends = |sign: f64| {
                if self.is_logarithmic { (sign * level).exp() } else { 1.0 + sign * level }
            };
            relaxation.follow(self.gauge.graph, &self.sample, [1.0, -1.0].map(ends));
        }
        let variances = self.relaxation.as_ref().map(|both| [&both.original[..], &both.sparse]);
        let progress = |l| TUNING.last_progress * self.ages[l] as f32 / TUNING.lifetime as f32;
        self.ascent.errors = [f32::NEG_INFINITY; LANES];
        self.ascent.step(self.gauge, &self.packed, variances, Lanes::from_fn(progress))
    }

    pub fn is_of_range(&self) -> bool {
        self.relaxation.is_some()
    }

    /// Each lane's signed error.
    fn errors(&self) -> [f32; LANES] {
        std::array::from_fn(|lane| match self.ascent.errors[lane] {
            error if !self.is_logarithmic => error.min(1.0),
            f32::NEG_INFINITY => f32::NEG_INFINITY,
            error => sign(lane) * (1.0 + sign(lane) * error).clamp(1e-2, 1e2).ln(),
        })
    }

    /// Takes the present errors into their running average, and returns that.
    pub fn update_level(&mut self) -> f32 {
        let top = self.errors().into_iter().fold(1e-6, f32::max);
        let (old, new) = TUNING.recent;
        *self.level.insert(old * self.level.unwrap_or(top) + new * top)
    }

    /// Adds to each member's change of `log w`, and returns the multiplier of each vector.
    pub fn correct(&mut self, level: f32, changes: &mut [f32]) -> Result<Lanes> {
        let errors = self.errors();
        let mut squares = Lanes::default();
        self.packed.squared_gaps(&self.ascent.best, |edge, gaps| {
            let Some(member) = self.sample[..self.places.len()].get(edge) else { return };
            let weight = (member.weight * self.gauge.scale) as f32;
            let share = Lanes::from_fn(|lane| (gaps[lane] * weight).min(1e6));
            squares = Lanes::from_fn(|l| squares[l] + share[l] * share[l]);
            self.shares[edge] = share;
        })?;
        // A quadratic ratio has no local maxima that would hide its high end.
        let bias = if self.relaxation.is_some() { 0.0 } else { TUNING.upward_bias };
        let multipliers = Lanes::from_fn(|lane| {
            let tolerated = TUNING.tolerated_part - bias * sign(lane);
            let excess = errors[lane] - tolerated * level;
            let excess = if self.is_logarithmic {
                excess * (sign(lane) * errors[lane]).exp()
            } else {
                excess
            };
            let is_active =
                self.ages[lane] >= TUNING.burn_in && excess > 0.0 && squares[lane] > 1e-12;
            if is_active { -sign(lane) * TUNING.rate * excess / squares[lane] } else { 0.0 }
        });
        for (&place, share) in self.places.iter().zip(&self.shares) {
            changes[place] += share.iter().zip(*multipliers).map(|(q, m)| q * m).sum::<f32>();
        }
        Ok(multipliers)
    }
}
