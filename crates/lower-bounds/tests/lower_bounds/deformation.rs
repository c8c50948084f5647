use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Epsilon, Hypergraph};
use lower_bounds::deformation::{
    Class, cut_violation, distance, least_distance, star, support_bound,
};
use submodular_hypergraphs::SubmodularHypergraph;

fn one_edge(size: u32, name: &str) -> SubmodularHypergraph {
    let graph = Hypergraph::from_edges([(0..size).collect::<Vec<_>>()]).unwrap();
    SubmodularHypergraph::uniform(graph, &name.parse().unwrap()).unwrap()
}

fn sets(size: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1 << size).map(move |set| (0..size).map(|v| set >> v & 1 == 1).collect())
}

#[test]
fn distances_and_bounds_match_every_pair_of_sets() {
    for name in ["small-side", "additive:2", "product", "power:0.5", "power:1", "log"] {
        let graph = one_edge(8, name);
        let edge = graph.edge(0);
        let mut best = None::<f64>;
        for size in 1..=4 {
            let sets: Vec<_> =
                sets(8).filter(|set| set.iter().filter(|&&v| v).count() == size).collect();
            let all = sets.iter().flat_map(|a| sets.iter().map(|b| distance(edge, a, b).unwrap()));
            let least = all.fold(1.0, f64::min);
            assert!((least - least_distance(edge, size).unwrap()).abs() < 1e-12, "{name}");
            if least >= 0.2 {
                best = Some(best.unwrap_or(0.0).max(least * least * 8.0 / size as f64));
            }
        }
        let bound = support_bound(edge, Epsilon::new(0.1).unwrap()).unwrap();
        assert_eq!(bound.map(|bound| bound.order()), best, "{name}");
        assert!(least_distance(edge, 0).is_err() && least_distance(edge, 5).is_err());
        assert!(distance(edge, &[true], &[true]).is_err());
    }
}

#[test]
fn the_table_follows_the_corollary_and_keeps_to_its_ranges() {
    let row = |class: Class, epsilon| class.support_bound(1000, Epsilon::new(epsilon).unwrap());
    let order = |class, epsilon| row(class, epsilon).unwrap().order();
    let root = one_edge(1000, "power:0.5");
    let direct = support_bound(root.edge(0), Epsilon::new(0.1).unwrap()).unwrap().unwrap();
    assert!((direct.order() / order(Class::Polynomial(0.5), 0.1) - 4.0).abs() < 1e-9);
    assert_eq!(row(Class::Additive(4.0), 0.1).unwrap().to_string(), "Ω(250), asymptotic");
    assert_eq!(order(Class::Logarithmic, 0.2), 1000.0);
    // The table's exponents, 1.5 and 3, belong to this epsilon.
    let epsilon = (2.0 - 4f64.cbrt()) / 4.0;
    let scale = epsilon * epsilon * 1000.0;
    assert!((scale / order(Class::CountBased(4.0), epsilon) - 8.0).abs() < 1e-9);
    assert!((scale / order(Class::Unweighted(4.0), epsilon) - 64.0).abs() < 1e-9);
    assert!(row(Class::Additive(4.0), 0.2).unwrap_err().to_string().ends_with("at most 0.1"));
    for class in [Class::Additive(f64::NAN), Class::Polynomial(1.0), Class::Unweighted(50.0)] {
        assert!(row(class, 0.1).is_err(), "{class:?}");
    }
    assert!(row(Class::CountBased(2.0), 0.25).is_err());
}

#[test]
fn hypergraphs_pass_and_the_star_does_not() {
    for seed in 0..10 {
        let generator = Generator::new(Family::HeavyTailed).vertices(9).edges(20).seed(seed);
        assert_eq!(cut_violation(&generator.generate().unwrap()).unwrap(), None);
    }
    let graph = Hypergraph::from_edges((0..4).map(|leaf| [leaf, 4])).unwrap();
    let terminals = star(4).unwrap();
    for set in sets(4) {
        let with_centre = |side| graph.cut(&[&set[..], &[side]].concat()).unwrap();
        assert_eq!(terminals.cut(&set).unwrap(), with_centre(true).min(with_centre(false)));
    }
    assert_eq!(cut_violation(&terminals).unwrap().unwrap().difference(), -2.0);
    assert_eq!(cut_violation(&star(3).unwrap()).unwrap(), None);
    assert!(cut_violation(&star(21).unwrap()).is_err() && star(1).is_err());
    assert!(cut_violation(&one_edge(4, "log")).unwrap_err().to_string().ends_with("symmetric"));
}
