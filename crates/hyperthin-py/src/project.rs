//! Ordinary graphs and matrices that stand for a hypergraph.

use hyperthin::laplacian::internal::unlimited_clique_laplacian;
use hyperthin::laplacian::{incidence_matrix, normalised_laplacian};
use hyperthin::projection::Projector;
use hyperthin::{Epsilon, Error};
use hyperthin_frontend::memory::most_bytes;
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::graph::{Array, Graph};
use crate::run::{Outcome, watched};
use crate::sparsify::ends;

/// The graph, its range, and the chance that this fails. Without an `epsilon` it is the exact one.
#[pyfunction]
pub fn project(
    py: Python<'_>,
    graph: &Graph,
    epsilon: Option<f64>,
    weighting: &str,
    seed: u64,
    progress: Option<Py<PyAny>>,
) -> Outcome<(Graph, (f64, f64), f64)> {
    watched(py, progress, |observer| {
        let projector =
            Projector::new().weighting(weighting.parse()?).seed(seed).observer(observer);
        let projector = projector.memory(most_bytes().unwrap_or(u64::MAX));
        let found = match epsilon {
            Some(epsilon) => projector.epsilon(Epsilon::new(epsilon)?).project(graph.plain()),
            None => projector.exact(graph.plain()),
        }?;
        let range = found.range();
        Ok((
            Graph(graph.0.with_graph(found.into_graph())?),
            ends(range),
            range.failure_probability(),
        ))
    })
}

/// The entries, their columns, and where each row begins.
type Rows<'py> = (Array<'py, f64>, Array<'py, usize>, Array<'py, usize>);

#[pyfunction]
pub fn matrix<'py>(py: Python<'py>, graph: &Graph, kind: &str) -> Outcome<Rows<'py>> {
    let make = match kind {
        "incidence" => incidence_matrix,
        "laplacian" => unlimited_clique_laplacian,
        "normalised" => normalised_laplacian,
        _ => return Err(Error::invalid("matrix", kind, "there is no such kind").into()),
    };
    let (starts, columns, entries) =
        watched(py, None, |_| Ok(make(graph.plain())?))?.into_raw_storage();
    Ok((entries.into_pyarray(py), columns.into_pyarray(py), starts.into_pyarray(py)))
}
