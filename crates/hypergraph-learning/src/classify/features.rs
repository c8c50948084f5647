//! Logistic regression on smoothed features (Wu and others, "Simplifying Graph Convolutional Networks").
//!
//! A step of smoothing takes each vertex halfway to the mean of its neighbours. Smoothing and the regression
//! are both linear. So only the known vertices' smoothed features are formed, and the others get their scores
//! by smoothing the scores of the plain features.

use hypergraph_core::{Error, Features, Hypergraph, Observer, Result, Vertex, refuse_if};
use linfa::Dataset;
use linfa::traits::Fit;
use linfa_logistic::MultiLogisticRegression;
use ndarray::{Array1, Array2, Axis};
use rayon::prelude::*;

use super::blend::{Opinion, softmax};
use super::known::Known;
use crate::adjacency::{Adjacency, inverse};
use crate::lanes::{LANES, Lanes};

/// The settings that held-out labels choose among. The first of each is taken if they cannot tell.
const STEPS: [usize; 5] = [2, 0, 1, 4, 8];
/// They apply to rows whose mean squared length is 1.
const PENALTIES: [f64; 3] = [0.03, 0.003, 0.3];
/// A fit ends at this length of the gradient. One wrong label has about 1.
const GRADIENT: f64 = 0.01;
/// One value in so many at each end may be an outlier.
const TAIL: usize = 10;
/// The entries of the known vertices' matrix take 1 GiB at this limit.
const MOST_ENTRIES: usize = 1 << 27;

/// A feature that varies, centred and scaled.
struct Column {
    /// The value of the vertices that had 0.
    base: f64,
    /// What each of the others has beyond that.
    entries: Vec<(Vertex, f64)>,
}

impl Column {
    /// The scale is the standard deviation of a feature that every vertex has. For one that is mostly 0, such as
    /// a word, it is that of the other values, so that a rare word does not become a loud one.
    fn new(mut entries: Vec<(Vertex, f64)>, count: usize) -> Option<Self> {
        let [low, high] = usual_range(&entries);
        let zeros = count - entries.len();
        let zero = if zeros * TAIL < count { 0f64.clamp(low, high) } else { 0.0 };
        entries.iter_mut().for_each(|entry| entry.1 = entry.1.clamp(low, high));
        // In units of the largest value no square overflows.
        let unit = entries.iter().fold(0.0, |largest, entry| entry.1.abs().max(largest));
        let values =
            entries.iter().map(|entry| (1.0, entry.1 / unit)).chain([(zeros as f64, zero / unit)]);
        let mean = values.clone().map(|(times, value)| times * value).sum::<f64>() / count as f64;
        let squares: f64 = values.map(|(times, value)| times * (value - mean).powi(2)).sum();
        let deviation = (squares / entries.len() as f64).sqrt();
        let scaled = |value: f64| (value / unit - mean) / deviation;
        (deviation > 0.0).then(|| {
            entries.iter_mut().for_each(|entry| entry.1 = scaled(entry.1) - scaled(zero));
            Self { base: scaled(zero), entries }
        })
    }
}

/// Values are held to this range, so that an outlier neither steers the fit nor flattens the others.
fn usual_range(entries: &[(Vertex, f64)]) -> [f64; 2] {
    let mut values = Vec::from_iter(entries.iter().map(|entry| entry.1));
    values.sort_unstable_by(f64::total_cmp);
    let tail = values.len() / TAIL;
    let (low, high) = (values[tail], values[values.len() - 1 - tail]);
    let margin = 2.0 * if high > low { high - low } else { high.abs() };
    [low - margin, high + margin]
}

struct Smoother {
    adjacency: Adjacency<f64>,
    columns: Vec<Column>,
}

impl Smoother {
    fn new(graph: &Hypergraph, features: &Features) -> Self {
        let (mut entries, mut columns) = (features.entries().peekable(), Vec::new());
        while let Some(&(_, feature, _)) = entries.peek() {
            let own = std::iter::from_fn(|| entries.next_if(|entry| entry.1 == feature));
            let own = own.map(|(vertex, _, value)| (vertex, value)).collect();
            columns.extend(Column::new(own, graph.vertex_count()));
        }
        Self { adjacency: Adjacency::new(graph, 0.0), columns }
    }

    /// The sum of each column times its `factors`, after so many `steps`.
    fn smoothed<'a>(
        &self,
        factors: impl Iterator<Item = (&'a Column, Lanes<f64>)>,
        steps: usize,
    ) -> Vec<Lanes<f64>> {
        let (sent, received) = (&self.adjacency.sent, &self.adjacency.received);
        let (mut values, mut base) = (vec![Lanes::default(); sent.len()], Lanes::default());
        for (column, factors) in factors {
            base += factors * column.base;
            column
                .entries
                .iter()
                .for_each(|&(vertex, value)| values[vertex as usize] += factors * value);
        }
        let mut sums = values.clone();
        for _ in 0..steps {
            let scaled = values.iter().zip(sent).map(|(&value, sent)| value * sent.sqrt());
            self.adjacency.multiply(&Vec::from_iter(scaled), &mut sums);
            for ((value, &sum), received) in values.iter_mut().zip(&sums).zip(received) {
                if *received > 0.0 {
                    *value = (*value + sum * received.sqrt().recip()) * 0.5;
                }
            }
        }
        values.into_iter().map(|value| value + base).collect()
    }

