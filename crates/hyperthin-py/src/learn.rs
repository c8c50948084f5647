//! Labels, clusters and communities.

use std::path::PathBuf;

use hyperthin::learning::{self, Classifier, Clusterer};
use hyperthin::{Vertex, io};
use hyperthin_frontend::clusters::stray_components;
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::graph::{Array, Graph, texts};
use crate::run::{Outcome, watched};

/// A row of numbers for each vertex.
#[pyclass(frozen, module = "hyperthin._native")]
pub struct Features(hyperthin::Features);

#[pymethods]
impl Features {
    /// Python has checked that the places fit in 32 bits.
    #[new]
    fn new(
        vertex_count: usize,
        rows: PyReadonlyArray1<'_, i64>,
        columns: PyReadonlyArray1<'_, i64>,
        values: PyReadonlyArray1<'_, f64>,
    ) -> PyResult<Self> {
        let places = rows.as_slice()?.iter().zip(columns.as_slice()?);
        let entries = places
            .zip(values.as_slice()?)
            .map(|((&row, &column), &value)| (row as Vertex, column as u32, value));
        let entries = Vec::from_iter(entries);
        Ok(watched(rows.py(), None, |_| {
            Ok(Self(hyperthin::Features::from_entries(vertex_count, entries)?))
        })?)
    }

    /// Those in a file, for the names that `graph` holds, and the warnings.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, graph: &Graph) -> Outcome<(Self, Vec<String>)> {
        watched(py, None, |_| {
            let (features, warnings) = io::read_features(path, graph.0.vertex_names())?;
            Ok((Self(features), texts(&warnings)))
        })
    }
}

/// The labels, the scores row by row, and whether the solves converged.
type Labelled<'py> = (Vec<Option<usize>>, Option<Array<'py, f64>>, bool);

#[pyfunction]
pub fn classify<'py>(
    py: Python<'py>,
    graph: &Graph,
    known: Vec<(Vertex, usize)>,
    features: Option<&Features>,
    scores: bool,
    progress: Option<Py<PyAny>>,
) -> Outcome<Labelled<'py>> {
    let (graph, classifier) = (graph.plain(), Classifier::new().scores(scores));
    let found = watched(py, progress, |observer| {
        Ok(match features {
            Some(Features(features)) => {
                classifier.classify_with_features(graph, graph, features, &known, observer)
            }
            None => classifier.classify(graph, &known, observer),
        }?)
    })?;
    let scores = found.scores().map(|scores| scores.to_vec().into_pyarray(py));
    Ok((found.labels().to_vec(), scores, found.converged()))
}

#[pyfunction]
pub fn cluster(
    py: Python<'_>,
    graph: &Graph,
    clusters: usize,
    min_size: Option<usize>,
    seed: u64,
    progress: Option<Py<PyAny>>,
) -> Outcome<(Vec<Vertex>, bool, Option<String>)> {
    watched(py, progress, |observer| {
        let clusterer = min_size.into_iter().fold(Clusterer::new(clusters), Clusterer::min_size);
        let found = clusterer.seed(seed).cluster(graph.plain(), observer)?;
        Ok((
            found.parts().labels().to_vec(),
            found.converged(),
            stray_components(graph.plain(), &found),
        ))
    })
}

#[pyfunction]
pub fn communities(
    py: Python<'_>,
    graph: &Graph,
    resolution: f64,
    seed: u64,
    progress: Option<Py<PyAny>>,
) -> Outcome<Vec<Vertex>> {
    watched(py, progress, |observer| {
        Ok(learning::communities(graph.plain(), resolution, seed.into(), observer)?
            .labels()
            .to_vec())
    })
}

#[pyfunction]
pub fn modularity(
    py: Python<'_>,
    graph: &Graph,
    labels: Vec<Vertex>,
    resolution: f64,
) -> Outcome<f64> {
    let parts = hyperthin::connectivity::Partition::from_labels(labels);
    watched(py, None, |_| Ok(learning::modularity(graph.plain(), &parts, resolution)?))
}
