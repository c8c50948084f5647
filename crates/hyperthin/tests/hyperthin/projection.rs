//! Projections against the dense Laplacians of clique graphs.

use std::ops::ControlFlow;

use hyperthin::generate::Family;
use hyperthin::projection::{Projector, Weighting};
use hyperthin::{Edge, Epsilon, Error, Hypergraph, Progress, Vertex, laplacian};
use nalgebra::DMatrix;

use crate::dense::{self, assert_tight, uneven};
use crate::generate;

fn of_cliques(graph: &Hypergraph, weighting: Weighting) -> DMatrix<f64> {
    dense::laplacian(graph, |edge| match (weighting, edge.pins().len() as f64) {
        (Weighting::Linear, size) => edge.weight() / size,
        (Weighting::Degree, size) => edge.weight() / (size - 1.0),
        _ => edge.weight(),
    })
}

fn of_pairs(graph: &Hypergraph) -> DMatrix<f64> {
    assert!(graph.edges().all(|edge| edge.pins().len() == 2));
    assert!(graph.edges().map(|edge| edge.pins()).is_sorted_by(|a, b| a < b));
    dense::laplacian(graph, |edge: Edge<'_>| edge.weight())
}

#[test]
fn ranges_hold_the_dense_eigenvalues_of_few_true_pairs() {
    for (seed, &weighting) in (0..6).zip(Weighting::ALL.iter().cycle()) {
        let (graph, epsilon) =
            (uneven(seed, 100, [40, 1500][seed as usize % 2], 100), [0.5, 0.3][seed as usize / 3]);
        let projector =
            Projector::new().weighting(weighting).epsilon(Epsilon::new(epsilon).unwrap());
        let (sparse, exact) =
            (projector.seed(seed).project(&graph).unwrap(), projector.exact(&graph).unwrap());
        let (found, wanted) = (of_pairs(sparse.graph()), of_cliques(&graph, weighting));
        assert!((of_pairs(exact.graph()) - &wanted).amax() < 1e-9 && exact.range().error() == 0.0);
        assert!(found.iter().zip(&wanted).all(|(&found, &wanted)| found == 0.0 || wanted != 0.0));
        assert!(2 * sparse.graph().edge_count() < exact.graph().edge_count(), "seed {seed}");
        assert!(sparse.range().error() <= epsilon);
        assert_tight(sparse.range(), dense::extremes(&found, wanted));
    }
}

#[test]
fn one_large_edge_keeps_about_the_fewest_pairs_that_can_do() {
    let found = Projector::new()
        .project(&Hypergraph::from_edges([Vec::from_iter(0..3000)]).unwrap())
        .unwrap();
    assert!(
        (20 * 3000..=25 * 3000).contains(&found.graph().edge_count()),
        "{}",
        found.graph().edge_count()
    );
}

#[test]
fn chance_clusters_within_cliques_cost_few_pairs() {
    let crowds = Hypergraph::from_edges([0..500, 490..1000].map(Vec::from_iter)).unwrap();
    for seed in 0..4 {
        assert!(
            Projector::new().seed(seed).project(&crowds).unwrap().graph().edge_count() <= 24_000
        );
    }
}

#[test]
fn a_light_edge_across_heavy_ones_keeps_its_cuts() {
    let mut graph = Hypergraph::undirected(400);
    graph.add_edge(&Vec::from_iter(0..400), 1e-12).unwrap();
    for first in (0..400).step_by(2) {
        graph.add_edge(&[first, first + 1], 1e12).unwrap();
    }
    let found = Projector::new().project(&graph).unwrap();
    assert!(found.graph().edge_count() < 400 * 399 / 2 / 4 && found.range().error() <= 0.3);
    for pairs in [1, 7, 100] {
        let inside = Vec::from_iter((0..400).map(|v| v < 2 * pairs));
        let wanted = 1e-12 * f64::from(2 * pairs * (400 - 2 * pairs)) / 400.0;
        assert!((laplacian::cut(found.graph(), &inside).unwrap() / wanted - 1.0).abs() <= 0.3);
    }
}

#[test]
fn what_cannot_be_thinned_comes_back_whole() {
    let path = Hypergraph::from_edges((0..50).map(|v| [v, v + 1])).unwrap();
    for graph in [path, Hypergraph::undirected(0), Hypergraph::from_edges([[4]]).unwrap()] {
        assert_eq!(Projector::new().project(&graph), Projector::new().exact(&graph));
    }
}

#[test]
fn conversions_hold_every_vertex_and_weight() {
    let found = Projector::new().exact(&uneven(0, 8, 20, 5)).unwrap();
    let (matrix, graph, wanted) =
        (found.adjacency_matrix(), found.to_petgraph(), of_pairs(found.graph()));
    assert_eq!((matrix.shape(), graph.node_count()), ((18, 18), 18));
    assert_eq!([matrix.nnz() / 2, graph.edge_count()], [found.graph().edge_count(); 2]);
    assert!(matrix.iter().all(|(&weight, place)| weight == -wanted[place]));
    assert!(
        graph
            .raw_edges()
            .iter()
            .all(|e| e.weight == -wanted[(e.source().index(), e.target().index())])
    );
}

#[test]
fn only_the_distinct_pairs_must_fit() {
    // Two million pairs, of which 4,950 are distinct.
    let repeated = Hypergraph::from_edges((0..400).map(|_| Vec::from_iter(0..100))).unwrap();
    let within = |bytes| Projector::new().memory(bytes).exact(&repeated);
    assert_eq!(within(300_000).unwrap().graph().edge_count(), 4950);
    assert!(matches!(within(100_000), Err(Error::TooLarge { .. })));
    let huge = Hypergraph::from_edges([Vec::from_iter(0..200_000 as Vertex)]).unwrap();
    assert!(matches!(Projector::new().memory(1 << 34).exact(&huge), Err(Error::TooLarge { .. })));
}

#[test]
fn it_refuses_arcs_and_stops_when_asked() {
    let (arcs, plain) = (generate(Family::Directed, 20, 100), generate(Family::Uniform, 20, 100));
    let stop = |_: Progress<'_>| ControlFlow::Break(());
    for run in [Projector::project, Projector::exact] {
        assert!(run(&Projector::new(), &arcs).unwrap_err().to_string().contains("undirected"));
        assert_eq!(run(&Projector::new().observer(&stop), &plain), Err(Error::Cancelled));
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let graph = uneven(2, 150, 3000, 100);
    let on = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let [one, three] =
        [1, 3].map(|threads| on(threads).install(|| Projector::new().project(&graph)));
    assert_eq!(one.unwrap(), three.unwrap());
}

#[test]
fn weights_out_of_reach_are_refused_with_advice_that_works() {
    let graph = generate(Family::Uniform, 20, 300);
    for (weight, advice, factor) in
        [(1e100, "divide all weights by 1e20", 1e-20), (1e-320, "by 1e60", 1e60)]
    {
        for run in [Projector::project, Projector::exact] {
            let at = |weight: f64| run(&Projector::new(), &crate::reweighted(&graph, |_| weight));
            let message = at(weight).unwrap_err().to_string();
            assert!(message.contains(advice) || message.contains("copies of one"), "{message}");
            assert!(at(weight * factor).unwrap().range().error() <= 0.3);
        }
    }
}
