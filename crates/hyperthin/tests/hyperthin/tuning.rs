//! The default run's effort, choice of size and progress. Errors of ordinary graphs are exact eigenvalues.

use std::ops::ControlFlow;
use std::sync::Mutex;

use hyperthin::distortion::certificate::{all_cuts, graph_spectrum};
use hyperthin::generate::{Family, Generator};
use hyperthin::{
    Evidence, Hypergraph, Method, Objective, Options, Progress, Search, sparsify, verify,
};

use crate::generate;

fn dense_graph(vertices: usize) -> Hypergraph {
    let generator = Generator::new(Family::Uniform).rank(2).vertices(vertices);
    generator.edges(vertices * vertices).generate().unwrap()
}

/// The number of edges kept, and their exact error.
fn run(graph: &Hypergraph, options: Options<'_>) -> (usize, f64) {
    let sparse = graph.select(sparsify(graph, &options).unwrap().selection()).unwrap();
    (sparse.edge_count(), graph_spectrum(graph, &sparse).unwrap().worst().error())
}

#[test]
fn a_graph_lands_just_under_epsilon_with_a_certificate() {
    // It is dense enough for stand-ins to steer the tuning.
    let graph = dense_graph(150);
    let options = Options::epsilon(0.5).unwrap();
    let (kept, error) = run(&graph, options);
    assert!((0.46..=0.5).contains(&error), "{error}");
    // The Ramanujan bound asks for about 7.5 edges a vertex.
    assert!(kept < 11 * 150, "{kept}");
    assert_eq!(sparsify(&graph, &options).unwrap().evidence(), Evidence::Certified);
}

#[test]
fn more_effort_lowers_the_exact_error_at_a_size() {
    let graph = dense_graph(80);
    for seed in 0..2 {
        let at = |options: Options<'_>| run(&graph, options.seed(seed));
        let options = Options::size(600);
        let [drawn, tuned, patient] = [options.verify(false), options, options.effort(8)].map(at);
        assert_eq!([tuned.0, patient.0], [drawn.0; 2]);
        assert!(patient.1 < tuned.1 && tuned.1 < 0.85 * drawn.1, "{drawn:?} {tuned:?} {patient:?}");
    }
}

#[test]
fn tuning_for_cuts_gives_better_cuts_than_tuning_for_vectors() {
    let graph = generate(Family::Uniform, 16, 1500);
    let total = |objective| -> f64 {
        let error = |seed| {
            let options = Options::size(60).objective(objective).seed(seed);
            let sparse = graph.select(sparsify(&graph, &options).unwrap().selection()).unwrap();
            all_cuts(&graph, &sparse).unwrap().worst().error()
        };
        (0..6).map(error).sum()
    };
    let (for_cuts, for_vectors) = (total(Objective::Cut), total(Objective::Spectral));
    assert!(for_cuts < for_vectors, "{for_cuts} against {for_vectors}");
}

#[test]
fn effort_is_refused_where_nothing_is_tuned() {
    let graph = generate(Family::Uniform, 10, 50);
    for options in [
        Options::default().effort(usize::MAX),
        Options::default().method(Method::Uniform).effort(2),
        Options::size(20).verify(false).effort(2),
    ] {
        let refusal = sparsify(&graph, &options).unwrap_err().to_string();
        assert!(refusal.contains("effort"), "{refusal}");
    }
}

#[test]
fn progress_covers_the_whole_run_and_never_goes_back() {
    let graph = generate(Family::Planted, 60, 3000);
    for options in
        [Options::default(), Options::size(300), Options::default().method(Method::Uniform)]
    {
        let parts = Mutex::new(Vec::new());
        let observer = |progress: Progress<'_>| {
            parts.lock().unwrap().push(progress.done as f64 / progress.total as f64);
            ControlFlow::Continue(())
        };
        sparsify(&graph, &options.observer(&observer)).unwrap();
        let parts = parts.into_inner().unwrap();
        assert!(parts.is_sorted() && parts[0] == 0.0);
        assert!((0.8..=1.0).contains(&parts[parts.len() - 1]), "{:?}", parts.last());
    }
}

#[test]
fn a_few_large_edges_do_not_keep_a_certified_range_from_narrowing() {
    let small = Generator::new(Family::HeavyTailed).vertices(100).edges(4000).rank(3);
    let large = Generator::new(Family::Uniform).vertices(100).edges(100).rank(20);
    let mut graph = small.generate().unwrap();
    for edge in large.generate().unwrap().edges() {
        graph.add_edge(edge.pins(), 1.0).unwrap();
    }
    for seed in 0..2 {
        let result = sparsify(&graph, &Options::default().certify(true).seed(seed)).unwrap();
        assert_eq!(result.evidence(), Evidence::Certified);
        // Tuning that moves the large edges keeps 1,700 or more.
        assert!(result.selection().len() < 1600, "{}", result.selection().len());
    }
}

#[test]
fn arcs_leave_room_for_what_a_longer_search_finds() {
    let generator = Generator::new(Family::Directed).vertices(50).edges(1500).rank(20);
    let graph = generator.generate().unwrap();
    for seed in 0..2 {
        let result = sparsify(&graph, &Options::epsilon(0.3).unwrap().seed(seed)).unwrap();
        let sparse = graph.select(result.selection()).unwrap();
        assert!(sparse.edge_count() < 500, "{}", sparse.edge_count());
        let longer = verify(&graph, &sparse, &Search::new().effort(10).seed(99)).unwrap().error();
        let reported = result.error().unwrap();
        assert!(longer <= 1.04 * reported && longer <= 0.3, "{longer}, {reported}");
    }
}

#[test]
fn tuning_hides_no_cut_from_the_confirmation() {
    let graph = generate(Family::Directed, 30, 3000);
    let longer = Search::new().objective(Objective::Cut).effort(3).seed(99);
    for seed in 0..6 {
        let options = Options::epsilon(0.6).unwrap().objective(Objective::Cut).seed(seed);
        let result = sparsify(&graph, &options).unwrap();
        let sparse = graph.select(result.selection()).unwrap();
        let (found, reported) = (verify(&graph, &sparse, &longer).unwrap().error(), result.error());
        assert!(sparse.edge_count() < 100, "{}", sparse.edge_count());
        assert!(found <= 1.02 * reported.unwrap(), "seed {seed}: {found} against {reported:?}");
    }
}

#[test]
fn centring_leaves_room_above_for_large_edges_and_below_for_large_arcs() {
    for (family, is_below) in [(Family::Uniform, false), (Family::Directed, true)] {
        let graph = Generator::new(family).rank(12).vertices(40).edges(1500).generate().unwrap();
        let result = sparsify(&graph, &Options::size(300)).unwrap();
        let found = result.distortion().unwrap().extremes();
        let (below, above) = (found.lowest().error(), found.highest().error());
        let (roomy, tight) = if is_below { (below, above) } else { (above, below) };
        assert!(roomy < 0.97 * tight, "{family}: {below} below, {above} above");
    }
}
