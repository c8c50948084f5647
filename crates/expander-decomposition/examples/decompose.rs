//! Splits a ring of three clusters into expanders.

use expander_decomposition::Decomposer;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Result, Silent};

fn main() -> Result<()> {
    let ring = Generator::new(Family::Ring).vertices(24).edges(900).clusters(3).generate()?;
    let decomposition = Decomposer::new().decompose(&ring, &Silent)?;

    for part in decomposition.parts() {
        let bound = part.certified_expansion().unwrap_or(0.0);
        println!("{:?} has an expansion of at least {bound:.2}", part.vertices());
    }
    println!("{:.1}% of the weight lies inside parts", 100.0 * decomposition.inside_share());
    Ok(())
}
