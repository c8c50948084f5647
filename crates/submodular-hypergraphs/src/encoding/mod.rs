//! A bit-packed form of hypergraphs with additive functions, which answers cut queries.
//!
//! [`Encoding::new`] is exact, and [`compress`] trades error for bits.
//!
//! Invariant: the bytes of an [`Encoding`] have been checked in full.

mod bits;
mod compress;
mod format;

use hypergraph_core::{CutFunction, Error, Result};

use crate::SubmodularHypergraph;
use crate::deformation::Pieces;
pub use compress::{Form, compress};
use format::Parser;

/// Versioned bytes with a checksum. A cut query reads them once, without unpacking them.
///
/// ```
/// use hypergraph_core::CutFunction;
/// use submodular_hypergraphs::encoding::Encoding;
/// use submodular_hypergraphs::{Splitting, SubmodularHypergraph};
///
/// let mut graph = SubmodularHypergraph::new(4);
/// graph.add_edge(&[0, 1, 2, 3], 1.5, &Splitting::additive(2.0)?)?;
/// let bytes = Encoding::new(&graph)?.as_bytes().to_vec();
/// assert_eq!(Encoding::from_bytes(bytes)?.cut(&[true, true, true, false])?, 3.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Encoding {
    bytes: Vec<u8>,
    vertex_count: usize,
    edge_count: usize,
}

impl Encoding {
    /// Encodes every edge that is not always zero, in time linear in the pins.
    ///
    /// # Errors
    /// If an edge's function is not additive. All-or-nothing, small-side and coverage are.
    pub fn new(graph: &SubmodularHypergraph) -> Result<Self> {
        Self::from_bytes(format::write(graph)?)
    }

    /// Checks bytes from [`as_bytes`](Self::as_bytes), in time and space linear in their length.
    ///
    /// # Errors
    /// If they are damaged, or of a later version.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let bytes = bytes.into();
        format::check_frame(&bytes)?;
        let parser = Parser::new(&bytes)?;
        let (vertex_count, edge_count) = (parser.vertex_count, parser.edge_count);
        parser.for_each_edge(|_, _, _| Ok(()))?;
        Ok(Self { bytes, vertex_count, edge_count })
    }

    /// The bytes to store.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The whole size, with the header and the checksum.
    pub fn bits(&self) -> u64 {
        self.bytes.len() as u64 * 8
    }

    /// The number of edges stored.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// Unpacks the hypergraph, whose tracker is much faster for many queries.
    ///
    /// # Errors
    /// If the hypergraph refuses an edge, as when its values overflow.
    pub fn decode(&self) -> Result<SubmodularHypergraph> {
        let mut pieces = Pieces::new(self.vertex_count);
        let parser = Parser::new(&self.bytes)?;
        parser.for_each_edge(|pins, function, weight| pieces.add(pins, function, weight))?;
        Ok(pieces.graph)
    }
}

impl CutFunction for Encoding {
    fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        Error::check_length("inside", inside.len(), self.vertex_count)?;
        let mut cut = 0.0;
        Parser::new(&self.bytes)?.for_each_edge(|pins, function, weight| {
            let count = pins.iter().filter(|&&v| inside[v as usize]).count();
            cut += weight * function.value(count, pins.len());
            Ok(())
        })?;
        Ok(cut)
    }
}
