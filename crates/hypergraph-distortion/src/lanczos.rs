//! The extreme generalised eigenvectors of two ordinary graphs of any size.

use hypergraph_core::{Hypergraph, Result, Seed, parameters};
use laplacian::{clique_product, eigen};

use crate::certificate::pencil::{self, component_left_by};

parameters!(const STOPPING: Stopping {
    /// Steps between two checks. Fitted on generated graphs.
    period: usize = 15,
    /// Neither extreme may move by this share of the error. Fitted on generated graphs.
    settled: f64 = 5e-4,
});

/// Vectors with nearly the least and the greatest ratio of energies, in that order; none if neither
/// graph has energy. Where a ratio is zero or infinite, its vector is a component's indicator.
pub(crate) fn graph_extremes(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    seed: Seed,
) -> Result<Vec<Vec<f64>>> {
    let sum = pencil::sum(original, sparsifier, usize::MAX)?;
    let infinite = component_left_by(original, sparsifier);
    // Against the sum the eigenvectors are the same, and no eigenvalue is infinite.
    let sum = infinite.is_some().then_some(sum);
    let product = |values: &[f64], image: &mut [f64]| {
        _ = clique_product(sparsifier, values, image, &mut [0.0])
    };
    let is_settled = |last: [f64; 2], now: [f64; 2]| {
        let error = (1.0 - now[0]).max(now[1] - 1.0).min(1.0);
        Ok((0..2).all(|end| (now[end] - last[end]).abs() <= STOPPING.settled * error))
    };
    let base = sum.as_ref().unwrap_or(original);
    let found = eigen::extremes(base, product, STOPPING.period, is_settled, seed)?;
    let exact = [component_left_by(sparsifier, original), infinite];
    Ok(found.into_iter().zip(exact).map(|((_, found), exact)| exact.unwrap_or(found)).collect())
}

#[cfg(test)]
mod tests {
    use hypergraph_core::Selection;
    use hypergraph_core::generate::{Family, Generator};
    use rand::RngExt;

    use super::*;
    use crate::Witness;
    use crate::certificate::graph_spectrum;

    fn reweighted(graph: &Hypergraph, seed: u64, factor: impl Fn(f64) -> f64) -> Hypergraph {
        let mut rng = Seed::new(seed).rng();
        let weights = graph.weights().iter().map(|weight| weight * factor(rng.random()));
        graph.select(&Selection::new(weights.enumerate()).unwrap()).unwrap()
    }

    fn check(original: &Hypergraph, sparsifier: &Hypergraph, expected: [f64; 2]) {
        let vectors = graph_extremes(original, sparsifier, Seed::new(9)).unwrap();
        assert_eq!(vectors.len(), 2);
        for (values, exact) in vectors.into_iter().zip(expected) {
            let found = Witness::new(original, sparsifier, values).unwrap().ratio();
            let is_near = (found - exact).abs() <= 3e-3 * (exact - 1.0).abs() + 1e-7;
            assert!(found == exact || is_near && exact.is_finite(), "{found} for {exact}");
        }
    }

    #[test]
    fn matches_the_exact_spectrum() {
        let right = (0..144).filter(|v| v % 12 < 11).map(|v| [v, v + 1]);
        let grid = Hypergraph::from_edges(right.chain((0..132).map(|v| [v, v + 12]))).unwrap();
        let ring = Generator::new(Family::Ring).vertices(150).edges(2000).clusters(10).rank(2);
        let ring = ring.generate().unwrap();
        let wild = reweighted(&ring, 1, |u| 10f64.powf(18.0 * u - 9.0));
        let triangle = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2]]).unwrap();
        for graph in [grid, ring, wild, triangle] {
            let broken = reweighted(&graph, 3, |u| if u < 0.7 { 0.0 } else { 3.0 });
            let near = reweighted(&graph, 2, |u| 0.7 + 0.6 * u);
            for (a, b) in [(&graph, &near), (&graph, &broken), (&broken, &graph), (&graph, &graph)]
            {
                let exact = graph_spectrum(a, b).unwrap();
                check(a, b, [exact.lowest().ratio(), exact.highest().ratio()]);
            }
        }
    }

    #[test]
    fn a_long_path_has_the_ratios_of_its_edges() {
        let path = Hypergraph::from_edges((0..20_000).map(|v| [v, v + 1])).unwrap();
        for decades in [0.0, 9.0] {
            let path = reweighted(&path, 1, |u| 10f64.powf(decades * (2.0 * u - 1.0)));
            check(&path, &reweighted(&path, 2, |u| 0.7 + 0.6 * u), [0.7, 1.3]);
        }
    }

    #[test]
    fn no_energy_gives_no_vectors() {
        let empty = Hypergraph::undirected(3);
        assert_eq!(graph_extremes(&empty, &empty, Seed::new(0)), Ok(Vec::new()));
    }
}
