//! The certified range holds every ratio, and is tight on graphs.

use hypergraph_core::generate::Family;
use hypergraph_core::{Evidence, Hypergraph, Objective, Seed};
use hypergraph_distortion::certificate::{GRAPH_SPECTRUM_LIMIT, graph_spectrum};
use hypergraph_distortion::{RANGE_LIMIT, RatioRange, Search, measure};
use rand::RngExt;

use crate::{alone, generate, reweighted, shaken, spread};

/// With more vertices that have no edges, which take an input past the limit of an exact method.
fn padded(graph: &Hypergraph, vertices: usize) -> Hypergraph {
    let mut larger = Hypergraph::undirected(vertices);
    for edge in graph.edges() {
        larger.add_edge(edge.pins(), edge.weight()).unwrap();
    }
    larger
}

fn range(original: &Hypergraph, sparsifier: &Hypergraph, search: Search<'_>) -> Option<RatioRange> {
    // The quick search gives the range the poorest start.
    measure(original, sparsifier, &search.effort(0)).unwrap().range()
}

fn energy(graph: &Hypergraph, value: &impl Fn(u32) -> f64) -> f64 {
    let values =
        |pins: &[u32], end: fn(f64, f64) -> f64| pins.iter().map(|&v| value(v)).reduce(end);
    let gap = |pins| values(pins, f64::max).unwrap() - values(pins, f64::min).unwrap();
    graph.edges().map(|edge| edge.weight() * gap(edge.pins()).powi(2)).sum()
}

#[track_caller]
fn assert_inside(ratio: f64, range: RatioRange, seed: u64) {
    let is_outside = ratio < range.low() || ratio > range.high();
    assert!(!is_outside, "seed {seed}: {ratio} is outside {range:?}");
}

#[test]
fn no_cut_and_no_vector_lies_outside_a_range() {
    let (cases, mut ranges, mut informative) = (120, 0, 0);
    for seed in 0..cases {
        let mut rng = Seed::new(seed).derive(1).rng();
        let (vertices, edges) = (rng.random_range(7..=11), rng.random_range(15..120));
        let graph = generate(Family::Uniform, vertices, edges, rng.random_range(2..=6));
        let graph = spread(&graph, seed, [0.0, 1.0, 4.0, 9.0][seed as usize % 4]);
        let sparse = match seed % 3 {
            0 => shaken(&graph, seed + cases),
            1 => reweighted(&graph, seed + cases, |u| if u < 0.3 { 0.0 } else { 1.0 + u / 2.0 }),
            _ => reweighted(&graph, seed + cases, |u| 0.999 + 0.002 * u),
        };
        let [graph, sparse] = [&graph, &sparse].map(|graph| padded(graph, 24));
        let ratio = |value: &dyn Fn(u32) -> f64| energy(&sparse, &value) / energy(&graph, &value);
        let cuts = (0..1 << vertices).map(|set| ratio(&|v| f64::from(set >> v & 1)));
        let cuts = Vec::from_iter(cuts);
        for objective in [Objective::Cut, Objective::Spectral] {
            let search = Search::new().objective(objective).seed(seed);
            let Some(range) = range(&graph, &sparse, search) else { continue };
            ranges += 1;
            informative += u64::from(range.error() < 1.0);
            assert!(range.failure_probability() <= 1e-9);
            cuts.iter().for_each(|&cut| assert_inside(cut, range, seed));
            let found = measure(&graph, &sparse, &alone().objective(objective)).unwrap();
            for witness in [found.extremes().lowest(), found.extremes().highest()] {
                assert_inside(ratio(&|v| witness.values()[v as usize]), range, seed);
            }
        }
    }
    assert!(ranges >= 2 * cases * 9 / 10 && informative >= cases, "{ranges}, {informative}");
}

#[track_caller]
fn assert_tight(original: &Hypergraph, sparsifier: &Hypergraph, [low, high]: [f64; 2]) {
    for vertices in [0, GRAPH_SPECTRUM_LIMIT + 1].map(|least| least.max(original.vertex_count())) {
        let [original, sparsifier] = [original, sparsifier].map(|graph| padded(graph, vertices));
        let range = range(&original, &sparsifier, Search::new()).unwrap();
        let is_tight = (0.99 * low..=low).contains(&range.low())
            && (high..=1.01 * high).contains(&range.high());
        assert!(is_tight, "{range:?} for {low} to {high} on {vertices} vertices");
    }
}

#[test]
fn on_graphs_it_is_within_a_percent_of_the_eigenvalues() {
    for seed in 0..12 {
        let family = [Family::Uniform, Family::Ring, Family::HeavyTailed][seed as usize % 3];
        let decades = [0.0, 2.0, 5.0, 9.0][seed as usize % 4];
        let graph = spread(&generate(family, 80, 900, 2), seed, decades);
        let sparse = shaken(&graph, seed + 100);
        let exact = graph_spectrum(&graph, &sparse).unwrap();
        assert_tight(&graph, &sparse, [exact.lowest().ratio(), exact.highest().ratio()]);
    }
}

#[test]
fn on_graphs_it_is_within_a_percent_of_closed_forms() {
    let pairs = (0..40).flat_map(|v| (0..v).map(move |u| [u, v]));
    let star = Hypergraph::from_edges((1..40).map(|v| [0, v])).unwrap();
    assert_tight(&Hypergraph::from_edges(pairs).unwrap(), &star, [1.0 / 40.0, 1.0]);

    // A tree's eigenvalues are the ratios of its edges.
    let tree = Hypergraph::from_edges((1..=RANGE_LIMIT as u32).map(|v| [v / 3, v])).unwrap();
    let tree = spread(&tree, 1, 9.0);
    let sparse = reweighted(&tree, 2, |u| if u < 0.5 { 0.8 } else { 1.25 });
    assert_tight(&tree, &sparse, [0.8, 1.25]);
}

#[test]
fn for_cuts_at_rank_three_nothing_is_lost_to_the_rank() {
    let path = Hypergraph::from_edges((0..30).map(|e| [2 * e, 2 * e + 1, 2 * e + 2])).unwrap();
    let sparse = reweighted(&path, 1, |u| if u < 0.5 { 0.8 } else { 1.25 });
    let range = range(&path, &sparse, Search::new().objective(Objective::Cut)).unwrap();
    assert!((0.79..=0.8).contains(&range.low()) && (1.25..1.26).contains(&range.high()));
}

#[test]
fn a_large_hypergraph_has_one_if_it_is_required_and_a_directed_one_never() {
    let mut graph = padded(&generate(Family::Uniform, 30, 200, 3), RANGE_LIMIT + 1);
    assert!(range(&graph, &shaken(&graph, 1), Search::new()).is_some(), "isolated vertices count");
    for v in 30..=RANGE_LIMIT as u32 {
        graph.add_edge(&[v % 30, v], 1.0).unwrap();
    }
    let sparse = shaken(&graph, 1);
    assert_eq!(range(&graph, &sparse, Search::new()), None);
    let found = measure(&graph, &sparse, &Search::new().effort(0).require_range(true)).unwrap();
    assert_eq!(found.upper_bound(), Some(found.range().unwrap().error()));
    let held = found.clone().held_to(found.error());
    assert_eq!((held.evidence(), held.range()), (Evidence::Measured, found.range()));

    let arcs = generate(Family::Directed, 30, 200, 3);
    assert_eq!(range(&arcs, &shaken(&arcs, 1), Search::new()), None);
    let refusal = measure(&arcs, &arcs, &Search::new().require_range(true)).unwrap_err();
    assert!(refusal.to_string().contains("directed"), "{refusal}");
}
