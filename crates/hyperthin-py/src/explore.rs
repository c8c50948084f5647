//! Generated hypergraphs, and curves of error against size.

use std::ops::ControlFlow;

use hyperthin::Epsilon;
use hyperthin_frontend::curve::Request;
use hyperthin_frontend::families::Recipe;
use pyo3::prelude::*;

use crate::graph::Graph;
use crate::run::{Outcome, watched};

/// `counts` are the vertices, edges, rank, clusters and size. Also returns the splitting function.
#[pyfunction]
pub fn generate(
    py: Python<'_>,
    family: &str,
    counts: [Option<usize>; 5],
    epsilon: Option<f64>,
    splitting: Option<&str>,
    seed: u64,
) -> Outcome<(Graph, Option<String>)> {
    let [vertices, edges, rank, clusters, size] = counts;
    watched(py, None, |_| {
        let epsilon = epsilon.map(Epsilon::new).transpose()?;
        let (splitting, seed) = (splitting.map(str::parse).transpose()?, seed.into());
        let recipe = Recipe { vertices, edges, rank, clusters, size, epsilon, splitting, seed };
        let (graph, splitting) = recipe.generate(family)?;
        Ok((Graph(graph.into()), splitting))
    })
}

/// The method, size, edges, error, and whether it is the method's floor.
type Point = (&'static str, usize, usize, f64, bool);

/// The points, the chart, the evidence and the warnings. `counts` are the number of sizes and the seed.
#[pyfunction]
pub fn curve(
    py: Python<'_>,
    graph: &Graph,
    title: String,
    methods: Vec<String>,
    objective: &str,
    counts: (u8, u64),
    progress: Option<Py<PyAny>>,
) -> Outcome<(Vec<Point>, String, String, Vec<String>)> {
    watched(py, progress, |observer| {
        let methods: Vec<_> = methods.iter().map(|name| name.parse()).collect::<Result<_, _>>()?;
        let request = Request {
            methods: &methods,
            points: counts.0,
            objective: objective.parse()?,
            seed: counts.1.into(),
            on_stage: &|stage| {
                observer.report(stage, 0, 0).map_or(ControlFlow::Break(()), ControlFlow::Continue)
            },
        };
        let mut warnings = Vec::new();
        let all = request.measure(graph.plain(), title, |warning| warnings.push(warning))?;
        let points = all.curves.iter().flat_map(|curve| {
            let points = curve.points.iter();
            points.map(|p| (curve.method, p.size, p.edges, p.error, curve.floor == Some(p.edges)))
        });
        Ok((points.collect(), all.to_svg()?, all.evidence.to_string(), warnings))
    })
}
