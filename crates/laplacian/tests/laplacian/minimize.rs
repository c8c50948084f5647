use std::ops::ControlFlow;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus};
use hypergraph_core::generate::Family;
use hypergraph_core::{Error, Hypergraph, Kind, Progress, Seed, Silent};
use laplacian::minimize::{DEFAULT_TOLERANCE, Problem, resistance, resistance_within};
use rand::RngExt;

use crate::{noise, pseudo_inverse, weighted};

#[track_caller]
fn assert_resistance(graph: &Hypergraph, source: u32, sink: u32, expected: f64) {
    let found = resistance(graph, source, sink, DEFAULT_TOLERANCE, &Silent).unwrap();
    let (lower, upper) = found.bounds();
    let story = format!("{lower} to {upper}, not {expected}");
    assert!(found.converged() && (found.value() / expected - 1.0).abs() <= 1e-4, "{story}");
    assert!(lower <= expected * (1.0 + 1e-7) && expected <= upper * (1.0 + 1e-7), "{story}");
}

fn add(graph: &mut Hypergraph, tail: &[u32], head: &[u32], weight: f64) {
    if graph.is_directed() {
        graph.add_arc(tail, head, weight).unwrap();
    } else {
        graph.add_edge(&[tail, head].concat(), weight).unwrap();
    }
}

fn random(kind: Kind, vertices: u32, edges: usize, seed: u64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let mut graph = Hypergraph::new(kind, vertices as usize);
    for power in noise(edges, seed) {
        let [tail, head] = [(); 2].map(|()| {
            let size = rng.random_range(1..4);
            (0..size).map(|_| rng.random_range(0..vertices)).collect::<Vec<_>>()
        });
        add(&mut graph, &tail, &head, 10f64.powf(power));
    }
    graph
}

/// The minimum by Clarabel, with a variable above each tail and one below each head, or `None` if
/// some set can move for ever at a gain. Every anchor's target is 1.
fn by_clarabel(graph: &Hypergraph, fixed: &[(u32, f64)], b: &[f64], a: &[f64]) -> Option<f64> {
    let is_held = |v: usize| a[v] > 0.0 || fixed.iter().any(|&(u, _)| u as usize == v);
    for set in 0..1 << b.len() {
        let members = || (0..b.len()).filter(|v| set >> v & 1 == 1);
        let gain: f64 = members().map(|v| b[v]).sum();
        let high: Vec<bool> = (0..b.len()).map(|v| (set >> v & 1 == 1) == (gain > 0.0)).collect();
        if gain.abs() > 1e-9
            && !members().any(is_held)
            && laplacian::cut(graph, &high).unwrap() == 0.0
        {
            return None;
        }
    }
    let size = b.len() + 2 * graph.edge_count();
    let (mut square, mut linear) = (vec![vec![0.0; size]; size], vec![0.0; size]);
    let (mut rows, mut limits) = (Vec::new(), Vec::new());
    let mut at_most = |entries: &[(usize, f64)], limit| {
        let mut row = vec![0.0; size];
        entries.iter().for_each(|&(column, entry)| row[column] = entry);
        rows.push(row);
        limits.push(limit);
    };
    for (v, (a, b)) in a.iter().zip(b).enumerate() {
        (square[v][v], linear[v]) = (2.0 * a, -2.0 * (a + b));
        // Clarabel stalls if the set of minimisers is unbounded.
        at_most(&[(v, 1.0)], 500.0);
        at_most(&[(v, -1.0)], 500.0);
    }
    for (edge, high) in graph.edges().zip((b.len()..).step_by(2)) {
        let (low, twice) = (high + 1, 2.0 * edge.weight());
        (square[high][high], square[low][low], square[high][low]) = (twice, twice, -twice);
        edge.tail().iter().for_each(|&v| at_most(&[(v as usize, 1.0), (high, -1.0)], 0.0));
        edge.head().iter().for_each(|&v| at_most(&[(v as usize, -1.0), (low, 1.0)], 0.0));
    }
    for &(v, value) in fixed {
        at_most(&[(v as usize, 1.0)], value);
        at_most(&[(v as usize, -1.0)], -value);
    }
    let settings = DefaultSettings { verbose: false, ..Default::default() };
    let (square, cones) = (CscMatrix::from(&square), [NonnegativeConeT(limits.len())]);
    let rows = CscMatrix::from(&rows);
    let mut solver =
        DefaultSolver::new(&square, &linear, &rows, &limits, &cones, settings).unwrap();
    solver.solve();
    match solver.solution.status {
        SolverStatus::Solved | SolverStatus::AlmostSolved => {
            Some(solver.solution.obj_val + a.iter().sum::<f64>())
        }
        status => panic!("{status:?}"),
    }
}

