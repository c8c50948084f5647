use expander_decomposition::{Embedding, Metric, Relaxation, SpectralCut, cheeger_bound};
use hypergraph_core::{Hypergraph, Seed, Silent};
use rand::RngExt;

use crate::{enumerate, random};

#[test]
fn the_program_and_its_rounding_bracket_the_sparsest_cut() {
    for seed in 0..40 {
        let count = 4 + seed as u32 % 9;
        let graph = random(count, 3 + seed as usize, seed);
        let (expansion, sparsity) = enumerate(&graph);
        let relaxation = Relaxation::solve(&graph, &Silent).unwrap();
        let rounded = relaxation.round(&graph, seed.into()).unwrap().sparsity();
        let bound = relaxation.certified_sparsity();
        assert!(bound <= sparsity && relaxation.certified_expansion() <= expansion, "{seed}");
        assert!(sparsity <= rounded * (1.0 + 1e-12), "{seed}");
        assert!(rounded <= f64::from(count).log2() * bound, "{seed}: {rounded} {bound}");
        assert!(
            relaxation.value() <= bound * 1.01 + 1e-8,
            "{seed}: {} {bound}",
            relaxation.value()
        );
    }
}

#[test]
fn a_cycle_has_the_known_value_at_any_scale() {
    for weight in [1e-90, 1.0, 1e90] {
        let mut cycle = Hypergraph::undirected(12);
        (0..12).for_each(|v| drop(cycle.add_edge(&[v, (v + 1) % 12], weight)));
        let bound = Relaxation::solve(&cycle, &Silent).unwrap().certified_sparsity();
        assert!((0.999..=1.0).contains(&(bound * weight * 72.0)), "{bound}");
    }
}

#[test]
fn the_embedding_never_stretches_and_shrinks_by_a_logarithm() {
    for seed in 0..10 {
        let mut rng = Seed::new(seed).rng();
        let metric = Metric::new(40, |_, _| rng.random::<f64>().powi(seed as i32 % 4)).unwrap();
        let embedding = Embedding::new(&metric, seed.into());
        for (u, v) in (0..40).flat_map(|u| (0..u).map(move |v| (u, v))) {
            let distance = metric.distance(u as u32, v as u32);
            let gaps = embedding.coordinates().map(|x| (x[u] - x[v]).abs());
            assert!(gaps.clone().all(|gap| gap <= distance + 1e-12));
            let mean = gaps.clone().sum::<f64>() / gaps.len() as f64;
            assert!(mean >= distance / (2.0 * 40f64.log2()), "{seed}");
        }
    }
}

#[test]
fn the_spectral_cut_and_certificate_bracket_the_expansion() {
    for seed in 0..40 {
        let graph = random(11, 5 + 2 * seed as usize, seed);
        let (expansion, _) = enumerate(&graph);
        let found = SpectralCut::new(&graph, seed.into(), &Silent).unwrap();
        let certified = found.certified_expansion().unwrap();
        assert!(certified <= expansion && certified >= expansion / 10.0, "{seed}");
        let cut = found.cut().expansion();
        assert!(cut >= expansion * (1.0 - 1e-12) && cut <= 2.0 * expansion, "{seed}");
    }
}

#[test]
fn cheegers_inequality_holds() {
    for (size, seed) in (2..6).flat_map(|size| (0..5).map(move |seed| (size, seed))) {
        let windows = (0..=12 - size).map(|v| (v..v + size).collect::<Vec<u32>>());
        let graph =
            if seed == 0 { Hypergraph::from_edges(windows).unwrap() } else { random(12, 30, seed) };
        let least_size = graph.edges().map(|edge| edge.pins().len()).min().unwrap();
        let bound = cheeger_bound(enumerate(&graph).0, least_size).unwrap();
        assert!(bound > 0.0);
        let (degrees, mut rng) = (graph.degrees(), Seed::new(size.into()).rng());
        let moment = |x: &[f64], power| -> f64 {
            x.iter().zip(&degrees).map(|(x, d)| d * f64::powi(*x, power)).sum()
        };
        // Gradient descent on the energy seeks out the vectors that are hardest on the bound.
        let mut x: Vec<f64> = (0..12).map(|_| rng.random()).collect();
        for _ in 0..200 {
            let mean = moment(&x, 1) / moment(&x, 0);
            x.iter_mut().for_each(|x| *x -= mean);
            assert!(laplacian::energy(&graph, &x).unwrap() >= bound * moment(&x, 2));
            let (slope, norm) = (laplacian::subgradient(&graph, &x).unwrap(), moment(&x, 2).sqrt());
            (0..12).for_each(|v| x[v] = (x[v] - 0.1 * slope[v] / degrees[v]) / norm);
        }
    }
}

#[test]
fn the_program_refuses_what_it_cannot_take() {
    let refusal = |graph: Hypergraph| Relaxation::solve(&graph, &Silent).unwrap_err().to_string();
    assert!(refusal(Hypergraph::directed(3)).contains("undirected"));
    assert!(refusal(Hypergraph::undirected(3)).contains("no edge"));
    assert!(refusal(random(101, 200, 0)).contains("use a spectral cut"));
}
