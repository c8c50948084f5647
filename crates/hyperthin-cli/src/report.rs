//! The parts of a report that several commands share.

use std::fmt;

use hyperthin::io::Format;
use hyperthin::sampling::Proof;
use hyperthin::stream::Summary;
use hyperthin::{Distortion, Evidence, Forecast, Hypergraph, Objective, RatioRange};
pub use hyperthin_frontend::words::{count, hyperedges, vertices};
use serde::Serialize;

/// The error of a sparsifier, and what stands behind it.
#[derive(Serialize)]
pub struct Accuracy {
    objective: Objective,
    evidence: Evidence,
    error: Errors,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<Proved>,
    #[serde(skip_serializing_if = "Option::is_none")]
    level_errors: Option<Vec<f64>>,
}

#[derive(Serialize)]
struct Proved {
    error: f64,
    failure_probability: f64,
}

/// JSON has no infinity, so an infinite error prints as null, and `infinite` says so.
#[derive(Default, Serialize)]
struct Errors {
    cut: Option<f64>,
    spectral: Option<f64>,
    #[serde(flatten)]
    linear: Option<LinearErrors>,
    upper_bound: Option<f64>,
    range: Option<[f64; 2]>,
    range_failure_probability: Option<f64>,
    infinite: bool,
}

/// What only the linear objective reports.
#[derive(Default, Serialize)]
struct LinearErrors {
    linear: Option<f64>,
    form_range: Option<[f64; 2]>,
    degree_range: Option<[f64; 2]>,
    normalised_range: Option<[f64; 2]>,
}

impl Errors {
    /// For the objective's own error `found`, and that of the cuts.
    fn of(objective: Objective, found: Option<f64>, cut: Option<f64>) -> Self {
        let (is_linear, infinite) = (objective == Objective::Linear, found == Some(f64::INFINITY));
        Self {
            cut: cut.filter(|_| !is_linear),
            spectral: found.filter(|_| objective == Objective::Spectral),
            linear: is_linear.then(|| LinearErrors { linear: found, ..LinearErrors::default() }),
            infinite,
            ..Self::default()
        }
    }
}

pub fn ends(range: RatioRange) -> [f64; 2] {
    [range.low(), range.high()]
}

impl Accuracy {
    pub fn new(objective: Objective, evidence: Evidence, distortion: Option<&Distortion>) -> Self {
        let (cut, range) = (
            distortion.map(|one| one.cut().worst().error()),
            distortion.and_then(Distortion::range),
        );
        let mut error = Errors {
            upper_bound: distortion.and_then(Distortion::upper_bound),
            range: range.map(ends),
            range_failure_probability: range.map(RatioRange::failure_probability),
            ..Errors::of(objective, distortion.map(Distortion::error), cut)
        };
        if let Some((linear, parts)) =
            error.linear.as_mut().zip(distortion.and_then(Distortion::linear_ranges))
        {
            linear.form_range = Some(ends(parts.form()));
            linear.degree_range = Some(ends(parts.degrees()));
            linear.normalised_range = Some(ends(parts.normalised()));
        }
        Self { objective, evidence, error, proof: None, level_errors: None }
    }

    /// A measurement on the input replaces what the levels say.
    pub fn streamed(summary: &Summary) -> Self {
        let last = Self::new(summary.objective(), summary.evidence(), summary.distortion());
        let (evidence, cut, found) =
            match (summary.measurement(), summary.error().zip(summary.distortion())) {
                (Some(found), _) => (Evidence::Measured, Some(found.cut()), found.error()),
                (None, Some((total, search))) if last.evidence == Evidence::Estimated => {
                    let other_levels = (1.0 + total) / (1.0 + search.error());
                    let cut =
                        last.error.cut.map(|cut| (other_levels * (1.0 + cut) - 1.0).min(total));
                    (last.evidence, cut, total)
                }
                _ => return Self { level_errors: Some(summary.level_errors().to_vec()), ..last },
            };
        let error = Errors::of(last.objective, Some(found), cut);
        Self { evidence, error, level_errors: Some(summary.level_errors().to_vec()), ..last }
    }

    pub fn is_linear(&self) -> bool {
        self.objective == Objective::Linear
    }

    pub fn with_proof(self, proof: Option<Proof>) -> Self {
        let proof = proof.map(|proof| Proved {
            error: proof.error(),
            failure_probability: proof.failure_probability(),
        });
        Self { proof, ..self }
    }
}