#[test]
fn resistances_have_their_closed_forms() {
    for kind in [Kind::Undirected, Kind::Directed] {
        let mut graph = Hypergraph::new(kind, 7);
        add(&mut graph, &[0, 1], &[2, 3], 4.0);
        assert_resistance(&graph, 0, 3, 0.25);
        add(&mut graph, &[3], &[4, 5], 0.5);
        assert_resistance(&graph, 0, 5, 2.25);
        add(&mut graph, &[0], &[5], 2.0);
        assert_resistance(&graph, 0, 5, 1.0 / (2.0 + 1.0 / 2.25));
        let value = |s, t| resistance(&graph, s, t, 1e-4, &Silent).unwrap().value();
        assert_eq!((value(0, 6), value(2, 2)), (f64::INFINITY, 0.0));
        assert_eq!(value(5, 0).is_infinite(), graph.is_directed());
    }
}

#[test]
fn long_and_badly_scaled_chains_add_up() {
    for (kind, width) in [(Kind::Undirected, 1), (Kind::Undirected, 2), (Kind::Directed, 2)] {
        for (length, decades) in [(2000, 0.0), (300, 3.0), (60, 6.0)] {
            let mut graph = Hypergraph::new(kind, length * width + 1);
            for (first, power) in (0..).step_by(width).zip(noise(length, 3)) {
                let head: Vec<u32> = (first + 1..).take(width).collect();
                add(&mut graph, &[first], &head, 10f64.powf(power * decades));
            }
            let expected = graph.weights().iter().map(|weight| 1.0 / weight).sum();
            assert_resistance(&graph, 0, (length * width) as u32, expected);
        }
    }
}

#[test]
fn graphs_match_the_pseudo_inverse() {
    for seed in 0..10 {
        let mut graph = Hypergraph::undirected(30);
        let mut arcs = Hypergraph::directed(30);
        for edge in weighted(Family::ALL[0], 30, 200, 2.0, seed).edges() {
            let pins = edge.pins();
            let (u, v) = (pins[seed as usize % (pins.len() - 1)], pins[pins.len() - 1]);
            add(&mut graph, &[u], &[v], edge.weight());
            add(&mut arcs, &[u, v], &[u, v], edge.weight());
        }
        for v in 1..30 {
            add(&mut graph, &[v - 1], &[v], 0.1);
            add(&mut arcs, &[v - 1, v], &[v - 1, v], 0.1);
        }
        let inverse = pseudo_inverse(&graph);
        let expected = inverse[(0, 0)] + inverse[(29, 29)] - 2.0 * inverse[(0, 29)];
        assert_resistance(&graph, 0, 29, expected);
        assert_resistance(&arcs, 29, 0, expected);
    }
}

