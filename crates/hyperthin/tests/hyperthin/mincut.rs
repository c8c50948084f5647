use hyperthin::generate::Family;
use hyperthin::learning::minimum_cut;
use hyperthin::{Evidence, Objective, Options, Silent, sparsify};

#[test]
fn minimum_cuts_stay_within_a_certified_error() {
    for family in [Family::Uniform, Family::Barbell, Family::Directed] {
        let graph = crate::generate(family, 14, 2000);
        let options = Options::epsilon(0.3).unwrap().objective(Objective::Cut);
        let result = sparsify(&graph, &options).unwrap();
        assert_eq!(result.evidence(), Evidence::Certified);
        let sparse = graph.select(result.selection()).unwrap();
        assert!(sparse.edge_count() < graph.merge_equal_edges().unwrap().len());
        let error = result.error().unwrap();
        for (s, t) in (0..14).flat_map(|s| [(s, (s + 1) % 14), (s, (s + 7) % 14)]) {
            let [before, after] =
                [&graph, &sparse].map(|graph| minimum_cut(graph, s, t, &Silent).unwrap().value());
            assert!((after / before - 1.0).abs() <= error + 1e-12, "{after} against {before}");
        }
    }
}
