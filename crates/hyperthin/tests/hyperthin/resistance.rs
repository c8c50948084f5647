use hyperthin::generate::Family;
use hyperthin::laplacian::minimize::resistance;
use hyperthin::{Evidence, Hypergraph, Options, Silent, sparsify};

#[test]
fn a_certified_error_bounds_every_resistance() {
    let mut kinds = Vec::new();
    for &family in Family::ALL {
        let generator = hyperthin::generate::Generator::new(family).vertices(8).edges(400);
        let Ok(graph) = generator.generate() else { continue };
        let distinct = graph.merge_equal_edges().unwrap().len();
        let Ok(result) = sparsify(&graph, &Options::size(distinct * 9 / 10)) else { continue };
        assert_eq!(result.evidence(), Evidence::Certified);
        let error = result.distortion().unwrap().upper_bound().unwrap();
        if error >= 0.9 || result.selection().len() == result.distinct_edges() {
            continue;
        }
        kinds.push(graph.is_directed());
        let sparse = graph.select(result.selection()).unwrap();
        for (source, sink) in (0..8).flat_map(|s| (0..8).map(move |t| (s, t))) {
            let solve = |g: &Hypergraph| resistance(g, source, sink, 1e-6, &Silent).unwrap();
            let (before, after) = (solve(&graph), solve(&sparse));
            assert!(before.converged() && after.converged());
            assert!(after.value() >= before.value() / (1.0 + error + 1e-5), "{family:?}");
            assert!(after.value() <= before.value() / (1.0 - error - 1e-5), "{family:?}");
        }
    }
    assert!(kinds.contains(&true) && kinds.contains(&false), "edges were removed from {kinds:?}");
}
