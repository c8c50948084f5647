use expander_decomposition::{CutMethod, Decomposer};
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Silent};

use crate::{enumerate, random};

#[test]
fn the_three_guarantees_hold_with_either_method() {
    let (mut splits, mut discards) = (0, 0);
    for seed in 0..30 {
        let graph = random(13, 10 + 3 * seed as usize, seed);
        for (limit, method) in [(13, CutMethod::LinearProgram), (0, CutMethod::Spectral)] {
            let found = Decomposer::new().lp_limit(limit).decompose(&graph, &Silent).unwrap();
            let mut inside = 0.0;
            for part in found.parts() {
                let mut own = Hypergraph::undirected(part.vertices().len());
                for edge in graph.edges() {
                    let place = |v| part.vertices().binary_search(v).map(|place| place as u32);
                    if let Ok(pins) = edge.pins().iter().map(place).collect::<Result<Vec<_>, _>>() {
                        own.add_edge(&pins, edge.weight()).unwrap();
                    }
                }
                assert_eq!((part.method(), part.edges().len()), (method, own.edge_count()));
                let (expansion, certified) =
                    (enumerate(&own).0, part.certified_expansion().unwrap());
                assert!(certified > 0.0 && certified <= expansion, "{seed}");
                assert!(expansion >= found.expansion_threshold() / 2.0, "{seed}");
                assert!(own.degrees().iter().all(|&d| d >= graph.total_weight() / (4.0 * 13.0)));
                inside += own.total_weight();
            }
            assert!(inside >= graph.total_weight() / 2.0);
            assert!((found.inside_share() - inside / graph.total_weight()).abs() < 1e-12);
            splits += usize::from(found.parts().len() > 1);
            discards += usize::from(found.labels().contains(&None));
        }
    }
    assert!(splits >= 10 && discards >= 10, "{splits} {discards}");
}

#[test]
fn a_ring_falls_into_its_clusters() {
    let ring = Generator::new(Family::Ring).vertices(360).edges(7000).clusters(6);
    let found = Decomposer::new().decompose(&ring.generate().unwrap(), &Silent).unwrap();
    let planted = ring.labels().unwrap();
    let planted: Vec<_> = planted.labels().iter().map(|&label| Some(label as usize)).collect();
    assert_eq!(found.labels(), planted);
}
