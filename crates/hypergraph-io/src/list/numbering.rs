//! From names to vertices. While a file is read, a pin is a key: a small integer stands for
//! itself, and any other name for its place in a table. Only those others are hashed.

use hypergraph_core::Vertex;
use rayon::prelude::*;

use crate::names::NameTable;
use crate::{Error, Name, Names, Result};

/// Keys from here on are places in the table.
const TABLE: u32 = 1 << 31;

#[derive(Default)]
pub(crate) struct Keys {
    table: NameTable,
}

impl Keys {
    #[inline]
    pub(crate) fn key(&mut self, name: Name<'_>) -> u32 {
        match name {
            Name::Integer(number) if (0..i64::from(TABLE)).contains(&number) => number as u32,
            _ => TABLE | self.table.intern(name) as u32,
        }
    }

    /// Rewrites keys that `other` gave out as keys of this table.
    pub(crate) fn adopt(&mut self, other: &Self, lists: [&mut [u32]; 2]) -> Result<()> {
        let names = other.table.names();
        if names.is_empty() {
            return Ok(());
        }
        if self.table.names().len() + names.len() > TABLE as usize {
            return Err(Error::new("it has more than 2^31 different names"));
        }
        let keys: Vec<u32> = names.iter().map(|name| self.key(name)).collect();
        for key in lists.into_iter().flatten().filter(|key| **key >= TABLE) {
            *key = keys[(*key - TABLE) as usize];
        }
        Ok(())
    }

    /// Turns keys into places in `seen`, which takes the names that it lacks.
    pub(crate) fn number_in(&self, seen: &mut NameTable, lists: [&mut [u32]; 2]) {
        let mut place = |name: Name<'_>| seen.intern(name) as Vertex;
        let of_other: Vec<Vertex> = self.table.names().iter().map(&mut place).collect();
        for key in lists.into_iter().flatten() {
            *key = match key.checked_sub(TABLE) {
                Some(other) => of_other[other as usize],
                None => place(Name::Integer((*key).into())),
            };
        }
    }

    /// Numbers the names in sorted order, and turns the keys in `pins` into those vertices.
    pub(crate) fn into_names(self, pins: &mut [u32], isolated: &[u32]) -> Names {
        let table = self.table.into_names();
        let (integers, range) = distinct_integers(pins, isolated);
        let mut others: Vec<(Name<'_>, usize)> = table.iter().zip(0..).collect();
        others.par_sort_unstable();
        let negatives = others.partition_point(|&(name, _)| name < Name::Integer(0));

        let mut vertex_of_other = vec![0; others.len()];
        for (rank, &(_, place)) in others.iter().enumerate() {
            let skipped = if rank < negatives { 0 } else { integers.len() };
            vertex_of_other[place] = (rank + skipped) as Vertex;
        }
        let numbered = || integers.iter().copied().zip(negatives as Vertex..);
        if let Some(range) = range {
            let mut vertices = vec![0; range];
            numbered().for_each(|(key, vertex)| vertices[key as usize] = vertex);
            renumber(pins, |key| vertices[key as usize], &vertex_of_other);
        } else {
            let vertices: foldhash::HashMap<u32, Vertex> = numbered().collect();
            renumber(pins, |key| vertices[&key], &vertex_of_other);
        }

        let (before, after) = others.split_at(negatives);
        let integers = integers.iter().map(|&key| Name::Integer(key.into()));
        let [before, after] = [before, after].map(|part| part.iter().map(|&(name, _)| name));
        Names::from_distinct(before.chain(integers).chain(after))
    }
}

/// The keys that stand for themselves, in order. Also the length of an array that they index, if
/// it is not much larger than the input.
fn distinct_integers(pins: &[u32], isolated: &[u32]) -> (Vec<u32>, Option<usize>) {
    let keys = || pins.iter().chain(isolated).copied();
    let range = keys().map(|key| if key < TABLE { key + 1 } else { 0 }).max().unwrap_or(0);
    if range as usize <= 2 * (pins.len() + isolated.len()) {
        let mut seen = vec![false; range as usize];
        keys().filter(|&key| key < TABLE).for_each(|key| seen[key as usize] = true);
        return ((0..range).filter(|&key| seen[key as usize]).collect(), Some(seen.len()));
    }
    let seen: foldhash::HashSet<u32> = keys().filter(|&key| key < TABLE).collect();
    let mut integers = Vec::from_iter(seen);
    integers.par_sort_unstable();
    (integers, None)
}

fn renumber(pins: &mut [u32], of_integer: impl Fn(u32) -> Vertex + Sync, of_other: &[Vertex]) {
    pins.par_chunks_mut(1 << 16).for_each(|chunk| {
        for pin in chunk {
            *pin = if *pin < TABLE { of_integer(*pin) } else { of_other[(*pin - TABLE) as usize] };
        }
    });
}
