//! Replaces one large edge by smaller pieces that have nearly the same cuts.

use hypergraph_core::{CutFunction, Epsilon, Result, Seed};
use submodular_hypergraphs::deformation::deform;
use submodular_hypergraphs::{Splitting, SubmodularHypergraph};

fn main() -> Result<()> {
    // A set costs as much as it has vertices, up to 50.
    let mut graph = SubmodularHypergraph::new(200);
    graph.add_edge(&Vec::from_iter(0..200), 1.0, &Splitting::additive(50.0)?)?;

    let deformed = deform(&graph, 4, Epsilon::new(0.2)?, Seed::default())?;
    let pieces = deformed.graph();
    println!("{} pieces of at most {} vertices", pieces.edge_count(), pieces.support().rank());
    println!("measured error {:.2}", deformed.error());

    let inside = Vec::from_iter((0..200).map(|vertex| vertex < 50));
    println!("one cut: {:.1} before, {:.1} after", graph.cut(&inside)?, pieces.cut(&inside)?);
    Ok(())
}
