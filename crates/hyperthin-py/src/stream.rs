use hyperthin::{Error, stream};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::graph::Graph;
use crate::run::{Outcome, watched};
use crate::sparsify::{Kept, Settings};

/// The steps of a `stream::Stream`, on its stored form. Bytes travel between workers as they are,
/// and a task that is run again finds its inputs unchanged.
#[pyclass(frozen, module = "hyperthin._native")]
pub struct Stream;

fn load(bytes: &[u8]) -> hyperthin::Result<stream::Stream> {
    postcard::from_bytes(bytes).map_err(|cause| Error::invalid("stored stream", "", cause))
}

fn store(
    py: Python<'_>,
    make: impl FnOnce() -> hyperthin::Result<stream::Stream> + Send,
) -> Outcome<Bound<'_, PyBytes>> {
    let bytes = watched(py, None, |_| {
        Ok(postcard::to_stdvec(&make()?).map_err(|cause| Error::invalid("stream", "", cause))?)
    })?;
    Ok(PyBytes::new(py, &bytes))
}

#[pymethods]
impl Stream {
    /// The running sample of one shard, whose seed follows from its number.
    #[staticmethod]
    fn of<'py>(
        py: Python<'py>,
        shard: &Graph,
        number: u64,
        memory: u64,
        settings: Settings,
    ) -> Outcome<Bound<'py, PyBytes>> {
        store(py, || {
            let options = settings.options()?.seed(settings.seed().derive(number));
            let mut stream = stream::Stream::new(shard.plain().kind(), memory, &options)?;
            stream.push(shard.plain())?;
            Ok(stream)
        })
    }

    #[staticmethod]
    fn join<'py>(py: Python<'py>, first: &[u8], second: &[u8]) -> Outcome<Bound<'py, PyBytes>> {
        store(py, || {
            let mut stream = load(first)?;
            stream.absorb(load(second)?)?;
            Ok(stream)
        })
    }

    #[staticmethod]
    fn finish<'py>(
        py: Python<'py>,
        stream: &[u8],
        settings: Settings,
    ) -> Outcome<(Graph, Kept<'py>)> {
        let summary = watched(py, None, |observer| {
            Ok(load(stream)?.finish(&settings.options()?.observer(observer))?)
        })?;
        let indices: Vec<i64> = summary.indices().iter().map(|&index| index as i64).collect();
        let kept = Kept {
            indices: indices.into_pyarray(py),
            weights: summary.graph().weights().to_vec().into_pyarray(py),
            error: summary.error(),
            evidence: if summary.error().is_some() { "estimated" } else { "unchecked" }.to_owned(),
            upper_bound: None,
            range: None,
            range_failure_probability: None,
            obstacle: None,
            input_edges: summary.input_edges(),
            _epsilon: settings.epsilon(),
            _bound: None,
            _origin: None,
        };
        Ok((Graph(summary.graph().clone().into()), kept))
    }
}
