//! Partitions that other tools made, and the figures of any partition.

use anyhow::{Result, ensure};
use hyperthin::partitioning::{Objective, Score};
use serde::Serialize;

use crate::words::count;

pub const DIRECTIONS_IGNORED: &str =
    "directions are ignored: each arc counts as the set of its vertices";

/// The number from 0 of each of the sorted and distinct `labels` of a partition into so many `parts`.
/// Each label is given as its integer, if it is one.
///
/// Integers that count the parts from 0 or from 1 keep their places, so an empty part stays where it is.
/// Where both would fit, they count from `first`, as the result will.
pub fn part_numbers(labels: &[Option<i64>], parts: usize, first: i64) -> Result<Vec<u32>> {
    ensure!(
        labels.len() <= parts,
        "it has {0} parts, which is more than the {1} asked for; ask for {0} parts",
        labels.len(),
        parts
    );
    let counted_from = |first: i64| -> Option<Vec<u32>> {
        let number = |label: &Option<i64>| u32::try_from(label.as_ref()?.checked_sub(first)?).ok();
        labels.iter().map(|label| number(label).filter(|&one| (one as usize) < parts)).collect()
    };
    Ok(counted_from(first)
        .or_else(|| counted_from(1 - first))
        .unwrap_or((0..labels.len() as u32).collect()))
}

/// The warning for a result that costs more than the `initial` partition, which only mending does.
pub fn dearer_than(initial: &Score, result: &Score, objective: Objective) -> Option<String> {
    let (before, after) = (initial.of(objective), result.of(objective));
    (after > before).then(|| {
        format!(
            "the initial partition was unbalanced or had an empty part, and mending that raised its \
             {objective} from {} to {}",
            figure(before),
            figure(after)
        )
    })
}

/// A cost or a weight: a whole number in full, and any other to seven digits.
pub fn figure(value: f64) -> String {
    if value.fract() == 0.0 && value < 1e15 {
        return count(value as usize).to_string();
    }
    format!("{:?}", format!("{value:.6e}").parse().unwrap_or(value))
}

/// A [`Score`] as both front ends hand it over.
#[derive(Serialize)]
pub struct Figures {
    pub km1: f64,
    pub cut: f64,
    pub soed: f64,
    pub mean_connectivity: f64,
    pub imbalance: f64,
    pub part_weights: Vec<f64>,
    pub part_cuts: Vec<f64>,
}

impl From<&Score> for Figures {
    fn from(score: &Score) -> Self {
        Self {
            km1: score.km1(),
            cut: score.cut(),
            soed: score.soed(),
            mean_connectivity: score.mean_connectivity(),
            imbalance: score.imbalance(),
            part_weights: score.part_weights().to_vec(),
            part_cuts: score.part_cuts().to_vec(),
        }
    }
}
