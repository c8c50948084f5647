//! A search that goes on while tuning moves the weights: a batch of vectors that keep climbing towards
//! the worst ratios, and start again in turn.

mod degrees;
mod relaxation;

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use hypergraph_core::{Hypergraph, Result, Seed, Selection, Silent};
use hypergraph_tuning::internal::{Adversary, Response};
use laplacian::batch::{LANES, Lanes, PackedEdges};
use rand::RngExt;

use crate::parameters::SearchParameters;
use crate::sparse::{self, Layout};
use crate::spectral::ascent::{Ascent, Energies};
use crate::spectral::starts;
use crate::task::{Domain, Task};
use crate::view::View;
use crate::witness::Direction;
pub use degrees::Degrees;
use relaxation::Relaxation;

/// Even lanes seek a high ratio, and odd lanes a low one.
fn sign(lane: usize) -> f32 {
    if lane.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// What one adversary does.
#[derive(Clone, Copy)]
pub struct Role {
    /// With [`Domain::Binary`] its vectors are rounded to cuts before they count, or its range is that
    /// of the cuts.
    pub domain: Domain,
    /// Whether it seeks the ends of the certified range, in place of true ratios.
    pub seeks_range: bool,
    /// Whether it also starts from grown sparse vectors.
    pub grows: bool,
    /// As [`Adversary::is_auxiliary`].
    pub is_auxiliary: bool,
}

/// One adversary for each role, at one scale.
pub fn team<'a>(
    view: View<'a>,
    stand_ins: &[Selection],
    roles: &[Role],
    parameters: &'a SearchParameters,
    seed: Seed,
) -> Result<Vec<Box<dyn Adversary + 'a>>> {
    let gauge = view.gauge;
    let pins = |sample: &Selection| {
        sample.indices().iter().map(|&edge| view.whole.graph.edge(edge).pins().len()).sum()
    };
    let grows = roles.iter().any(|role| role.grows);
    let original = Arc::new(Original {
        stand_ins: view.packed(stand_ins)?,
        pins: stand_ins.first().map_or(gauge.profile.pins, pins),
        mean: if grows { view.mean(stand_ins)? } else { None },
        layout: OnceLock::new(),
    });
    let member = |(number, &role): (u64, &Role)| -> Result<Box<dyn Adversary + 'a>> {
        let (seed, empty) = (seed.derive(number), Hypergraph::undirected(0));
        let fresh = starts::random(gauge, seed);
        let mut ascent = Ascent::new(Lanes::from_fn(sign), fresh.clone(), parameters);
        ascent.is_quadratic = role.seeks_range;
        // An ordinary graph is its own relaxation.
        let relaxes = role.seeks_range && !gauge.profile.is_ordinary_graph();
        Ok(Box::new(Climbers {
            view,
            role,
            parameters,
            seed,
            original: original.clone(),
            relaxation: relaxes
                .then(|| Relaxation::new(view, stand_ins, role.domain))
                .transpose()?,
            packed: PackedEdges::new(&empty, 1.0),
            sparsifier: empty,
            places: Vec::new(),
            indices: Vec::new(),
            weights: Vec::new(),
            ascent,
            fresh,
            steps: 0,
            ages: [0; LANES],
        }))
    };
    (0..).zip(roles).map(member).collect()
}

/// The original, as the adversaries of one scale share it.
struct Original {
    stand_ins: Vec<PackedEdges>,
    /// Those of a stand-in, or else its own.
    pins: usize,
    mean: Option<Hypergraph>,
    layout: OnceLock<Layout>,
}

struct Climbers<'a> {
    view: View<'a>,
    role: Role,
    parameters: &'a SearchParameters,
    seed: Seed,
    original: Arc<Original>,
    /// With this, the ratios are those of the certified range.
    relaxation: Option<Relaxation>,
    /// The edges of the sample that have energy at this scale, and then the scale's penalties.
    sparsifier: Hypergraph,
    packed: PackedEdges,
    weights: Vec<f64>,
    /// Where those edges are in the sample, and in the original.
    places: Vec<u32>,
    indices: Vec<usize>,
    ascent: Ascent<'a>,
    fresh: Vec<Lanes>,
    steps: usize,
    ages: [usize; LANES],
}

