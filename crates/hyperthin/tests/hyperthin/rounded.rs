//! The check of rounded weights, against the file that is then written and read back.

use hyperthin::io::{self, Document, Format, ReadOptions, WriteOptions};
use hyperthin::stream::{Recheck, Summary};
use hyperthin::{Error, Evidence, Hypergraph, Options, sparsify};

/// Both edges are bridges, so the error is the largest relative change of a weight.
fn path(light: f64) -> Hypergraph {
    let mut graph = Hypergraph::undirected(3);
    graph.add_edge(&[0, 1], 1e8).unwrap();
    graph.add_edge(&[1, 2], light).unwrap();
    graph
}

fn error_of_file(graph: &Hypergraph, options: &WriteOptions) -> f64 {
    let mut file = Vec::new();
    io::write_to(&mut file, &Document::new(graph.clone()), options).unwrap();
    let back = io::read_from(&file[..], &ReadOptions::new().format(Format::Hmetis)).unwrap();
    (back.document().graph().weights()[1] / graph.weights()[1] - 1.0).abs()
}

type Read = fn(&mut Recheck<'_>) -> Result<(), Error>;

#[test]
fn results_and_summaries_get_the_error_of_the_file() {
    let graph = path(0.33);
    for (options, warns) in [(Options::epsilon(0.3).unwrap(), false), (Options::size(2), true)] {
        let result = sparsify(&graph, &options).unwrap();
        let rounded = result.check_rounding(&graph, Format::Hmetis, &options).unwrap();
        let exact = error_of_file(&graph, &rounded.options);
        assert!(exact > 0.02 && (rounded.result.error().unwrap() - exact).abs() < 1e-6);
        assert_eq!(rounded.warning.is_some(), warns);

        let summary = Summary::of(&graph, &options).unwrap();
        let read = |recheck: &mut Recheck<'_>| recheck.push(&graph);
        let measured = summary.check_rounding(Some(read), Format::Hmetis, &options).unwrap();
        let estimated = summary.check_rounding(None::<Read>, Format::Hmetis, &options).unwrap();
        for (rounded, evidence) in
            [(measured, Evidence::Measured), (estimated, Evidence::Estimated)]
        {
            assert!((rounded.result.error().unwrap() - exact).abs() < 1e-6);
            assert_eq!((rounded.result.evidence(), rounded.warning.is_some()), (evidence, warns));
        }
    }
}

#[test]
fn too_much_rounding_is_refused_and_an_exact_format_changes_nothing() {
    for (light, options) in [(0.33, Options::epsilon(0.01).unwrap()), (1e-3, Options::size(2))] {
        let graph = path(light);
        let result = sparsify(&graph, &options).unwrap();
        let refusal = result.check_rounding(&graph, Format::Hmetis, &options).unwrap_err();
        assert!(refusal.to_string().contains("takes the error from 0.0000 to"), "{refusal}");
        let summary = Summary::of(&graph, &options).unwrap();
        assert!(summary.check_rounding(None::<Read>, Format::Hmetis, &options).is_err());
        assert_eq!(result.check_rounding(&graph, Format::List, &options).unwrap().result, result);
    }
}

#[test]
fn a_tiny_weight_counts_for_what_it_can_do_to_an_energy() {
    // Rounding moves the last weight by over a hundredth of itself. That is a fault where it is a whole
    // bridge, and none where the original edge is a thousand times as heavy.
    for (original, can_be_written) in [(0.33, false), (330.0, true)] {
        let (graph, options) = (path(original), Options::size(2).verify(false));
        let result = sparsify(&graph, &options).unwrap();
        let result = result.with_weights(&graph, vec![1e8, 0.33], &options).unwrap();
        let rounded = result.check_rounding(&graph, Format::Hmetis, &options).unwrap();
        let document = Document::new(graph.select(result.selection()).unwrap());
        assert_eq!(io::write_to(Vec::new(), &document, &rounded.options).is_ok(), can_be_written);
    }
}
