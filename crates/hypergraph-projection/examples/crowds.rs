//! Projects three overlapping crowds, sparsely and exactly.

use hypergraph_core::{Hypergraph, Result};
use hypergraph_projection::Projector;

fn main() -> Result<()> {
    let crowds =
        Hypergraph::from_edges([0, 400, 800].map(|first| Vec::from_iter(first..first + 600)))?;
    let sparse = Projector::new().project(&crowds)?;
    println!("{} pairs in all", Projector::new().exact(&crowds)?.graph().edge_count());
    println!("{} pairs kept", sparse.to_petgraph().edge_count());
    println!("error at most {:.2}", (100.0 * sparse.range().error()).ceil() / 100.0);
    Ok(())
}