impl Adversary for Climbers<'_> {
    fn set_sample(&mut self, sample: &Selection) -> Result<()> {
        let held;
        (self.sparsifier, held) = self.view.see(sample)?;
        self.packed = PackedEdges::new(&self.sparsifier, self.view.gauge.scale);
        self.weights = self.sparsifier.weights().to_vec();
        self.indices = held.indices().to_vec();
        let mut held = self.indices.iter().peekable();
        let places =
            (0..).zip(sample.indices()).filter(|(_, edge)| held.next_if_eq(edge).is_some());
        self.places = places.map(|(place, _)| place).collect();
        if let Some(relaxation) = &mut self.relaxation {
            let weights = self.view.whole.graph.weights();
            relaxation.set_sample(&self.sparsifier, self.indices.iter().map(|&edge| weights[edge]));
        }
        Ok(())
    }

    fn climb(&mut self, weights: &[f64], tolerated: f64) -> Result<Vec<Response>> {
        let own = self.weights.iter_mut().zip(&self.places);
        own.for_each(|(weight, &place)| *weight = weights[place as usize]);
        self.packed.set_weights(&self.weights)?;
        // An edge at its original weight shows a ratio near the end that is assumed. If that end were
        // not tolerated, such edges would be moved, and the error would keep itself up.
        let ends = [tolerated, -tolerated].map(f64::exp);
        self.relaxation.iter_mut().for_each(|relaxation| relaxation.follow(&self.weights, ends));
        let is_joint = self.view.scale.is_none() && self.original.stand_ins.is_empty();
        let edges = self.indices.iter().copied().zip(self.weights.iter().copied());
        let kept = (is_joint && self.relaxation.is_none()).then(|| self.view.gauge.spread(edges));
        for _ in 0..self.parameters.period {
            self.renew()?;
            self.step(kept.as_deref())?;
        }

        let rounds = self.role.domain == Domain::Binary && !self.role.seeks_range;
        let errors = if rounds { self.round_to_cuts()? } else { self.ascent.errors };
        let squares = match &mut self.relaxation {
            Some(relaxation) => relaxation.evaluate(&self.sparsifier, &self.ascent.best),
            None => self.packed.squared_energies(&self.ascent.best)?,
        };
        let response = |lane: usize| {
            // A new vector is still noise, and single precision must hold the factor of each.
            let is_usable = self.ages[lane] >= 2 * self.parameters.period
                && (squares[lane] as f32).powi(3).is_normal();
            let error = if errors[lane].is_finite() { errors[lane] } else { 0.0 };
            let (sign, squares) =
                (f64::from(sign(lane)), if is_usable { squares[lane] } else { 0.0 });
            Response { sign, ratio: 1.0 + sign * f64::from(error), squares }
        };
        Ok((0..LANES).map(response).collect())
    }

    fn energies(&self, factors: &[f32], energies: &mut [[f32; 2]]) -> Result<()> {
        if let Some(relaxation) = &self.relaxation {
            for (&place, shares) in self.places.iter().zip(&relaxation.shares) {
                let sum = shares.iter().zip(factors).map(|(share, factor)| share * factor).sum();
                energies[place as usize] = [sum, shares.iter().copied().fold(0.0, f32::max)];
            }
            return Ok(());
        }
        self.packed.loads(
            &self.ascent.best,
            Lanes::from_fn(|l| factors[l]),
            |edge, load, largest| {
                if let Some(&place) = self.places.get(edge) {
                    let weight = (self.weights[edge] * self.view.gauge.scale) as f32;
                    energies[place as usize] = [weight * load, weight * largest];
                }
            },
        )
    }

    fn learn(&mut self, [lowest, highest]: [&[f64]; 2]) {
        self.resume(Direction::Down, [lowest].into_iter());
        self.resume(Direction::Up, [highest].into_iter());
    }

    fn work(&self) -> usize {
        self.parameters.period * self.view.work(self.original.pins, self.parameters)
    }

    fn is_auxiliary(&self) -> bool {
        self.role.is_auxiliary
    }
}

