//! Sparsifies a generated hypergraph, and prints what is left.

use hyperthin::generate::{Family, Generator};
use hyperthin::{Options, sparsify};

fn main() -> hyperthin::Result<()> {
    let graph = Generator::new(Family::Planted).vertices(100).edges(10_000).generate()?;
    let result = sparsify(&graph, &Options::epsilon(0.3)?)?;
    let small = graph.select(result.selection())?;
    println!("kept {} of {} edges", small.edge_count(), graph.edge_count());
    if let Some(error) = result.error() {
        println!("error {error:.2} ({})", result.evidence());
    }
    Ok(())
}
