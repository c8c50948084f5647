//! The search on its own, against the certificates and closed forms.

use std::ops::ControlFlow;

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Error, Evidence, Hypergraph, Objective, Progress, Seed, Selection};
use hypergraph_distortion::certificate::{all_cuts, graph_spectrum, pair_bound};
use hypergraph_distortion::{Gauge, measure};
use laplacian::energy;
use rand::RngExt;

use crate::{alone, generate, shaken};

fn graphs() -> [Hypergraph; 4] {
    let across = (0..100).filter(|v| v % 10 < 9).map(|v| [v, v + 1]);
    [
        Hypergraph::from_edges(across.chain((0..90).map(|v| [v, v + 10]))).unwrap(),
        Hypergraph::from_edges((0..80).map(|v| [v, v + 1])).unwrap(),
        generate(Family::Ring, 80, 1000, 2),
        generate(Family::HeavyTailed, 100, 1000, 2),
    ]
}

#[test]
fn on_graphs_it_finds_the_exact_eigenvalue() {
    for graph in graphs() {
        let sparse = shaken(&graph, 1);
        let exact = graph_spectrum(&graph, &sparse).unwrap().worst().error();
        let found = measure(&graph, &sparse, &alone()).unwrap();
        assert!((0.99..1.0 + 1e-9).contains(&(found.error() / exact)), "{exact}");
        assert_eq!(found.evidence(), Evidence::Measured);
    }
}

#[test]
fn the_ascent_finds_it_without_the_eigensolver() {
    // An arc each way has the energy of an edge, but is not taken for a graph.
    let as_arcs = |graph: &Hypergraph| {
        let mut arcs = Hypergraph::directed(graph.vertex_count());
        for edge in graph.edges() {
            let (u, v) = edge.pins().split_at(1);
            arcs.add_arc(u, v, edge.weight()).unwrap();
            arcs.add_arc(v, u, edge.weight()).unwrap();
        }
        arcs
    };
    for graph in graphs() {
        let sparse = shaken(&graph, 2);
        let exact = graph_spectrum(&graph, &sparse).unwrap().worst().error();
        let found = measure(&as_arcs(&graph), &as_arcs(&sparse), &alone()).unwrap().error();
        assert!((0.97..1.0 + 1e-9).contains(&(found / exact)), "{found} against {exact}");
    }
}

#[test]
fn on_small_inputs_it_is_near_all_cuts_and_under_the_certificates() {
    for seed in 0..12 {
        let family = [Family::Uniform, Family::HeavyTailed, Family::Directed][seed as usize % 3];
        let graph = generate(family, 10, 30 + 10 * seed as usize, 4);
        let sparse = shaken(&graph, seed);
        let exact = all_cuts(&graph, &sparse).unwrap().worst().error();
        let cut = measure(&graph, &sparse, &alone().objective(Objective::Cut)).unwrap();
        assert!((0.95..1.0 + 1e-9).contains(&(cut.error() / exact)), "seed {seed}");
        assert!(cut.spectral().is_none());
        let spectral = measure(&graph, &sparse, &alone()).unwrap().error();
        assert!(0.99 * exact <= spectral, "seed {seed}");
        assert!(spectral <= pair_bound(&graph, &sparse).unwrap() + 1e-9, "seed {seed}");
    }
}

#[test]
fn zero_cuts_are_found_in_either_direction() {
    let barbell = generate(Family::Barbell, 40, 400, 3);
    let bipartite = Generator::new(Family::Bipartite).vertices(30).generate().unwrap();
    for whole in [barbell, bipartite] {
        let but_last = Selection::new((1..whole.edge_count()).map(|e| (e - 1, 1.0))).unwrap();
        let part = whole.select(&but_last).unwrap();
        let search = alone().effort(0);
        assert_eq!(measure(&whole, &part, &search).unwrap().cut().lowest().ratio(), 0.0);
        assert_eq!(measure(&part, &whole, &search).unwrap().error(), f64::INFINITY);
    }
}

#[test]
fn witnesses_reproduce_their_ratios() {
    for family in [Family::Planted, Family::Directed] {
        let graph = generate(family, 40, 400, 5);
        let sparse = shaken(&graph, 3);
        let found = measure(&graph, &sparse, &alone()).unwrap();
        for extremes in [found.cut(), found.spectral().unwrap()] {
            for witness in [extremes.lowest(), extremes.highest()] {
                let [above, below] =
                    [&sparse, &graph].map(|g| energy(g, witness.values()).unwrap());
                assert!((above / below - witness.ratio()).abs() < 1e-12 && witness.error() > 0.01);
            }
        }
        assert!(found.cut().worst().values().iter().all(|&x| x == 0.0 || x == 1.0));
    }
}

#[test]
#[expect(deprecated)]
fn reweighting_lowers_the_exact_error() {
    let graph = generate(Family::Uniform, 40, 400, 2);
    let sparse = shaken(&graph, 4);
    let gauge = Gauge::new(&graph, Seed::default());
    let tuned = gauge.refine(&Selection::all(&sparse), &[1.0; 400], &alone()).unwrap();
    let tuned = graph.select(&tuned).unwrap();
    let error = |sparse| graph_spectrum(&graph, sparse).unwrap().worst().error();
    assert!(error(&tuned) < 0.8 * error(&sparse));
}

#[test]
fn every_stage_can_be_cancelled_and_bad_arguments_are_refused() {
    let graph = generate(Family::Uniform, 30, 100, 3);
    let sparse = shaken(&graph, 5);
    for word in ["error", "cut"] {
        let stop = |progress: Progress<'_>| match progress.stage.contains(word) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        assert_eq!(measure(&graph, &sparse, &alone().observer(&stop)), Err(Error::Cancelled));
    }
    assert!(measure(&graph, &Hypergraph::undirected(3), &alone()).is_err());
    assert!(measure(&graph, &sparse, &alone().effort(usize::MAX)).is_err());
}

#[test]
fn heavy_arcs_do_not_hide_the_cuts_of_light_ones() {
    let weights: [fn(f64) -> f64; 2] = [|u| if u < 0.03 { 1e9 } else { 1e-9 }, |u| u.powi(-8)];
    for (seed, weight) in (0..8).zip(weights.into_iter().cycle()) {
        let mut rng = Seed::new(seed).derive(1).rng();
        let weights = Selection::new((0..300).map(|edge| (edge, weight(rng.random())))).unwrap();
        let graph = generate(Family::Directed, 18, 300, 3).select(&weights).unwrap();
        // Only the light arcs move, so every cut that a heavy one crosses looks right.
        let moved = shaken(&graph, seed);
        let pairs = graph.weights().iter().zip(moved.weights());
        let weights = pairs.map(|(&old, &new)| if old < 1e8 { new } else { old });
        let sparse = graph.select(&Selection::new(weights.enumerate()).unwrap()).unwrap();
        let exact = all_cuts(&graph, &sparse).unwrap().worst().error();
        let found = measure(&graph, &sparse, &alone().objective(Objective::Cut)).unwrap().error();
        assert!(found >= 0.9 * exact, "seed {seed}: {found} against {exact}");
    }
}
