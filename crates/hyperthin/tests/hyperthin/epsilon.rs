use std::ops::ControlFlow;

use hyperthin::generate::{Family, Generator};
use hyperthin::{Error, Evidence, Method, Objective, Obstacle, Options, Progress, sparsify};

use crate::{checked, generate, meets};

#[test]
fn every_method_removes_edges_and_meets_epsilon() {
    // At 14 vertices the check enumerates all cuts.
    let cases = [(Objective::Cut, 14), (Objective::Cut, 24), (Objective::Spectral, 24)];
    for family in [Family::Uniform, Family::Directed] {
        for (objective, vertices) in cases {
            let graph = generate(family, vertices, 2000);
            let distinct = graph.merge_equal_edges().unwrap().len();
            for method in crate::methods_for(&graph) {
                let options = Options::epsilon(0.5).unwrap().method(method);
                let kept = checked(&graph, options, objective, 0.5).len();
                let most = if method == Method::Auto { distinct / 3 } else { 3 * distinct / 4 };
                assert!(kept < most, "{family:?}, {objective:?}, {method}: {kept} of {distinct}");
            }
        }
    }
}

#[test]
fn a_barbell_keeps_its_bridge() {
    let halves = generate(Family::Barbell, 40, 1501);
    for (bridge, weight) in [(&[3, 30][..], 1.0), (&[1, 2, 25, 26], 1e-9), (&[1, 2, 25], 1e9)] {
        let mut graph = crate::reweighted(&halves, |edge| {
            f64::from(edge.pins().iter().all(|v| v / 20 == edge.pins()[0] / 20))
        });
        let index = graph.add_edge(bridge, weight).unwrap();
        let kept = meets(&graph, 0.3);
        let (last, new_weight) = kept.iter().last().unwrap();
        assert!(last == index && (new_weight / weight - 1.0).abs() <= 0.3);
        assert!(kept.len() < 600, "{}", kept.len());
    }
}

#[test]
fn a_one_way_bipartite_graph_is_kept_whole() {
    let graph = Generator::new(Family::Bipartite).vertices(40).generate().unwrap();
    let result = sparsify(&graph, &Options::epsilon(0.9).unwrap()).unwrap();
    assert_eq!(graph.select(result.selection()).unwrap(), graph);
    assert!(matches!(result.obstacle(), Some(Obstacle::OneWayArcs { .. })));
}

#[test]
fn a_ring_of_dense_clusters_meets_epsilon() {
    assert!(meets(&generate(Family::Ring, 64, 3000), 0.3).len() < 900);
}

#[test]
fn extreme_epsilons_work() {
    let graph = generate(Family::Uniform, 24, 400);
    let merged = graph.merge_equal_edges().unwrap();
    for method in crate::methods_for(&graph) {
        for epsilon in [1e-6, 1e-300] {
            let options = Options::epsilon(epsilon).unwrap().method(method);
            assert_eq!(sparsify(&graph, &options).unwrap().selection(), &merged);
        }
    }
    assert!(meets(&graph, 0.999).len() < 60);
}

#[test]
fn threads_do_not_change_the_result() {
    let large = Generator::new(Family::Uniform).vertices(200).edges(9000).rank(30).generate();
    let cases = [
        (generate(Family::Directed, 30, 1000), Options::default()),
        (generate(Family::Planted, 30, 1000), Options::default().method(Method::Resistance)),
        (large.unwrap(), Options::size(300)),
    ];
    for (graph, options) in cases {
        let [one, two] = [1, 2].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| sparsify(&graph, &options).unwrap())
        });
        assert!(one == two);
    }
}

#[test]
fn it_can_be_cancelled_or_left_unchecked() {
    let graph = generate(Family::Uniform, 30, 500);
    let stop = |progress: Progress<'_>| match progress.done {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    };
    assert_eq!(sparsify(&graph, &Options::default().observer(&stop)), Err(Error::Cancelled));
    let unchecked = sparsify(&graph, &Options::default().verify(false)).unwrap();
    assert_eq!((unchecked.evidence(), unchecked.error()), (Evidence::Unchecked, None));
}
