use hypergraph_core::Hypergraph;
use hypergraph_core::generate::Family;
use laplacian::{CliqueResistances, Solver, clique_laplacian};
use nalgebra::DVector;
use sprs::CsMat;

use crate::{noise, pseudo_inverse, weighted, wild_path};

fn resistance(solver: &Solver, u: u32, v: u32) -> hypergraph_core::Result<f64> {
    let mut currents = vec![0.0; solver.components().labels().len()];
    (currents[u as usize], currents[v as usize]) = (1.0, -1.0);
    let values = solver.solve(&currents)?.into_values();
    Ok(values[u as usize] - values[v as usize])
}

#[test]
fn solutions_match_the_pseudo_inverse() {
    for family in [Family::Ring, Family::HeavyTailed, Family::Directed] {
        let (graph, currents) = (weighted(family, 80, 900, 1.0, 1), noise(80, 2));
        let expected = pseudo_inverse(&graph) * DVector::from_column_slice(&currents);
        let matrix = clique_laplacian(&graph).unwrap();
        for solver in [Solver::new(&graph), Solver::from_laplacian(matrix.view())] {
            let solution = solver.unwrap().solve(&currents).unwrap();
            assert!(solution.residual() <= 1e-8);
            let error = DVector::from_column_slice(solution.values()) - &expected;
            assert!(error.norm() < 1e-6 * expected.norm());
        }
    }
}

#[test]
fn components_are_solved_apart() {
    let graph = Hypergraph::from_edges([[0, 1], [3, 4]]).unwrap();
    let solution = Solver::new(&graph).unwrap().solve(&[2.0, 0.0, 7.0, 0.0, 4.0]).unwrap();
    assert_eq!(solution.values(), [0.5, -0.5, 0.0, -1.0, 1.0]);
    for count in 0..3 {
        let solver = Solver::new(&Hypergraph::undirected(count)).unwrap();
        assert_eq!(solver.solve(&vec![1.0; count]).unwrap().values(), vec![0.0; count]);
    }
}

#[test]
fn weights_may_span_eighteen_decades() {
    let (path, expected) = wild_path(3000, 1);
    let solver = Solver::new(&path).unwrap();
    for (edge, expected) in path.edges().zip(expected).step_by(29) {
        let found = resistance(&solver, edge.pins()[0], edge.pins()[1]).unwrap();
        assert!((found / expected - 1.0).abs() < 1e-4, "{found} {expected}");
    }
    for seed in 0..20 {
        let graph = weighted(Family::Ring, 200, 150 + 30 * seed as usize, 9.0, seed);
        let exact = CliqueResistances::exact(&graph, &hypergraph_core::Silent).unwrap();
        let solver = Solver::new(&graph).unwrap();
        for (u, v) in graph.edges().step_by(11).map(|edge| (edge.pins()[0], edge.pins()[1])) {
            assert!(
                (resistance(&solver, u, v).unwrap() / exact.between(u, v).unwrap() - 1.0).abs()
                    < 1e-4
            );
        }
        assert!(solver.solve(&noise(200, seed)).unwrap().residual() < 1e-5);
    }
}

#[test]
fn one_huge_edge_is_cheap() {
    let graph = Hypergraph::from_edges([(0..100_000).collect::<Vec<_>>()]).unwrap();
    assert!(
        (resistance(&Solver::new(&graph).unwrap(), 5, 9).unwrap() - 2.0 * 0.99999).abs() < 1e-7
    );
}

#[test]
fn bad_input_is_refused() {
    for (entries, cause) in [
        ([1.0, 1.0, 1.0, 1.0], "not positive"),
        ([1.0, -1.0, -2.0, 2.0], "not symmetric"),
        ([2.0, -1.0, -1.0, 1.0], "sum to zero"),
        ([f64::INFINITY, -1.0, -1.0, 1.0], "sum to zero"),
    ] {
        let matrix = CsMat::new((2, 2), vec![0, 2, 4], vec![0, 1, 0, 1], entries.to_vec());
        assert!(Solver::from_laplacian(matrix.view()).unwrap_err().to_string().contains(cause));
    }
    let solver = Solver::new(&Hypergraph::undirected(2)).unwrap();
    assert!(solver.solve(&[1.0]).is_err() && solver.solve(&[1.0, f64::NAN]).is_err());
    assert!(solver.with_tolerance(f64::NAN).is_err());
}

#[test]
fn past_double_precision_a_solve_is_right_or_refused() {
    let mut refused = 0;
    for (seed, decades) in (0..12).zip([15.0, 30.0, 90.0].into_iter().cycle()) {
        let graph = weighted(Family::Ring, 100, 120, decades, seed);
        let exact = CliqueResistances::exact(&graph, &hypergraph_core::Silent).unwrap();
        let solver = Solver::new(&graph).unwrap();
        for (u, v) in graph.edges().step_by(7).map(|edge| (edge.pins()[0], edge.pins()[1])) {
            match resistance(&solver, u, v) {
                Ok(found) => {
                    let expected = exact.between(u, v).unwrap();
                    assert!((found / expected - 1.0).abs() < 1e-3, "{found:e} for {expected:e}");
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 0);
}