    /// The smoothed features of the known vertices, and the factor by which they were scaled.
    fn rows(
        &self,
        known: &Known,
        steps: usize,
        observer: &dyn Observer,
    ) -> Result<(Array2<f64>, f64)> {
        let height = known.labels.len();
        let mut entries = vec![0.0; self.columns.len() * height];
        let blocks = entries.par_chunks_mut(LANES * height).zip(self.columns.par_chunks(LANES));
        blocks.try_for_each(|(entries, columns)| {
            let unit = |lane| Lanes::marked(lane, 0, 1.0);
            let values = self.smoothed(columns.iter().zip((0..LANES).map(unit)), steps);
            for (lane, entries) in entries.chunks_mut(height).enumerate() {
                let own = known.labels.iter().map(|&(vertex, _)| values[vertex as usize].get(lane));
                entries.iter_mut().zip(own).for_each(|(entry, value)| *entry = value);
            }
            observer.report("smoothing the features", 0, 0)
        })?;
        let scale = inverse(
            (entries.iter().map(|value| value * value).sum::<f64>() / height as f64).sqrt(),
        );
        let entry = |(row, column): (usize, usize)| entries[column * height + row] * scale;
        Ok((Array2::from_shape_fn((height, self.columns.len()), entry), scale))
    }
}

/// A coefficient for each feature and class, and an intercept for each class.
struct Regression(Array2<f64>, Array1<f64>);

impl Regression {
    fn fit(rows: Array2<f64>, classes: Array1<usize>, penalty: f64) -> Result<Self> {
        let fitted = MultiLogisticRegression::new()
            .alpha(penalty)
            .gradient_tolerance(GRADIENT)
            .fit(&Dataset::new(rows, classes));
        let fitted = fitted.map_err(|error| Error::numerical("logistic regression", error))?;
        Ok(Self(fitted.params().clone(), fitted.intercept().clone()))
    }
}

/// One choice of the settings, and how it did on the held-out labels.
struct Attempt {
    steps: usize,
    penalty: f64,
    /// A score for each known vertex and class, if the vertex is in a fold.
    scores: Vec<Vec<f64>>,
    /// Minus the logarithm of the likelihood.
    loss: f64,
}

impl Attempt {
    fn new(
        rows: &Array2<f64>,
        known: &Known,
        (steps, penalty): (usize, f64),
        observer: &dyn Observer,
    ) -> Result<Self> {
        let of_fold = |fold: &Vec<usize>| {
            observer.report("choosing the smoothing and the penalty", 0, 0)?;
            let others = Vec::from_iter(known.outside(fold));
            let classes = others.iter().map(|&place| known.labels[place].1).collect();
            let Regression(slopes, intercepts) =
                Regression::fit(rows.select(Axis(0), &others), classes, penalty)?;
            Ok(rows.select(Axis(0), fold).dot(&slopes) + intercepts)
        };
        let by_fold: Vec<_> = known.folds.par_iter().map(of_fold).collect::<Result<_>>()?;
        let (mut scores, mut loss) = (vec![Vec::new(); rows.nrows()], 0.0);
        for (&place, row) in known.folds.iter().flatten().zip(by_fold.iter().flat_map(Array2::rows))
        {
            scores[place] = row.to_vec();
            loss += softmax(&mut row.to_vec()) - row[known.labels[place].1];
        }
        Ok(Self { steps, penalty, scores, loss })
    }

    fn or_better(self, other: Self) -> Self {
        if other.loss < self.loss { other } else { self }
    }
}

pub(super) struct Model {
    smoother: Smoother,
    chosen: Attempt,
    regression: Regression,
}

impl Model {
    /// Chooses the penalty for the first number of steps, and then the steps for that penalty.
    pub fn fit(
        graph: &Hypergraph,
        features: &Features,
        known: &Known,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let smoother = Smoother::new(graph, features);
        let width = smoother.columns.len();
        let rows = format_args!("of {} vertices", graph.vertex_count());
        refuse_if!(width == 0, "features", rows, "all vertices have the same");
        let (quantity, advice) =
            ("the known vertices times the features", "keep fewer features, or give fewer labels");
        Error::check_limit(
            quantity,
            known.labels.len().saturating_mul(width),
            MOST_ENTRIES,
            advice,
        )?;

        let (rows, _) = smoother.rows(known, STEPS[0], observer)?;
        let mut chosen = Attempt::new(&rows, known, (STEPS[0], PENALTIES[0]), observer)?;
        for &penalty in &PENALTIES[1..] {
            chosen = chosen.or_better(Attempt::new(&rows, known, (STEPS[0], penalty), observer)?);
        }
        drop(rows);
        for &steps in &STEPS[1..] {
            let (rows, _) = smoother.rows(known, steps, observer)?;
            let next = Attempt::new(&rows, known, (steps, chosen.penalty), observer)?;
            chosen = chosen.or_better(next);
        }
        let (rows, scale) = smoother.rows(known, chosen.steps, observer)?;
        let classes = known.labels.iter().map(|&(_, class)| class).collect();
        let Regression(slopes, intercepts) = Regression::fit(rows, classes, chosen.penalty)?;
        Ok(Self { smoother, chosen, regression: Regression(slopes * scale, intercepts) })
    }
}

impl Opinion for Model {
    fn held_out(&self, place: usize) -> &[f64] {
        &self.chosen.scores[place]
    }

    fn of(&self, first: usize) -> Vec<Lanes> {
        let Regression(slopes, intercepts) = &self.regression;
        let block = |all: ndarray::ArrayView1<'_, f64>| {
            Lanes::<f64>::from_fn(|lane| all.get(first + lane).copied().unwrap_or(0.0))
        };
        let factors = self.smoother.columns.iter().zip(slopes.rows().into_iter().map(block));
        let (values, intercepts) =
            (self.smoother.smoothed(factors, self.chosen.steps), block(intercepts.view()));
        values
            .into_iter()
            .map(|value| Lanes::from_fn(|lane| (value + intercepts).get(lane)))
            .collect()
    }
}
