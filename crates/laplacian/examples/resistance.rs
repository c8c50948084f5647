//! Finds an energy, and the effective resistance of hyperedges in series.

use hypergraph_core::{Hypergraph, Result, Silent};
use laplacian::{energy, minimize::resistance};

fn main() -> Result<()> {
    let chain = Hypergraph::from_edges([[0, 1, 2], [2, 3, 4], [4, 5, 6]])?;

    // Each edge adds the square of the gap between its largest and its smallest value.
    let values = [0.0, 1.0, 2.0, 2.0, 2.0, 2.0, 5.0];
    println!("energy {}", energy(&chain, &values)?);

    let found = resistance(&chain, 0, 6, 1e-6, &Silent)?;
    println!("resistance from end to end {:.3}", found.value());
    Ok(())
}
