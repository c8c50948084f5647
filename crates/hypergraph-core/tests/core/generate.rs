use hypergraph_core::connectivity::components;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Error};

#[test]
fn every_family_has_working_defaults_and_a_name() {
    for &family in Family::ALL {
        assert_eq!(family.to_string().parse(), Ok(family));
        let generator = Generator::new(family);
        let graph = generator.generate().unwrap();
        assert!(graph.edges().all(|edge| edge.can_have_energy()), "{family}");
        assert_eq!(components(&graph).count(), 1, "{family}");
        assert_eq!(generator.labels().unwrap().labels().len(), graph.vertex_count());
        assert_eq!(graph, generator.generate().unwrap());
        let is_fixed = matches!(family, Family::Bipartite | Family::Subsets);
        assert_eq!(graph == generator.seed(1).generate().unwrap(), is_fixed, "{family}");
    }
    assert!("x".parse::<Family>().unwrap_err().to_string().contains("heavy-tailed"));
}

#[test]
fn any_parameters_are_met_or_refused() {
    let counts = [0, 1, 2, 3, 8, 41, usize::MAX];
    for &family in Family::ALL {
        for (vertices, rank) in counts.into_iter().flat_map(|n| counts.map(|rank| (n, rank))) {
            for edges in [0, 1, 500, usize::MAX] {
                let generator = Generator::new(family).vertices(vertices).rank(rank).edges(edges);
                if let Ok(graph) = generator.generate() {
                    assert_eq!((graph.vertex_count(), graph.edge_count()), (vertices, edges));
                    assert!(graph.edges().all(|edge| (2..=rank).contains(&edge.pins().len())));
                }
            }
        }
    }
    let refusal = |generator: Generator| generator.generate().unwrap_err();
    let too_many = refusal(Generator::new(Family::Subsets).vertices(1000));
    assert!(matches!(too_many, Error::TooLarge { .. }));
    let cramped = refusal(Generator::new(Family::Barbell).vertices(9).rank(5));
    assert_eq!(cramped.to_string(), "invalid rank 5: the smallest cluster has only 4 vertices");
}

#[test]
fn clusters_have_the_planted_cuts() {
    for (family, cut) in [
        (Family::Barbell, 1.0..=1.0),
        (Family::Ring, 2.0..=2.0),
        (Family::Bipartite, 1e4..=1e4),
        (Family::Planted, 450.0..=620.0),
    ] {
        let generator = Generator::new(family);
        let first: Vec<_> = generator.labels().unwrap().labels().iter().map(|&l| l == 0).collect();
        assert!(cut.contains(&generator.generate().unwrap().cut(&first).unwrap()), "{family}");
    }
}

#[test]
fn degrees_are_even_or_skewed() {
    let spread = |generator: Generator| {
        let degrees = generator.generate().unwrap().degrees();
        degrees.iter().copied().fold(0.0, f64::max) / degrees.into_iter().fold(1e9, f64::min)
    };
    assert!(spread(Generator::new(Family::Uniform)) < 1.7);
    assert!(spread(Generator::new(Family::Uniform).rank(50)) < 1.2);
    assert!(spread(Generator::new(Family::HeavyTailed)) > 30.0);
}

#[test]
fn subsets_come_once_each() {
    let graph = Generator::new(Family::Subsets).vertices(9).generate().unwrap();
    assert_eq!((graph.edge_count(), graph.merge_equal_edges().unwrap().len()), (502, 502));
    let low = Generator::new(Family::Subsets).vertices(9).rank(3).edges(36 + 84);
    assert_eq!(low.generate().unwrap().edge_count(), 120);
}
