//! Many short lists in two flat arrays, built in parallel.

use std::ops::Range;

use hypergraph_core::internal::group;
use rayon::prelude::*;

use super::Pool;

/// Enough to balance the threads, and few enough for a pass to write to all at once.
const MOST_PIECES: usize = 256;

/// List `i` is `items[offsets[i]..offsets[i + 1]]`.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    /// From 0 to the number of items.
    pub offsets: Vec<usize>,
    /// The lists, one after another.
    pub items: Vec<T>,
}

/// The ranges into which work on `count` things is split, whatever the number of threads.
pub fn pieces(count: usize) -> impl IndexedParallelIterator<Item = Range<usize>> {
    let length = count.div_ceil(MOST_PIECES).max(1);
    let piece = move |index: usize| index * length..count.min((index + 1) * length);
    (0..count.div_ceil(length)).into_par_iter().with_max_len(1).map(piece)
}

impl<T: Copy + Default + Send + Sync> Lists<T> {
    /// `fill(i, items)` appends list `i` to `items`.
    pub fn collect(count: usize, fill: impl Fn(usize, &mut Vec<T>) + Sync) -> Self {
        // Threads wait for each other in the allocator if each piece grows a vector of its own.
        let buffers = Pool::default();
        let build = |range: Range<usize>| {
            buffers.lend(Vec::new, |items| {
                items.clear();
                let ends = range.map(|list| {
                    fill(list, items);
                    items.len()
                });
                Self { offsets: std::iter::once(0).chain(ends).collect(), items: items.clone() }
            })
        };
        Self::joined(pieces(count).map(build).collect())
    }

    /// A counting sort on one thread, from pairs of a list and an item. Each list keeps their order.
    pub fn from_pairs(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let (offsets, items) = group(count, pairs);
        Self { offsets, items }
    }

    /// A counting sort in two passes, each within the cache. `pairs(source)` gives pairs of a list
    /// and an item, for each of the `sources`, and each list keeps their order.
    pub fn grouped<I: Iterator<Item = (u32, T)> + Clone>(
        count: usize,
        sources: usize,
        pairs: impl Fn(usize) -> I + Sync,
    ) -> Self {
        // Each bucket reads from every piece, so small input has few buckets.
        let width = count.div_ceil(MOST_PIECES).max(4 * MOST_PIECES).next_power_of_two();
        let buckets = count.div_ceil(width);
        let scatter = |piece: Range<usize>| {
            let own = piece.flat_map(&pairs);
            group(buckets, own.map(|pair| (pair.0 as usize >> width.ilog2(), pair)))
        };
        let scattered: Vec<_> = pieces(sources).map(scatter).collect();
        let gather = |bucket: usize| {
            let own = scattered.iter().flat_map(|(at, pairs)| &pairs[at[bucket]..at[bucket + 1]]);
            let own = own.map(|&(list, item)| (list as usize & (width - 1), item));
            Self::from_pairs(width.min(count - bucket * width), own)
        };
        let gathered = (0..buckets).into_par_iter().map(gather).collect();
        drop(scattered);
        Self::joined(gathered)
    }

    fn joined(parts: Vec<Self>) -> Self {
        let mut offsets = vec![0; 1 + parts.iter().map(Self::count).sum::<usize>()];
        let mut items = vec![T::default(); parts.iter().map(|part| part.items.len()).sum()];
        let (mut free_offsets, mut free_items, mut start) = (&mut offsets[1..], &mut items[..], 0);
        let mut copies = Vec::new();
        for part in parts {
            let ends = free_offsets.split_off_mut(..part.count()).unwrap_or_default();
            let room = free_items.split_off_mut(..part.items.len()).unwrap_or_default();
            let first = start;
            start += room.len();
            copies.push((part, first, ends, room));
        }
        copies.into_par_iter().for_each(|(part, first, ends, room)| {
            ends.iter_mut().zip(&part.offsets[1..]).for_each(|(end, own)| *end = first + own);
            room.copy_from_slice(&part.items);
        });
        Self { offsets, items }
    }

    /// The number of lists.
    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// One list.
    #[inline(always)]
    pub fn of(&self, list: usize) -> &[T] {
        &self.items[self.offsets[list]..self.offsets[list + 1]]
    }
}
