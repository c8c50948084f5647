//! What holds with any set of features. `cargo xtask features` runs it with none, and with each.

#[path = "hyperthin/released/names.rs"]
mod released_names;

use hyperthin::generate::{Family, Generator};
use hyperthin::io::{Document, Format, WriteOptions, write_to};
use hyperthin::{Hypergraph, Method, Options, sparsify};

fn triples() -> Hypergraph {
    Generator::new(Family::Uniform).vertices(8).edges(300).rank(3).generate().unwrap()
}

#[test]
fn a_method_runs_or_names_the_feature_that_it_lacks() {
    let graph = triples();
    for (method, feature, is_on) in [
        (Method::Auto, "", true),
        (Method::Expander, "`expander`", cfg!(feature = "expander")),
        (Method::Spanner, "`spanners`", cfg!(feature = "spanners")),
    ] {
        let options = Options::size(40).method(method).verify(false);
        match sparsify(&graph, &options) {
            Ok(result) => assert!(is_on && result.selection().len() <= 40, "{method}"),
            Err(error) => assert!(!is_on && error.to_string().contains(feature), "{error}"),
        }
    }
}

#[test]
fn parquet_is_written_or_names_its_feature() {
    let (mut bytes, options) = (Vec::new(), WriteOptions::new().format(Format::Parquet));
    match write_to(&mut bytes, &Document::new(triples()), &options) {
        Ok(_) => assert_eq!((cfg!(feature = "parquet"), &bytes[..4]), (true, &b"PAR1"[..])),
        Err(error) => {
            let names_it = error.to_string().contains("feature");
            assert_eq!((cfg!(feature = "parquet"), names_it), (false, true), "{error}");
        }
    }
}

#[cfg(feature = "partitioning")]
#[test]
fn the_partitioner_needs_no_other_feature() {
    let found = hyperthin::partitioning::Partitioner::new(2).partition(&triples()).unwrap();
    assert_eq!(found.score().part_weights(), [4.0, 4.0]);
}

#[cfg(feature = "projection")]
#[test]
fn the_projection_needs_no_other_feature() {
    let found = hyperthin::projection::Projector::new().exact(&triples()).unwrap();
    assert_eq!(found.to_petgraph().edge_count(), 8 * 7 / 2);
}
