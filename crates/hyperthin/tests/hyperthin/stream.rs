//! Streams and merges against a search on the whole input.

use hyperthin::generate::Family;
use hyperthin::stream::{Recheck, Stream, Summary, merge};
use hyperthin::{
    CutFunction, Error, Evidence, Hypergraph, Kind, Method, Objective, Options, Search, Selection,
    Size, connectivity, sparsify, verify,
};
use serde_json::{Value, json};

use crate::generate;

/// Holds a few thousand edges.
const CAP: u64 = 12 << 20;

fn epsilon(value: f64) -> Options<'static> {
    Options::epsilon(value).unwrap()
}

fn unchecked(size: usize) -> Options<'static> {
    Options::size(size).verify(false)
}

fn blocks(graph: &Hypergraph, count: usize) -> Vec<Hypergraph> {
    let edges: Vec<_> = graph.weights().iter().copied().enumerate().collect();
    let block = |part: &[_]| graph.select(&Selection::new(part.to_vec()).unwrap()).unwrap();
    edges.chunks(edges.len().div_ceil(count)).map(block).collect()
}

fn streamed(graph: &Hypergraph, cap: u64, options: &Options<'_>) -> Result<Stream, Error> {
    let mut stream = Stream::new(graph.kind(), cap, options)?;
    blocks(graph, 7).iter().try_for_each(|block| stream.push(block))?;
    Ok(stream)
}

/// Checks the positions and that most edges went, and searches for the error.
#[track_caller]
fn true_error(graph: &Hypergraph, summary: &Summary) -> f64 {
    assert_eq!(summary.input_edges(), graph.edge_count() as u64);
    assert!(summary.indices().is_sorted_by(|a, b| a < b));
    assert!(4 * summary.indices().len() < graph.edge_count());
    for (kept, &index) in summary.graph().edges().zip(summary.indices()) {
        let edge = graph.edge(index as usize);
        assert_eq!((kept.tail(), kept.head()), (edge.tail(), edge.head()));
    }
    let search = Search::new().objective(summary.objective()).seed(77);
    verify(graph, summary.graph(), &search).unwrap().error()
}

/// Two clusters of 60 vertices, one after the other, with a light bridge first or last.
fn sorted_clusters(bridge_first: bool) -> Hypergraph {
    let (cluster, mut graph) = (generate(Family::Uniform, 60, 14_000), Hypergraph::undirected(120));
    let mut edges = vec![(vec![0, 60], 1e-3)];
    for shift in [0, 60] {
        edges.extend(cluster.edges().map(|e| (e.pins().iter().map(|v| v + shift).collect(), 1.0)));
    }
    edges.rotate_left(usize::from(!bridge_first));
    for (pins, weight) in edges {
        graph.add_edge(&pins, weight).unwrap();
    }
    graph
}

#[test]
fn sorted_clusters_and_a_light_bridge_meet_epsilon_in_one_reading_or_two() {
    let (first, last, options) = (sorted_clusters(true), sorted_clusters(false), epsilon(0.4));
    let once = streamed(&first, CAP, &options).unwrap().finish(&options).unwrap();
    assert_eq!(once.evidence(), Evidence::Estimated);
    assert!(true_error(&first, &once) <= once.error().unwrap() && once.error() <= Some(0.4));

    let read = |recheck: &mut Recheck<'_>| recheck.push(&last);
    let twice = streamed(&last, CAP, &options).unwrap().finish_rereading(&options, read).unwrap();
    assert_eq!(twice.evidence(), Evidence::Measured);
    assert!(true_error(&last, &twice) <= 0.4 && twice.error() <= Some(0.4));
    assert!(twice.indices().len() < once.indices().len());
    assert_eq!((once.indices()[0], twice.indices().last()), (0, Some(&28_000)));
}

#[test]
fn a_tree_of_stored_directed_streams_has_two_levels() {
    let graph = generate(Family::Directed, 60, 30_000);
    let options = epsilon(0.5).objective(Objective::Cut);
    let travelled = |shard| {
        let stream = streamed(shard, CAP, &options).unwrap();
        let copy: Stream = serde_json::from_value(json!(stream)).unwrap();
        assert!(copy == stream);
        copy
    };
    // Single shards fit the buffer, and pairs do not.
    let shards = blocks(&graph, 4);
    let [mut a, b, mut c, d] = [0, 1, 2, 3].map(|shard| travelled(&shards[shard]));
    a.absorb(b).unwrap();
    c.absorb(d).unwrap();
    a.absorb(serde_json::from_value(json!(c)).unwrap()).unwrap();
    let summary = a.finish(&options).unwrap();
    assert_eq!(summary.level_errors().len(), 2);
    assert!(true_error(&graph, &summary) <= 0.5);
}

