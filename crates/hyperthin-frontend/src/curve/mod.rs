//! The error of each method against its size.

mod chart;

use std::ops::ControlFlow;

use anyhow::{Context, Result, bail, ensure};
use hyperthin::{
    Error, Evidence, Hypergraph, Kind, Method, Objective, Options, Progress, RatioRange, Search,
    Seed, Size,
};
use serde::Serialize;

use crate::words::hyperedges;

/// Which curves to measure.
pub struct Request<'a> {
    /// Without any, all that fit the input.
    pub methods: &'a [Method],
    /// The number of sizes, from 2.
    pub points: u8,
    pub objective: Objective,
    pub seed: Seed,
    /// Hears what is being done, and may cancel it.
    pub on_stage: &'a (dyn Fn(&str) -> ControlFlow<()> + Sync),
}

#[derive(Serialize)]
pub struct Curves {
    pub input: String,
    pub vertices: usize,
    pub input_edges: usize,
    pub distinct_edges: usize,
    pub objective: Objective,
    /// The linear objective draws its certified bounds. The others draw only what the search found, even
    /// where a certificate exists.
    pub evidence: Evidence,
    pub seed: Seed,
    pub curves: Vec<Curve>,
}

#[derive(Serialize)]
pub struct Curve {
    pub method: &'static str,
    /// The fewest edges that the method reached, if it was asked for fewer.
    pub floor: Option<usize>,
    /// By rising size.
    pub points: Vec<Point>,
}

#[derive(Serialize)]
pub struct Point {
    /// What `sparsify --size` takes to give this sparsifier.
    pub size: usize,
    pub edges: usize,
    pub error: f64,
}

impl Request<'_> {
    /// `input` is what messages and the chart call the hypergraph.
    pub fn measure(
        &self,
        graph: &Hypergraph,
        input: String,
        mut warn: impl FnMut(String),
    ) -> Result<Curves> {
        let chosen = self.methods(graph.kind())?;
        if graph.is_directed() {
            Search::new().objective(self.objective).check_without_range("a directed hypergraph")?;
        }
        let is_linear = self.objective == Objective::Linear;
        let distinct_edges = graph.distinct_for(self.objective)?.len();
        ensure!(
            distinct_edges >= 2,
            "{input}: a curve needs at least 2 distinct hyperedges that lie in a cut, and there \
             are {distinct_edges}"
        );
        let sizes = sizes(graph, distinct_edges, self.points);
        let mut curves = Vec::new();
        for method in chosen {
            match self.curve(graph, method, &sizes) {
                Err(error @ Error::TooLarge { .. }) if self.methods.is_empty() => {
                    warn(format!("the method {method} is left out: {error}"));
                }
                curve => curves.push(curve.with_context(|| format!("the method {method}"))?),
            }
        }
        Ok(Curves {
            input,
            vertices: graph.vertex_count(),
            input_edges: graph.edge_count(),
            distinct_edges,
            objective: self.objective,
            evidence: if is_linear { Evidence::Certified } else { Evidence::Measured },
            seed: self.seed,
            curves,
        })
    }

    /// Refuses a method that does not fit before any other has run.
    fn methods(&self, kind: Kind) -> Result<Vec<Method>> {
        let fitting: Vec<_> = Method::ALL.iter().copied().filter(|m| m.fits(kind)).collect();
        let mut chosen = Vec::new();
        for &method in self.methods {
            if !fitting.contains(&method) {
                let kind = if kind == Kind::Directed { "a directed" } else { "an undirected" };
                let names: Vec<_> = fitting.iter().map(|method| method.name()).collect();
                bail!(
                    "--method {method} does not take {kind} input; these do: {}",
                    names.join(", ")
                );
            }
            if !chosen.contains(&method) {
                chosen.push(method);
            }
        }
        Ok(if chosen.is_empty() { fitting } else { chosen })
    }

    /// Goes down the sizes, and ends on the method's floor if it meets it.
    fn curve(
        &self,
        graph: &Hypergraph,
        method: Method,
        sizes: &[usize],
    ) -> hyperthin::Result<Curve> {
        let point = |size: usize| {
            let observer = |progress: Progress<'_>| {
                (self.on_stage)(&format!("{method} at {}: {}", hyperedges(size), progress.stage))
            };
            let options = Options::size(Size::edges(size)).method(method).observer(&observer);
            let options = options.objective(self.objective).seed(self.seed);
            let found = hyperthin::sparsify(graph, &options)?;
            let bound = found.range().filter(|_| options.certifies()).map(RatioRange::error);
            let error = bound.or(found.error()).expect("the options ask for verification");
            Ok(Point { size, edges: found.selection().len(), error })
        };
        let (mut points, mut floor) = (Vec::new(), None);
        for &size in sizes {
            let found = match point(size) {
                Err(Error::SizeTooSmall { works, .. }) => point(works)?,
                found => found?,
            };
            floor = (found.size.max(found.edges) > size).then_some(found.edges);
            points.push(found);
            if floor.is_some() {
                break;
            }
        }
        // A method whose size is random may have come below its floor at a larger size asked for.
        points.sort_by_key(|point| point.edges);
        points.dedup_by_key(|point| point.edges);
        Ok(Curve { method: method.name(), floor: floor.map(|_| points[0].edges), points })
    }
}

/// Falling sizes in even steps on a log scale, from half a step below all edges down to one edge a
/// vertex, where sparsifiers break down. The last is between 1/8 and 1/1000 of the edges.
fn sizes(graph: &Hypergraph, distinct_edges: usize, points: u8) -> Vec<usize> {
    let active = graph.degrees().iter().filter(|&&degree| degree > 0.0).count();
    let span = (distinct_edges as f64 / active as f64).clamp(8.0, 1000.0);
    let size = |step: u8| {
        distinct_edges as f64 / span.powf((f64::from(step) - 0.5) / (f64::from(points) - 0.5))
    };
    let mut sizes: Vec<_> = (1..=points).map(|step| (size(step).round() as usize).max(1)).collect();
    sizes.dedup();
    sizes
}

impl Curves {
    pub fn to_svg(&self) -> Result<String> {
        chart::draw(self).context("cannot draw the chart")
    }

    /// A number of edges as a percentage of the input's, to about two digits.
    pub fn share(&self, edges: usize) -> String {
        let percent = 100.0 * edges as f64 / self.input_edges as f64;
        let decimals = (1.0 - percent.log10().floor()).clamp(0.0, 4.0) as usize;
        format!("{percent:.decimals$}%")
    }
}
