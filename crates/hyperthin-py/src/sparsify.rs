use std::sync::mpsc;

use hyperthin::{Distortion, Forecast, Options, RatioRange, Search, Seed, Size, Target, Trial};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::graph::{Array, Graph};
use crate::run::{Outcome, served, watched};
use crate::write::{Origin, needs_input};

/// The options, with those that the command line parses in its spelling.
#[derive(FromPyObject)]
pub struct Settings {
    epsilon: f64,
    size: Option<String>,
    pins: Option<String>,
    objective: String,
    method: String,
    constants: String,
    faults: usize,
    seed: u64,
    verify: bool,
    certify: bool,
    effort: usize,
}

impl Settings {
    pub fn options(&self) -> hyperthin::Result<Options<'static>> {
        let target = match (&self.size, &self.pins) {
            (Some(size), _) => Target::Size(size.parse()?),
            (_, Some(pins)) => Target::Pins(Size::parse(pins, "pins", "pins")?),
            _ => Target::Epsilon(self.epsilon.try_into()?),
        };
        Ok(Options::new(target)
            .objective(self.objective.parse()?)
            .method(self.method.parse()?)
            .constants(self.constants.parse()?)
            .faults(self.faults)
            .seed(self.seed)
            .verify(self.verify)
            .certify(self.certify)
            .effort(self.effort))
    }

    pub fn epsilon(&self) -> Option<f64> {
        (self.size.is_none() && self.pins.is_none()).then_some(self.epsilon)
    }

    pub fn seed(&self) -> Seed {
        Seed::new(self.seed)
    }
}

pub fn ends(range: RatioRange) -> (f64, f64) {
    (range.low(), range.high())
}

/// The fields of the Python class `LinearRanges`.
pub fn linear_ends(found: &Distortion) -> Option<[(f64, f64); 3]> {
    found.linear_ranges().map(|all| [all.form(), all.degrees(), all.normalised()].map(ends))
}

/// The fields of the Python class `Distortion`.
#[derive(IntoPyObject)]
pub struct Found<'py> {
    error: f64,
    evidence: String,
    cut: Option<f64>,
    spectral: Option<f64>,
    upper_bound: Option<f64>,
    range: Option<(f64, f64)>,
    range_failure_probability: Option<f64>,
    linear_ranges: Option<[(f64, f64); 3]>,
    witness: Array<'py, f64>,
}

impl<'py> Found<'py> {
    fn new(py: Python<'py>, found: &Distortion) -> Self {
        Self {
            error: found.error(),
            evidence: found.evidence().to_string(),
            cut: found.of_linear_form().is_none().then(|| found.cut().worst().error()),
            spectral: found.spectral().map(|extremes| extremes.worst().error()),
            upper_bound: found.upper_bound(),
            range: found.range().map(ends),
            range_failure_probability: found.range().map(RatioRange::failure_probability),
            linear_ranges: linear_ends(found),
            witness: found.witness().values().to_vec().into_pyarray(py),
        }
    }
}

/// The fields of the Python class `Trial`.
type Tried = (usize, f64, bool);
/// The fields of the Python class `Forecast`.
type Outlook = (usize, usize, bool);

fn tried(trial: &Trial) -> Tried {
    (trial.size(), trial.error(), trial.is_confirmed())
}

fn outlook(forecast: Forecast) -> Outlook {
    (forecast.distinct_edges(), forecast.kept_edges(), forecast.is_worthwhile())
}

#[derive(IntoPyObject)]
pub struct Kept<'py> {
    pub indices: Array<'py, i64>,
    pub weights: Array<'py, f64>,
    pub error: Option<f64>,
    pub evidence: String,
    pub upper_bound: Option<f64>,
    pub range: Option<(f64, f64)>,
    pub range_failure_probability: Option<f64>,
    pub linear_ranges: Option<[(f64, f64); 3]>,
    pub obstacle: Option<String>,
    pub input_edges: u64,
    pub _epsilon: Option<f64>,
    pub _bound: Option<f64>,
    pub _origin: Option<Origin>,
}

