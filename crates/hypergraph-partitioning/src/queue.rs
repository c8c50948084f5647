//! A priority queue of nodes.

use std::collections::BinaryHeap;

use hypergraph_core::Vertex;

/// The greatest key comes first, and among equal keys the greatest rank. A node may stand in it twice.
#[derive(Clone, Debug, Default)]
pub struct Queue(BinaryHeap<u128>);

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub key: f64,
    pub rank: u32,
    pub node: Vertex,
}

const SIGN: u64 = 1 << 63;

impl Entry {
    /// A number of the same order.
    #[inline(always)]
    fn packed(self) -> u128 {
        // Adding zero takes the sign off a zero.
        let bits = (self.key + 0.0).to_bits();
        let key = if bits & SIGN == 0 { bits | SIGN } else { !bits };
        u128::from(key) << 64 | u128::from(self.rank) << 32 | u128::from(self.node)
    }

    #[inline(always)]
    fn unpacked(number: u128) -> Self {
        let key = (number >> 64) as u64;
        let key = f64::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN });
        Self { key, rank: (number >> 32) as u32, node: number as Vertex }
    }
}

impl Queue {
    #[inline]
    pub fn push(&mut self, entry: Entry) {
        self.0.push(entry.packed());
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Entry> {
        self.0.pop().map(Entry::unpacked)
    }

    #[inline]
    pub fn peek(&self) -> Option<Entry> {
        self.0.peek().copied().map(Entry::unpacked)
    }

    /// Whether an entry has a greater key.
    #[inline]
    pub fn beats(&self, key: f64) -> bool {
        self.peek().is_some_and(|top| top.key > key)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn retain(&mut self, keep: impl Fn(Entry) -> bool) {
        self.0.retain(|&number| keep(Entry::unpacked(number)));
    }
}

impl FromIterator<Entry> for Queue {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        Self(entries.into_iter().map(Entry::packed).collect())
    }
}