impl fmt::Display for Accuracy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { objective, evidence, error, proof, level_errors } = self;
        let rows = [
            ("Spectral error:", "energy", error.spectral),
            ("Cut error:", "cut", error.cut),
            ("Linear error:", "energy or degree", error.linear.as_ref().and_then(|one| one.linear)),
        ];
        for (label, what, value) in rows {
            match value {
                Some(f64::INFINITY) => writeln!(
                    formatter,
                    "{label:<15} infinite (the sparsifier has a positive {what} where the original's is 0)"
                )?,
                Some(value) if *evidence == Evidence::Estimated => {
                    writeln!(formatter, "{label:<15} about {value:.4}")?;
                }
                Some(value) => writeln!(
                    formatter,
                    "{label:<15} {value:.4} (the worst {what} found is off by {:.1}%)",
                    100.0 * value
                )?,
                None => {}
            }
        }
        if let Some((range, chance)) = error.range.zip(error.range_failure_probability) {
            let what = match objective {
                Objective::Cut => "cut",
                Objective::Linear => "linear energy or degree",
                _ => "cut or energy",
            };
            write_range(formatter, ("Range:", what), range, "original's", chance)?;
        }
        if let Some(range) = error.linear.as_ref().and_then(|one| one.normalised_range) {
            let what = "eigenvalue of the normalised Laplacian";
            write_range(formatter, ("Normalised:", what), range, "original's", 0.0)?;
        }
        let meaning = match (evidence, error.upper_bound, proof) {
            (_, _, Some(Proved { error, failure_probability })) => format!(
                "the error is at most {:.4}, except with probability {failure_probability:.1e}",
                rounded_up(*error)
            ),
            _ if error.infinite => "no error is larger".to_owned(),
            (Evidence::Unchecked, ..) => "`hyperthin verify` measures the error".to_owned(),
            (Evidence::Estimated, ..) => {
                let levels = level_errors.iter().flatten().map(|level| format!("{level:.4}"));
                format!(
                    "from levels of {}; it bounds nothing, and `hyperthin verify` measures the error",
                    Vec::from_iter(levels).join(", ")
                )
            }
            (Evidence::Certified, Some(bound), _) => {
                format!("the {objective} error is at most {:.4}", rounded_up(bound))
            }
            _ if error.range.is_some() => {
                "the worst that a search found; the true error may be larger, within the range"
                    .to_owned()
            }
            _ => "the worst that a search found; the true error may be larger".to_owned(),
        };
        writeln!(formatter, "{:<15} {evidence} ({meaning})", "Evidence:")
    }
}

/// A line that says how every one of `what` compares with the `reference`, except with some `chance`.
pub fn write_range(
    formatter: &mut fmt::Formatter<'_>,
    (label, what): (&str, &str),
    [low, high]: [f64; 2],
    reference: &str,
    chance: f64,
) -> fmt::Result {
    let (low, high) = (-rounded_up(-low), rounded_up(high));
    write!(formatter, "{label:<15} every {what} is {low:.4} to {high:.4} times the {reference}")?;
    if chance > 0.0 {
        write!(formatter, " (except with probability {chance:.0e})")?;
    }
    writeln!(formatter)
}

/// To four places, so that what is printed is a bound too.
pub fn rounded_up(bound: f64) -> f64 {
    (bound * 1e4).ceil() / 1e4
}

/// A forecast.
#[derive(Serialize)]
pub struct Outlook {
    distinct_edges: usize,
    kept_edges: usize,
    worthwhile: bool,
    #[serde(skip)]
    forecast: Forecast,
}

impl From<Forecast> for Outlook {
    fn from(forecast: Forecast) -> Self {
        let (distinct_edges, kept_edges) = (forecast.distinct_edges(), forecast.kept_edges());
        Self { distinct_edges, kept_edges, worthwhile: forecast.is_worthwhile(), forecast }
    }
}

impl fmt::Display for Outlook {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.forecast.fmt(formatter)
    }
}

/// The report of a command that writes a hypergraph without changing it.
#[derive(Serialize)]
pub struct Written {
    vertices: usize,
    edges: usize,
    format: &'static str,
    output: String,
}

impl Written {
    pub fn new(graph: &Hypergraph, format: Format, output: String) -> Self {
        let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
        Self { vertices, edges, format: format.name(), output }
    }
}

impl fmt::Display for Written {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { format, output, .. } = self;
        let (edges, vertices) = (hyperedges(self.edges), vertices(self.vertices));
        writeln!(formatter, "Wrote {edges} on {vertices} to {output} ({format}).")
    }
}

pub fn six_digits(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
