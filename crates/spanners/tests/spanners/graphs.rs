use hypergraph_core::Seed;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, EdgeIndex, EdgeReference, UnGraph};
use petgraph::stable_graph::StableUnGraph;
use petgraph::visit::EdgeRef;
use rand::RngExt;
use spanners::convert::from_graph;
use spanners::{baswana_sen_spanner, greedy_spanner};

type Graph = UnGraph<(), f64>;

fn length(edge: EdgeReference<'_, f64>) -> f64 {
    *edge.weight()
}

/// Has loops and parallel edges, and by the seed equal, tied, zero or widely spread lengths.
fn random_graph(vertices: u32, edges: usize, seed: u64) -> Graph {
    let mut rng = Seed::new(seed).rng();
    Graph::from_edges((0..edges).map(|_| {
        let lengths = [1, rng.random_range(0..20), 1 << rng.random_range(0..20)];
        let length = f64::from(lengths[seed as usize % 3]);
        (rng.random_range(0..vertices), rng.random_range(0..vertices), length)
    }))
}

fn is_spanned(graph: &Graph, kept: &[EdgeIndex], edge: EdgeReference<f64>, stretch: f64) -> bool {
    let mut spanner = graph.filter_map(|_, ()| Some(()), |_, _| None);
    for &id in kept {
        let (u, v) = graph.edge_endpoints(id).unwrap();
        spanner.add_edge(u, v, graph[id]);
    }
    let distances = dijkstra(&spanner, edge.source(), Some(edge.target()), length);
    distances.get(&edge.target()).is_some_and(|&distance| distance <= stretch * length(edge))
}

#[test]
fn greedy_equals_its_definition() {
    for seed in 0..24 {
        let graph = random_graph(40, 30 + 15 * seed as usize, seed);
        let mut edges: Vec<_> = graph.edge_references().collect();
        edges.sort_by(|a, b| a.weight().total_cmp(b.weight()));
        for stretch in [1.0, 2.5, 3.0, 7.0] {
            let mut expected = Vec::new();
            for &edge in &edges {
                if !is_spanned(&graph, &expected, edge, stretch) {
                    expected.push(edge.id());
                }
            }
            expected.sort();
            assert_eq!(greedy_spanner(&graph, stretch, length).unwrap(), expected, "seed {seed}");
        }
    }
}

#[test]
fn baswana_sen_keeps_its_stretch() {
    for seed in 0..24 {
        let graph = random_graph(40, 30 + 15 * seed as usize, seed);
        for stretch in [1.0, 3.0, 4.9, 5.0, 1e300] {
            let kept = baswana_sen_spanner(&graph, stretch, length, Seed::new(seed)).unwrap();
            let holds = |edge| is_spanned(&graph, &kept, edge, stretch);
            assert!(graph.edge_references().all(holds), "seed {seed}, stretch {stretch}");
        }
    }
}

#[test]
fn sizes_are_within_their_bounds() {
    for seed in 0..3 {
        let graph = random_graph(216, 20_000, seed);
        let bound = 216 * 6; // n^(1 + 1/k) at k = 3
        assert!(greedy_spanner(&graph, 5.0, length).unwrap().len() <= bound);
        let clustered = baswana_sen_spanner(&graph, 5.0, length, Seed::new(seed)).unwrap();
        assert!(clustered.len() <= 3 * bound, "{}", clustered.len());
    }
}

#[test]
fn baswana_sen_ignores_the_number_of_threads() {
    let graph = random_graph(1000, 50_000, 1);
    crate::assert_same_at_one_and_two_threads(|| {
        baswana_sen_spanner(&graph, 5.0, length, Seed::new(3)).unwrap()
    });
}

#[test]
fn holes_in_the_indices_and_empty_graphs_are_fine() {
    let mut graph = StableUnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (1, 3)]);
    graph.remove_node(0.into());
    assert_eq!(greedy_spanner(&graph, 2.0, |_| 1.0).unwrap(), [1.into(), 2.into()]);
    assert_eq!(baswana_sen_spanner(&graph, 1.0, |_| 1.0, Seed::default()).unwrap().len(), 3);
    assert_eq!(baswana_sen_spanner(&Graph::default(), 3.0, length, Seed::default()), Ok(vec![]));
}

#[test]
fn bad_input_is_named() {
    let graph = random_graph(5, 10, 0);
    for bad in [f64::NAN, -1.0, f64::INFINITY] {
        let message = greedy_spanner(&graph, bad, length).unwrap_err().to_string();
        assert!(message.starts_with(&format!("invalid stretch {bad}")));
        let message = greedy_spanner(&graph, 3.0, |_| bad).unwrap_err().to_string();
        assert!(message.starts_with(&format!("invalid length {bad}")));
    }
    let directed = DiGraph::<(), f64>::from_edges([(0, 1, 1.0)]);
    assert!(greedy_spanner(&directed, 3.0, length).unwrap_err().to_string().contains("directed"));
}

#[test]
fn conversion_keeps_direction_and_weight() {
    let arcs = from_graph(&DiGraph::<(), f64>::from_edges([(2, 0, 1.5)]), length).unwrap();
    let arc = arcs.edge(0);
    assert_eq!((arc.tail(), arc.head(), arc.weight()), (&[2][..], &[0][..], 1.5));
    let edges = from_graph(&Graph::from_edges([(2, 0, 1.5)]), length).unwrap();
    assert_eq!((edges.is_directed(), edges.edge(0).pins()), (false, &[0, 2][..]));
}
