//! Writes a result or gives its weights as integers, once the library has checked their rounding.

use std::path::PathBuf;

use hyperthin::io::{self, Format, IntegerWeights, WriteOptions};
use hyperthin::{Hypergraph, Observer, Rounded, Sparsifier};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::graph::{Array, Graph, texts};
use crate::run::{Outcome, watched};
use crate::sparsify::Settings;

/// What it takes to measure a result again.
#[pyclass(frozen, module = "hyperthin._native")]
pub struct Origin {
    pub result: Sparsifier,
    pub original: Py<Graph>,
    pub settings: Settings,
    pub splitting: Option<String>,
}

/// Whether only the input can show what rounding does. Keeping it alive costs memory.
pub fn needs_input(
    result: &Sparsifier,
    original: &Hypergraph,
    bound: Option<f64>,
    epsilon: Option<f64>,
) -> Outcome<bool> {
    let kept = original.select(result.selection())?;
    let rounded = Rounded::of_error(&kept, bound.or(result.error()), Format::Hmetis, epsilon);
    // Without an error, the writer refuses to move a weight far, however little that matters.
    let passes = |rounded: Rounded<_>| {
        rounded.warning.is_none() && IntegerWeights::of(&kept.into(), &rounded.options).is_ok()
    };
    Ok(result.proof().is_some() || !rounded.is_ok_and(passes))
}

/// What is known of the kept edges' error: its value or its bound, epsilon, and the run.
type Claim = (Option<f64>, Option<f64>, Option<Py<Origin>>);

struct Checked {
    options: WriteOptions,
    warning: Option<String>,
    /// The error of the rounded weights and its evidence, if they were measured on the input.
    found: Option<(Option<f64>, String)>,
}

fn check(kept: &Graph, format: Format, claim: &Claim, observer: &dyn Observer) -> Outcome<Checked> {
    format.check_kind(kept.plain().kind())?;
    let Some(Origin { result, original, settings, splitting }) = claim.2.as_ref().map(Py::get)
    else {
        let Rounded { options, warning, .. } =
            Rounded::of_error(kept.plain(), claim.0, format, claim.1)?;
        return Ok(Checked { options, warning, found: None });
    };
    let (graph, options) = (original.get(), settings.options()?.observer(observer));
    let Rounded { result, options, warning, .. } = match splitting {
        Some(name) => result.check_rounding(&graph.with_splitting(name)?, format, &options),
        None => result.check_rounding(graph.plain(), format, &options),
    }?;
    Ok(Checked { options, warning, found: Some((result.error(), result.evidence().to_string())) })
}

/// Returns the warnings.
#[pyfunction]
pub fn write(
    py: Python<'_>,
    kept: &Graph,
    path: PathBuf,
    format: Option<&str>,
    claim: Claim,
    is_exact: bool,
    prefers_pairs: bool,
) -> Outcome<Vec<String>> {
    let prefers_pairs = prefers_pairs && format.is_none();
    let format =
        format.map_or_else(|| Format::from_output_path(&path), |name| name.parse().map(Some))?;
    let format = format.unwrap_or(Format::for_kind(kept.plain().kind()));
    watched(py, None, |observer| {
        let Checked { options, warning, .. } = check(kept, format, &claim, observer)?;
        let warning =
            if is_exact { Rounded::of_exact(kept.plain(), format)?.warning } else { warning };
        let options = options.prefer_pairs(prefers_pairs);
        Ok(warning.into_iter().chain(texts(&io::write(path, &kept.0, &options)?)).collect())
    })
}

#[derive(IntoPyObject)]
pub struct Integers<'py> {
    weights: Array<'py, i32>,
    scale: f64,
    vertex_weights: Option<Array<'py, i32>>,
    /// The largest part by which a weight has moved.
    change: f64,
    found: Option<(Option<f64>, String)>,
    warning: Option<String>,
}

#[pyfunction]
pub fn integer_weights<'py>(py: Python<'py>, kept: &Graph, claim: Claim) -> Outcome<Integers<'py>> {
    let (integers, change, Checked { warning, found, .. }) = watched(py, None, |observer| {
        let checked = check(kept, Format::Hmetis, &claim, observer)?;
        let change = Rounded::change(kept.plain(), Format::Hmetis)?;
        Ok((IntegerWeights::of(&kept.0, &checked.options)?, change, checked))
    })?;
    Ok(Integers {
        weights: integers.edges.into_pyarray(py),
        scale: integers.scale,
        vertex_weights: integers.vertices.map(|weights| weights.into_pyarray(py)),
        change,
        found,
        warning,
    })
}