impl Climbers<'_> {
    /// Counts a step, and starts the lanes again whose time has come.
    fn renew(&mut self) -> Result<()> {
        let lifetime = self.parameters.lifetime();
        self.steps += 1;
        let seed = self.seed.derive(self.steps as u64);
        if self.steps.is_multiple_of(lifetime) {
            self.fresh = starts::random(self.view.gauge, seed);
        }
        if self.role.grows
            && self.parameters.adversary_growth > 0.0
            && self.steps % lifetime == lifetime / 2
        {
            self.grow(seed)?;
        }
        for lane in 0..LANES {
            let age = self.ages[lane] + 1;
            // First lives are cut short, so that some lanes are always new and some have converged.
            let cut = if age == self.steps { lane * lifetime / LANES } else { 0 };
            self.ages[lane] = if age + cut < lifetime { age } else { 0 };
            if self.ages[lane] == 0 {
                self.ascent.restart(lane, self.fresh.iter().map(|x| x[lane]));
            }
        }
        Ok(())
    }

    fn step(&mut self, kept: Option<&[f32]>) -> Result<()> {
        let (turn, original) = self.original.in_turn(self.view, self.steps);
        let energies = match (&self.relaxation, kept) {
            (Some(both), _) => Energies::Variances([original, &self.packed], both.factors(turn)),
            (None, Some(kept)) => Energies::Joint(original, kept),
            (None, None) => Energies::Apart([original, &self.packed]),
        };
        let progress = |lane: usize| self.ages[lane] as f32 / self.parameters.ascent_steps as f32;
        self.ascent.errors = [f32::NEG_INFINITY; LANES];
        self.ascent.step(self.view.gauge, energies, Lanes::from_fn(progress))
    }

    /// Starts the oldest lanes of a direction again, from vectors that are already good.
    fn resume<'v>(&mut self, direction: Direction, starts: impl Iterator<Item = &'v [f64]>) {
        let mut lanes = Vec::from_iter((direction as usize..LANES).step_by(2));
        lanes.sort_by_key(|&lane| Reverse(self.ages[lane]));
        for (turn, (lane, values)) in lanes.into_iter().zip(starts).enumerate() {
            self.ages[lane] = self.parameters.lifetime() / 2 + self.parameters.period * turn;
            self.ascent.restart(lane, starts::narrowed(values));
        }
    }

    /// Grows sparse vectors, which an ascent from random starts seldom finds, and climbs from them.
    fn grow(&mut self, seed: Seed) -> Result<()> {
        let (gauge, parameters) = (self.view.gauge, self.parameters);
        let Original { mean, layout, .. } = &*self.original;
        let layout =
            layout.get_or_init(|| Layout::new(mean.as_ref().unwrap_or(gauge.graph), gauge.scale));
        let weights = Selection::new(self.weights.iter().copied().enumerate())?;
        let rounds = self.parameters.lifetime() / parameters.period;
        let work = (parameters.adversary_growth * (rounds * self.work()) as f64) as usize;
        let task =
            Task { domain: self.role.domain, effort: 1.0, seed, observer: &Silent, parameters };
        let grown =
            sparse::grow((layout, gauge.scale), &self.sparsifier.select(&weights)?, work, task)?;
        for direction in Direction::BOTH {
            let own = grown.iter().filter(|start| start.direction == direction);
            self.resume(direction, own.take(LANES / 8).map(|start| &start.values[..]));
        }
        Ok(())
    }

    /// Replaces each vector by a threshold set of it, at unit energy, and returns their errors.
    fn round_to_cuts(&mut self) -> Result<[f32; LANES]> {
        let vectors = &mut self.ascent.best;
        let farther = |a: f32, b: f32| if a.abs() > b.abs() { a } else { b };
        let far = vectors
            .iter()
            .fold(Lanes::default(), |far, x| Lanes::from_fn(|l| farther(far[l], x[l])));
        // Most values are near zero, and so are most thresholds.
        let mut rng = self.seed.derive(self.steps as u64).derive(0).rng();
        let threshold = Lanes::from_fn(|lane| rng.random::<f32>().powi(2) * far[lane] / 2.0);
        vectors.iter_mut().for_each(|x| *x = Lanes::from_fn(|l| f32::from(x[l] > threshold[l])));
        let below = self.original.in_turn(self.view, self.steps + 1).1.energies(vectors)?;
        let above = self.packed.energies(vectors)?;
        let to_unit =
            Lanes::from_fn(|l| if below[l] > 1e-30 { below[l].sqrt().recip() as f32 } else { 0.0 });
        vectors.iter_mut().for_each(|x| *x = Lanes::from_fn(|l| x[l] * to_unit[l]));
        Ok(std::array::from_fn(|lane| match to_unit[lane] > 0.0 {
            true => sign(lane) * (above[lane] / below[lane] - 1.0) as f32,
            false => f32::NEG_INFINITY,
        }))
    }
}

impl Original {
    /// The number and the edges of the stand-in whose turn it is, or else the original's.
    fn in_turn<'v>(&'v self, view: View<'v>, step: usize) -> (usize, &'v PackedEdges) {
        let turn = step.checked_rem(self.stand_ins.len());
        turn.map_or_else(|| (0, view.gauge.packed()), |turn| (turn, &self.stand_ins[turn]))
    }
}
