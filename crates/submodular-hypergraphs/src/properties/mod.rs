//! What the sparsifiers need to know of a splitting function, computed once and on demand.
//!
//! Functions of the count, directed edges and monotone functions have closed forms. For the rest,
//! minima come from [`minimize`]. Maxima are NP-hard, so they are enumerated or bounded.

mod check;
mod minimum_norm;

use std::sync::OnceLock;

use hypergraph_core::Seed;
use rand::RngExt;

pub(crate) use check::Checker;
pub use minimum_norm::{Minimum, minimize};

use crate::splitting::{Form, Function};

/// Up to this size, what minimisation cannot find is found by trying every set.
const ENUMERATION_LIMIT: usize = 20;
/// Values that differ by this share of their size are equal but for rounding.
const ROUNDING: f64 = 1e-11;
const SYMMETRY_SAMPLES: usize = 1000;

type Evaluate<'a> = &'a dyn Fn(&[bool]) -> f64;

/// The value of every set, by bit mask.
pub(crate) fn all_values(size: usize, value: Evaluate<'_>) -> Vec<f64> {
    let mut inside = vec![false; size];
    let of_mask = |mask: usize| {
        inside.iter_mut().enumerate().for_each(|(i, bit)| *bit = mask >> i & 1 == 1);
        value(&inside)
    };
    (0..1 << size).map(of_mask).collect()
}

#[derive(Default)]
pub(crate) struct Cache {
    ends: OnceLock<Ends>,
    extremes: OnceLock<Extremes>,
    min_value: OnceLock<f64>,
    /// A row for each source. Its own entry is for a target outside the edge.
    directed_cuts: OnceLock<Vec<OnceLock<Vec<f64>>>>,
}

/// The values on the smallest and largest sets, where a submodular function's marginal values are
/// at their extremes.
pub(crate) struct Ends {
    pub singletons: Box<[f64]>,
    all_but_one: Box<[f64]>,
    pub full: f64,
    pub is_monotone: bool,
    pub is_zero: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Extremes {
    pub max_value: f64,
    pub imbalance: f64,
    pub is_symmetric: bool,
    pub are_exact: bool,
}

impl Extremes {
    /// From values whose reverse lists the complements, as those by count and by mask do.
    fn of_table(values: &[f64]) -> Self {
        let pairs = || values.iter().copied().zip(values.iter().copied().rev());
        let max_value = values.iter().copied().fold(0.0, f64::max);
        Self {
            max_value,
            imbalance: largest_ratio(pairs().take(values.len() - 1).skip(1)),
            is_symmetric: pairs().all(|(a, b)| are_close(a, b)),
            are_exact: true,
        }
    }
}

fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.max(b)
}

/// At least 1. `f64::max` passes over the NaN of 0 / 0.
fn largest_ratio(pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    pairs.map(|(above, below)| above / below.abs()).fold(1.0, f64::max)
}

impl Function {
    pub fn ends(&self) -> &Ends {
        self.cache.ends.get_or_init(|| {
            let each = |member: bool| -> Box<[f64]> {
                let of = |i: usize| match &self.form {
                    Form::ByCount(values) => values[if member { 1 } else { self.size - 1 }],
                    _ => self.value_where(|j| (i == j) == member),
                };
                (0..self.size).map(of).collect()
            };
            let (singletons, all_but_one) = (each(true), each(false));
            let full = self.value_where(|_| true);
            let is_monotone = all_but_one.iter().all(|&v| v <= full || are_close(v, full));
            let is_zero = singletons.iter().all(|&value| value == 0.0);
            Ends { singletons, all_but_one, full, is_monotone, is_zero }
        })
    }

    pub fn curvature(&self) -> f64 {
        let Ends { singletons, all_but_one, full, .. } = self.ends();
        let last_gain = |rest: f64| if are_close(rest, *full) { 0.0 } else { full - rest };
        let own = |(first, &rest): (&f64, &f64)| 1.0 - last_gain(rest) / first.abs();
        singletons.iter().zip(all_but_one).map(own).fold(0.0, f64::max)
    }

