//! Brings together the parts of edges that lie in different shards of a table.
//!
//! Each part goes to the bucket that its id hashes to. A bucket sorts its parts by id, so its edges
//! do not depend on the order of the rows, or on the order in which the parts arrive.

use std::hash::{DefaultHasher, Hash, Hasher};

use hyperthin::io::{Document, Name, Names};
use hyperthin::{Hypergraph, Kind, Vertex};
use numpy::IntoPyArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::graph::{Array, Graph};
use crate::run::{Outcome, watched};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
enum Id<'a> {
    Integer(i64),
    Text(&'a str),
}

/// What one shard holds of an edge.
#[derive(Serialize, Deserialize)]
struct Part<'a> {
    #[serde(borrow)]
    id: Id<'a>,
    /// Its place among the parts of all shards.
    position: i64,
    weight: f64,
    /// The tail and the head, four bytes a vertex. An undirected edge has only a tail.
    sides: [&'a [u8]; 2],
}

impl<'a> Id<'a> {
    fn of(name: Name<'a>) -> Self {
        match name {
            Name::Integer(number) => Self::Integer(number),
            Name::Text(text) => Self::Text(text),
            _ => unreachable!("a name is an integer or a text"),
        }
    }

    fn name(self) -> Name<'a> {
        match self {
            Self::Integer(number) => Name::Integer(number),
            Self::Text(text) => Name::Text(text),
        }
    }
}

/// The parts of a shard, for each bucket. `first` is the position of its first edge.
#[pyfunction]
pub fn scatter<'py>(
    py: Python<'py>,
    shard: &Graph,
    first: i64,
    buckets: usize,
) -> Outcome<Vec<Bound<'py, PyBytes>>> {
    let pieces = watched(py, None, |_| {
        let (mut pieces, mut bytes) = (vec![Vec::new(); buckets], Vec::new());
        for (index, edge) in shard.plain().edges().enumerate() {
            let (id, mut hasher) = (Id::of(shard.edge_id(index)), DefaultHasher::new());
            id.hash(&mut hasher);
            let head = if shard.plain().is_directed() { edge.head() } else { &[] };
            bytes.clear();
            bytes.extend(edge.tail().iter().chain(head).flat_map(|vertex| vertex.to_le_bytes()));
            let sides = bytes.split_at(size_of_val(edge.tail())).into();
            let part = Part { id, position: first + index as i64, weight: edge.weight(), sides };
            postcard::to_io(&part, &mut pieces[(hasher.finish() % buckets as u64) as usize])?;
        }
        Ok(pieces)
    })?;
    Ok(pieces.into_iter().map(|piece| PyBytes::new(py, &piece)).collect())
}

/// The whole edges of one bucket with their ids, and the position of each one's first part.
#[pyfunction]
pub fn gather<'py>(
    py: Python<'py>,
    pieces: Vec<PyBackedBytes>,
    vertex_count: usize,
    directed: bool,
) -> Outcome<(Graph, Array<'py, i64>)> {
    let (kind, sides) = if directed { (Kind::Directed, 2) } else { (Kind::Undirected, 1) };
    let (document, positions) = watched(py, None, |_| {
        let mut parts: Vec<Part<'_>> = Vec::new();
        for mut rest in pieces.iter().map(|piece| &piece[..]) {
            while !rest.is_empty() {
                let part;
                (part, rest) = postcard::take_from_bytes(rest)?;
                parts.push(part);
            }
        }
        parts.par_sort_unstable_by_key(|part| (part.id, part.position));
        let edges = || parts.chunk_by(|a, b| a.id == b.id);
        let (mut offsets, mut pins, mut weights) = (vec![0], Vec::new(), Vec::new());
        for edge in edges() {
            weights.push(agreed_weight(edge)?);
            for side in 0..sides {
                let vertices = edge.iter().flat_map(|part| part.sides[side].as_chunks().0);
                pins.extend(vertices.copied().map(Vertex::from_le_bytes));
                offsets.push(pins.len());
            }
        }
        let graph = Hypergraph::from_parts(kind, vertex_count, offsets, pins, weights)?;
        let ids = Names::new(edges().map(|edge| edge[0].id.name()))?;
        let positions = Vec::from_iter(edges().map(|edge| edge[0].position));
        Ok((Document::new(graph).with_edge_ids(ids)?, positions))
    })?;
    Ok((Graph(document), positions.into_pyarray(py)))
}

fn agreed_weight(edge: &[Part<'_>]) -> PyResult<f64> {
    let (id, weight) = (edge[0].id.name(), edge[0].weight);
    edge.iter().find(|part| part.weight != weight).map_or(Ok(weight), |other| {
        Err(PyValueError::new_err(format!(
            "the edge `{id}` has the weight {weight} in one shard and {} in another; give all its \
             rows the same weight, or name the column in --ignore-column",
            other.weight
        )))
    })
}
