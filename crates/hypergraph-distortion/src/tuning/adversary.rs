//! A batch of vectors that keep climbing towards the worst ratios while the weights move.

use std::cmp::Reverse;

use hypergraph_core::{Hypergraph, Objective, Result, Seed};
use laplacian::batch::{LANES, Lanes, PackedEdges};

use super::TUNING;
use super::archive::{Archive, REPLAY};
use super::members::{Correction, Member, Seen};
use super::relaxation::Relaxation;
use crate::certificate::is_ordinary_graph;
use crate::spectral::{Ascent, Energies, starts};
use crate::stand_ins::{StandIns, View};
use crate::witness::Direction;

/// Even lanes seek a high ratio, and odd lanes a low one.
fn sign(lane: usize) -> f32 {
    if lane.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// What an adversary looks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Quarry {
    Vectors,
    /// Its vectors are rounded to cuts before they count.
    Cuts,
    /// The ends of the certified range of this objective.
    Range(Objective),
}

pub struct Adversary {
    pub quarry: Quarry,
    /// Whether its errors are lowered only because that helps to lower those of another quarry.
    pub is_auxiliary: bool,
    /// Whether an error is the logarithm of a ratio. A range can be so wide that shrinking all
    /// weights would otherwise pass for progress.
    pub is_logarithmic: bool,
    /// The number of its [`View`].
    pub view: usize,
    seen: Seen,
    packed: PackedEdges,
    /// Their scaled weights by the edges of the original, if that has no stand-ins.
    kept: Vec<f32>,
    seed: Seed,
    /// With this, the ratios are those of the certified range.
    relaxation: Option<Relaxation>,
    ascent: Ascent,
    fresh: Vec<Lanes>,
    /// Of the even and of the odd lanes.
    archives: [Archive; 2],
    steps: usize,
    ages: [usize; LANES],
    /// A running average of the worst error, and the number of corrections in it.
    pub level: Option<f32>,
    corrections: usize,
    pub correction: Correction,
    /// Vectors since the last exchange, each with the strength of the rise that it asked for.
    pub recent: Vec<(Vec<Lanes>, Lanes)>,
}

impl Adversary {
    pub fn new(stand_ins: &StandIns<'_>, view: usize, quarry: Quarry, seed: Seed) -> Result<Self> {
        let gauge = stand_ins.view(view).gauge;
        let fresh = starts::random(gauge, seed);
        let range = if let Quarry::Range(objective) = quarry { Some(objective) } else { None };
        let mut adversary = Self {
            quarry,
            is_auxiliary: false,
            is_logarithmic: false,
            view,
            seen: Seen::default(),
            packed: PackedEdges::new(&Hypergraph::undirected(0), 1.0),
            kept: Vec::new(),
            seed,
            // An ordinary graph is its own relaxation.
            relaxation: range.filter(|_| !is_ordinary_graph(gauge.graph)).map(Relaxation::new),
            ascent: Ascent::new(Lanes::from_fn(sign), fresh.clone()),
            fresh,
            archives: Default::default(),
            steps: 0,
            ages: [0; LANES],
            level: None,
            corrections: 0,
            correction: Correction::default(),
            recent: Vec::new(),
        };
        adversary.ascent.is_quadratic = range.is_some();
        adversary.take_up_stand_ins(stand_ins)?;
        Ok(adversary)
    }

    /// Whether it is of a scale whose errors are well below the `worst`.
    pub fn rests(&self, worst: f32) -> bool {
        self.view > 0 && self.level.is_some_and(|own| own < TUNING.rest.0 * worst)
    }

    pub fn take_up_stand_ins(&mut self, stand_ins: &StandIns<'_>) -> Result<()> {
        self.relaxation.iter_mut().try_for_each(|one| one.set_originals(stand_ins, self.view))
    }

    /// Takes up a new set of `members`.
    pub fn take_up(&mut self, stand_ins: &StandIns<'_>, members: &[Member]) -> Result<()> {
        let graph;
        (self.seen, graph) = Seen::new(stand_ins, self.view, members)?;
        self.packed = PackedEdges::new(&graph, stand_ins.view(self.view).gauge.scale);
        self.recent.clear();
        if let Some(relaxation) = &mut self.relaxation {
            let indices = self.seen.places.iter().map(|&place| members[place as usize].index);
            relaxation.set_sample(&graph, indices.map(|e| stand_ins.gauge.graph.weights()[e]));
        }
        Ok(())
    }

