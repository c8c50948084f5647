//! Every method for splitting functions on the Hadamard family.

use hyperthin::lower_bounds::hadamard::Hadamard;
use hyperthin::{Method, Options, Seed, sparsify};

#[test]
fn every_method_meets_its_error_and_gives_up_the_bits() {
    for name in ["additive:3", "log", "capped:2", "small-side"] {
        let family = Hadamard::new(48, &name.parse().unwrap()).unwrap();
        let bits = family.random_bits(Seed::new(3));
        let graph = family.encode(&bits).unwrap();
        for &method in Method::ALL.iter().filter(|method| method.fits_submodular()) {
            let result = sparsify(&graph, &Options::epsilon(0.3).unwrap().method(method));
            if method == Method::Monotone && !graph.edge(0).is_monotone() {
                assert!(result.is_err(), "{name}");
                continue;
            }
            let sparse = graph.select(result.unwrap().selection()).unwrap();
            // Each hyperedge has a vertex of its own, so the worst weight is the exact cut error.
            assert_eq!(sparse.edge_count(), graph.edge_count(), "{method} on {name}");
            assert!(sparse.edges().all(|e| (e.weight() - 1.0).abs() <= 0.3), "{method} on {name}");
            assert_eq!(family.decode(&sparse).unwrap(), bits, "{method} on {name}");
        }
    }
}
