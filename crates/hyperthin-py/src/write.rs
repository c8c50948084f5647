//! Writes a result, once the library has checked the weights that the format holds.

use std::path::PathBuf;

use hyperthin::io::{self, Format};
use hyperthin::{Rounded, Sparsifier};
use pyo3::prelude::*;

use crate::graph::{Graph, texts};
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

#[pyfunction]
pub fn write(
    py: Python<'_>,
    kept: &Graph,
    path: PathBuf,
    format: Option<&str>,
    error: Option<f64>,
    epsilon: Option<f64>,
    origin: Option<&Origin>,
) -> Outcome<Vec<String>> {
    let format =
        format.map_or_else(|| Format::from_output_path(&path), |name| name.parse().map(Some))?;
    let format = format.unwrap_or(Format::for_kind(kept.plain().kind()));
    format.check_kind(kept.plain().kind())?;
    watched(py, None, |observer| {
        let finish = |options, warning: Option<String>| {
            Ok(warning.into_iter().chain(texts(&io::write(path, &kept.0, &options)?)).collect())
        };
        let Some(Origin { result, original, settings, splitting }) = origin else {
            let rounded = Rounded::of_error(kept.plain(), error, format, epsilon)?;
            return finish(rounded.options, rounded.warning);
        };
        let (graph, options) = (original.get(), settings.options()?.observer(observer));
        let rounded = match splitting {
            Some(name) => result.check_rounding(&graph.with_splitting(name)?, format, &options),
            None => result.check_rounding(graph.plain(), format, &options),
        }?;
        finish(rounded.options, rounded.warning)
    })
}