#[test]
fn input_that_fits_gives_the_result_of_sparsify() {
    let (graph, options) = (generate(Family::Uniform, 30, 1000), Options::size(200));
    let summary = streamed(&graph, 1 << 30, &options).unwrap().finish(&options).unwrap();
    let direct = sparsify(&graph, &options).unwrap();
    assert_eq!(summary.graph(), &graph.select(direct.selection()).unwrap());
    assert_eq!((summary.error(), summary.evidence()), (direct.error(), direct.evidence()));
}

#[test]
fn an_unchecked_stream_grows_stays_connected_and_ignores_threads() {
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let mut stream = Stream::new(Kind::Undirected, CAP, &unchecked(300)).unwrap();
            stream.push(&generate(Family::Uniform, 50, 9000)).unwrap();
            stream.push(&sorted_clusters(false)).unwrap();
            stream.push(&Hypergraph::from_edges([[119, 120]]).unwrap()).unwrap();
            stream.finish(&unchecked(300)).unwrap()
        })
    };
    let summary = run(1);
    assert!(summary == run(3) && summary.indices().len() <= 300);
    assert_eq!(connectivity::components(summary.graph()).labels(), [0; 121]);
    assert_eq!((summary.evidence(), summary.error()), (Evidence::Unchecked, None));
}

#[test]
fn a_refusal_names_a_cap_that_works() {
    let graph = generate(Family::Uniform, 300, 30_000);
    let share = Options::size(Size::percent(40.0).unwrap()).verify(false);
    for options in [unchecked(12_000), share, epsilon(0.13)] {
        let run = |cap| streamed(&graph, cap, &options)?.finish(&options);
        let Err(Error::TooLarge { value, limit: 12, .. }) = run(CAP) else { panic!("{options:?}") };
        assert!(run(value << 20).unwrap().indices().len() < graph.edge_count());
    }
    let new = |cap, options| Stream::new(Kind::Directed, cap, &options).unwrap_err().to_string();
    assert!(new(0, epsilon(0.3)).contains("memory needed"));
    assert!(new(CAP, epsilon(0.3).method(Method::Coreset)).contains("whole input"));
}

#[test]
fn a_recheck_agrees_with_direct_evaluation() {
    let graph = generate(Family::Directed, 30, 2000);
    let summary = Summary::of(&graph, &Options::size(400)).unwrap();
    let read = |summary, input: &Hypergraph| {
        let mut recheck = Recheck::new(summary)?;
        blocks(input, 3).iter().try_for_each(|block| recheck.push(block))?;
        recheck.finish()
    };
    assert!((read(&summary, &graph).unwrap().error() - summary.error().unwrap()).abs() < 1e-9);
    assert!(read(&summary, &blocks(&graph, 2)[0]).is_err());

    let weights =
        summary.graph().edges().map(|e| e.weight() * if e.head()[0] == 0 { 9. } else { 1. });
    let spoilt = summary.clone().with_weights(weights.collect()).unwrap();
    let others: Vec<bool> = (0..30).map(|v| v != 0).collect();
    let error = spoilt.graph().cut(&others).unwrap() / graph.cut(&others).unwrap() - 1.0;
    assert!(error > 5.0 && (read(&spoilt, &graph).unwrap().cut() - error).abs() < 1e-9);
}

#[test]
fn merge_counts_the_worst_shard_and_its_own_level() {
    let graph = generate(Family::Uniform, 40, 6000);
    let shards = blocks(&graph, 2);
    let parts = [(0, 0.1), (1, 0.2)].map(|(i, e)| Summary::of(&shards[i], &epsilon(e)).unwrap());
    let whole = merge(parts.clone(), &epsilon(0.5)).unwrap();
    let &[first, second] = whole.level_errors() else { panic!("{:?}", whole.level_errors()) };
    assert_eq!((Some(first), whole.evidence()), (parts[1].error(), Evidence::Estimated));
    let product = (1.0 + first) * (1.0 + second) - 1.0;
    assert!((whole.error().unwrap() - product).abs() < 1e-12 && product <= 0.5);
    assert!(true_error(&graph, &whole) <= product);

    assert!(merge(parts, &epsilon(0.1)).unwrap_err().to_string().contains("already has"));
    let blind = Summary::of(&graph, &unchecked(500)).unwrap();
    assert!(merge([blind.clone()], &epsilon(0.5)).is_err());
    assert_eq!(merge([whole, blind], &Options::size(200)).unwrap().evidence(), Evidence::Unchecked);
}

