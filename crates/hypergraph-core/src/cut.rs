use crate::{Error, Hypergraph, Incidence, Result, Vertex};

/// A function from sets of vertices to numbers that are not negative.
pub trait CutFunction: Sync {
    /// The number of vertices.
    fn vertex_count(&self) -> usize;

    /// The value of the set of vertices `v` with `inside[v]`.
    ///
    /// # Errors
    /// If `inside` does not have one entry a vertex.
    fn cut(&self, inside: &[bool]) -> Result<f64>;

    /// Follows the value while vertices change sides, starting from the empty set.
    /// The default evaluates every set afresh.
    fn tracker(&self) -> Box<dyn CutTracker + '_> {
        Box::new(Reevaluating { function: self, inside: vec![false; self.vertex_count()] })
    }
}

/// The value of a [`CutFunction`] on a set that changes one vertex at a time.
///
/// Rounding errors may add up, so evaluate a set afresh before reporting it. Methods may panic on
/// a vertex out of range, as a slice does.
pub trait CutTracker: Send {
    /// The value of the current set.
    fn value(&self) -> f64;

    /// By how much the value would rise if `vertex` changed sides. The set stays as it is.
    fn gain(&mut self, vertex: Vertex) -> f64;

    /// Moves `vertex` to the other side.
    fn flip(&mut self, vertex: Vertex);
}

struct Reevaluating<'a, F: ?Sized> {
    function: &'a F,
    inside: Vec<bool>,
}

impl<F: CutFunction + ?Sized> CutTracker for Reevaluating<'_, F> {
    fn value(&self) -> f64 {
        self.function.cut(&self.inside).unwrap_or(f64::NAN)
    }

    fn gain(&mut self, vertex: Vertex) -> f64 {
        self.flip(vertex);
        let flipped = self.value();
        self.flip(vertex);
        flipped - self.value()
    }

    fn flip(&mut self, vertex: Vertex) {
        self.inside[vertex as usize] ^= true;
    }
}

/// The weight of the edges whose tail meets the set and whose head leaves it.
impl CutFunction for Hypergraph {
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        Error::check_length("inside", inside.len(), self.vertex_count())?;
        Ok(self.edges().filter(|e| e.is_cut(inside)).fold(0.0, |sum, e| sum + e.weight()))
    }

    fn tracker(&self) -> Box<dyn CutTracker + '_> {
        Box::new(Counting::new(self))
    }
}

/// Keeps every vertex's gain up to date. An edge changes gains only when at most one of its pins
/// holds it in or out of the cut, so most moves cost the vertex's degree and no more.
struct Counting<'a> {
    graph: &'a Hypergraph,
    tails: Incidence,
    /// Absent if undirected, where it would equal `tails`.
    heads: Option<Incidence>,
    states: Vec<State>,
    inside: Vec<bool>,
    gains: Vec<f64>,
    value: f64,
}

#[derive(Clone, Copy)]
struct State {
    tail_inside: Group,
    head_outside: Group,
    weight: f64,
}

/// A set of vertices that can name its member when it has only one.
#[derive(Clone, Copy, Default)]
struct Group {
    count: u32,
    xor: Vertex,
}

impl Group {
    #[inline]
    fn toggle(&mut self, vertex: Vertex, joins: bool) {
        self.count = if joins { self.count + 1 } else { self.count - 1 };
        self.xor ^= vertex;
    }
}

impl<'a> Counting<'a> {
    fn new(graph: &'a Hypergraph) -> Self {
        let states = graph.edges().map(|edge| {
            let mut head_outside = Group::default();
            edge.head().iter().for_each(|&v| head_outside.toggle(v, true));
            State { tail_inside: Group::default(), head_outside, weight: edge.weight() }
        });
        let mut tracker = Self {
            graph,
            tails: Incidence::of_tails(graph),
            heads: graph.is_directed().then(|| Incidence::of_heads(graph)),
            states: states.collect(),
            inside: vec![false; graph.vertex_count()],
            gains: vec![0.0; graph.vertex_count()],
            value: 0.0,
        };
        for (index, state) in tracker.states.iter().enumerate() {
            account(graph, index, state, 1.0, &mut tracker.gains, &mut tracker.value);
        }
        tracker
    }
}

/// Adds `sign` times one edge's share of the value and of the gains.
#[inline(always)]
fn account(
    graph: &Hypergraph,
    index: usize,
    state: &State,
    sign: f64,
    gains: &mut [f64],
    value: &mut f64,
) {
    let State { tail_inside: tail, head_outside: head, weight } = *state;
    let weight = sign * weight;
    // A lone holder on one side cannot cut the edge by moving: it would leave that side empty.
    let mut reward = |candidates: &[Vertex], other: Group| {
        for &v in candidates.iter().filter(|&&v| other.count > 1 || v != other.xor) {
            gains[v as usize] += weight;
        }
    };
    match (tail.count, head.count) {
        (0, 0) => {}
        (0, _) => reward(graph.edge(index).tail(), head),
        (_, 0) => reward(graph.edge(index).head(), tail),
        _ => {
            *value += weight;
            for lone in [tail, head].into_iter().filter(|group| group.count == 1) {
                gains[lone.xor as usize] -= weight;
            }
        }
    }
}

impl CutTracker for Counting<'_> {
    fn value(&self) -> f64 {
        self.value
    }

    fn gain(&mut self, vertex: Vertex) -> f64 {
        self.gains[vertex as usize]
    }

    fn flip(&mut self, vertex: Vertex) {
        self.inside[vertex as usize] ^= true;
        let enters = self.inside[vertex as usize];
        let Self { graph, states, gains, value, .. } = self;
        let mut update = |index: u32, in_tail: bool, in_head: bool| {
            let state = &mut states[index as usize];
            let before = *state;
            if in_tail {
                state.tail_inside.toggle(vertex, enters);
            }
            if in_head {
                state.head_outside.toggle(vertex, !enters);
            }
            let slack = |state: &State| state.tail_inside.count.min(state.head_outside.count);
            if slack(&before).min(slack(state)) < 2 {
                account(graph, index as usize, &before, -1.0, gains, value);
                account(graph, index as usize, state, 1.0, gains, value);
            }
        };
        let mut tails = self.tails.edges_of(vertex);
        let Some(heads) = &self.heads else {
            return tails.iter().for_each(|&index| update(index, true, true));
        };
        for &index in heads.edges_of(vertex) {
            while let Some((&earlier, rest)) = tails.split_first().filter(|(e, _)| **e < index) {
                update(earlier, true, false);
                tails = rest;
            }
            let in_tail = tails.first() == Some(&index);
            tails = &tails[usize::from(in_tail)..];
            update(index, in_tail, true);
        }
        tails.iter().for_each(|&index| update(index, true, false));
    }
}
