//! The papers' methods, through the common search and with their own constants.

use hyperthin::distortion::certificate::all_cuts;
use hyperthin::generate::{Family, Generator};
use hyperthin::{
    Constants, Error, Evidence, Hypergraph, Kind, Method, Obstacle, Options, sparsify,
};

use crate::generate;

const PAPERS: [Method; 5] =
    [Method::PairDegree, Method::Expander, Method::Spanner, Method::Coreset, Method::Overlap];

fn dense() -> [Hypergraph; 2] {
    let directed = Generator::new(Family::Directed).vertices(14).edges(20_000).rank(6);
    [Generator::new(Family::Subsets).vertices(14), directed].map(|g| g.generate().unwrap())
}

#[test]
fn each_halves_a_dense_input_and_meets_a_size() {
    for graph in dense() {
        for method in PAPERS.into_iter().filter(|method| method.fits(graph.kind())) {
            let result = sparsify(&graph, &Options::epsilon(0.5).unwrap().method(method)).unwrap();
            let sparse = graph.select(result.selection()).unwrap();
            assert!(2 * sparse.edge_count() <= result.distinct_edges(), "{method}");
            assert!(all_cuts(&graph, &sparse).unwrap().worst().error() <= 0.5, "{method}");
            assert_eq!(result.evidence(), Evidence::Measured);

            let sized =
                sparsify(&graph, &Options::size(3000).method(method).verify(false)).unwrap();
            assert!((2500..=3000).contains(&sized.selection().len()), "{method}");
        }
    }
}

#[test]
fn only_explicit_constants_are_proved() {
    let [subsets, _] = dense();
    let paper = Options::epsilon(0.5).unwrap().constants(Constants::Paper);
    let proved = sparsify(&subsets, &paper.method(Method::PairDegree)).unwrap();
    assert_eq!((proved.evidence(), proved.proof().unwrap().error()), (Evidence::Proved, 0.5));
    assert!(2 * proved.selection().len() < subsets.edge_count());

    for method in [Method::Expander, Method::Spanner] {
        let whole = sparsify(&generate(Family::Uniform, 30, 300), &paper.method(method)).unwrap();
        assert_ne!(whole.evidence(), Evidence::Proved);
        assert!(matches!(whole.obstacle(), Some(Obstacle::PaperConstants { keep_all: true, .. })));
    }
}

#[test]
fn options_that_do_not_fit_name_those_that_do() {
    let refusal = |kind, options: Options<'_>| {
        sparsify(&Hypergraph::new(kind, 3), &options).unwrap_err().to_string()
    };
    let with = |method| Options::default().method(method);
    assert!(refusal(Kind::Directed, with(Method::Spanner)).ends_with("coreset, overlap"));
    assert!(refusal(Kind::Undirected, with(Method::Overlap)).ends_with("expander, spanner"));
    assert!(refusal(Kind::Undirected, with(Method::Auto).faults(1)).contains("spanner"));
    let paper = |options: Options<'static>| options.constants(Constants::Paper);
    assert!(refusal(Kind::Undirected, paper(with(Method::Auto))).contains("pair-degree"));
    assert!(
        refusal(Kind::Undirected, paper(Options::size(5).method(Method::Spanner)))
            .contains("epsilon")
    );
}

#[test]
fn a_size_below_the_floor_names_one_that_works() {
    for (family, method) in
        [(Family::Uniform, Method::Spanner), (Family::Directed, Method::Coreset)]
    {
        let graph = generate(family, 30, 3000);
        let run = |size: usize| sparsify(&graph, &Options::size(size).method(method).verify(false));
        let Err(Error::SizeTooSmall { works, .. }) = run(3) else { panic!("{method} reached 3") };
        assert!(run(works).unwrap().selection().len() <= works && works < 1500);
    }
}
