//! Hides a word in a hypergraph, changes every weight, and reads the word back from cuts.

use hypergraph_core::{Result, Selection};
use lower_bounds::hadamard::Hadamard;

fn main() -> Result<()> {
    let family = Hadamard::new(72, &"additive:3".parse()?)?;
    let word = b"hyperthin";
    let bits = Vec::from_iter(word.iter().flat_map(|byte| (0..8).map(move |i| byte >> i & 1 == 1)));
    let graph = family.encode(&bits)?;
    println!("{} bits in {} hyperedges", family.bit_count(), graph.edge_count());

    let weights = (0..graph.edge_count()).map(|edge| (edge, 0.5 + edge as f64));
    let reweighted = graph.select(&Selection::new(weights)?)?;

    let letter = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    let read = family.decode(&reweighted)?;
    println!("the cuts spell {}", String::from_iter(read.chunks(8).map(letter).map(char::from)));
    Ok(())
}
