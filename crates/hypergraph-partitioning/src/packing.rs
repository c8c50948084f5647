//! Balance alone, whatever it costs: for heavy vertices that are hard to fit, and for whole groups.
//!
//! This is bin packing, so it may fail to find a way that exists. All weights are whole numbers.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::Part;

/// The most places that one search may try items in, which takes under a second.
const MOST_STEPS: usize = 10_000_000;

/// A weight, and the number of what has it.
type Item = (u64, usize);

/// Why vertices were not packed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Misfit {
    /// A vertex of this weight fits in no part.
    Heavy(f64),
    /// Every way was tried.
    Impossible,
    NotFound,
}

/// Items in parts.
pub struct Packing {
    pub labels: Vec<Part>,
    members: Vec<BTreeSet<Item>>,
    loads: Vec<u64>,
    /// The parts, by their loads.
    rising: BTreeSet<(u64, Part)>,
}

impl Packing {
    fn empty(items: usize, parts: usize) -> Self {
        Self {
            labels: vec![0; items],
            members: vec![BTreeSet::new(); parts],
            loads: vec![0; parts],
            rising: (0..parts as Part).map(|part| (0, part)).collect(),
        }
    }

    /// Each item in turn joins the lightest part, the heaviest first. Then it evens out to `limit`.
    pub fn even(weights: &[f64], parts: usize, limit: f64) -> Self {
        let mut packing = Self::empty(weights.len(), parts);
        falling(weights).into_iter().for_each(|item| packing.add(item, packing.lightest()));
        packing.evened_out(limit)
    }

    /// The load of the heaviest part.
    pub fn heaviest(&self) -> f64 {
        self.rising.last().map_or(0.0, |heaviest| heaviest.0 as f64)
    }

    fn lightest(&self) -> Part {
        self.rising.first().map_or(0, |lightest| lightest.1)
    }

    fn set_load(&mut self, part: Part, load: u64) {
        self.rising.remove(&(std::mem::replace(&mut self.loads[part as usize], load), part));
        self.rising.insert((load, part));
    }

    fn add(&mut self, item: Item, part: Part) {
        self.labels[item.1] = part;
        self.members[part as usize].insert(item);
        self.set_load(part, self.loads[part as usize] + item.0);
    }

    fn shift(&mut self, item: Item, to: Part) {
        let from = self.labels[item.1];
        self.members[from as usize].remove(&item);
        self.set_load(from, self.loads[from as usize] - item.0);
        self.add(item, to);
    }

    /// Lightens the heaviest part by one move or swap after another, until it is within `limit`. The
    /// steps do not depend on the limit, so a load that they once reach is a limit that they meet.
    fn evened_out(mut self, limit: f64) -> Self {
        let mut steps = 0;
        while let Some(&(load, heavy)) = self.rising.last().filter(|last| last.0 as f64 > limit) {
            let mut others = self.rising.iter().take_while(|_| {
                steps += self.members[heavy as usize].len();
                steps <= MOST_STEPS
            });
            let swap = |&(own, light): &(u64, Part)| {
                Some((light, self.best_swap(heavy, light, load - own)?))
            };
            let Some((light, (given, taken))) = others.find_map(swap) else { break };
            self.shift(given, light);
            taken.into_iter().for_each(|item| self.shift(item, heavy));
        }
        self
    }

    /// An item of the `heavy` part, and perhaps one of the `light`, whose exchange most narrows their `gap`.
    fn best_swap(&self, heavy: Part, light: Part, gap: u64) -> Option<(Item, Option<Item>)> {
        let offered = &self.members[light as usize];
        let partners = |&given: &Item| {
            let ideal = (given.0.saturating_sub(gap / 2), 0);
            let nearest = [None, offered.range(..ideal).next_back(), offered.range(ideal..).next()];
            nearest.map(|taken| (given, taken.copied()))
        };
        let new_gap = |(given, taken): &(Item, Option<Item>)| {
            (gap + 2 * taken.map_or(0, |item| item.0)).abs_diff(2 * given.0)
        };
        let best = self.members[heavy as usize].iter().flat_map(partners).min_by_key(new_gap);
        best.filter(|best| new_gap(best) < gap)
    }
}

fn falling(weights: &[f64]) -> Vec<Item> {
    let mut items = Vec::from_iter(weights.iter().map(|&weight| weight as u64).zip(0..));
    items.sort_unstable_by_key(|&(weight, number)| (Reverse(weight), number));
    items
}

/// Labels under which no part passes `limit`. If it can, it changes few of those that the vertices have
/// `now`. It succeeds wherever [`Packing::even`] does.
pub fn pack(weights: &[f64], now: &[Part], parts: usize, limit: f64) -> Result<Vec<Part>, Misfit> {
    let vertices = falling(weights);
    let fitting = |packing: Packing| (packing.heaviest() <= limit).then_some(packing.labels);
    let mut packing = Packing::empty(weights.len(), parts);
    vertices.iter().for_each(|&vertex| packing.add(vertex, now[vertex.1]));
    let afresh = || fitting(Packing::even(weights, parts, limit));
    if let Some(labels) = fitting(packing.evened_out(limit)).or_else(afresh) {
        return Ok(labels);
    }

    let (limit, count) = (limit as u64, parts as u128);
    let total: u128 = vertices.iter().map(|vertex| u128::from(vertex.0)).sum();
    let slack = (count * u128::from(limit)).checked_sub(total).ok_or(Misfit::Impossible)?;
    // A vertex that fits nowhere leaves less room than its weight in each part. The light ones cannot.
    let is_heavy = |weight: u128| weight > 0 && count * (weight - 1) >= slack + weight;
    let (heavy, light) =
        vertices.split_at(vertices.partition_point(|vertex| is_heavy(vertex.0.into())));
    let mut packing = Packing::empty(weights.len(), parts);
    heavy
        .iter()
        .zip(backtrack(heavy, parts, limit)?)
        .for_each(|(&vertex, part)| packing.add(vertex, part));
    for &vertex in light {
        let stays = packing.loads[now[vertex.1] as usize] + vertex.0 <= limit;
        packing.add(vertex, if stays { now[vertex.1] } else { packing.lightest() });
    }
    Ok(packing.labels)
}

/// The part of each of the `heavy` vertices. Each takes the first part with room that it has not tried.
fn backtrack(heavy: &[Item], parts: usize, limit: u64) -> Result<Vec<Part>, Misfit> {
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
