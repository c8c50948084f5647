//! Scratch space for sums over the neighbours of one vertex.

use std::sync::{Mutex, PoisonError};

use hypergraph_core::Vertex;

/// Sums of weights by key, which lists the keys in the order of their first use.
#[derive(Clone, Debug)]
pub struct Tally {
    sums: Vec<f64>,
    /// Those with a positive sum, and room for all others and one more.
    keys: Vec<Vertex>,
    used: usize,
}

impl Tally {
    /// For the keys below `count`.
    pub fn new(count: usize) -> Self {
        Self { sums: vec![0.0; count], keys: vec![0; count + 1], used: 0 }
    }

    /// Sets every sum to zero, in time linear in the keys that were used.
    #[inline]
    pub fn clear(&mut self) {
        let used = std::mem::take(&mut self.used);
        self.keys[..used].iter().for_each(|&key| self.sums[key as usize] = 0.0);
    }

    /// Adds a weight that is not negative. It has no branch, as none could be predicted.
    #[inline(always)]
    pub fn add(&mut self, key: Vertex, weight: f64) {
        let sum = &mut self.sums[key as usize];
        self.keys[self.used] = key;
        self.used += usize::from((*sum == 0.0) & (weight > 0.0));
        *sum += weight;
    }

    /// The sum of `key`.
    #[inline]
    pub fn get(&self, key: Vertex) -> f64 {
        self.sums[key as usize]
    }

    /// Each key whose sum is positive, with that sum.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Vertex, f64)> {
        self.keys[..self.used].iter().map(|&key| (key, self.get(key)))
    }
}

/// Lends scratch space to tasks, so that no more is made than there are threads.
#[derive(Debug)]
pub struct Pool<T>(Mutex<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::new(Vec::new()))
    }
}

impl<T> Pool<T> {
    /// Calls `work` with a value that is free, or else with a `new` one.
    pub fn lend<R>(&self, new: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let free = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let found = free().pop();
        let mut scratch = found.unwrap_or_else(new);
        let result = work(&mut scratch);
        free().push(scratch);
        result
    }
}
