//! A hypergraph as the growth of sparse vectors reads it: edge by edge, from any vertex.

use hypergraph_core::internal::group;
use hypergraph_core::{Edge, Hypergraph, Vertex};

pub const TAIL: u8 = 1;
pub const HEAD: u8 = 2;

/// Edges that are fetched together.
const FETCHED: usize = 64;

/// Each edge is one run of words, so that reading it misses the cache once: its size and its weight;
/// if directed, where its head starts and where its tail ends; and its distinct
/// vertices. Runs are in order of size, so that the loops over them have a predictable length.
pub struct Layout {
    is_directed: bool,
    words: Vec<u32>,
    /// A run starts at a multiple of this power of two, so that 32 bits can name it.
    shift: u32,
    /// The runs of each vertex.
    incidence: (Vec<usize>, Vec<u32>),
    /// For each vertex, the weight of the edges that get energy if it alone falls, and rises.
    pub degrees: Vec<[f32; 2]>,
}

/// One edge of a [`Layout`].
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub weight: f32,
    /// Those of the tail alone, of both sides, and of the head alone.
    pub pins: &'a [Vertex],
    head_start: usize,
    tail_end: usize,
}

impl<'a> Record<'a> {
    /// The vertices, each with its sides as bits.
    #[inline(always)]
    pub fn with_sides(self) -> impl Iterator<Item = (Vertex, u8)> + 'a {
        self.pins.iter().enumerate().map(move |(place, &v)| {
            (v, u8::from(place < self.tail_end) * TAIL + u8::from(place >= self.head_start) * HEAD)
        })
    }

    /// Whether every vertex is on both sides.
    #[inline(always)]
    pub fn is_symmetric(self) -> bool {
        self.head_start == 0 && self.tail_end == self.pins.len()
    }
}

impl Layout {
    /// `scale` must bring the weights into single precision.
    pub fn new(graph: &Hypergraph, scale: f64) -> Self {
        let is_directed = graph.is_directed();
        let (header, edges) = (header(is_directed), graph.edge_count());
        let length = |shift: u32| graph.pin_count() + edges * (header + (1 << shift) - 1);
        let shift = (0..32).find(|&shift| length(shift) >> shift < u32::MAX as usize).unwrap_or(32);

        let live = (0u32..).zip(graph.edges()).filter(|(_, edge)| edge.can_have_energy());
        let (_, by_size) = group(graph.rank() + 1, live.map(|(i, edge)| (edge.pins().len(), i)));
        let (mut words, mut runs) = (Vec::with_capacity(length(shift)), Vec::with_capacity(edges));
        let mut degrees = vec![[0.0; 2]; graph.vertex_count()];
        for index in by_size {
            runs.push((words.len() >> shift) as u32);
            let edge = graph.edge(index as usize);
            push_run(&mut words, edge, (edge.weight() * scale) as f32, is_directed);
            for (way, side, other) in [(0, edge.head(), edge.tail()), (1, edge.tail(), edge.head())]
            {
                // A vertex that is a whole side alone has no gap with itself.
                for &v in side.iter().filter(|&&v| other != [v]) {
                    degrees[v as usize][way] += edge.weight() * scale;
                }
            }
            words.resize(words.len().next_multiple_of(1 << shift), 0);
        }
        let degrees = degrees.into_iter().map(|both| both.map(|degree| degree as f32)).collect();
        let mut layout = Self { is_directed, words, shift, incidence: Default::default(), degrees };
        let pins = |&run: &u32| layout.record(run).pins.iter().map(move |&v| (v as usize, run));
        layout.incidence = group(graph.vertex_count(), runs.iter().flat_map(pins));
        layout
    }

    #[inline(always)]
    fn record(&self, run: u32) -> Record<'_> {
        let (head, rest) =
            self.words[(run as usize) << self.shift..].split_at(header(self.is_directed));
        let size = head[0] as usize;
        let [head_start, tail_end] =
            if self.is_directed { [head[2] as usize, head[3] as usize] } else { [0, size] };
        Record { weight: f32::from_bits(head[1]), pins: &rest[..size], head_start, tail_end }
    }

    /// The edges of `vertex`, in groups.
    #[inline(always)]
    pub fn edges_of(
        &self,
        vertex: Vertex,
    ) -> impl Iterator<Item = impl Iterator<Item = Record<'_>>> {
        let (starts, runs) = &self.incidence;
        runs[starts[vertex as usize]..starts[vertex as usize + 1]].chunks(FETCHED).map(|runs| {
            // A loop without branches lets the processor wait for all of these reads at once.
            let word = |start: usize| self.words[start.min(self.words.len() - 1)];
            let starts = runs.iter().map(|&run| (run as usize) << self.shift);
            std::hint::black_box(starts.fold(0, |all, start| all ^ word(start) ^ word(start + 12)));
            runs.iter().map(|&run| self.record(run))
        })
    }

    /// The weight of the edges that a change of `vertex` alone gives energy.
    pub fn degree(&self, vertex: Vertex) -> f32 {
        let [falling, rising] = self.degrees[vertex as usize];
        falling.max(rising)
    }
}

fn header(is_directed: bool) -> usize {
    if is_directed { 4 } else { 2 }
}

fn push_run(words: &mut Vec<u32>, edge: Edge<'_>, weight: f32, is_directed: bool) {
    let (start, tail, head) = (words.len(), edge.tail(), edge.head());
    words.extend([tail.len() as u32, weight.to_bits()]);
    if !is_directed {
        return words.extend(tail);
    }
    let in_head = |v: &&Vertex| head.binary_search(v).is_ok();
    let both = tail.iter().filter(in_head).count();
    words[start] += (head.len() - both) as u32;
    words.extend([(tail.len() - both) as u32, tail.len() as u32]);
    words.extend(tail.iter().filter(|v| !in_head(v)).chain(tail.iter().filter(in_head)));
    words.extend(head.iter().filter(|v| tail.binary_search(v).is_err()));
}
