//! Energies and cuts, straight from their definitions.

use hyperthin::{Hypergraph, Vertex};

pub fn energy(graph: &Hypergraph, vector: &[f64]) -> f64 {
    let value = |&v: &Vertex| vector[v as usize];
    graph.edges().fold(0.0, |sum, edge| {
        let high = edge.tail().iter().map(value).fold(f64::NEG_INFINITY, f64::max);
        let low = edge.head().iter().map(value).fold(f64::INFINITY, f64::min);
        sum + edge.weight() * (high - low).max(0.0).powi(2)
    })
}

pub fn cut(graph: &Hypergraph, inside: &[bool]) -> f64 {
    let is_inside = |&v: &Vertex| inside[v as usize];
    let crossing = graph
        .edges()
        .filter(|edge| edge.tail().iter().any(is_inside) && !edge.head().iter().all(is_inside));
    crossing.fold(0.0, |sum, edge| sum + edge.weight())
}

/// For each vertex, the cut after it alone has changed sides.
pub fn flipped_cuts(graph: &Hypergraph, inside: &[bool]) -> Vec<f64> {
    let mut total = 0.0;
    let (mut gained, mut lost) = (vec![0.0; inside.len()], vec![0.0; inside.len()]);
    let is_inside = |v: &&Vertex| inside[**v as usize];
    for edge in graph.edges() {
        let (tail, head, weight) = (edge.tail(), edge.head(), edge.weight());
        let sources = tail.iter().filter(is_inside);
        let sinks = head.iter().filter(|v| !is_inside(v));
        // A vertex in both tail and head cannot be the source and the sink at once.
        let mut gain = |side: &[Vertex], alone: Option<&Vertex>| {
            side.iter().filter(|&v| Some(v) != alone).for_each(|&v| gained[v as usize] += weight);
        };
        let (source, sink) = (first_and_only(sources), first_and_only(sinks));
        match (source, sink) {
            (None, None) => {}
            (None, Some(only)) => gain(tail, only),
            (Some(only), None) => gain(head, only),
            (Some(source), Some(sink)) => {
                total += weight;
                source.into_iter().chain(sink).for_each(|&v| lost[v as usize] += weight);
            }
        }
    }
    let flipped = |v: usize| {
        if lost[v] <= total * (1.0 - 1e-6) {
            return total - lost[v] + gained[v];
        }
        // The difference would cancel. Few vertices can take away nearly the whole cut.
        let mut inside = inside.to_vec();
        inside[v] ^= true;
        cut(graph, &inside)
    };
    (0..inside.len()).map(flipped).collect()
}

/// Nothing if there are no items, and otherwise the item if it is the only one.
fn first_and_only<T>(mut items: impl Iterator<Item = T>) -> Option<Option<T>> {
    items.next().map(|first| items.next().is_none().then_some(first))
}

/// For each place in an order, the cut around the vertices up to it.
pub fn threshold_cuts(graph: &Hypergraph, places: &[usize]) -> Vec<f64> {
    // An edge is cut over a range of places. A segment tree adds ranges without subtracting.
    let leaves = places.len();
    let mut tree = vec![0.0; 2 * leaves];
    let leaf = |&v: &Vertex| leaves + places[v as usize];
    for edge in graph.edges() {
        let mut start = edge.tail().iter().map(leaf).min().unwrap_or(usize::MAX);
        let mut end = edge.head().iter().map(leaf).max().unwrap_or(0);
        while start < end {
            if start % 2 == 1 {
                tree[start] += edge.weight();
            }
            if end % 2 == 1 {
                tree[end - 1] += edge.weight();
            }
            (start, end) = (start.div_ceil(2), end / 2);
        }
    }
    for node in 2..2 * leaves {
        tree[node] += tree[node / 2];
    }
    tree.split_off(leaves)
}

#[cfg(test)]
mod tests {
    use super::super::enumerate::union_cuts;
    use super::*;
    use crate::awkward::Recipe;

    #[test]
    fn the_fast_sums_agree_with_the_energy() {
        for recipe in (0..60).map(Recipe::new).filter(|recipe| recipe.vertices() <= 80) {
            let (case, vertices) = (recipe.case(), recipe.vertices());
            let check = |sum: f64, is_inside: &dyn Fn(usize) -> bool| {
                let vector = Vec::from_iter((0..vertices).map(|v| f64::from(is_inside(v))));
                let exact = energy(&case.graph, &vector);
                assert!((sum - exact).abs() <= 1e-7 * exact, "{recipe}: {sum} is not {exact}");
            };
            // One step away from a planted set, so that the step back cancels.
            let planted = |v: usize| case.planted[0].contains(&(v as Vertex));
            let inside = Vec::from_iter((0..vertices).map(|v| planted(v) ^ (v == 0)));
            for (moved, sum) in flipped_cuts(&case.graph, &inside).into_iter().enumerate() {
                check(sum, &|v| inside[v] ^ (v == moved));
            }
            let places = Vec::from_iter((0..vertices).rev());
            for (last, sum) in threshold_cuts(&case.graph, &places).into_iter().enumerate() {
                check(sum, &|v| places[v] <= last);
            }
            let cells = Vec::from_iter((0..vertices).map(|v| v % 5));
            for (union, sum) in union_cuts(&case.graph, &cells).into_iter().enumerate() {
                check(sum, &|v| union >> cells[v] & 1 == 1);
            }
        }
    }
}
