use hyperthin::generate::Family;
use hyperthin::laplacian::cut;
use hyperthin::{Error, Method, Options, sparsify};

use crate::generate;

#[test]
fn a_size_is_never_exceeded_and_nearly_used_up() {
    for family in [Family::Planted, Family::HeavyTailed, Family::Directed] {
        let graph = generate(family, 100, 3000);
        // With more vertex pairs than arcs, a coreset is nearly all of them.
        for method in crate::methods_for(&graph).filter(|&method| method != Method::Coreset) {
            for size in [200, 1000, 2500, 5000] {
                let options = Options::size(size).method(method).verify(false);
                let result = sparsify(&graph, &options).unwrap();
                let (kept, most) = (result.selection().len(), size.min(result.distinct_edges()));
                assert!(kept <= most && 100 * kept >= 97 * most, "{method}: {kept} of {most}");
            }
        }
    }
}

#[test]
fn no_positive_cut_becomes_zero_and_the_size_named_works() {
    for family in [Family::HeavyTailed, Family::Barbell, Family::Directed] {
        for edges in [6, 9, 14, 40] {
            let graph = generate(family, 9, edges);
            let run = |size: usize| sparsify(&graph, &Options::size(size).seed(7).verify(false));
            assert!(run(0).is_err());
            for asked in 0..=edges {
                let size = match run(asked) {
                    Err(Error::SizeTooSmall { works, .. }) if works > asked => works,
                    _ => asked,
                };
                let sparse = graph.select(run(size).unwrap().selection()).unwrap();
                assert!(sparse.edge_count() <= size);
                for set in 0..1 << 9 {
                    let inside: Vec<bool> = (0..9).map(|v| set >> v & 1 == 1).collect();
                    let is_positive = |graph| cut(graph, &inside).unwrap() > 0.0;
                    assert_eq!(is_positive(&graph), is_positive(&sparse));
                }
            }
        }
    }
}
