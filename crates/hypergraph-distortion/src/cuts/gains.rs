//! A cut whose gains are kept up to date, so that judging a move costs nothing.
//!
//! An edge's part in the gains of its vertices depends only on whether none, one or more of its tail
//! are inside, and of its head outside. A move therefore visits the pins of only those edges where
//! that changes (Fiduccia and Mattheyses, "A Linear-Time Heuristic for Improving Network
//! Partitions").

use hypergraph_core::{CutFunction, CutTracker, Edge, Hypergraph, Incidence, Result, Vertex};

/// Edges that are fetched together.
const FETCHED: usize = 64;

/// A hypergraph, prepared for any number of trackers.
pub struct Tracked<'a> {
    graph: &'a Hypergraph,
    tails: Incidence,
    /// Absent if undirected, where it would equal `tails`.
    heads: Option<Incidence>,
    /// For each arc, whether a vertex is on both of its sides.
    overlaps: Vec<bool>,
}

impl<'a> Tracked<'a> {
    pub fn new(graph: &'a Hypergraph) -> Self {
        let heads = graph.is_directed().then(|| Incidence::of_heads(graph));
        let overlap =
            |arc: Edge<'_>| arc.tail().iter().any(|v| arc.head().binary_search(v).is_ok());
        let overlaps = graph.edges().take_while(|_| graph.is_directed()).map(overlap).collect();
        Self { graph, tails: Incidence::of_tails(graph), heads, overlaps }
    }
}

impl CutFunction for Tracked<'_> {
    fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        self.graph.cut(inside)
    }

    fn tracker(&self) -> Box<dyn CutTracker + '_> {
        let mut gains = vec![0.0; self.vertex_count()];
        for edge in self.graph.edges() {
            for &v in edge.tail().iter().filter(|&&v| edge.head().iter().any(|&u| u != v)) {
                gains[v as usize] += edge.weight();
            }
        }
        let counts = self.graph.edges().map(|edge| Counts(0, edge.head().len() as i32)).collect();
        let inside = vec![false; gains.len()];
        Box::new(Gains { lists: self, counts, inside, gains, value: 0.0 })
    }
}

/// How many of an edge's tail are inside, and how many of its head outside.
#[derive(Clone, Copy, PartialEq)]
struct Counts(i32, i32);

impl Counts {
    fn is_cut(self) -> i32 {
        i32::from(self.0.min(self.1) > 0)
    }

    /// After a vertex on these sides has moved in, or out if it is `inside`.
    fn moved(self, inside: bool, (in_tail, in_head): (bool, bool)) -> Self {
        let step = if inside { -1 } else { 1 };
        Self(self.0 + step * i32::from(in_tail), self.1 - step * i32::from(in_head))
    }

    fn gain(self, inside: bool, sides: (bool, bool)) -> i32 {
        self.moved(inside, sides).is_cut() - self.is_cut()
    }

    fn capped(self) -> Self {
        Self(self.0.min(2), self.1.min(2))
    }
}

struct Gains<'a> {
    lists: &'a Tracked<'a>,
    counts: Vec<Counts>,
    inside: Vec<bool>,
    gains: Vec<f64>,
    value: f64,
}

impl Gains<'_> {
    /// Counts the move of `vertex` on some sides of these edges.
    fn count_move(&mut self, vertex: Vertex, edges: &[u32], sides: (bool, bool)) {
        let inside = self.inside[vertex as usize];
        let graph = self.lists.graph;
        for edges in edges.chunks(FETCHED) {
            // Loops without branches let the processor wait for many reads at once.
            let (mut changed, mut count) = ([(0, Counts(0, 0)); FETCHED], 0);
            for &index in edges {
                let old = self.counts[index as usize];
                self.counts[index as usize] = old.moved(inside, sides);
                changed[count] = (index as usize, old);
                count += usize::from(old.capped() != old.moved(inside, sides).capped());
            }
            let first = |&(index, _): &(usize, _)| {
                let edge = graph.edge(index);
                f64::from(edge.pins()[0]) + edge.weight()
            };
            std::hint::black_box(changed[..count].iter().map(first).sum::<f64>());
            for &(index, old) in &changed[..count] {
                self.update(index, old, old.moved(inside, sides));
            }
        }
    }

    fn update(&mut self, index: usize, old: Counts, new: Counts) {
        let edge = self.lists.graph.edge(index);
        let Self { inside, gains, .. } = self;
        self.value += edge.weight() * f64::from(new.is_cut() - old.is_cut());
        let mut add = |vertices: &[Vertex], sides| {
            let change = |inside| f64::from(new.gain(inside, sides) - old.gain(inside, sides));
            let changes = [false, true].map(|inside| edge.weight() * change(inside));
            if changes != [0.0; 2] {
                for v in vertices.iter().map(|&v| v as usize) {
                    gains[v] += changes[usize::from(inside[v])];
                }
            }
        };
        let (tail, head) = (edge.tail(), edge.head());
        if self.lists.heads.is_none() {
            add(tail, (true, true));
        } else if !self.lists.overlaps[index] {
            add(tail, (true, false));
            add(head, (false, true));
        } else {
            let holds = |side: &[Vertex], v| side.binary_search(v).is_ok();
            tail.iter().for_each(|v| add(&[*v], (true, holds(head, v))));
            head.iter().filter(|v| !holds(tail, v)).for_each(|v| add(&[*v], (false, true)));
        }
    }
}

impl CutTracker for Gains<'_> {
    fn value(&self) -> f64 {
        self.value
    }

    fn gain(&mut self, vertex: Vertex) -> f64 {
        self.gains[vertex as usize]
    }

    fn flip(&mut self, vertex: Vertex) {
        let (Tracked { tails, heads, .. }, gain) = (self.lists, self.gain(vertex));
        self.count_move(vertex, tails.edges_of(vertex), (true, heads.is_none()));
        if let Some(heads) = heads {
            self.count_move(vertex, heads.edges_of(vertex), (false, true));
        }
        // Moving back undoes the move.
        self.gains[vertex as usize] = -gain;
        self.inside[vertex as usize] ^= true;
    }
}

#[cfg(test)]
mod tests {
    use hypergraph_core::Seed;
    use rand::RngExt;

    use super::*;

    #[test]
    fn gains_are_the_differences_of_cuts_evaluated_afresh() {
        for seed in 0..20 {
            let (mut rng, is_directed) = (Seed::new(seed).rng(), seed % 2 == 0);
            let mut graph =
                [Hypergraph::undirected, Hypergraph::directed][usize::from(is_directed)](8);
            for weight in 1..30 {
                let [tail, head] =
                    [(); 2].map(|()| Vec::from_iter((0..8).filter(|_| rng.random_bool(0.3))));
                match is_directed {
                    true => graph.add_arc(&tail, &head, weight.into()).unwrap(),
                    false => graph.add_edge(&tail, weight.into()).unwrap(),
                };
            }
            let tracked = Tracked::new(&graph);
            let (mut tracker, mut inside) = (tracked.tracker(), [false; 8]);
            for _ in 0..100 {
                let vertex = rng.random_range(0..8);
                let expected = tracker.value() + tracker.gain(vertex);
                tracker.flip(vertex);
                inside[vertex as usize] ^= true;
                assert_eq!([expected, tracker.value()], [graph.cut(&inside).unwrap(); 2]);
            }
        }
    }
}
