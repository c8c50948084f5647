//! The cuts of all unions of the cells of a partition.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use hyperthin::{Hypergraph, Vertex};

/// The most cells whose unions are enumerated.
pub const MOST_CELLS: usize = 16;
/// Planted partitions are coarser, as there are many and they leave many distinct edges.
const CELLS_OF_WHOLE: usize = 13;
const CELLS_OF_BLOCK: usize = 9;

/// The cut of each union of cells, indexed by its bit mask. `cells` names the cell of each vertex.
pub fn union_cuts(graph: &Hypergraph, cells: &[usize]) -> Vec<f64> {
    let mask = |side: &[Vertex]| side.iter().fold(0u32, |mask, &v| mask | 1 << cells[v as usize]);
    let mut quotient = BTreeMap::new();
    for edge in graph.edges() {
        let (tail, head) = (mask(edge.tail()), mask(edge.head()));
        if (tail | head).count_ones() > 1 {
            *quotient.entry((tail, head)).or_insert(0.0) += edge.weight();
        }
    }
    let mut cuts = vec![0.0; 2 << cells.iter().max().unwrap_or(&0)];
    for ((tail, head), weight) in quotient {
        for (union, cut) in (0u32..).zip(&mut cuts) {
            *cut += if (tail & union != 0) & (head & !union != 0) { weight } else { 0.0 };
        }
    }
    cuts
}

/// A partition for the whole and for each planted set that holds others: the largest planted sets
/// inside it split it, as long as the cells stay few.
pub fn partitions(vertices: usize, planted: &[Vec<Vertex>]) -> Vec<Vec<usize>> {
    let whole = Vec::from_iter(0..vertices as Vertex);
    let mut sets = Vec::from_iter(planted.iter().chain([&whole]));
    sets.sort_by_key(|set| Reverse(set.len()));
    let mut partitions = Vec::new();
    for (index, block) in sets.iter().enumerate() {
        let limit = if index == 0 { CELLS_OF_WHOLE } else { CELLS_OF_BLOCK };
        let mut inside = vec![false; vertices];
        block.iter().for_each(|&v| inside[v as usize] = true);
        let (mut cells, mut count) = (vec![0; vertices], 1);
        for set in sets[index..].iter().filter(|set| set.iter().all(|&v| inside[v as usize])) {
            let (finer, finer_count) = refined(&cells, set);
            if finer_count <= limit {
                (cells, count) = (finer, finer_count);
            }
            if count == limit {
                break;
            }
        }
        if count > 2 {
            partitions.push(cells);
        }
    }
    partitions
}

/// Splits each cell by the set, and counts the new cells.
fn refined(cells: &[usize], set: &[Vertex]) -> (Vec<usize>, usize) {
    let mut halves = Vec::from_iter(cells.iter().map(|cell| 2 * cell));
    set.iter().for_each(|&v| halves[v as usize] |= 1);
    let (mut names, mut count) = ([None; 2 * MOST_CELLS], 0);
    for half in &mut halves {
        *half = *names[*half].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    (halves, count)
}
