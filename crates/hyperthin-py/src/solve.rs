//! Energies, cuts and the applications. An iteration also says whether it converged.

use hyperthin::laplacian::{self, minimize};
use hyperthin::{CutFunction, Vertex, learning};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::graph::Graph;
use crate::run::{Outcome, watched};

#[pyfunction]
pub fn energy(py: Python<'_>, graph: &Graph, values: PyReadonlyArray1<'_, f64>) -> Outcome<f64> {
    let values = values.as_array().to_vec();
    watched(py, None, |_| Ok(laplacian::energy(graph.plain(), &values)?))
}

#[pyfunction]
pub fn cut(
    py: Python<'_>,
    graph: &Graph,
    inside: Vec<bool>,
    splitting: Option<&str>,
) -> Outcome<f64> {
    watched(py, None, |_| {
        Ok(match splitting {
            Some(name) => graph.with_splitting(name)?.cut(&inside),
            None => graph.plain().cut(&inside),
        }?)
    })
}

#[pyfunction]
pub fn resistance(
    py: Python<'_>,
    graph: &Graph,
    source: Vertex,
    sink: Vertex,
    tolerance: f64,
    max_passes: usize,
    progress: Option<Py<PyAny>>,
) -> Outcome<(f64, bool)> {
    watched(py, progress, |observer| {
        let found = minimize::resistance_within(
            graph.plain(),
            source,
            sink,
            tolerance,
            max_passes,
            observer,
        )?;
        Ok((found.value(), found.converged()))
    })
}

#[pyfunction]
pub fn classify(
    py: Python<'_>,
    graph: &Graph,
    known: Vec<(Vertex, usize)>,
    progress: Option<Py<PyAny>>,
) -> Outcome<(Vec<Option<usize>>, bool)> {
    watched(py, progress, |observer| {
        let found = learning::Classifier::new().classify(graph.plain(), &known, observer)?;
        Ok((found.labels().to_vec(), found.converged()))
    })
}

#[pyfunction]
pub fn cluster(
    py: Python<'_>,
    graph: &Graph,
    clusters: usize,
    seed: u64,
    progress: Option<Py<PyAny>>,
) -> Outcome<(Vec<Vertex>, bool)> {
    watched(py, progress, |observer| {
        let found = learning::cluster(graph.plain(), clusters, seed.into(), observer)?;
        Ok((found.parts().labels().to_vec(), found.converged()))
    })
}
