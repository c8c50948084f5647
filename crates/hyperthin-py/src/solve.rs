//! Energies, cuts and the applications. An iteration also says whether it converged.

use hyperthin::expander::Decomposer;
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

/// The value, the source's side, and the edges that are cut.
#[pyfunction]
pub fn mincut(
    py: Python<'_>,
    graph: &Graph,
    source: Vertex,
    sink: Vertex,
    progress: Option<Py<PyAny>>,
) -> Outcome<(f64, Vec<bool>, Vec<usize>)> {
    watched(py, progress, |observer| {
        let cut = learning::minimum_cut(graph.plain(), source, sink, observer)?;
        let edges = 0..graph.plain().edge_count();
        let edges = edges.filter(|&edge| graph.plain().edge(edge).is_cut(cut.side()));
        Ok((cut.value(), cut.side().to_vec(), edges.collect()))
    })
}

/// The fields of the Python class `Part`, with numbers for vertices.
#[derive(IntoPyObject)]
pub struct Part {
    vertices: Vec<Vertex>,
    indices: Vec<usize>,
    weight: f64,
    method: &'static str,
    certified_expansion: Option<f64>,
    measured_expansion: f64,
}

/// The parts, and the share of the weight inside them.
#[pyfunction]
pub fn decompose(
    py: Python<'_>,
    graph: &Graph,
    lp_limit: Option<usize>,
    seed: u64,
    progress: Option<Py<PyAny>>,
) -> Outcome<(Vec<Part>, f64)> {
    watched(py, progress, |observer| {
        let decomposer = lp_limit.into_iter().fold(Decomposer::new(), Decomposer::lp_limit);
        let found = decomposer.seed(seed).decompose(graph.plain(), observer)?;
        let parts = found.parts().iter().map(|part| Part {
            vertices: part.vertices().to_vec(),
            indices: part.edges().to_vec(),
            weight: part.weight(),
            method: part.method().name(),
            certified_expansion: part.certified_expansion(),
            measured_expansion: part.measured_expansion(),
        });
        Ok((parts.collect(), found.inside_share()))
    })
}
