use std::sync::mpsc;

use hyperthin::stream::{self, Probes, Recheck};
use hyperthin::{Distortion, Error, RatioRange};
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::graph::{Array, Graph};
use crate::run::{Outcome, served, watched};
use crate::sparsify::{Kept, Settings, ends, linear_ends};

/// The steps of a `stream::Stream`, on its stored form. Bytes travel between workers as they are,
/// and a task that is run again finds its inputs unchanged.
#[pyclass(frozen, module = "hyperthin._native")]
pub struct Stream;

fn load(bytes: &[u8]) -> Outcome<stream::Stream> {
    Ok(postcard::from_bytes(bytes)?)
}

fn store(
    py: Python<'_>,
    make: impl FnOnce() -> Outcome<stream::Stream> + Send,
) -> Outcome<Bound<'_, PyBytes>> {
    let bytes = watched(py, None, |_| Ok(postcard::to_stdvec(&make()?)?))?;
    Ok(PyBytes::new(py, &bytes))
}

fn signed(indices: &[u64]) -> Vec<i64> {
    indices.iter().map(|&index| index as i64).collect()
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

    /// One shard's part of the sums that a second reading needs.
    #[staticmethod]
    fn sums<'py>(py: Python<'py>, probes: &[u8], shard: &Graph) -> Outcome<Array<'py, f64>> {
        let probes: Probes = postcard::from_bytes(probes)?;
        Ok(watched(py, None, |_| Ok(probes.sums(shard.plain())?))?.into_pyarray(py))
    }

    /// `reread` gets the probes and the indices of the kept edges. It returns the total of
    /// [`sums`](Self::sums) over all shards, and the number of their edges.
    #[staticmethod]
    fn finish<'py>(
        py: Python<'py>,
        stream: &[u8],
        settings: Settings,
        reread: &Bound<'py, PyAny>,
    ) -> Outcome<(Graph, Kept<'py>)> {
        // Dask is called from the caller's thread, where Ctrl-C reaches it.
        let (ask, questions) = mpsc::channel::<(Vec<u8>, Vec<i64>)>();
        let (reply, answers) = mpsc::channel();
        let serve = move || {
            let Ok((probes, indices)) = questions.try_recv() else { return Ok(()) };
            let answer = reread.call1((probes, indices.into_pyarray(py)))?;
            let (sums, edges): (PyReadonlyArray1<'_, f64>, u64) = answer.extract()?;
            drop(reply.send((sums.as_array().to_vec(), edges)));
            Ok(())
        };
        let read = move |recheck: &mut Recheck<'_>| -> Outcome<()> {
            let (summary, probes) = recheck.parts();
            drop(ask.send((postcard::to_stdvec(probes)?, signed(summary.indices()))));
            let (sums, edges) = answers.recv().map_err(|_| Error::Cancelled)?;
            Ok(recheck.push_sums(&sums, edges)?)
        };
        let summary = served(py, None, serve, |observer| {
            load(stream)?.finish_rereading(&settings.options()?.observer(observer), read)
        })?;
        // Only where the stream dropped no edge has the search seen the input itself.
        let found = summary.distortion().filter(|_| summary.level_errors().len() == 1);
        let range = found.and_then(Distortion::range);
        let kept = Kept {
            indices: signed(summary.indices()).into_pyarray(py),
            weights: summary.graph().weights().to_vec().into_pyarray(py),
            error: summary.error(),
            evidence: summary.evidence().to_string(),
            upper_bound: found.and_then(Distortion::upper_bound),
            range: range.map(ends),
            range_failure_probability: range.map(RatioRange::failure_probability),
            linear_ranges: found.and_then(linear_ends),
            obstacle: None,
            input_edges: summary.input_edges(),
            _epsilon: settings.epsilon(),
            _bound: None,
            _origin: None,
        };
        Ok((Graph(summary.graph().clone().into()), kept))
    }
}
