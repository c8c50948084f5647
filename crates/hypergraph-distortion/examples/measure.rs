//! Measures how far a path is from a triangle, and checks the witness.

use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::{Search, measure};
use laplacian::energy;

fn main() -> Result<()> {
    let triangle = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2]])?;
    let path = triangle.select(&Selection::new([(0, 2.0), (1, 2.0)])?)?;

    let found = measure(&triangle, &path, &Search::new())?;
    println!("error {:.3} ({})", found.error(), found.evidence());

    let worst = found.witness().values();
    let ratio = energy(&path, worst)? / energy(&triangle, worst)?;
    println!("at the worst vector, the path has {ratio:.3} times the energy");
    Ok(())
}
