//! What the hypergraph says for each class at each vertex, given some labels.
//!
//! `N` is the normalised adjacency matrix, and `y` marks the known vertices of a class.
//!
//! - *Spreading* is `N (I - a N)^-1 y` (Zhou, Bousquet, Lal, Weston and Schölkopf, "Learning with Local and
//!   Global Consistency"). It reaches far, and suits classes that are clusters.
//! - The *vote* is `N g`, where `g` marks the vertices at which the class spread most. It sharpens borders.
//! - *Regression* is ridge regression of `y` on the rows of `N`, scaled to length 1. It learns which
//!   neighbours tell the classes apart, and so finds classes that run across the clusters.
//!
//! In the first two, every class has the same mass, so that one with many labels does not flood the rest.
//! Their evidence is the root of the class's share at the vertex.

use std::ops::Range;

use hypergraph_core::{Hypergraph, Incidence, Result, Seed};
use rand::RngExt;
use rayon::prelude::*;

use super::known::Label;
use super::nearest;
use super::solve::Solver;
use crate::adjacency::{Adjacency, inverse};
use crate::lanes::{LANES, Lanes};
use crate::parameters::LEARNING;

/// The number of kinds of evidence, and the place of one.
pub(super) const KINDS: usize = 3;
pub(super) const REGRESSION: usize = 2;
/// The spreading of so many blocks of classes is kept. That of the others is solved twice, so that memory
/// does not grow with the classes.
const KEPT_BLOCKS: usize = 4;
/// Added to a length or a mass before dividing, as a smaller one is rounding.
const NOISE: f64 = 1e-5;

/// What does not depend on the labels.
pub(super) struct Network<'a> {
    graph: &'a Hypergraph,
    tails: Incidence,
    adjacency: Adjacency,
    /// One over the length of each row of `N`.
    row_scales: Vec<f32>,
    column_sums: Vec<f64>,
    pub class_count: usize,
    solver: &'a Solver<'a>,
}

impl<'a> Network<'a> {
    pub fn new(graph: &'a Hypergraph, class_count: usize, solver: &'a Solver<'a>) -> Result<Self> {
        let (adjacency, tails) =
            rayon::join(|| Adjacency::new(graph, 0.0), || Incidence::of_tails(graph));
        let ones = vec![Lanes::from_fn(|_| 1.0); graph.vertex_count()];
        let mut sums = ones.clone();
        adjacency.multiply_transposed(&ones, &mut sums);
        let column_sums = sums.iter().map(|sum| sum.get(0).max(0.0)).collect();
        let row_scales = row_scales(&adjacency, solver)?;
        Ok(Self { graph, tails, adjacency, row_scales, column_sums, class_count, solver })
    }

    /// Calls `take` with the classes of each block in turn, and with what `compute` gave for them.
    pub fn for_each_block<T: Send>(
        &self,
        compute: impl Fn(Range<usize>) -> Result<T> + Sync,
        mut take: impl FnMut(Range<usize>, T),
    ) -> Result<()> {
        let block = |first: usize| first..self.class_count.min(first + LANES);
        let blocks = Vec::from_iter((0..self.class_count).step_by(LANES).map(block));
        for batch in blocks.chunks(rayon::current_num_threads()) {
            let computed: Vec<_> =
                batch.par_iter().cloned().map(&compute).collect::<Result<_>>()?;
            batch.iter().cloned().zip(computed).for_each(|(classes, value)| take(classes, value));
        }
        Ok(())
    }

    fn spreading(&self, known: &[Label], first: usize) -> Result<Vec<Lanes>> {
        let adjacency = &self.adjacency;
        let mut values = vec![Lanes::default(); adjacency.vertex_count()];
        known.iter().for_each(|&(vertex, class)| {
            values[vertex as usize] = Lanes::marked(class, first, 1.0)
        });
        let share = LEARNING.spreading as f32;
        let solution = self.solver.solve(&values, 1.0 - LEARNING.spreading, |values, image| {
            adjacency.multiply(values, image);
            image
                .iter_mut()
                .zip(values)
                .for_each(|(image, &value)| *image = value - *image * share);
        })?;
        adjacency.multiply(&solution, &mut values);
        let mut masses = [NOISE; LANES];
        for value in &mut values {
            *value = Lanes::from_fn(|lane| value.get(lane).max(0.0));
            (0..LANES).for_each(|lane| masses[lane] += value.get(lane));
        }
        let scales = Lanes::from_fn(|lane| masses[lane].recip());
        Ok(values.into_iter().map(|value| value * scales).collect())
    }

    /// It is solved in its dual form, which has one unknown for each known vertex.
    fn regression(&self, known: &[Label], first: usize) -> Result<Vec<Lanes>> {
        let mut targets =
            Vec::from_iter(known.iter().map(|&(_, class)| Lanes::marked(class, first, 1.0)));
        let sum = targets.iter().fold(Lanes::default(), |sum, &target| sum + target);
        let mean = Lanes::from_fn(|lane| sum.get(lane) / known.len() as f64);
        targets.iter_mut().for_each(|target| *target = *target - mean);

        let vertices = || known.iter().map(|&(vertex, _)| vertex as usize);
        let [mut fitted, mut coefficients] =
            [(); 2].map(|()| vec![Lanes::default(); self.row_scales.len()]);
        let mut predict = |duals: &[Lanes], fitted: &mut [Lanes]| {
            fitted.fill(Lanes::default());
            vertices().zip(duals).for_each(|(v, &dual)| fitted[v] = dual * self.row_scales[v]);
            self.adjacency.multiply_transposed(fitted, &mut coefficients);
            self.adjacency.multiply(&coefficients, fitted);
            fitted
                .iter_mut()
                .zip(&self.row_scales)
                .for_each(|(value, &scale)| *value = *value * scale);
        };
        let duals = self.solver.solve(&targets, LEARNING.ridge, |duals, image| {
            predict(duals, &mut fitted);
            for ((image, &dual), vertex) in image.iter_mut().zip(duals).zip(vertices()) {
                *image = fitted[vertex] + dual * LEARNING.ridge as f32;
            }
        })?;
        predict(&duals, &mut fitted);
        Ok(fitted)
    }
}

