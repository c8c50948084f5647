//! Plain lists of edges, which can be written a piece at a time.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use hyperthin::Edge;
use hyperthin::generate::{Family, Generator};

const PIECE_EDGES: usize = 500_000;
pub const RANK: usize = 5;

/// Writes the pins of each edge on a line, without weights.
pub fn write<'a>(edges: impl IntoIterator<Item = Edge<'a>>, sink: &mut dyn Write) -> Result<()> {
    let (mut sink, mut digits) = (BufWriter::with_capacity(1 << 16, sink), itoa::Buffer::new());
    for edge in edges {
        for (place, &pin) in (1..).zip(edge.pins()) {
            sink.write_all(digits.format(pin).as_bytes())?;
            sink.write_all(if place == edge.pins().len() { b"\n" } else { b" " })?;
        }
    }
    Ok(sink.flush()?)
}

/// Writes uniformly random edges of [`RANK`] vertices, in constant memory.
pub fn write_uniform(vertices: usize, edges: usize, sink: &mut dyn Write) -> Result<()> {
    let generator = || Generator::new(Family::Uniform).vertices(vertices).rank(RANK);
    for done in (0..edges).step_by(PIECE_EDGES) {
        let piece = generator().edges(PIECE_EDGES.min(edges - done)).seed(done as u64);
        write(piece.generate()?.edges(), sink)?;
    }
    Ok(())
}

/// Makes a file of what [`write_uniform`] writes.
pub fn save_uniform(vertices: usize, edges: usize, path: &Path) -> Result<()> {
    write_uniform(vertices, edges, &mut File::create(path)?)
}