    pub fn extremes(&self) -> Extremes {
        *self.cache.extremes.get_or_init(|| {
            let ends = self.ends();
            let exact = |max_value, imbalance, is_symmetric| Extremes {
                max_value,
                imbalance,
                is_symmetric,
                are_exact: true,
            };
            let near_ends = ends.all_but_one.iter().copied().zip(ends.singletons.iter().copied());
            match &self.form {
                Form::ByCount(values) => Extremes::of_table(values),
                _ if ends.is_zero => exact(0.0, 1.0, true),
                // Symmetric at its ends, the edge has the same tail and head.
                Form::Directed(_) if ends.singletons == ends.all_but_one => exact(1.0, 1.0, true),
                Form::Directed(_) => exact(1.0, f64::INFINITY, false),
                _ if ends.is_monotone => exact(ends.full, largest_ratio(near_ends), false),
                _ if self.size <= ENUMERATION_LIMIT => {
                    Extremes::of_table(&all_values(self.size, &|inside| self.value(inside)))
                }
                Form::Oracle { oracle, .. } => self.bound_extremes(oracle.symmetric),
            }
        })
    }

    fn bound_extremes(&self, known_symmetric: bool) -> Extremes {
        let Ends { singletons, all_but_one, full, .. } = self.ends();
        let mut rng = Seed::default().rng();
        let agrees = |_| {
            let share: f64 = rng.random();
            let inside: Vec<bool> = (0..self.size).map(|_| rng.random_bool(share)).collect();
            are_close(self.value(&inside), self.value_where(|i| !inside[i]))
        };
        let is_symmetric = known_symmetric
            || *full == 0.0
                && singletons.iter().zip(all_but_one).all(|(&a, &b)| are_close(a, b))
                && (0..SYMMETRY_SAMPLES).all(agrees);
        // A set is worth at most its singletons, and at most the whole edge plus what the removal
        // of each other vertex adds. A mean of the two bounds splits vertex by vertex.
        let losses = || all_but_one.iter().map(|rest| rest - full);
        let from_below = singletons.iter().sum::<f64>();
        let from_above = full + losses().map(|loss| loss.max(0.0)).sum::<f64>();
        let mean = (full + losses().zip(singletons).map(|(a, &b)| a.max(b)).sum::<f64>()) / 2.0;
        let max_value = from_below.min(from_above).min(mean);
        let imbalance = if known_symmetric { 1.0 } else { max_value / self.min_value() };
        Extremes { max_value, imbalance, is_symmetric, are_exact: false }
    }

    /// The least value of a set that is not empty, nor the whole edge if that is worth 0.
    pub fn min_value(&self) -> f64 {
        *self.cache.min_value.get_or_init(|| {
            let ends = self.ends();
            if ends.is_zero {
                return 0.0;
            }
            let whole = if ends.full > 0.0 { ends.full } else { f64::INFINITY };
            // Every other set parts the first vertex from some vertex, one way or the other.
            let either = |i| self.directed_cut(0, Some(i)).min(self.directed_cut(i, Some(0)));
            (1..self.size).map(either).fold(whole, f64::min)
        })
    }

    pub fn spread(&self) -> f64 {
        if self.ends().is_zero {
            return 1.0;
        }
        match self.min_value() {
            least if least > 0.0 => self.extremes().max_value / least,
            _ => f64::INFINITY,
        }
    }

    /// The least value of a set with `from` and without `to`, which is another position or none.
    pub fn min_directed_cut(&self, from: usize, to: Option<usize>) -> f64 {
        if !matches!(self.form, Form::Oracle { .. }) || self.ends().is_monotone {
            return self.directed_cut(from, to);
        }
        let empty_rows = || (0..self.size).map(|_| OnceLock::new()).collect();
        let entry = |to: usize| self.directed_cut(from, (to != from).then_some(to));
        let rows = self.cache.directed_cuts.get_or_init(empty_rows);
        rows[from].get_or_init(|| (0..self.size).map(entry).collect())[to.unwrap_or(from)]
    }

    fn directed_cut(&self, from: usize, to: Option<usize>) -> f64 {
        match &self.form {
            // A concave function is least at an end of its range.
            Form::ByCount(values) => values[1].min(values[self.size - usize::from(to.is_some())]),
            Form::Directed(roles) => {
                f64::from(roles[from].tail && to.is_some_and(|to| roles[to].head))
            }
            _ if self.ends().is_monotone => self.ends().singletons[from],
            _ if to.is_none() && self.ends().full == 0.0 => 0.0,
            Form::Oracle { .. } => {
                let free: Vec<_> = (0..self.size).filter(|&i| i != from && Some(i) != to).collect();
                let restricted = |chosen: &[bool]| {
                    let mut inside = vec![false; self.size];
                    inside[from] = true;
                    free.iter().zip(chosen).for_each(|(&i, &member)| inside[i] = member);
                    self.value(&inside)
                };
                minimum_norm::search(free.len(), &restricted).value()
            }
        }
    }
}
