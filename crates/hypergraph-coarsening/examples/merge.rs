//! Merges the vertices of a ring of clusters, cuts the coarse hypergraph, and lifts that cut.

use hypergraph_coarsening::Coarsener;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Result};

fn main() -> Result<()> {
    let graph = Generator::new(Family::Ring).vertices(800).edges(2400).clusters(8).generate()?;
    let coarse = Coarsener::new(80).coarsen(&graph)?;
    println!("{} vertices of {}", coarse.graph().vertex_count(), graph.vertex_count());

    // Clusters are numbered by their first vertices, so these lie in the first half of the ring.
    let side = Vec::from_iter((0..80).map(|cluster| cluster < coarse.map()[400]));
    println!("coarse cut {}", coarse.graph().cut(&side)?);
    println!("lifted cut {}", graph.cut(&coarse.lift(&side)?)?);
    Ok(())
}