#[test]
fn minima_and_refusals_match_a_quadratic_program() {
    let (mut solved, mut refused) = (0, 0);
    for seed in 0..400 {
        let kind = [Kind::Undirected, Kind::Directed][seed as usize % 2];
        let graph = random(kind, 10, 5 + seed as usize % 17, seed);
        let has = |bit: u64| seed >> bit & 1 == 1;
        let fixed = if has(1) { &[(0, 1.0), (1, 0.0)][..] } else { &[] };
        let mut currents = if has(2) { noise(10, seed + 1) } else { vec![0.0; 10] };
        if has(4) {
            currents[9] -= currents.iter().sum::<f64>();
        }
        let anchors: Vec<f64> =
            noise(10, seed + 2).iter().map(|a| a.max(0.0) * f64::from(has(3))).collect();
        let problem =
            Problem::new(&graph).fix(fixed).linear(&currents).anchor(&anchors, &[1.0; 10]);
        let Some(expected) = by_clarabel(&graph, fixed, &currents, &anchors) else {
            assert!(problem.solve().unwrap_err().to_string().contains("unbounded"), "{seed}");
            refused += 1;
            continue;
        };
        let (found, slack) =
            (problem.tolerance(1e-6).solve().unwrap(), 1e-5 * (0.1 + expected.abs()));
        assert!(found.converged(), "{seed}: {found:?}");
        assert!((found.objective() - expected).abs() <= slack, "{seed}: {found:?}, {expected}");
        assert!(problem.max_passes(3).solve().unwrap().lower_bound() <= expected + slack, "{seed}");
        if has(1) && !has(2) && !has(3) && expected > 1e-6 {
            let value = resistance(&graph, 0, 1, DEFAULT_TOLERANCE, &Silent).unwrap().value();
            assert!((value * expected - 1.0).abs() <= 1e-4, "{seed}");
        }
        solved += 1;
    }
    assert!(solved > 200 && refused > 20, "{solved} solved, {refused} refused");
}

#[test]
fn subgradient_descent_is_behind_after_ten_times_the_passes() {
    let graph = random(Kind::Undirected, 100, 600, 1);
    let fixed: Vec<_> = (0..10).map(|v| (v, f64::from(v % 2))).collect();
    let found = Problem::new(&graph).fix(&fixed).tolerance(1e-6).solve().unwrap();
    let degrees = graph.degrees();
    for rate in [0.03, 0.3, 3.0] {
        let mut values = vec![0.5; 100];
        fixed.iter().for_each(|&(v, value)| values[v as usize] = value);
        for pass in 1..=10 * found.passes() {
            assert!(laplacian::energy(&graph, &values).unwrap() > found.objective());
            let slopes = laplacian::subgradient(&graph, &values).unwrap();
            (10..100)
                .for_each(|v| values[v] -= rate / (pass as f64).sqrt() * slopes[v] / degrees[v]);
        }
    }
}

#[test]
fn bad_input_and_an_early_stop_are_told() {
    let graph = random(Kind::Undirected, 10, 30, 1);
    let problem = Problem::new(&graph).fix(&[(0, 1.0), (1, 0.0)]);
    let early = problem.max_passes(1).solve().unwrap();
    assert!(!early.converged() && early.gap() > DEFAULT_TOLERANCE && early.passes() == 1);
    for (bad, part) in [
        (problem.fix(&[(10, 1.0)]), "only 10 vertices"),
        (problem.fix(&[(2, 1.0), (2, 0.0)]), "both 1 and 0"),
        (problem.fix(&[(2, f64::NAN)]), "NaN"),
        (problem.linear(&[1.0]), "10 entries"),
        (problem.anchor(&[-1.0; 10], &[0.0; 10]), "negative"),
        (problem.tolerance(f64::NAN), "tolerance"),
    ] {
        let message = bad.solve().unwrap_err().to_string();
        assert!(message.contains(part), "{message}");
    }
    let cancel = |_: Progress<'_>| ControlFlow::Break(());
    assert!(matches!(problem.observer(&cancel).solve(), Err(Error::Cancelled)));
}

#[test]
fn a_heavy_core_between_light_ends_moves_in_few_passes() {
    // The core is so heavy that it acts as one vertex, between edges of weight 1 and 3.
    let mut graph = Hypergraph::undirected(42);
    for v in 0..400 {
        graph.add_edge(&[v % 40, (v + 1 + v / 40) % 40, (7 * v + 3) % 40], 1e6).unwrap();
    }
    graph.add_edge(&[0, 1, 40], 1.0).unwrap();
    graph.add_edge(&[20, 21, 41], 3.0).unwrap();
    let within = |passes| resistance_within(&graph, 40, 41, 1e-3, passes, &Silent).unwrap();
    assert!(within(200).converged() && (within(200).value() * 0.75 - 1.0).abs() < 1e-3);
    let (lower, upper) = within(2).bounds();
    assert!(!within(2).converged() && lower < 4.0 / 3.0 && upper > 4.0 / 3.0);
}