#[pyfunction]
pub fn sparsify<'py>(
    py: Python<'py>,
    original: Py<Graph>,
    settings: Settings,
    splitting: Option<String>,
    progress: Option<Py<PyAny>>,
    tell: Option<Py<PyAny>>,
) -> Outcome<(Kept<'py>, Vec<Tried>, Option<Outlook>)> {
    let graph = original.get();
    let (sender, trials) = mpsc::channel::<Trial>();
    let mut numbers = 1..;
    let serve = || {
        let lines = trials.try_iter().zip(&mut numbers).map(|(one, n)| format!("Trial {n}: {one}"));
        lines
            .zip(tell.iter().cycle())
            .try_for_each(|(line, tell)| tell.call1(py, (line,)).map(drop))
    };
    let on_trial = |trial| sender.send(trial).unwrap_or_default();
    let (result, bound, needs_input) = served(py, progress, serve, |observer| {
        let options = settings.options()?.observer(observer).on_trial(&on_trial);
        let result = match &splitting {
            Some(name) => hyperthin::sparsify(&graph.with_splitting(name)?, &options),
            None => hyperthin::sparsify(graph.plain(), &options),
        }?;
        let bound = result.range().filter(|_| options.certifies()).map(RatioRange::error);
        let needs_input = needs_input(&result, graph.plain(), bound, settings.epsilon())?;
        Ok((result, bound, needs_input))
    })?;
    let indices: Vec<i64> = result.selection().indices().iter().map(|&e| e as i64).collect();
    let (trials, forecast) = (result.trials().iter().map(tried).collect(), result.forecast());
    let kept = Kept {
        indices: indices.into_pyarray(py),
        weights: result.selection().weights().to_vec().into_pyarray(py),
        error: result.error(),
        evidence: result.evidence().to_string(),
        upper_bound: result.distortion().and_then(Distortion::upper_bound),
        range: result.range().map(ends),
        range_failure_probability: result.range().map(RatioRange::failure_probability),
        linear_ranges: result.distortion().and_then(linear_ends),
        obstacle: result.obstacle().map(|obstacle| obstacle.to_string()),
        input_edges: graph.plain().edge_count() as u64,
        _epsilon: settings.epsilon(),
        _bound: bound,
        _origin: needs_input.then_some(Origin { result, original, settings, splitting }),
    };
    Ok((kept, trials, forecast.map(outlook)))
}

#[pyfunction]
pub fn forecast(
    py: Python<'_>,
    original: PyRef<'_, Graph>,
    settings: Settings,
    splitting: Option<&str>,
) -> Outcome<Outlook> {
    let graph = &*original;
    watched(py, None, |observer| {
        let options = settings.options()?.observer(observer);
        Ok(outlook(match splitting {
            Some(name) => hyperthin::forecast(&graph.with_splitting(name)?, &options),
            None => hyperthin::forecast(graph.plain(), &options),
        }?))
    })
}

#[pyfunction]
pub fn verify<'py>(
    py: Python<'py>,
    graphs: (PyRef<'_, Graph>, PyRef<'_, Graph>),
    objective: &str,
    splitting: Option<&str>,
    search: (usize, u64, bool),
    progress: Option<Py<PyAny>>,
) -> Outcome<Found<'py>> {
    let (original, sparse) = (&*graphs.0, &*graphs.1);
    let (effort, seed, certify) = search;
    let found = watched(py, progress, |observer| {
        let search = Search::new()
            .objective(objective.parse()?)
            .effort(effort)
            .seed(seed)
            .require_range(certify)
            .observer(observer);
        Ok(match splitting {
            Some(name) => hyperthin::verify(
                &original.with_splitting(name)?,
                &sparse.with_splitting(name)?,
                &search,
            ),
            None => hyperthin::verify(original.plain(), sparse.plain(), &search),
        }?)
    })?;
    Ok(Found::new(py, &found))
}
