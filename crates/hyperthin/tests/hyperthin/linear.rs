//! The linear objective against dense eigenvalues and closed forms.

use hyperthin::generate::Family;
use hyperthin::internal::Parameters;
use hyperthin::io::Format;
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{
    Constants, Distortion, Evidence, Hypergraph, Method, Objective, Options, Search, Seed,
    Selection, Vertex, laplacian, sparsify, verify,
};
use nalgebra::DMatrix;
use rand::RngExt;

use crate::dense::{self, assert_tight, uneven};
use crate::{generate, methods_for, reweighted};

fn linear(options: Options<'_>) -> Options<'_> {
    options.objective(Objective::Linear)
}

fn verified(original: &Hypergraph, sparsifier: &Hypergraph) -> Distortion {
    verify(original, sparsifier, &Search::new().objective(Objective::Linear)).unwrap()
}

fn normalised(graph: &Hypergraph) -> Vec<f64> {
    let (form, degrees) = (dense::linear(graph), graph.degrees());
    let entry = |u: usize, v: usize| form[(u, v)] / (degrees[u] * degrees[v]).sqrt().max(1e-300);
    dense::eigenvalues(DMatrix::from_fn(degrees.len(), degrees.len(), entry))
}

/// Holds every range against the dense matrices.
#[track_caller]
fn assert_true(original: &Hypergraph, sparsifier: &Hypergraph, found: &Distortion) {
    let form = dense::extremes(&dense::linear(sparsifier), dense::linear(original));
    let ratios = sparsifier.degrees().into_iter().zip(original.degrees()).map(|(h, g)| h / g);
    // The ratio of a vertex in no edge is no number, and is passed over.
    let degrees =
        ratios.fold([f64::MAX, 0.0], |[low, high], ratio| [low.min(ratio), high.max(ratio)]);
    let (ranges, both) =
        (found.linear_ranges().unwrap(), [form[0].min(degrees[0]), form[1].max(degrees[1])]);
    assert_tight(ranges.form(), form);
    assert_tight(ranges.degrees(), degrees);
    assert_tight(found.range().unwrap(), both);
    let error = (1.0 - both[0]).max(both[1] - 1.0);
    assert!(0.99 * error <= found.error() && found.error() <= error + 1e-9, "{error}: {found:?}");
    let (above, below) = (normalised(sparsifier), normalised(original));
    let allowed = ranges.normalised().low()..=ranges.normalised().high();
    let mut pairs = above.iter().rev().zip(below.iter().rev());
    assert!(pairs.all(|(h, g)| allowed.contains(&(h / g))), "{allowed:?}");
}

#[test]
fn results_are_small_and_their_ranges_hold_the_dense_eigenvalues() {
    for seed in 0..8 {
        let (graph, epsilon) =
            (uneven(seed, 30, 2500, [3, 8, 30][seed as usize % 3]), [0.3, 0.15][seed as usize % 2]);
        let options =
            linear(Options::epsilon(epsilon).unwrap()).seed(seed).effort(usize::from(seed != 4));
        let result = sparsify(&graph, &options).unwrap();
        assert_eq!(result.evidence(), Evidence::Certified);
        assert!(result.range().unwrap().error() <= epsilon);
        assert!(2 * result.selection().len() < result.distinct_edges(), "seed {seed}");
        assert_true(
            &graph,
            &graph.select(result.selection()).unwrap(),
            result.distortion().unwrap(),
        );
    }
}

#[test]
fn any_pair_of_hypergraphs_is_certified_as_tightly() {
    for seed in 0..12 {
        let (graph, mut rng) = (uneven(seed, 25, 300, 12), Seed::new(seed).rng());
        let spread = [0.02, 0.3, 1.5][seed as usize % 3];
        let other = reweighted(&graph, |edge| {
            edge.weight() * (spread * rng.random_range(-1.0_f64..1.0)).exp()
        });
        assert_true(&graph, &other, &verified(&graph, &other));
    }
}

#[test]
fn a_sparsifier_that_errs_to_one_side_has_a_tight_range() {
    let graph = uneven(0, 25, 300, 12);
    for factor in [0.5, 3.0] {
        let scaled = reweighted(&graph, |edge| factor * edge.weight());
        assert_tight(verified(&graph, &scaled).linear_ranges().unwrap().form(), [factor; 2]);
    }
}

#[test]
fn a_part_at_its_own_weights_has_a_tight_range() {
    let graph = uneven(6, 200, 3000, 12);
    let most = graph
        .select(&Selection::new(graph.weights().iter().copied().enumerate().skip(150)).unwrap())
        .unwrap();
    assert_true(&graph, &most, &verified(&graph, &most));
}

#[test]
fn a_poor_eigensolver_costs_no_certificate() {
    let (graph, mut parameters) = (uneven(2, 60, 4000, 8), Parameters::DEFAULT);
    parameters.search.eigen_steps = 4;
    let result = sparsify(&graph, &linear(Options::default()).parameters(&parameters)).unwrap();
    let (range, kept) = (result.range().unwrap(), graph.select(result.selection()).unwrap());
    let [low, high] = dense::extremes(&dense::linear(&kept), dense::linear(&graph));
    assert!(range.error() <= 0.3 && range.low() <= low && high <= range.high());
    assert!(2 * kept.edge_count() < result.distinct_edges());
}

#[test]
fn edges_of_one_vertex_alone_have_only_degrees() {
    let graph = Hypergraph::from_edges([[0], [1], [1]]).unwrap();
    let found = verified(&graph, &Hypergraph::from_edges([[0], [1]]).unwrap());
    assert_tight(found.range().unwrap(), [0.5, 1.0]);
    assert_eq!(
        sparsify(&graph, &linear(Options::default()).effort(2)).unwrap().selection().weights(),
        [1.0, 2.0]
    );
}

#[test]
fn every_method_and_target_is_certified() {
    let graph = uneven(1, 12, 500, 6);
    for method in methods_for(&graph) {
        for options in [Options::epsilon(0.5).unwrap(), Options::size(200), Options::pins(700)] {
            let result = sparsify(&graph, &linear(options).method(method)).unwrap();
            assert_eq!(result.evidence(), Evidence::Certified, "{method}");
            assert!(result.selection().len() < result.distinct_edges(), "{method}");
            assert_true(
                &graph,
                &graph.select(result.selection()).unwrap(),
                result.distortion().unwrap(),
            );
        }
    }
}

#[test]
fn edges_of_one_vertex_count_in_the_degrees() {
    let graph = Hypergraph::from_edges([&[0, 1, 2][..], &[0], &[0], &[0], &[3]]).unwrap();
    let lossless = sparsify(&graph, &linear(Options::lossless())).unwrap();
    assert_eq!(lossless.selection(), &Selection::new([(0, 1.0), (1, 3.0), (4, 1.0)]).unwrap());
    assert_eq!(
        verified(&graph, &graph.select(lossless.selection()).unwrap()).upper_bound(),
        Some(0.0)
    );

    let found =
        verified(&graph, &graph.select(&Selection::new([(0, 1.0), (4, 1.0)]).unwrap()).unwrap());
    assert_eq!((found.error(), found.witness().values()), (0.75, &[1.0, 0.0, 0.0, 0.0][..]));
    assert!(found.linear_ranges().unwrap().form().error() < 1e-4);
}

#[test]
fn light_edges_of_one_vertex_leave_and_heavy_ones_stay() {
    let mut graph = generate(Family::Uniform, 40, 3000);
    let degrees = graph.degrees();
    for (v, degree) in (0..).zip(degrees) {
        graph.add_edge(&[v], if v < 10 { degree } else { 1e-3 * degree }).unwrap();
    }
    let result = sparsify(&graph, &linear(Options::default())).unwrap();
    let loops = Vec::from_iter(
        result.selection().indices().iter().filter_map(|index| index.checked_sub(3000)),
    );
    assert_eq!(loops, Vec::from_iter(0..10));
}

#[test]
fn a_lost_or_a_new_connection_is_the_error() {
    let [apart, joined] = [&[[0, 1], [2, 3]][..], &[[0, 1], [2, 3], [1, 2]]]
        .map(|e| Hypergraph::from_edges(e).unwrap());
    let lost = verified(&joined, &apart);
    assert_eq!((lost.error(), lost.range().unwrap().low()), (1.0, 0.0));
    let new = verified(&apart, &joined);
    assert_eq!((new.error(), new.range()), (f64::INFINITY, None));
}

#[test]
fn a_sparsifier_without_energy_has_a_form_of_zero() {
    let graph = Hypergraph::from_edges([&[0, 1][..], &[1]]).unwrap();
    for kept in [Selection::new([(1, 1.0)]).unwrap(), Selection::default()] {
        let found = verified(&graph, &graph.select(&kept).unwrap());
        let ranges = found.linear_ranges().unwrap();
        assert_eq!(
            [ranges.form().high(), ranges.normalised().low(), ranges.normalised().high()],
            [0.0; 3]
        );
        assert_eq!(found.upper_bound(), Some(1.0));
    }
    let uniform = sparsify(&graph, &linear(Options::default()).method(Method::Uniform)).unwrap();
    assert_eq!((uniform.selection().len(), uniform.evidence()), (2, Evidence::Certified));
}

#[test]
fn a_light_bridge_between_heavy_groups_shows() {
    let mut graph = Hypergraph::undirected(40);
    for first in [0, 20] {
        graph.add_edge(&Vec::from_iter(first..first + 20), 1e40).unwrap();
    }
    graph.add_edge(&[3, 4, 25], 1e-40).unwrap();
    let halved =
        reweighted(&graph, |edge| edge.weight() * if edge.weight() < 1.0 { 0.5 } else { 1.0 });
    let found = verified(&graph, &halved);
    assert_tight(found.range().unwrap(), [0.5, 1.0]);
    assert!((found.error() - 0.5).abs() < 1e-6);
}

#[test]
fn a_huge_edge_is_certified_without_its_pairs() {
    // Beside one edge of all `n` vertices, a pair of weight `w` raises one eigenvalue from 1 to `1 + w`.
    let mut graph = Hypergraph::from_edges([Vec::from_iter(0..60_000 as Vertex)]).unwrap();
    let alone = graph.clone();
    graph.add_edge(&[7], 1.0).unwrap();
    assert_tight(verified(&graph, &alone).linear_ranges().unwrap().form(), [1.0, 1.0]);
    graph.add_edge(&[7, 8], 0.25).unwrap();
    assert_tight(verified(&graph, &alone).linear_ranges().unwrap().form(), [0.8, 1.0]);
}

#[test]
fn rounded_weights_stay_certified() {
    let (graph, options) = (uneven(3, 20, 1500, 8), linear(Options::default()));
    let rounded = sparsify(&graph, &options)
        .unwrap()
        .check_rounding(&graph, Format::Hmetis, &options)
        .unwrap()
        .result;
    assert_eq!(rounded.evidence(), Evidence::Certified);
    assert_true(&graph, &graph.select(rounded.selection()).unwrap(), rounded.distortion().unwrap());
}

#[test]
fn what_has_no_linear_form_is_refused() {
    let (plain, arcs) = (generate(Family::Uniform, 20, 200), generate(Family::Directed, 20, 200));
    let soft = SubmodularHypergraph::uniform(plain.clone(), &Splitting::small_side()).unwrap();
    let (options, search) =
        (linear(Options::default()), Search::new().objective(Objective::Linear));
    let refusals = [
        sparsify(&arcs, &options).unwrap_err(),
        sparsify(&soft, &options).unwrap_err(),
        verify(&arcs, &arcs, &search).unwrap_err(),
        verify(&plain, &arcs, &search).unwrap_err(),
        verify(&soft, &soft, &search).unwrap_err(),
        sparsify(&plain, &options.method(Method::PairDegree).constants(Constants::Paper))
            .unwrap_err(),
        sparsify(&plain, &options.method(Method::Spanner).faults(1)).unwrap_err(),
    ];
    assert!(refusals.iter().all(|error| error.to_string().contains("linear")), "{refusals:?}");
}

#[test]
fn the_matrices_and_the_energy_are_those_of_the_definition() {
    let graph = uneven(5, 10, 60, 7);
    let (form, degrees) = (dense::linear(&graph), graph.degrees());
    let (matrix, incidence) = (
        laplacian::normalised_laplacian(&graph).unwrap(),
        laplacian::incidence_matrix(&graph).unwrap(),
    );
    for (u, v) in (0..22).flat_map(|u| (0..22).map(move |v| (u, v))) {
        let entry = matrix.get(u, v).copied().unwrap_or(0.0);
        assert!((entry * (degrees[u] * degrees[v]).sqrt() - form[(u, v)]).abs() < 1e-12);
        assert_eq!(matrix.get(u, v), matrix.get(v, u));
    }
    assert_eq!(incidence.nnz(), graph.pin_count());
    for (&weight, (vertex, edge)) in &incidence {
        assert!(
            graph.edge(edge).pins().contains(&(vertex as Vertex))
                && weight == graph.weights()[edge]
        );
    }
    let values = nalgebra::DVector::from_fn(22, |v, _| (v as f64).sin());
    let energy = laplacian::linear_energy(&graph, values.as_slice()).unwrap();
    assert!((energy / values.dot(&(&form * &values)) - 1.0).abs() < 1e-12);
}
