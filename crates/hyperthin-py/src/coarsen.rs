//! Merges vertices, and says what was lost.

use hyperthin::coarsening::Coarsener;
use hyperthin::coarsening::internal::majorities;
use hyperthin::io::Document;
use hyperthin::{Error, Size, Vertex};
use hyperthin_frontend::words::UNSETTLED_EIGENVALUES;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::graph::{Array, Graph};
use crate::run::{Outcome, watched};

/// Without `vertices`, only twins merge.
#[derive(FromPyObject)]
pub struct Goal<'py>(Option<String>, Option<f64>, Option<PyReadonlyArray1<'py, f64>>);

/// The fields of the Python class `Eigenvalues`.
type Spectra = (Vec<f64>, Vec<f64>, Option<f64>, Option<f64>);

#[derive(IntoPyObject)]
pub struct Coarse<'py> {
    graph: Graph,
    clusters: Array<'py, i64>,
    shares: Array<'py, f64>,
    mean_conductance: Option<f64>,
    eigenvalues: Option<Spectra>,
    warning: Option<&'static str>,
}

#[pyfunction]
pub fn coarsen<'py>(
    py: Python<'py>,
    graph: &Graph,
    goal: Goal<'py>,
    seed: u64,
    verify: bool,
    progress: Option<Py<PyAny>>,
) -> Outcome<Coarse<'py>> {
    let Goal(vertices, max_weight, given) = goal;
    let given = given.map(|weights| weights.as_array().to_vec());
    let (coarse, document, mean_conductance, eigenvalues) = watched(py, progress, |observer| {
        let size = vertices.map(|text| Size::parse(&text, "vertices", "vertices")).transpose()?;
        let coarsener = size.map_or_else(Coarsener::twins, Coarsener::new);
        let coarsener = max_weight.into_iter().fold(coarsener, Coarsener::max_weight);
        let weights = given.as_deref().or(graph.0.vertex_weights());
        let coarsener = weights.into_iter().fold(coarsener, Coarsener::vertex_weights);
        let original = graph.plain();
        let coarse = coarsener.seed(seed).observer(observer).coarsen(original)?;
        let document = Document::new(coarse.graph().clone());
        let document = document.with_vertex_weights(coarse.vertex_weights().to_vec())?;
        let eigenvalues = verify.then(|| coarse.eigenvalues(original, seed.into(), observer));
        let conductance = coarse.mean_conductance(original)?;
        Ok((coarse, document, conductance, eigenvalues.transpose()?.flatten()))
    })?;
    Ok(Coarse {
        graph: Graph(document),
        clusters: Vec::from_iter(coarse.map().iter().map(|&v| i64::from(v))).into_pyarray(py),
        shares: PyArray1::from_slice(py, coarse.shares()),
        mean_conductance,
        warning: (verify && eigenvalues.is_none()).then_some(UNSETTLED_EIGENVALUES),
        eigenvalues: eigenvalues.map(|found| {
            let (original, coarse) = (found.original().to_vec(), found.coarse().to_vec());
            (original, coarse, found.mean_rise(), found.largest_rise())
        }),
    })
}

/// The class of most weight in each cluster that has a `known` one.
#[pyfunction]
pub fn restrict_labels(
    clusters: Vec<Vertex>,
    shares: Vec<f64>,
    known: Vec<(Vertex, usize)>,
) -> Outcome<Vec<(Vertex, usize)>> {
    Error::check_length("shares", shares.len(), clusters.len())?;
    Ok(majorities(&clusters, &shares, known)?)
}
