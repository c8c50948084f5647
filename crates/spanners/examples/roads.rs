//! Chooses roads between 100 towns, so that no route grows by more than a given factor.

use hypergraph_core::Result;
use spanners::greedy_spanner;
use spanners::petgraph::graph::UnGraph;

fn main() -> Result<()> {
    // The towns stand on a grid of 10 by 10, and every pair could have a straight road.
    let place = |town: u32| (f64::from(town % 10), f64::from(town / 10));
    let distance = |a, b| (place(a).0 - place(b).0).hypot(place(a).1 - place(b).1);
    let pairs = (0..100).flat_map(|a| (0..a).map(move |b| (a, b, distance(a, b))));
    let roads = UnGraph::<(), f64>::from_edges(pairs);

    for stretch in [1.1, 1.5] {
        let kept = greedy_spanner(&roads, stretch, |road| *road.weight())?;
        println!("stretch {stretch}: {} of {} roads", kept.len(), roads.edge_count());
    }
    Ok(())
}
