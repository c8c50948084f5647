use hypergraph_coarsening::Coarsener;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Hypergraph, Seed, Vertex};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::{grid, members};

/// The hypergraph with its vertices in a random order, and the new number of each.
fn shuffled(graph: &Hypergraph, seed: u64) -> (Hypergraph, Vec<Vertex>) {
    let mut numbers = Vec::from_iter(0..graph.vertex_count() as Vertex);
    numbers.shuffle(&mut Seed::new(seed).rng());
    (graph.map_vertices(&numbers, numbers.len()).unwrap(), numbers)
}

#[test]
fn planted_cuts_survive() {
    // Modularity divides the few, thin clusters into communities with arbitrary borders.
    for (seed, (clusters, edges)) in (0..40).zip([(10, 6000), (4, 4000)].into_iter().cycle()) {
        let ring =
            Generator::new(Family::Ring).vertices(2000).edges(edges).clusters(clusters).seed(seed);
        let (graph, numbers) = shuffled(&ring.generate().unwrap(), seed);
        let coarse = Coarsener::new(100).seed(seed).coarsen(&graph).unwrap();
        let planted = (0..).zip(numbers).map(|(old, v)| (v, old * clusters / 2000));
        let parts = coarse.restrict_labels(planted).unwrap();
        for part in 0..clusters {
            let side = Vec::from_iter(parts.iter().map(|&(_, own)| own == part));
            assert_eq!(coarse.graph().cut(&side).unwrap(), 2.0, "seed {seed}");
        }
    }
}

#[test]
fn clear_clusters_are_found_exactly_if_their_count_is_the_target() {
    for seed in 0..3 {
        let mut rng = Seed::new(seed).rng();
        let mut edge =
            |start: Vertex, count: Vertex| [(); 3].map(|()| start + rng.random_range(0..count));
        let mut edges = Vec::from_iter((0..20_000).map(|i| edge(i % 100 * 50, 50)));
        edges.extend((0..200).map(|_| edge(0, 5000)));
        let (graph, numbers) = shuffled(&Hypergraph::from_edges(edges).unwrap(), seed);
        let coarse = Coarsener::new(100).seed(seed).coarsen(&graph).unwrap();
        let cluster = |vertex: &Vertex| coarse.map()[*vertex as usize];
        let is_whole = |all: &&[Vertex]| all.iter().all(|v| cluster(v) == cluster(&all[0]));
        assert_eq!(numbers.chunks(50).filter(is_whole).count(), 100, "seed {seed}");
    }
}

#[test]
fn stars_stay_whole_if_there_are_no_more_clusters_than_stars() {
    let spokes = (0..3000).filter(|v| v % 30 > 0).map(|v| [v - v % 30, v]);
    let (graph, _) = shuffled(&Hypergraph::from_edges(spokes).unwrap(), 0);
    for target in [100, 90, 75, 50, 33] {
        let coarse = Coarsener::new(target).coarsen(&graph).unwrap();
        assert_eq!(coarse.graph().edge_count(), 0, "{target}");
        let most = members(&coarse).iter().map(Vec::len).max().unwrap();
        assert!(most * target <= 2 * 3000, "{most} vertices in one of {target}");
    }
}

#[test]
fn no_coarse_vertex_is_wasted_on_a_stray() {
    let graph = grid(100);
    for (target, seed) in [2, 8, 50].into_iter().cycle().zip(0..6) {
        let coarse = Coarsener::new(target).seed(seed).coarsen(&graph).unwrap();
        let least = members(&coarse).iter().map(Vec::len).min().unwrap();
        assert!(20 * least * target > 10_000, "{least} vertices in one of {target}");
    }
}

#[test]
fn clusters_of_a_grid_are_nearly_as_compact_as_squares() {
    let (graph, _) = shuffled(&grid(60), 0);
    let coarse = Coarsener::new(225).coarsen(&graph).unwrap();
    // A square of four by four splits 16 edges, and has the volume 64.
    let conductance = coarse.mean_conductance(&graph).unwrap().unwrap();
    assert!(conductance < 1.3 * 16.0 / 64.0, "{conductance}");
}

#[test]
fn leaves_merge_with_each_other_and_not_with_their_hubs() {
    const HUBS: Vertex = 20;
    let mut rng = Seed::new(0).rng();
    let core = (0..HUBS).flat_map(|u| (0..u).map(move |v| [u, v]));
    let leaves = Vec::from_iter((HUBS..2000).map(|leaf| [rng.random_range(0..HUBS), leaf]));
    let graph = Hypergraph::from_edges(core.chain(leaves.clone())).unwrap();
    let clusters = members(&Coarsener::new(200).coarsen(&graph).unwrap());
    let hub_of = |&v: &Vertex| v.checked_sub(HUBS).map(|leaf| leaves[leaf as usize][0]);
    assert!(
        clusters
            .iter()
            .all(|all| all.iter().all(|v| hub_of(v).is_some() == hub_of(&all[0]).is_some()))
    );
    let of_one_hub = clusters.iter().filter(|all| all.iter().all(|v| hub_of(v) == hub_of(&all[0])));
    assert!(of_one_hub.count() > 180);

    let star = Hypergraph::from_edges((1..500).map(|leaf| [0, leaf])).unwrap();
    for target in [2, 50, 400] {
        assert_eq!(members(&Coarsener::new(target).coarsen(&star).unwrap())[0], [0]);
    }
}

#[test]
fn a_huge_edge_neither_takes_quadratic_time_nor_hides_the_others() {
    // All pairs of this edge would be 2e10, which no test could wait for.
    let mut graph = Hypergraph::from_edges(
        (0..50_000).flat_map(|c| (0..3).map(move |v| [4 * c + v, 4 * c + v + 1])),
    )
    .unwrap();
    graph.add_edge(&Vec::from_iter(0..200_000), 1.0).unwrap();
    let coarse = Coarsener::new(50_000).coarsen(&shuffled(&graph, 0).0).unwrap();
    assert!(coarse.graph().edge_count() < 500, "{}", coarse.graph().edge_count());
}
