use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Seed, Selection};
use hypergraph_sampling::{Balanced, Calibration, Independent, Sampler};

fn ones(count: usize) -> Selection {
    Selection::new((0..count).map(|edge| (edge, 1.0))).unwrap()
}

#[test]
fn a_table_of_ones_becomes_the_product_of_its_margins() {
    let (rows, columns) = ([2.0, 4.0, 6.0], [3.0, 9.0]);
    let mut calibration = Calibration::new([&rows[..], &columns].concat());
    for cell in 0..6 {
        calibration.add(cell / 2, cell, 1.0);
        calibration.add(3 + cell % 2, cell, 1.0);
    }
    for (cell, weight) in calibration.fit(&ones(6), &[1.0; 6]).unwrap().iter() {
        let expected = rows[cell / 2] * columns[cell % 2] / 12.0;
        assert!((weight / expected - 1.0).abs() < 0.01, "{weight} for {expected}");
    }
}

#[test]
fn a_negligible_term_is_left_alone_and_no_weight_vanishes() {
    let mut calibration = Calibration::new(vec![4.0, 1e-9]);
    [(0, 0), (0, 1), (1, 2)].into_iter().for_each(|(sum, edge)| calibration.add(sum, edge, 1.0));
    let sample = Selection::new([(0, 1.0), (1, 1e-6), (2, 1.0)]).unwrap();
    let fitted = calibration.fit(&sample, sample.weights()).unwrap();
    assert!((fitted.weights()[0] - 4.0).abs() < 1e-5);
    assert_eq!(fitted.weights()[1..], [1e-6, 0.05]);
}

#[test]
fn terms_and_edges_out_of_range_are_refused() {
    let mut calibration = Calibration::new(vec![1.0]);
    calibration.add(0, 2, 1.0);
    assert!(calibration.fit(&ones(3), &[1.0; 3]).is_ok());
    assert!(calibration.fit(&ones(2), &[1.0; 3]).is_err());
    assert!(calibration.fit(&ones(3), &[1.0; 2]).is_err());
}

#[test]
fn a_draw_has_the_degrees_that_coins_with_the_same_scores_miss() {
    let graph = Generator::new(Family::HeavyTailed).vertices(60).edges(6000).generate().unwrap();
    let balanced = Balanced::new(&graph, Seed::default());
    let coins = Independent::new(&graph, balanced.scores().clone()).unwrap();
    for seed in 0..5 {
        let worst = |sampler: &dyn Sampler| {
            let sample =
                sampler.draw(balanced.oversampling_for_size(600), Seed::new(seed)).unwrap();
            assert!(sample.len() < 700);
            let pairs = graph.select(&sample).unwrap().degrees().into_iter().zip(graph.degrees());
            pairs.map(|(kept, all)| (kept / all - 1.0).abs()).fold(0.0, f64::max)
        };
        assert!(worst(&balanced) < 0.05 && worst(&coins) > 0.25, "{}", worst(&balanced));
    }
}
