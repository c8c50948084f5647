//! Weighs the kinds of evidence by how well they foretell held-out labels (Wolpert, "Stacked Generalization").
//!
//! A class's probability at a vertex is taken to be in proportion to the exponential of a weighted sum of its
//! evidence there. All classes share the weights, so a few dozen labels say something about them. They
//! maximise the likelihood, less half of the squared distance from their first values, by Newton's method.

use std::ops::Range;

use hypergraph_core::Result;
use nalgebra::{SMatrix, SVector};
use rayon::prelude::*;

use super::evidence::{Evidence, KINDS, Network, REGRESSION};
use super::known::Known;
use crate::adjacency::inverse;
use crate::lanes::Lanes;
use crate::parameters::LEARNING;

const MOST_STEPS: usize = 50;
/// A step that promises less than this rise of the log-likelihood is the last.
const LEAST_GAIN: f64 = 1e-6;

/// The places of the terms after the evidence of the hypergraph.
const OPINION: usize = KINDS;
const CLASS_SIZE: usize = KINDS + 1;
type Terms = SVector<f64, { KINDS + 2 }>;

/// Evidence from outside the hypergraph, which every vertex has.
pub(super) trait Opinion: Sync {
    /// For each class, at the known vertex with this position, from a fit without its fold.
    fn held_out(&self, place: usize) -> &[f64];

    /// At every vertex, for the block of classes that begins with `first`.
    fn of(&self, first: usize) -> Vec<Lanes>;
}

/// A held-out vertex: its class, and the terms of every class.
struct Trial(usize, Vec<Terms>);

/// The best class of each vertex that has evidence, and if asked the probability of each class.
type Decision = (Vec<Option<usize>>, Option<Vec<f64>>);

pub(super) struct Blend {
    weights: Terms,
    /// The logarithm of each class's number of labels.
    sizes: Vec<f64>,
}

impl Blend {
    pub fn fit(
        network: &Network<'_>,
        known: &Known,
        opinion: Option<&dyn Opinion>,
    ) -> Result<Self> {
        let sizes = Vec::from_iter(known.sizes.iter().map(|&size| (size as f64).ln()));
        let of_fold = |fold: &Vec<usize>| trials(network, known, fold, &sizes, opinion);
        let trials: Vec<_> = known.folds.par_iter().map(of_fold).collect::<Result<_>>()?;
        let mut trials = Vec::from_iter(trials.into_iter().flatten());
        // A class with one label is never held out, so as a choice it would seem always wrong.
        let choices = Vec::from_iter((0..sizes.len()).filter(|&class| known.sizes[class] > 1));
        for Trial(class, terms) in &mut trials {
            *class = choices.partition_point(|other| other < class);
            *terms = choices.iter().map(|&class| terms[class]).collect();
        }
        trials.retain(|_| choices.len() > 1);

        // Each kind is scaled to the same spread between the classes, so that equal weights are a fair start.
        let mut squares = Terms::zeros();
        for Trial(_, terms) in &mut trials {
            let mean = terms.iter().sum::<Terms>() / terms.len() as f64;
            terms.iter_mut().for_each(|term| *term -= mean);
            terms.iter().for_each(|term| squares += term.component_mul(term));
        }
        let spreads = squares.map(|square| (square * inverse(trials.len() as f64)).sqrt());
        let mut scales =
            spreads.map(|spread| if spread > f32::EPSILON.into() { spread.recip() } else { 1.0 });
        let mut start = Terms::repeat(LEARNING.first_weight);
        (scales[CLASS_SIZE], start[CLASS_SIZE]) = (1.0, 0.0);
        // A regression on a handful of labels is mostly noise, so it starts with less.
        start[REGRESSION] *= trials.len() as f64 / (trials.len() + LEARNING.folds) as f64;
        trials
            .iter_mut()
            .flat_map(|trial| &mut trial.1)
            .for_each(|term| term.component_mul_assign(&scales));
        Ok(Self { weights: most_likely(&trials, start).component_mul(&scales), sizes })
    }

