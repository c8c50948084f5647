//! Balance alone, whatever it costs: the last resort where heavy vertices are hard to fit.
//!
//! This is bin packing, so it may fail to find a way that exists. A vertex is *light* if some part must
//! have room for it wherever the others lie. Only the heavy ones need a search.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::Part;

/// The most parts that the search may try vertices in, which takes some hundredths of a second.
const MOST_STEPS: usize = 20_000_000;

/// Why vertices were not packed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Misfit {
    /// A vertex of this weight fits in no part.
    Heavy(f64),
    /// Every way was tried.
    Impossible,
    NotFound,
}

/// The weights of the parts so far.
struct Loads {
    of_parts: Vec<u64>,
    rising: BTreeSet<(u64, Part)>,
}

impl Loads {
    fn new(parts: usize) -> Self {
        Self {
            of_parts: vec![0; parts],
            rising: (0..parts as Part).map(|part| (0, part)).collect(),
        }
    }

    /// Adds `weight` to the `wanted` part if that stays within `limit`, and otherwise to the lightest.
    fn add(&mut self, weight: u64, wanted: Option<Part>, limit: u64) -> Part {
        let fitting = wanted.filter(|&part| self.of_parts[part as usize] + weight <= limit);
        let part = fitting.or(self.rising.first().map(|lightest| lightest.1)).unwrap_or(0);
        let load = &mut self.of_parts[part as usize];
        self.rising.remove(&(*load, part));
        *load += weight;
        self.rising.insert((*load, part));
        part
    }

    fn heaviest(&self) -> u64 {
        self.rising.last().map_or(0, |heaviest| heaviest.0)
    }
}

/// Each vertex after its whole weight, the heaviest first.
fn falling(weights: &[f64]) -> Vec<(u64, usize)> {
    let mut vertices = Vec::from_iter(weights.iter().map(|&weight| weight as u64).zip(0..));
    vertices.sort_unstable_by_key(|&(weight, vertex)| (Reverse(weight), vertex));
    vertices
}

/// The heaviest part if each vertex in turn joins the lightest. [`pack`] succeeds from this limit up.
pub fn heaviest_of_even_packing(weights: &[f64], parts: usize) -> f64 {
    let mut loads = Loads::new(parts);
    for (weight, _) in falling(weights) {
        loads.add(weight, None, 0);
    }
    loads.heaviest() as f64
}

/// Labels under which no part passes `limit`, and many vertices keep those that they have `now`.
pub fn pack(weights: &[f64], now: &[Part], parts: usize, limit: f64) -> Result<Vec<Part>, Misfit> {
    let (vertices, limit, count) = (falling(weights), limit as u64, parts as u128);
    let total: u128 = vertices.iter().map(|vertex| u128::from(vertex.0)).sum();
    let slack = (count * u128::from(limit)).checked_sub(total).ok_or(Misfit::Impossible)?;
    // If a vertex fitted nowhere, each part would have less room than its weight.
    let is_heavy = |weight: u128| weight > 0 && count * (weight - 1) >= slack + weight;
    let heavy = &vertices[..vertices.partition_point(|vertex| is_heavy(vertex.0.into()))];
    let placed = |wanted: &dyn Fn(usize) -> Option<Part>| {
        let (mut loads, mut labels) = (Loads::new(parts), now.to_vec());
        for (place, &(weight, vertex)) in vertices.iter().enumerate() {
            let wanted = if place < heavy.len() { wanted(place) } else { Some(now[vertex]) };
            labels[vertex] = loads.add(weight, wanted, limit);
        }
        (loads.heaviest() <= limit).then_some(labels)
    };
    if let Some(labels) = placed(&|place| Some(now[heavy[place].1])).or_else(|| placed(&|_| None)) {
        return Ok(labels);
    }
    let found = backtrack(heavy, parts, limit)?;
    placed(&|place| Some(found[place])).ok_or(Misfit::NotFound)
}

/// The part of each of the `heavy` vertices. Each takes the first part with room that it has not tried.
fn backtrack(heavy: &[(u64, usize)], parts: usize, limit: u64) -> Result<Vec<Part>, Misfit> {
    let (mut loads, mut chosen, mut next) = (vec![0; parts], Vec::<Part>::new(), 0);
    for _ in 0..MOST_STEPS {
        let Some(&(weight, _)) = heavy.get(chosen.len()) else { return Ok(chosen) };
        // Empty parts are all alike, so only the first is tried.
        if next == parts || (next > 0 && loads[next - 1] == 0) {
            let last = chosen.pop().ok_or(Misfit::Impossible)? as usize;
            loads[last] -= heavy[chosen.len()].0;
            next = last + 1;
        } else if loads[next] + weight <= limit {
            loads[next] += weight;
            chosen.push(next as Part);
            // So are vertices of one weight, which therefore take their parts in order.
            next = if heavy.get(chosen.len()).is_some_and(|other| other.0 == weight) {
                next
            } else {
                0
            };
        } else {
            next += 1;
        }
    }
    Err(Misfit::NotFound)
}
