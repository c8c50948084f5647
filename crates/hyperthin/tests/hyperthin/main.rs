//! `sparsify` against enumerated cuts, exact eigenvalues and longer searches.

mod awkward;
mod dense;
mod epsilon;
mod evidence;
mod hadamard;
mod hard;
mod linear;
mod methods;
mod mincut;
mod pins;
mod projection;
mod released;
mod resistance;
mod rounded;
mod schedule;
mod size;
mod splitting;
mod stream;
mod tuning;

use hyperthin::generate::{Family, Generator};
use hyperthin::{Edge, Hypergraph, Objective, Options, Search, Selection, sparsify, verify};

fn generate(family: Family, vertices: usize, edges: usize) -> Hypergraph {
    Generator::new(family).vertices(vertices).edges(edges).generate().unwrap()
}

fn reweighted(graph: &Hypergraph, weight: impl FnMut(Edge<'_>) -> f64) -> Hypergraph {
    graph.select(&Selection::new(graph.edges().map(weight).enumerate()).unwrap()).unwrap()
}

/// Sparsifies, and holds the result against a longer search with another seed, or a certificate.
#[track_caller]
fn checked(graph: &Hypergraph, options: Options<'_>, goal: Objective, epsilon: f64) -> Selection {
    let result = sparsify(graph, &options.objective(goal)).unwrap();
    assert!(result.error().unwrap() <= epsilon);
    let search = Search::new().objective(goal).effort(3).seed(991);
    let error = verify(graph, &graph.select(result.selection()).unwrap(), &search).unwrap().error();
    assert!(error <= epsilon, "{error} with {options:?} for {goal:?}");
    result.selection().clone()
}

#[track_caller]
fn meets(graph: &Hypergraph, epsilon: f64) -> Selection {
    checked(graph, Options::epsilon(epsilon).unwrap(), Objective::Spectral, epsilon)
}

fn methods_for(graph: &Hypergraph) -> impl Iterator<Item = hyperthin::Method> {
    hyperthin::Method::ALL.iter().copied().filter(|method| method.fits(graph.kind()))
}
