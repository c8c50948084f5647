//! Builds a hypergraph, merges its equal edges, and counts its components.

use hypergraph_core::connectivity::components;
use hypergraph_core::{CutFunction, Hypergraph, Result};

fn main() -> Result<()> {
    let mut graph = Hypergraph::undirected(6);
    graph.add_edge(&[0, 1, 2], 1.0)?;
    graph.add_edge(&[2, 1, 0], 2.0)?;
    graph.add_edge(&[2, 3], 0.5)?;
    graph.add_edge(&[4, 5], 1.0)?;

    let merged = graph.select(&graph.merge_equal_edges()?)?;
    for edge in merged.edges() {
        println!("{:?} has weight {}", edge.pins(), edge.weight());
    }
    println!("{} components", components(&merged).count());
    let inside = [true, true, true, false, false, false];
    println!("the cut around 0, 1 and 2 is {}", merged.cut(&inside)?);
    Ok(())
}