#[test]
fn stored_forms_round_trip_and_damaged_ones_are_refused() {
    let (graph, options) = (generate(Family::Uniform, 30, 500), Options::size(100));
    let summary = Summary::of(&graph, &options).unwrap();
    let copy: Summary = serde_json::from_str(&json!(summary).to_string()).unwrap();
    assert_eq!((copy.graph(), copy.indices()), (summary.graph(), summary.indices()));
    assert_eq!((copy.error(), copy.evidence()), (summary.error(), summary.evidence()));

    let damaged = |mut stored: Value, path: &str, value: i32| {
        *stored.pointer_mut(path).unwrap() = json!(value);
        stored
    };
    for (path, value) in
        [("/version", 2), ("/input_edges", 3), ("/sample/indices/9", 0), ("/level_errors/0", -1)]
    {
        assert!(serde_json::from_value::<Summary>(damaged(json!(summary), path, value)).is_err());
    }
    let stream = streamed(&graph, CAP, &options).unwrap();
    for (path, value) in [("/version", 2), ("/input_edges", 3), ("/vertex_count", 5)] {
        assert!(serde_json::from_value::<Stream>(damaged(json!(stream), path, value)).is_err());
    }
}

#[test]
fn the_linear_objective_streams_with_the_evidence_that_it_has() {
    let (mut graph, options) =
        (generate(Family::Uniform, 60, 30_000), epsilon(0.4).objective(Objective::Linear));
    // They are most of a degree, and come one by one.
    (0..5000).for_each(|_| _ = graph.add_edge(&[7], 1.0).unwrap());
    let read =
        |recheck: &mut Recheck<'_>| blocks(&graph, 3).iter().try_for_each(|one| recheck.push(one));
    let once = streamed(&graph, CAP, &options).unwrap().finish(&options).unwrap();
    let twice = streamed(&graph, CAP, &options).unwrap().finish_rereading(&options, read).unwrap();
    let whole = streamed(&graph, 20 * CAP, &options).unwrap().finish(&options).unwrap();
    let evidence = [&once, &twice, &whole].map(Summary::evidence);
    assert_eq!(evidence, [Evidence::Estimated, Evidence::Measured, Evidence::Certified]);
    assert!([&once, &twice, &whole].iter().all(|summary| true_error(&graph, summary) <= 0.4));
    let (measured, truth) = (twice.error().unwrap(), true_error(&graph, &twice));
    assert!(0.8 * truth <= measured && measured <= 1.01 * truth, "{measured} of {truth}");
}

#[test]
fn the_linear_objective_is_not_mixed_with_another() {
    let (graph, linear) =
        (generate(Family::Uniform, 20, 500), epsilon(0.4).objective(Objective::Linear));
    let stream = |options| streamed(&graph, CAP, &options).unwrap();
    let summary = |options| Summary::of(&graph, &options).unwrap();
    let refusals = [
        stream(epsilon(0.4)).finish(&linear).unwrap_err(),
        stream(linear).absorb(stream(epsilon(0.4))).unwrap_err(),
        Stream::new(Kind::Directed, CAP, &linear).unwrap_err(),
        merge([summary(epsilon(0.1))], &linear).unwrap_err(),
    ];
    assert!(
        refusals.iter().all(|error| error.to_string().contains("invalid objective")),
        "{refusals:?}"
    );
    assert!(merge([summary(linear)], &epsilon(0.6)).is_err());
}

#[test]
fn a_stream_meets_a_number_or_a_share_of_the_pins() {
    let graph = generate(Family::Uniform, 60, 30_000);
    let most = graph.pin_count() / 50;
    for options in [Options::pins(most), Options::pins(Size::percent(2.0).unwrap())] {
        let stored = serde_json::to_string(&streamed(&graph, CAP, &options).unwrap()).unwrap();
        let summary = serde_json::from_str::<Stream>(&stored).unwrap().finish(&options).unwrap();
        assert!((9 * most / 10..=most).contains(&summary.graph().pin_count()));
        assert_eq!(summary.level_errors().len(), 2);
    }
}
