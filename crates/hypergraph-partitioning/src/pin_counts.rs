//! How many pins each edge has in each part, in memory that is linear in the pins.

use std::hint::black_box;

use hypergraph_core::{Hypergraph, Vertex};
use rayon::prelude::*;

use crate::Part;

/// The edges of one task.
const TASK: usize = 1 << 12;
/// So many slots stay in the cache near one core.
const CACHED_SLOTS: usize = 1 << 18;

/// The pins of one edge in one part.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    pub part: Part,
    pub count: u32,
    /// The exclusive or of those pins, which names the pin if there is one.
    pub pins: Vertex,
}

/// All that a move reads of an edge but its slots, in one place.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    first_slot: u32,
    pub size: u32,
    pub weight: f64,
}

/// An edge has a slot for every part if that takes at most two for each pin. Any other has a slot for
/// each pin, and keeps those in use at the front.
#[derive(Debug)]
pub struct PinCounts {
    heads: Vec<Head>,
    slots: Vec<Slot>,
    parts: usize,
}

impl PinCounts {
    /// The most pins that the slots can be numbered for.
    pub const MOST_PINS: usize = u32::MAX as usize / 2;

    pub fn new(graph: &Hypergraph, labels: &[Part], parts: usize) -> Self {
        let mut total = 0;
        let heads = Vec::from_iter(graph.edges().map(|edge| {
            let (first_slot, size) = (total as u32, edge.pins().len() as u32);
            total += slot_count(size, parts);
            Head { first_slot, size, weight: edge.weight() }
        }));
        let mut slots = vec![Slot::default(); total];
        let mut rest = &mut slots[..];
        let tasks = Vec::from_iter((0..heads.len()).step_by(TASK).map(|first| {
            let end = heads.get(first + TASK).map_or(total, |next| next.first_slot as usize);
            let length = end - heads[first].first_slot as usize;
            (first..heads.len().min(first + TASK), rest.split_off_mut(..length).unwrap_or_default())
        }));
        tasks.into_par_iter().for_each(|(edges, mut rest)| {
            for edge in edges {
                let length = slot_count(heads[edge].size, parts);
                let own = rest.split_off_mut(..length).unwrap_or_default();
                if length == parts {
                    (0..).zip(own.iter_mut()).for_each(|(part, slot)| slot.part = part);
                }
                for &pin in graph.edge(edge).pins() {
                    add(own, parts, pin, labels[pin as usize]);
                }
            }
        });
        Self { heads, slots, parts }
    }

    #[inline(always)]
    pub fn head(&self, edge: u32) -> Head {
        self.heads[edge as usize]
    }

    pub fn heads(&self) -> &[Head] {
        &self.heads
    }

    /// Reads the slots of these `edges` into the cache, if not all fit there. In one plain loop the misses
    /// overlap, where a loop with branches would wait for each. Returns whether it did.
    #[inline(always)]
    pub fn fetch(&self, edges: &[u32]) -> bool {
        if self.slots.len() <= CACHED_SLOTS {
            return false;
        }
        let ends = |&edge: &u32| {
            let slots = self.slots(self.head(edge));
            slots[0].count ^ slots[slots.len() - 1].count
        };
        black_box(edges.iter().map(ends).fold(0, |all, one| all ^ one));
        true
    }

    /// The slots of an edge. Some may be empty, and then their part means nothing.
    #[inline(always)]
    pub fn slots(&self, head: Head) -> &[Slot] {
        &self.slots[head.first_slot as usize..][..slot_count(head.size, self.parts)]
    }

    /// Calls `visit` with each slot of an edge that is in use, and perhaps with empty ones.
    #[inline(always)]
    pub fn visit(&self, head: Head, visit: impl FnMut(&Slot)) {
        let slots = self.slots(head);
        if slots.len() == self.parts {
            slots.iter().for_each(visit);
        } else {
            slots.iter().take_while(|slot| slot.count > 0).for_each(visit);
        }
    }

    /// The number of pins that an edge has in `part`.
    #[inline]
    pub fn count(&self, head: Head, part: Part) -> u32 {
        let slots = self.slots(head);
        slots.get(place(slots, self.parts, part)).map_or(0, |slot| slot.count)
    }

    /// Moves one `pin` of an edge. Returns the slot that it left, and the one that it joined, without it.
    #[inline(always)]
    pub fn shift(&mut self, head: Head, pin: Vertex, from: Part, to: Part) -> (Slot, Slot) {
        let parts = self.parts;
        let slots = &mut self.slots[head.first_slot as usize..][..slot_count(head.size, parts)];
        let at = place(slots, parts, from);
        slots[at].count -= 1;
        slots[at].pins ^= pin;
        let left = slots[at];
        if slots.len() != parts && left.count == 0 {
            let behind = slots[at + 1..].iter().take_while(|slot| slot.count > 0).count();
            slots.swap(at, at + behind);
        }
        (left, add(slots, parts, pin, to))
    }
}

#[inline(always)]
fn slot_count(size: u32, parts: usize) -> usize {
    if parts <= 2 * size as usize { parts } else { size as usize }
}

/// Where the slot of `part` is among those of one edge, or else the first free one.
#[inline(always)]
fn place(slots: &[Slot], parts: usize, part: Part) -> usize {
    if slots.len() == parts {
        return part as usize;
    }
    slots.iter().position(|slot| (slot.part == part) | (slot.count == 0)).unwrap_or(slots.len())
}

/// Returns the slot as it was.
#[inline(always)]
fn add(slots: &mut [Slot], parts: usize, pin: Vertex, part: Part) -> Slot {
    let slot = &mut slots[place(slots, parts, part)];
    std::mem::replace(slot, Slot { part, count: slot.count + 1, pins: slot.pins ^ pin })
}
