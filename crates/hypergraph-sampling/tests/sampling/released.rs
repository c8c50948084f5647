//! What only programs written against a release still call.

use hypergraph_core::connectivity::lost_paths;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Seed, Selection};
use hypergraph_distortion::Gauge;
use hypergraph_sampling::{Balanced, fit_size};

#[test]
fn the_certain_edges_of_a_sample_connect_the_original() {
    let graph = Generator::new(Family::Uniform).vertices(60).edges(3000).generate().unwrap();
    let gauge = Gauge::new(&graph, Seed::default());
    let sampler = Balanced::from_gauge(&gauge);
    let sample = fit_size(&sampler, 400, Seed::new(1)).unwrap();
    let chances = sampler.chances(&sample).unwrap();

    let certain = sample.iter().filter(|&(edge, _)| chances[edge] == 1.0);
    let certain = graph.select(&Selection::new(certain).unwrap()).unwrap();
    assert!(certain.edge_count() < 60 && lost_paths(&graph, &certain).unwrap().is_empty());
    assert!((390.0..460.0).contains(&chances.iter().sum::<f64>()));
    assert!(sampler.chances(&Selection::new([(3000, 1.0)]).unwrap()).is_err());
}
