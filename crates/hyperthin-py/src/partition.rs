//! Partitions, and scores a partition.

use hyperthin::partitioning::internal::check_parts;
use hyperthin::partitioning::{Partitioner, Score};
use hyperthin_frontend::partitions::{self, DIRECTIONS_IGNORED, Figures, dearer_than};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::graph::Graph;
use crate::run::{Outcome, watched};

/// The parts, the imbalance, the objective, the effort and the seed.
#[derive(FromPyObject)]
pub struct Wishes(usize, f64, String, usize, u64);

/// The first fields of the Python class `Score`.
type Fields = (f64, f64, f64, f64, f64, Vec<f64>, Vec<f64>);

fn fields(score: &Score) -> Fields {
    let Figures { km1, cut, soed, mean_connectivity, imbalance, part_weights, part_cuts } =
        score.into();
    (km1, cut, soed, mean_connectivity, imbalance, part_weights, part_cuts)
}

fn directions_warning(graph: &Graph) -> Option<String> {
    graph.plain().is_directed().then(|| DIRECTIONS_IGNORED.to_owned())
}

/// The labels, their score, and any warnings.
#[pyfunction]
pub fn partition(
    py: Python<'_>,
    graph: &Graph,
    wishes: Wishes,
    given: Option<PyReadonlyArray1<'_, f64>>,
    initial: Option<Vec<u32>>,
    progress: Option<Py<PyAny>>,
) -> Outcome<(Vec<u32>, Fields, Vec<String>)> {
    let Wishes(parts, imbalance, objective, effort, seed) = wishes;
    let given = given.map(|weights| weights.as_array().to_vec());
    watched(py, progress, |observer| {
        let (objective, weights) =
            (objective.parse()?, given.as_deref().or(graph.0.vertex_weights()));
        let partitioner = Partitioner::new(parts).imbalance(imbalance).objective(objective);
        let partitioner = partitioner.effort(effort).seed(seed).observer(observer);
        let partitioner = weights.into_iter().fold(partitioner, Partitioner::vertex_weights);
        let partitioner = initial.as_deref().into_iter().fold(partitioner, Partitioner::initial);
        let found = partitioner.partition(graph.plain())?;
        let before =
            initial.as_ref().map(|labels| Score::new(graph.plain(), labels, parts, weights));
        let mended =
            before.transpose()?.and_then(|one| dearer_than(&one, found.score(), objective));
        let warnings = directions_warning(graph).into_iter().chain(mended).collect();
        Ok((found.labels().to_vec(), fields(found.score()), warnings))
    })
}

/// The score on `graph`, that on the `sparsifier`, and any warning.
#[pyfunction]
pub fn score(
    py: Python<'_>,
    graph: &Graph,
    sparsifier: Option<PyRef<'_, Graph>>,
    labels: Vec<u32>,
    parts: usize,
    given: Option<PyReadonlyArray1<'_, f64>>,
) -> Outcome<(Fields, Option<Fields>, Option<String>)> {
    let (given, sparsifier) =
        (given.map(|weights| weights.as_array().to_vec()), sparsifier.as_deref());
    watched(py, None, |_| {
        let weights = given.as_deref().or(graph.0.vertex_weights());
        let on = |graph: &Graph| {
            Score::new(graph.plain(), &labels, parts, weights).map(|one| fields(&one))
        };
        Ok((on(graph)?, sparsifier.map(on).transpose()?, directions_warning(graph)))
    })
}

/// The number from 0 of each of the distinct `labels` of a partition of so many `vertices`.
#[pyfunction]
pub fn part_numbers(labels: Vec<Option<i64>>, parts: usize, vertices: usize) -> Outcome<Vec<u32>> {
    check_parts(parts, vertices)?;
    Ok(partitions::part_numbers(&labels, parts, 0)?)
}