    /// Forgets the errors of a sample that has been replaced.
    pub fn forget(&mut self) {
        (self.level, self.corrections) = (None, 0);
    }

    /// Starts the oldest lanes of a direction again, from vectors that are already good.
    pub fn resume<'a>(&mut self, direction: Direction, starts: impl Iterator<Item = &'a [f64]>) {
        let mut lanes = Vec::from_iter((direction as usize..LANES).step_by(2));
        lanes.sort_by_key(|&lane| Reverse(self.ages[lane]));
        for (turn, (lane, values)) in lanes.into_iter().zip(starts).enumerate() {
            self.ages[lane] = TUNING.lifetime / 2 + TUNING.period * turn;
            self.ascent.restart(lane, starts::narrowed(values));
        }
    }

    /// Takes up the members' weights, and climbs for some steps.
    pub fn climb(&mut self, view: View<'_>, members: &[Member], steps: usize) -> Result<()> {
        self.seen.follow(members);
        self.packed.set_weights(&self.seen.weights)?;
        if let Some(relaxation) = &mut self.relaxation {
            let level = f64::from(self.level.unwrap_or(0.0));
            // An edge at its original weight shows a ratio near the end that is assumed. If that end
            // were not tolerated, such edges would be moved, and the level would keep itself up.
            let tolerated = f64::from(TUNING.tolerated_part) * level;
            let ends = |sign: f64| {
                if self.is_logarithmic { (sign * tolerated).exp() } else { 1.0 + sign * level }
            };
            relaxation.follow(&self.seen.weights, [1.0, -1.0].map(ends));
        }
        self.kept.clear();
        if view.scale.is_none() && view.samples.is_empty() && self.relaxation.is_none() {
            self.kept =
                view.gauge.spread(members.iter().map(|member| (member.index, member.weight)));
        }
        (0..steps).try_for_each(|_| self.step(view))
    }

    fn step(&mut self, view: View<'_>) -> Result<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(TUNING.lifetime) {
            self.fresh = starts::random(view.gauge, self.seed.derive(self.steps as u64));
        }
        for lane in 0..LANES {
            let age = self.ages[lane] + 1;
            // First lives are cut short, so that some lanes are always new and some have converged.
            let cut = if age == self.steps { lane * TUNING.lifetime / LANES } else { 0 };
            self.ages[lane] = if age + cut < TUNING.lifetime { age } else { self.restart(lane) };
        }
        let (turn, original) = view.in_turn(self.steps);
        let energies = match &self.relaxation {
            Some(both) => Energies::Variances([original, &self.packed], both.factors(turn)),
            None if self.kept.is_empty() => Energies::Apart([original, &self.packed]),
            None => Energies::Joint(original, &self.kept),
        };
        let progress = |l| TUNING.last_progress * self.ages[l] as f32 / TUNING.lifetime as f32;
        self.ascent.errors = [f32::NEG_INFINITY; LANES];
        self.ascent.step(view.gauge, energies, Lanes::from_fn(progress))
    }

    /// Archives a lane's vector if its error is not tolerated, and starts the lane again. Returns
    /// its new age.
    fn restart(&mut self, lane: usize) -> usize {
        let (archive, error) = (&mut self.archives[lane % 2], self.ascent.errors[lane]);
        let is_excessive = self.level.is_some_and(|level| error > TUNING.tolerated_part * level);
        if is_excessive && !self.ascent.is_quadratic {
            archive.add(self.ascent.best.iter().map(|x| x[lane]));
        }
        if lane / 2 < REPLAY.lanes
            && let Some(vector) = archive.take()
        {
            self.ascent.restart(lane, vector);
            return TUNING.lifetime - REPLAY.steps;
        }
        self.ascent.restart(lane, self.fresh.iter().map(|x| x[lane]));
        0
    }

    /// Replaces each vector by a threshold set of it, at unit energy, and returns their errors.
    fn round_to_cuts(&mut self, view: View<'_>) -> Result<[f32; LANES]> {
        let vectors = &mut self.ascent.best;
        let farther = |a: f32, b: f32| if a.abs() > b.abs() { a } else { b };
        let far = vectors
            .iter()
            .fold(Lanes::default(), |far, x| Lanes::from_fn(|l| farther(far[l], x[l])));
        let part = [0.02, 0.15, 0.4][self.corrections % 3];
        let threshold = Lanes::from_fn(|lane| part * far[lane]);
        vectors.iter_mut().for_each(|x| *x = Lanes::from_fn(|l| f32::from(x[l] > threshold[l])));
        let below = view.in_turn(self.steps + 1).1.energies(vectors)?;
        let above = self.packed.energies(vectors)?;
        let to_unit =
            Lanes::from_fn(|l| if below[l] > 1e-30 { below[l].sqrt().recip() as f32 } else { 0.0 });
        vectors.iter_mut().for_each(|x| *x = Lanes::from_fn(|l| x[l] * to_unit[l]));
        Ok(std::array::from_fn(|lane| match to_unit[lane] > 0.0 {
            true => sign(lane) * (above[lane] / below[lane] - 1.0) as f32,
            false => f32::NEG_INFINITY,
        }))
    }

    /// Works out the [`Correction`] for the present vectors. Errors are tolerated up to a part of
    /// `worst`, or of its own level if that is higher.
    pub fn correct(&mut self, view: View<'_>, worst: f32, remembers: bool) -> Result<()> {
        let errors = if self.quarry == Quarry::Cuts {
            self.round_to_cuts(view)?
        } else {
            self.ascent.errors
        };
        let errors: [f32; LANES] = std::array::from_fn(|lane| match errors[lane] {
            error if !self.is_logarithmic => error,
            f32::NEG_INFINITY => f32::NEG_INFINITY,
            error => sign(lane) * (1.0 + sign(lane) * error).clamp(1e-2, 1e2).ln(),
        });
        let top = errors.into_iter().fold(1e-6, f32::max);
        // An error of more than 1 is as bad as a lost cut, and says as little of the size needed.
        let top = if self.is_logarithmic { top } else { top.min(1.0) };
        self.corrections += 1;
        let new = TUNING.recent.max(2.0 / (1 + self.corrections) as f32);
        let level =
            self.level.insert((1.0 - new) * self.level.unwrap_or(top) + new * top).max(worst);

        let vectors = &self.ascent.best;
        let squares = self.packed.squared_energies(vectors)?;
        // A quadratic ratio has no local maxima that would hide its high end.
        let bias = if self.ascent.is_quadratic { 0.0 } else { TUNING.upward_bias };
        let multipliers = Lanes::from_fn(|lane| {
            let excess = errors[lane] - (TUNING.tolerated_part - bias * sign(lane)) * level;
            let ratio = if self.is_logarithmic { (sign(lane) * errors[lane]).exp() } else { 1.0 };
            let is_active = self.ages[lane] >= TUNING.burn_in
                && excess > 0.0
                && (1e-12..1e12).contains(&squares[lane]);
            if is_active { -sign(lane) * ratio * excess / squares[lane] as f32 } else { 0.0 }
        });
        let Correction { edges, apart } = &mut self.correction;
        let active = (0..LANES).filter(|&lane| multipliers[lane] != 0.0);
        *apart = active.map(|lane| f64::from(multipliers[lane]).powi(2) * squares[lane]).sum();
        edges.clear();
        let certified = self.relaxation.as_ref().filter(|_| self.is_logarithmic);
        self.packed.loads(vectors, multipliers, |edge, load, largest| {
            if let Some(&place) = self.seen.places.get(edge) {
                let weight = (self.seen.weights[edge] * view.gauge.scale) as f32;
                let damping = certified.map_or(1.0, |relaxation| relaxation.tightness(edge));
                edges.push((place, damping * weight * load, weight * largest));
            }
        })?;
        if remembers {
            self.recent.drain(..(self.recent.len() + 1).saturating_sub(TUNING.remembered));
            self.recent.push((vectors.clone(), multipliers));
        }
        Ok(())
    }
}