    pub fn decide(
        &self,
        evidence: &Evidence<'_>,
        opinion: Option<&dyn Opinion>,
        keeps_scores: bool,
    ) -> Result<Decision> {
        let (count, width) = (evidence.guesses.len(), self.sizes.len());
        let (mut best, mut highest) = (vec![None; count], vec![f64::NEG_INFINITY; count]);
        let mut scores = keeps_scores.then(|| vec![0.0; count * width]);
        let compute = |classes: Range<usize>| {
            let kinds = evidence.of(classes.start)?.into_iter();
            Ok(Vec::from_iter(kinds.chain(opinion.map(|opinion| opinion.of(classes.start)))))
        };
        evidence.network.for_each_block(compute, |classes, kinds| {
            for vertex in (0..count).filter(|&v| opinion.is_some() || evidence.guesses[v].is_some())
            {
                for (lane, class) in classes.clone().enumerate() {
                    let sum = self.weights.dot(&terms(&kinds, vertex, lane, self.sizes[class]));
                    scores.iter_mut().for_each(|scores| scores[vertex * width + class] = sum);
                    if sum > highest[vertex] {
                        (highest[vertex], best[vertex]) = (sum, Some(class));
                    }
                }
            }
        })?;
        if let Some(scores) = &mut scores {
            for (row, _) in scores.chunks_mut(width).zip(&best).filter(|(_, best)| best.is_some()) {
                softmax(row);
            }
            for &(vertex, class) in &evidence.known {
                (0..width).for_each(|other| {
                    scores[vertex as usize * width + other] = f64::from(other == class)
                });
            }
        }
        evidence.known.iter().for_each(|&(vertex, class)| best[vertex as usize] = Some(class));
        Ok((best, scores))
    }
}

fn terms(kinds: &[Vec<Lanes>], vertex: usize, lane: usize, size: f64) -> Terms {
    let mut terms =
        Terms::from_fn(|kind, _| kinds.get(kind).map_or(0.0, |values| values[vertex].get(lane)));
    terms[CLASS_SIZE] = size;
    terms
}

/// The vertices of `fold` that have evidence without its labels.
fn trials(
    network: &Network<'_>,
    known: &Known,
    fold: &[usize],
    sizes: &[f64],
    opinion: Option<&dyn Opinion>,
) -> Result<Vec<Trial>> {
    let evidence =
        Evidence::new(network, known.outside(fold).map(|place| known.labels[place]).collect())?;
    let vertex = |place: usize| known.labels[place].0 as usize;
    let places = fold
        .iter()
        .copied()
        .filter(|&place| opinion.is_some() || evidence.guesses[vertex(place)].is_some());
    let mut trials =
        Vec::from_iter(places.clone().map(|place| Trial(known.labels[place].1, Vec::new())));
    let take = |classes: Range<usize>, kinds: [Vec<Lanes>; KINDS]| {
        for (place, trial) in places.clone().zip(&mut trials) {
            trial.1.extend(classes.clone().enumerate().map(|(lane, class)| {
                let mut terms = terms(&kinds, vertex(place), lane, sizes[class]);
                terms[OPINION] = opinion.map_or(0.0, |opinion| opinion.held_out(place)[class]);
                terms
            }));
        }
    };
    network.for_each_block(|classes| evidence.of(classes.start), take)?;
    Ok(trials)
}

fn most_likely(trials: &[Trial], start: Terms) -> Terms {
    // The loss, with its gradient and its Hessian.
    let evaluate = |weights: Terms| {
        let (mut gradient, mut hessian) = (weights - start, SMatrix::identity());
        let mut loss = gradient.norm_squared() / 2.0;
        for Trial(class, terms) in trials {
            let mut chances = Vec::from_iter(terms.iter().map(|term| weights.dot(term)));
            loss += softmax(&mut chances) - weights.dot(&terms[*class]);
            let mean: Terms = terms.iter().zip(&chances).map(|(term, &chance)| term * chance).sum();
            gradient += mean - terms[*class];
            for (term, chance) in terms.iter().zip(chances) {
                hessian += (term - mean) * (term - mean).transpose() * chance;
            }
        }
        (loss, gradient, hessian)
    };
    let (mut weights, mut here, mut length) = (start, evaluate(start), 1.0);
    for _ in 0..MOST_STEPS {
        let Some(step) = here.2.cholesky().map(|factor| factor.solve(&here.1) * length) else {
            break;
        };
        if step.dot(&here.1) < LEAST_GAIN {
            break;
        }
        let there = evaluate(weights - step);
        if there.0 < here.0 {
            (weights, here, length) = (weights - step, there, 1.0);
        } else {
            length /= 4.0;
        }
    }
    weights
}

/// Turns logarithms of odds into probabilities, and returns the logarithm of the sum of the odds.
pub(super) fn softmax(values: &mut [f64]) -> f64 {
    let highest = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    values.iter_mut().for_each(|value| *value = (*value - highest).exp());
    let sum: f64 = values.iter().sum();
    values.iter_mut().for_each(|value| *value /= sum);
    highest + sum.ln()
}
