use std::ops::ControlFlow;

use hypergraph_core::{Error, Hypergraph, Progress, Seed};
use rand::RngExt;
use spanners::{Algorithm, Bundler};

const VERTICES: usize = 24;

fn random_hypergraph(seed: u64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let mut graph = Hypergraph::undirected(VERTICES);
    for _ in 0..600 {
        let size = rng.random_range(2..3 + seed % 5);
        let pins: Vec<u32> = (0..size).map(|_| rng.random_range(0..VERTICES as u32)).collect();
        graph.add_edge(&pins, 1.7f64.powi(rng.random_range(0..=seed as i32))).unwrap();
    }
    graph
}

fn pairs(graph: &Hypergraph, edge: usize) -> impl Iterator<Item = (usize, usize)> {
    let pins = graph.edge(edge).pins();
    pins.iter().flat_map(move |&u| pins.iter().map(move |&v| (u as usize, v as usize)))
}

/// The lengths of the shortest hyperpaths, by Floyd and Warshall.
fn distances(graph: &Hypergraph, edges: &[usize]) -> [[f64; VERTICES]; VERTICES] {
    let mut table = [[f64::INFINITY; VERTICES]; VERTICES];
    for &edge in edges {
        for (u, v) in pairs(graph, edge) {
            table[u][v] = table[u][v].min(1.0 / graph.weights()[edge]);
        }
    }
    for via in 0..VERTICES {
        for (u, v) in (0..VERTICES * VERTICES).map(|cell| (cell / VERTICES, cell % VERTICES)) {
            table[u][v] = table[u][v].min(table[u][via] + table[via][v]);
        }
    }
    table
}

#[test]
fn each_hyperspanner_of_a_bundle_spans_what_the_earlier_ones_left() {
    for seed in 0..15 {
        let graph = random_hypergraph(seed);
        for algorithm in [Algorithm::Greedy, Algorithm::BaswanaSen] {
            for stretch in [2.0, 4.0, 6.0, 11.0] {
                let bundler = Bundler::new().algorithm(algorithm).stretch(stretch);
                let mut left: Vec<usize> = (0..graph.edge_count()).collect();
                for hyperspanner in bundler.bundle(&graph, 4, Seed::new(seed)).unwrap() {
                    assert!(hyperspanner.iter().all(|edge| left.contains(edge)), "not disjoint");
                    left.retain(|edge| !hyperspanner.contains(edge));
                    let table = distances(&graph, &hyperspanner);
                    for &edge in &left {
                        let bound = stretch / graph.weights()[edge] * (1.0 + 1e-12);
                        assert!(pairs(&graph, edge).all(|(u, v)| u == v || table[u][v] <= bound));
                    }
                }
                assert!(stretch < 11.0 || left.len() > 150, "only {} are left", left.len());
            }
        }
    }
}

#[test]
fn parallel_edges_are_taken_from_heaviest_to_lightest() {
    let mut graph = Hypergraph::undirected(3);
    for weight in [5e-324, 1e100, 0.0, 1.0] {
        graph.add_edge(&[0, 1, 2], weight).unwrap();
    }
    assert_eq!(
        Bundler::new().bundle(&graph, usize::MAX, Seed::default()).unwrap(),
        [[1], [3], [0]]
    );
}

#[test]
fn a_step_keeps_its_bundle_and_doubles_half_of_the_rest() {
    let graph = random_hypergraph(0);
    let kept = Bundler::new().step(&graph, 2, Seed::default()).unwrap();
    let count = |weight: f64| kept.weights().iter().filter(|&&kept| kept == weight).count();
    assert_eq!(count(1.0) + count(2.0), kept.len());
    assert!((2 * (VERTICES - 1)..4 * VERTICES).contains(&count(1.0)));
    assert!((220..300).contains(&count(2.0)));
}

#[test]
fn bad_input_and_cancelling_are_errors() {
    let (graph, seed) = (random_hypergraph(0), Seed::default());
    let message = Bundler::new().stretch(1.5).hyperspanner(&graph, seed).unwrap_err().to_string();
    assert!(message.starts_with("invalid stretch 1.5"));
    assert!(Bundler::new().hyperspanner(&Hypergraph::directed(2), seed).is_err());
    let stop = |_: Progress| ControlFlow::Break(());
    assert_eq!(Bundler::new().observer(&stop).hyperspanner(&graph, seed), Err(Error::Cancelled));
}
