//! Finds a coreset of a directed hypergraph, and keeps it with half of the other hyperarcs.

use directed_coreset::Coreset;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Result, Seed};

fn main() -> Result<()> {
    let graph = Generator::new(Family::Directed).vertices(12).edges(5000).generate()?;
    let coreset = Coreset::new(&graph, 3)?;
    println!("the coreset holds {} of {} hyperarcs", coreset.edges().len(), graph.edge_count());

    let half = graph.select(&coreset.halve(Seed::default())?)?;
    println!("one step keeps {}", half.edge_count());

    let inside = Vec::from_iter((0..12).map(|vertex| vertex < 6));
    println!("one cut: {} before, {} after", graph.cut(&inside)?, half.cut(&inside)?);
    Ok(())
}
