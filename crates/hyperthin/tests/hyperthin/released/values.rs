//! The values that were stored, as the release's own API makes them.

use std::ops::Range;

use hyperthin::stream::Stream;
use hyperthin::{Hypergraph, Kind, Objective, Options, Selection, Size};

pub const VERTICES: usize = 100;
/// Just enough for the least samples, which keeps the files small.
const MEMORY: u64 = 10_300_000;

/// Edges that follow from their positions, so that a test can tell what each stored one must be.
pub fn input(kind: Kind, positions: Range<u32>) -> Hypergraph {
    let mut graph = Hypergraph::new(kind, VERTICES);
    for i in positions {
        let (pins, weight) = ([i % 31, 31 + i % 37, 68 + i % 29], 1.0 + f64::from(i % 7) / 10.0);
        match kind {
            Kind::Undirected => graph.add_edge(&pins, weight),
            Kind::Directed => graph.add_arc(&pins[..2], &pins[1..], weight),
        }
        .unwrap();
    }
    graph
}

pub fn selection() -> Selection {
    Selection::new([(0, 0.1), (3, 1e-9), (11, 2.5e12)]).unwrap()
}

/// Each stream's name, kind, options and number of edges. Only the first has had to drop some.
pub fn streams() -> [(&'static str, Kind, Options<'static>, u32); 3] {
    let share = Options::size(Size::percent(50.0).unwrap()).objective(Objective::Cut);
    [
        ("stream-epsilon", Kind::Undirected, Options::epsilon(0.7).unwrap().seed(5), 3200),
        ("stream-size", Kind::Directed, Options::size(900).verify(false).seed(6), 20),
        ("stream-share", Kind::Undirected, share.seed(7), 20),
    ]
}

pub fn stream(kind: Kind, options: &Options<'_>, edges: u32) -> Stream {
    let mut stream = Stream::new(kind, MEMORY, options).unwrap();
    stream.push(&input(kind, 0..edges)).unwrap();
    stream
}