/// A row times random signs has the row's squared length as its mean square. The exact lengths would take
/// time in the squares of the edges' sizes.
fn row_scales(adjacency: &Adjacency, solver: &Solver<'_>) -> Result<Vec<f32>> {
    let (count, mut rng) = (adjacency.vertex_count(), Seed::default().rng());
    let (mut sums, mut squares) = (vec![Lanes::default(); count], vec![0.0; count]);
    for _ in 0..LEARNING.probes / LANES {
        solver.report()?;
        let signs = |bits: u32| Lanes::from_fn(|lane| f64::from(bits >> lane & 1) * 2.0 - 1.0);
        adjacency.multiply(&Vec::from_iter((0..count).map(|_| signs(rng.random()))), &mut sums);
        for (square, sum) in squares.iter_mut().zip(&sums) {
            *square += (0..LANES).map(|lane| sum.get(lane).powi(2)).sum::<f64>();
        }
    }
    let length = |square: f64| (square / LEARNING.probes as f64).sqrt();
    Ok(squares.into_iter().map(|square| (length(square) + NOISE).recip() as f32).collect())
}

/// The evidence from one set of labels.
pub(super) struct Evidence<'a> {
    pub network: &'a Network<'a>,
    pub known: Vec<Label>,
    /// The class that spread most to each vertex, or else that of the nearest known one, if a path leads there.
    pub guesses: Vec<Option<usize>>,
    spreadings: Vec<Vec<Lanes>>,
    /// The sum over the classes at each vertex.
    spreading_sums: Vec<f64>,
    vote_sums: Vec<f64>,
    /// The weight of a guess of each class.
    votes: Vec<f64>,
}

impl<'a> Evidence<'a> {
    pub fn new(network: &'a Network<'a>, known: Vec<Label>) -> Result<Self> {
        let mut guesses = nearest::labels(network.graph, &network.tails, &known);
        let [mut spreading_sums, mut highest] = [(); 2].map(|()| vec![0.0; guesses.len()]);
        let mut spreadings = Vec::new();
        let take = |classes: Range<usize>, values: Vec<Lanes>| {
            for (vertex, values) in values.iter().enumerate() {
                for (lane, class) in classes.clone().enumerate() {
                    spreading_sums[vertex] += values.get(lane);
                    if values.get(lane) > highest[vertex] {
                        (highest[vertex], guesses[vertex]) =
                            (values.get(lane), guesses[vertex].and(Some(class)));
                    }
                }
            }
            spreadings.extend((spreadings.len() < KEPT_BLOCKS).then_some(values));
        };
        network.for_each_block(|classes| network.spreading(&known, classes.start), take)?;
        known.iter().for_each(|&(vertex, class)| guesses[vertex as usize] = Some(class));

        let mut masses = vec![NOISE; network.class_count];
        for (guess, sum) in guesses.iter().zip(&network.column_sums) {
            guess.iter().for_each(|&class| masses[class] += sum);
        }
        let votes = Vec::from_iter(masses.into_iter().map(f64::recip));
        let all = cast(network, &guesses, |class| Lanes::marked(0, 0, votes[class]));
        let vote_sums = all.iter().map(|sum| sum.get(0)).collect();
        Ok(Self { network, known, guesses, spreadings, spreading_sums, vote_sums, votes })
    }

    /// Each kind of evidence for the block of classes that begins with `first`.
    pub fn of(&self, first: usize) -> Result<[Vec<Lanes>; KINDS]> {
        let Self { network, known, guesses, .. } = self;
        let mut spreading = match self.spreadings.get(first / LANES) {
            Some(kept) => kept.clone(),
            None => network.spreading(known, first)?,
        };
        let root_of_share = |values: Lanes, sum: f64| {
            Lanes::from_fn(|lane| (values.get(lane) * inverse(sum)).clamp(0.0, 1.0).sqrt())
        };
        for ((values, &sum), guess) in spreading.iter_mut().zip(&self.spreading_sums).zip(guesses) {
            *values = match *guess {
                Some(nearest) if sum == 0.0 => Lanes::marked(nearest, first, 1.0),
                _ => root_of_share(*values, sum),
            };
        }
        let mut vote =
            cast(network, guesses, |class| Lanes::marked(class, first, self.votes[class]));
        vote.iter_mut()
            .zip(&self.vote_sums)
            .for_each(|(values, &sum)| *values = root_of_share(*values, sum));
        Ok([spreading, vote, network.regression(known, first)?])
    }
}

/// The sums at each vertex of the `vote` of each neighbour's guess.
fn cast(
    network: &Network<'_>,
    guesses: &[Option<usize>],
    vote: impl Fn(usize) -> Lanes,
) -> Vec<Lanes> {
    let votes =
        Vec::from_iter(guesses.iter().map(|guess| guess.map_or_else(Lanes::default, &vote)));
    let mut sums = votes.clone();
    network.adjacency.multiply(&votes, &mut sums);
    sums
}
