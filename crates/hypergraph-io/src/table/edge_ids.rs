//! The edge ids of a table that is read in blocks. They go to temporary files, so that memory stays
//! bounded.
//!
//! An id that comes back shows that the rows are not grouped. Hashes of the ids are written in
//! sorted runs, and merged at the end (Knuth, "The Art of Computer Programming", section 5.4).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Name, Names, Result};

/// The hashes in a run. Their map takes 2 MiB.
const RUN: usize = 57_000;
/// The bytes of all the runs' buffers while they are merged.
const MERGE_BYTES: u64 = 2 << 20;
/// A hash of 128 bits, and the place of the edge's first row.
type Entry = [[u8; 8]; 3];
const ENTRY_BYTES: u64 = size_of::<Entry>() as u64;

pub(super) struct PassingIds {
    /// The open edge's id, as it is stored.
    current: Vec<u8>,
    next: Vec<u8>,
    count: i64,
    /// Whether the ids have been 1, 2, 3 and so on.
    is_numbered: bool,
    ids: BufWriter<File>,
    run: foldhash::HashMap<[u64; 2], u64>,
    hashes: BufWriter<File>,
}

impl PassingIds {
    pub(super) fn new() -> io::Result<Self> {
        let file = || tempfile::tempfile().map(BufWriter::new).map_err(in_temporary_file);
        Ok(Self {
            current: Vec::new(),
            next: Vec::new(),
            count: 0,
            is_numbered: true,
            ids: file()?,
            run: Default::default(),
            hashes: file()?,
        })
    }

    /// Whether the row begins an edge. An id that is known to have been before is an error.
    pub(super) fn enter(&mut self, id: Name<'_>, place: u64, unit: &str) -> Result<bool, String> {
        self.next.clear();
        match id {
            Name::Integer(number) => self.next.extend([0].into_iter().chain(number.to_le_bytes())),
            Name::Text(text) => self.next.extend([1].into_iter().chain(text.bytes())),
        }
        if self.next == self.current {
            return Ok(false);
        }
        std::mem::swap(&mut self.current, &mut self.next);
        self.count += 1;
        self.is_numbered &= id == Name::Integer(self.count);
        let hash = [0_u8, 1].map(|salt| {
            let mut hasher = DefaultHasher::new();
            (salt, &self.current).hash(&mut hasher);
            hasher.finish()
        });
        if let Some(first) = self.run.insert(hash, place) {
            return Err(not_grouped(unit, first));
        }
        self.store().map(|()| true).map_err(|error| in_temporary_file(error).to_string())
    }

    fn store(&mut self) -> io::Result<()> {
        self.ids.write_all(&(self.current.len() as u32).to_le_bytes())?;
        self.ids.write_all(&self.current)?;
        if self.run.len() == RUN { self.end_run() } else { Ok(()) }
    }

    fn end_run(&mut self) -> io::Result<()> {
        let entry =
            |([high, low], place): ([u64; 2], u64)| [high, low, place].map(u64::to_be_bytes);
        let mut run: Vec<Entry> = self.run.drain().map(entry).collect();
        run.sort_unstable();
        self.hashes.write_all(run.as_flattened().as_flattened())
    }

    /// The ids unless they count from 1, or else the first rows of two groups with one id.
    pub(super) fn finish(mut self) -> Result<Result<Option<StoredIds>, [u64; 2]>> {
        if self.is_numbered {
            return Ok(Ok(None));
        }
        let finish = || {
            self.end_run()?;
            let repeat = find_repeat(&mut self.hashes.into_inner()?, self.count as u64)?;
            let stored = StoredIds(Arc::new(Mutex::new(self.ids.into_inner()?)));
            Ok(repeat.map_or(Ok(Some(stored)), Err))
        };
        Ok(finish().map_err(in_temporary_file)?)
    }
}

pub(super) fn not_grouped(unit: &str, first: u64) -> String {
    format!(
        "the rows are not grouped by hyperedge, as this one also has {unit} {first}, so they cannot \
         be read in bounded memory; sort them by their edge, or read the file whole"
    )
}

fn in_temporary_file(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::new(
        error.kind(),
        format!("cannot keep the edge ids in {}: {error}", folder.display()),
    )
}

fn find_repeat(file: &mut File, count: u64) -> io::Result<Option<[u64; 2]>> {
    let starts = (0..count).step_by(RUN);
    let mut runs = Vec::from_iter(starts.map(|at| (at..count.min(at + RUN as u64), Vec::new())));
    let buffered = (MERGE_BYTES / ENTRY_BYTES / runs.len().max(1) as u64).max(1);
    let mut next = |(unread, buffer): &mut (Range<u64>, Vec<Entry>)| -> io::Result<_> {
        if buffer.is_empty() && !unread.is_empty() {
            buffer.resize(buffered.min(unread.end - unread.start) as usize, Entry::default());
            file.seek(SeekFrom::Start(unread.start * ENTRY_BYTES))?;
            file.read_exact(buffer.as_flattened_mut().as_flattened_mut())?;
            unread.start += buffer.len() as u64;
            buffer.reverse();
        }
        Ok(buffer.pop().map(|entry| entry.map(u64::from_be_bytes)))
    };
    let mut heap = BinaryHeap::new();
    for (number, run) in runs.iter_mut().enumerate() {
        heap.extend(next(run)?.map(|entry| Reverse((entry, number))));
    }
    let mut last: Option<[u64; 3]> = None;
    while let Some(Reverse((entry, number))) = heap.pop() {
        if let Some(last) = last.replace(entry).filter(|last| last[..2] == entry[..2]) {
            return Ok(Some([last[2], entry[2]]));
        }
        heap.extend(next(&mut runs[number])?.map(|entry| Reverse((entry, number))));
    }
    Ok(None)
}

/// The id of every edge of an input, in order.
#[derive(Clone, Debug)]
pub(crate) struct StoredIds(Arc<Mutex<File>>);

/// Two readings of an input are compared by their edges and vertices.
impl PartialEq for StoredIds {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl StoredIds {
    /// The ids of the edges at these positions.
    pub(crate) fn at(&self, positions: &[u64]) -> Result<Names> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.rewind()?;
        let mut wanted = Vec::from_iter(positions.iter().zip(0..));
        wanted.sort_unstable();
        let (mut reader, mut found) = (BufReader::new(&*file), vec![Vec::new(); positions.len()]);
        let (mut id, mut length, mut read) = (Vec::new(), [0; 4], 0);
        for (&position, place) in wanted {
            while read <= position {
                reader.read_exact(&mut length)?;
                id.resize(u32::from_le_bytes(length) as usize, 0);
                reader.read_exact(&mut id)?;
                read += 1;
            }
            found[place].clone_from(&id);
        }
        Names::new(found.iter().map(|id| match (id[0], id[1..].try_into()) {
            (0, Ok(bytes)) => Name::Integer(i64::from_le_bytes(bytes)),
            _ => Name::Text(str::from_utf8(&id[1..]).unwrap_or_default()),
        }))
    }
}
