//! Merge and reduce: whenever the buffer is full, each sample is drawn again from itself and the
//! buffer (Bentley and Saxe, "Decomposable Searching Problems I").

use hypergraph_core::Result;

use super::add_counts;
use super::sample::{Entry, Sample};
use super::state::{Goal, Health, State};

impl State {
    pub fn grow(&mut self, vertex_count: usize, edges: u64, load: u64) -> Result<()> {
        self.vertex_count = self.vertex_count.max(vertex_count);
        self.input_edges = add_counts(self.input_edges, edges)?;
        self.input_load = self.input_load.saturating_add(load);
        self.check_vertices()
    }

    pub fn extend<'a>(&mut self, entries: impl Iterator<Item = Entry<'a>>) -> Result<()> {
        let buffer_capacity = self.sample_load() * self.budget.samples() as u64;
        for entry in entries {
            if self.health == Health::Counting {
                break;
            }
            self.buffer.push(entry)?;
            if self.buffer.load() <= buffer_capacity {
                continue;
            }
            if self.samples.is_empty() {
                // Input with many repeats may never need to lose an edge.
                self.buffer = self.take_buffer().merged(self.objective)?;
                if self.buffer.load() <= buffer_capacity / 4 * 3 {
                    continue;
                }
            }
            self.flush()?;
            self.refuse_early()?;
        }
        Ok(())
    }

    fn take_buffer(&mut self) -> Sample {
        let empty = Sample::open(self.kind());
        std::mem::replace(&mut self.buffer, empty)
    }

    fn flush(&mut self) -> Result<()> {
        let buffer = self.take_buffer();
        self.reduce(&[buffer], 0)
    }

    /// Redraws each sample from itself and its own addition, or the only one.
    pub fn reduce(&mut self, additions: &[Sample], shift: u64) -> Result<()> {
        match self.check_output(self.goal) {
            Err(_) if self.goal.share().is_some() => self.health = Health::Counting,
            other => other?,
        }
        if self.health == Health::Counting {
            self.samples.clear();
            return Ok(());
        }
        let (kind, capacity) = (self.kind(), self.capacity());
        self.samples.resize(self.budget.samples(), Sample::open(kind));
        self.reductions = self.reductions.saturating_add(1);
        for (replica, addition) in (0..self.samples.len()).zip(additions.iter().cycle()) {
            let old = std::mem::replace(&mut self.samples[replica], Sample::open(kind));
            let entries = old.entries(0).chain(addition.entries(shift));
            let union = Sample::collect(kind, self.vertex_count, entries)?;
            drop(old);
            // The count of edges tells apart the draws of the streams in a tree.
            let seed = self.seed.derive(self.reductions).derive(self.input_edges);
            let sample =
                union.reduced(self.sample_load(), self.objective, seed.derive(replica as u64))?;
            if sample.load() > capacity {
                let reason = "or more to keep every positive cut positive";
                return Err(self.refuse(2 * sample.load(), reason));
            }
            self.samples[replica] = sample;
        }
        Ok(())
    }

    /// The mean of the samples, which must exist.
    pub fn average(&self) -> Result<Sample> {
        let part = 1.0 / self.samples.len() as f64;
        let entries = self.samples.iter().flat_map(|sample| sample.entries(0));
        let entries = entries.map(|(edge, weight, index)| (edge, part * weight, index));
        Sample::collect(self.kind(), self.vertex_count, entries)?.merged(self.objective)
    }

    /// Ends the input. Returns all its edges if none had to be dropped.
    pub fn close(&mut self, goal: Goal) -> Result<Option<Sample>> {
        self.check_health()?;
        if self.samples.is_empty() && self.health == Health::Sampling {
            let buffer = self.take_buffer();
            return Sample::collect(self.kind(), self.vertex_count, buffer.entries(0)).map(Some);
        }
        // This also gives the samples the final number of vertices.
        self.attempt(Self::flush)?;
        self.check_output(if self.health == Health::Counting { self.goal } else { goal })?;
        Ok(None)
    }
}
