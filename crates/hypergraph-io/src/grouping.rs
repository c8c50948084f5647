//! Sorts pins that come in any order into their lists.

use hypergraph_core::Vertex;

/// The offsets and pins of `count` lists, from pairs of a list and a vertex. Takes linear time.
pub(crate) fn group(
    count: usize,
    pairs: impl Iterator<Item = (usize, Vertex)> + Clone,
) -> (Vec<usize>, Vec<Vertex>) {
    let mut offsets = vec![0; count + 1];
    pairs.clone().for_each(|(list, _)| offsets[list + 1] += 1);
    // Entry `list + 1` moves from the start of the list to its end as the list fills.
    let mut total = 0;
    for offset in &mut offsets[1..] {
        total += std::mem::replace(offset, total);
    }
    let mut pins = vec![0; total];
    pairs.for_each(|(list, vertex)| {
        pins[offsets[list + 1]] = vertex;
        offsets[list + 1] += 1;
    });
    (offsets, pins)
}
