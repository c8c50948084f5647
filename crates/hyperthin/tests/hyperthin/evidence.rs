//! A summary has the evidence of the run that made it, until something takes that away.

use hyperthin::distortion::certificate::all_cuts;
use hyperthin::generate::{Family, Generator};
use hyperthin::io::Format;
use hyperthin::stream::{Recheck, Stream, Summary, merge};
use hyperthin::{Constants, Error, Evidence, Hypergraph, Method, Options, sparsify};

type Read = fn(&mut Recheck<'_>) -> Result<(), Error>;

fn proved() -> (Hypergraph, Options<'static>) {
    let options = Options::epsilon(0.5).unwrap().constants(Constants::Paper);
    let graph = Generator::new(Family::Subsets).vertices(14).generate().unwrap();
    (graph, options.method(Method::PairDegree).verify(false))
}

#[test]
fn a_summary_keeps_a_proof_in_storage() {
    let (graph, options) = proved();
    let summary = Summary::of(&graph, &options).unwrap();
    assert_eq!(summary.evidence(), Evidence::Proved);
    assert_eq!(summary.proof(), sparsify(&graph, &options).unwrap().proof());
    assert!(2 * summary.indices().len() < graph.edge_count());

    let (text, bytes) = (serde_json::to_string(&summary), postcard::to_stdvec(&[&summary; 2]));
    assert_eq!(serde_json::from_str::<Summary>(&text.unwrap()).unwrap().proof(), summary.proof());
    // The second shows that the first was read to its end.
    let both: [Summary; 2] = postcard::from_bytes(&bytes.unwrap()).unwrap();
    assert_eq!(both, [summary.clone(), summary]);
}

#[test]
fn a_proof_follows_new_weights_and_counts_as_a_level_of_a_merge() {
    let (graph, options) = proved();
    let summary = Summary::of(&graph, &options).unwrap();
    let doubled = summary.graph().weights().iter().map(|weight| 2.0 * weight).collect();
    let doubled = summary.clone().with_weights(doubled).unwrap();
    let error = all_cuts(&graph, doubled.graph()).unwrap().highest().error();
    assert!(1.0 < error && error <= doubled.proof().unwrap().error(), "{error}");

    let merged = merge(vec![summary], &Options::size(500)).unwrap();
    assert_eq!((merged.evidence(), merged.proof()), (Evidence::Estimated, None));
    assert_eq!(merged.level_errors()[0], 0.5);
}

#[test]
fn rounding_a_measured_proof_adds_one_level_and_keeps_its_measurement() {
    let (graph, options) = proved();
    let options = options.verify(true);
    let summary = Summary::of(&graph, &options).unwrap();
    let read = |recheck: &mut Recheck<'_>| recheck.push(&graph);
    let rounded = summary.check_rounding(Some(read), Format::Hmetis, &options).unwrap().result;
    assert_eq!(rounded.level_errors().len(), 2);
    assert!(rounded.measurement().is_some());
}

#[test]
fn a_stream_that_held_everything_is_still_certified_after_rounding() {
    let graph =
        Generator::new(Family::Uniform).vertices(40).edges(3000).rank(2).generate().unwrap();
    let options = Options::epsilon(0.3).unwrap();
    let mut stream = Stream::new(graph.kind(), 64 << 20, &options).unwrap();
    stream.push(&graph).unwrap();
    let summary = stream.finish(&options).unwrap();
    let rounded = summary.check_rounding(None::<Read>, Format::Hmetis, &options).unwrap().result;
    assert_eq!([summary.evidence(), rounded.evidence()], [Evidence::Certified; 2]);
    assert_ne!(rounded.graph().weights(), summary.graph().weights());
    assert!(2 * rounded.indices().len() < graph.merge_equal_edges().unwrap().len());
}
