//! Moves single vertices while the true normalised cut falls.

use hypergraph_core::{Observer, Result, Vertex};

use super::{cuts, least, volumes};
use crate::embedding::Support;

const MOST_PASSES: usize = 100;
/// A move must lower the terms of its two parts by this share, which rounding cannot.
const LEAST_GAIN: f64 = 1e-9;
/// A vertex stays if the rest of its part has under this share of the volume.
const LEAST_REST: f64 = 1e-6;

/// A number of tail pins and a number of head pins.
type Pins = [isize; 2];

/// Adds `sign` times `pins` to what `key` holds, in a list without empty entries.
fn tally(list: &mut Vec<(usize, Pins)>, key: usize, pins: Pins, sign: isize) {
    let position = list.iter().position(|entry| entry.0 == key).unwrap_or_else(|| {
        list.push((key, [0, 0]));
        list.len() - 1
    });
    let held = &mut list[position].1;
    *held = [held[0] + sign * pins[0], held[1] + sign * pins[1]];
    if *held == [0, 0] {
        list.swap_remove(position);
    }
}

/// Returns whether no move is left. No part is emptied.
pub(super) fn refine(
    support: &Support,
    labels: &mut [Vertex],
    count: usize,
    observer: &dyn Observer,
) -> Result<bool> {
    let Support { graph, degrees, .. } = support;
    let mut edges_of: Vec<Vec<(usize, Pins)>> = vec![Vec::new(); labels.len()];
    let mut parts_of = vec![Vec::new(); graph.edge_count()];
    for (index, edge) in graph.edges().enumerate() {
        for (side, vertices) in [edge.tail(), edge.head()].into_iter().enumerate() {
            let pin = [side == 0, side == 1].map(isize::from);
            for &v in vertices {
                tally(&mut parts_of[index], labels[v as usize] as usize, pin, 1);
                match edges_of[v as usize].last_mut() {
                    Some((last, pins)) if *last == index => pins[side] += 1,
                    _ => edges_of[v as usize].push((index, pin)),
                }
            }
        }
    }
    let mut changes = vec![0.0; count];
    for pass in 0..MOST_PASSES {
        observer.report("moving single vertices", pass, 0)?;
        let (mut cuts, mut volumes) = (cuts(graph, labels, count), volumes(degrees, labels, count));
        let mut sizes = vec![0usize; count];
        labels.iter().for_each(|&label| sizes[label as usize] += 1);
        let mut moved = false;
        for ((label, edges), &degree) in labels.iter_mut().zip(&edges_of).zip(degrees) {
            let from = *label as usize;
            if sizes[from] == 1 || volumes[from] - degree < LEAST_REST * volumes[from] {
                continue;
            }
            // A part that takes the vertex sees its cut change by `common` plus its own entry.
            let mut common = 0.0;
            changes.fill(0.0);
            for &(index, [tail, head]) in edges {
                let edge = graph.edge(index);
                let heads = edge.head().len() as isize;
                let cut = |t: isize, h: isize| f64::from(t > 0 && h < heads);
                common += edge.weight() * cut(tail, head);
                for &(part, [t, h]) in &parts_of[index] {
                    let after = if part == from {
                        cut(t - tail, h - head)
                    } else {
                        cut(t + tail, h + head) - cut(tail, head)
                    };
                    changes[part] += edge.weight() * (after - cut(t, h));
                }
            }
            let term = |part: usize| cuts[part] / volumes[part];
            let joined = |part: usize| (cuts[part] + (common + changes[part])).max(0.0);
            let rise = |part: usize| joined(part) / (volumes[part] + degree) - term(part);
            let to = least((0..count).map(|p| if p == from { f64::INFINITY } else { rise(p) }));
            let left = (cuts[from] + changes[from]).max(0.0);
            let gain = term(from) - left / (volumes[from] - degree) - rise(to);
            if gain > LEAST_GAIN * (term(from) + term(to)) {
                (cuts[from], cuts[to]) = (left, joined(to));
                (volumes[from], volumes[to]) = (volumes[from] - degree, volumes[to] + degree);
                (sizes[from], sizes[to]) = (sizes[from] - 1, sizes[to] + 1);
                for &(index, pins) in edges {
                    tally(&mut parts_of[index], from, pins, -1);
                    tally(&mut parts_of[index], to, pins, 1);
                }
                (*label, moved) = (to as Vertex, true);
            }
        }
        if !moved {
            return Ok(true);
        }
    }
    Ok(false)
}
