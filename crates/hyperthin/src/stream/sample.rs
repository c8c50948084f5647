//! Edges that remember their positions in the input.

use hypergraph_core::{Edge, Error, Hypergraph, Kind, Objective, Result, Seed, Selection};
use hypergraph_sampling::internal::WithLoops;
use hypergraph_sampling::{Balanced, Sampler};
use serde::{Deserialize, Serialize};

use super::budget::{STREAM, load};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub graph: Hypergraph,
    pub indices: Vec<u64>,
}

/// An edge, its new weight and its position.
pub type Entry<'a> = (Edge<'a>, f64, u64);

impl Sample {
    /// No edges, and every vertex that may come.
    pub fn open(kind: Kind) -> Self {
        Self { graph: Hypergraph::new(kind, usize::MAX), indices: Vec::new() }
    }

    /// Allocates exactly what the entries need.
    pub fn collect<'a>(
        kind: Kind,
        vertex_count: usize,
        entries: impl Iterator<Item = Entry<'a>> + Clone,
    ) -> Result<Self> {
        let (edges, pins) =
            entries.clone().fold((0, 0), |sum, entry| (sum.0 + 1, sum.1 + entry.0.pins().len()));
        let is_directed = kind == Kind::Directed;
        let mut offsets = Vec::with_capacity(edges * (1 + usize::from(is_directed)) + 1);
        let mut pins = Vec::with_capacity(pins);
        let (mut weights, mut indices) = (Vec::with_capacity(edges), Vec::with_capacity(edges));
        offsets.push(0);
        for (edge, weight, index) in entries {
            if is_directed {
                offsets.push(pins.len() + edge.tail().len());
            }
            pins.extend_from_slice(edge.pins());
            offsets.push(pins.len());
            weights.push(weight);
            indices.push(index);
        }
        Ok(Self {
            graph: Hypergraph::from_parts(kind, vertex_count, offsets, pins, weights)?,
            indices,
        })
    }

    /// The edges, with `shift` added to their positions.
    pub fn entries(&self, shift: u64) -> impl Iterator<Item = Entry<'_>> + Clone {
        let edges = self.graph.edges().zip(&self.indices);
        edges.map(move |(edge, index)| (edge, edge.weight(), index + shift))
    }

    pub fn push(&mut self, (edge, weight, index): Entry<'_>) -> Result<()> {
        if self.graph.is_directed() {
            self.graph.add_arc(edge.tail(), edge.head(), weight)?;
        } else {
            self.graph.add_edge(edge.pins(), weight)?;
        }
        self.indices.push(index);
        Ok(())
    }

    pub fn load(&self) -> u64 {
        load(self.graph.edge_count(), self.graph.pin_count())
    }

    pub fn select(&self, selection: &Selection) -> Result<Self> {
        let graph = self.graph.select(selection)?;
        Ok(Self { graph, indices: selection.indices().iter().map(|&i| self.indices[i]).collect() })
    }

    /// With equal edges merged into their first copy.
    pub fn merged(self, objective: Objective) -> Result<Self> {
        let distinct = self.graph.distinct_for(objective)?;
        if distinct.len() == self.indices.len() { Ok(self) } else { self.select(&distinct) }
    }

    /// The selected edges, in the order of the input.
    pub fn select_in_order(&self, selection: &Selection) -> Result<Self> {
        let mut kept: Vec<_> = selection.iter().collect();
        kept.sort_unstable_by_key(|&(edge, _)| self.indices[edge]);
        let entry = |&(edge, weight)| (self.graph.edge(edge), weight, self.indices[edge]);
        Self::collect(self.graph.kind(), self.graph.vertex_count(), kept.iter().map(entry))
    }

    /// A draw whose load is at most `capacity`, or else the least that keeps positive cuts
    /// positive. Where edges of one vertex count, all stay, as the two samples would agree in leaving
    /// them out, and so hide that error.
    pub fn reduced(self, capacity: u64, objective: Objective, seed: Seed) -> Result<Self> {
        let whole = self.merged(objective)?;
        if whole.load() <= capacity {
            return Ok(whole);
        }
        let sampler = Box::new(Balanced::new(&whole.graph, seed.derive(0)));
        let sampler = WithLoops::new(&whole.graph, sampler)?;
        let mut size =
            STREAM.fill * whole.indices.len() as f64 * capacity as f64 / whole.load() as f64;
        for misses in 1..=STREAM.draws {
            let draw =
                sampler.draw(sampler.oversampling_for_size(size as usize), seed.derive(1))?;
            let sample = whole.select(&draw)?;
            if sample.load() <= capacity {
                return Ok(sample);
            }
            size *= (STREAM.fill * capacity as f64 / sample.load() as f64).powi(misses);
        }
        whole.select(&sampler.draw(0.0, seed.derive(1))?)
    }

    /// Checks a stored sample against the input that it is said to come from.
    pub fn check(&self, kind: Kind, vertex_count: usize, input_edges: u64) -> Result<()> {
        check_kind(self.graph.kind(), kind)?;
        Error::check_length("indices", self.indices.len(), self.graph.edge_count())?;
        if let Some(index) = self.indices.iter().find(|&&index| index >= input_edges) {
            let cause = format!("out of range for {input_edges} edges");
            return Err(Error::invalid("edge index", index, cause));
        }
        let mut pins = self.graph.edges().flat_map(|edge| edge.pins());
        pins.try_for_each(|&v| Error::check_index("vertex", v as usize, vertex_count, "vertices"))
    }
}

pub fn check_kind(found: Kind, expected: Kind) -> Result<()> {
    let name = |kind| if kind == Kind::Directed { "directed" } else { "undirected" };
    if found == expected {
        return Ok(());
    }
    Err(Error::invalid("kind", name(found), format_args!("the other edges are {}", name(expected))))
}
