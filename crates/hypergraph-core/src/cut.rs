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

/// Counts each edge's pins on either side. A gain or a move costs the vertex's degree.
struct Counting {
    lists: Lists,
    states: Vec<State>,
    inside: Vec<bool>,
    value: f64,
}

struct Lists {
    tails: Incidence,
    /// Absent if undirected, where it would equal `tails`.
    heads: Option<Incidence>,
}

impl Lists {
    /// Sums over the edges of `vertex`, with whether it is in their tail and in their head.
    #[inline(always)]
    fn sum(&self, vertex: Vertex, mut term: impl FnMut(usize, bool, bool) -> f64) -> f64 {
        let mut tails = self.tails.edges_of(vertex);
        let Some(heads) = &self.heads else {
            return tails.iter().map(|&index| term(index as usize, true, true)).sum();
        };
        let mut sum = 0.0;
        for &index in heads.edges_of(vertex) {
            while let Some((&earlier, rest)) = tails.split_first().filter(|(e, _)| **e < index) {
                sum += term(earlier as usize, true, false);
                tails = rest;
            }
            let in_tail = tails.first() == Some(&index);
            tails = &tails[usize::from(in_tail)..];
            sum += term(index as usize, in_tail, true);
        }
        sum + tails.iter().map(|&index| term(index as usize, true, false)).sum::<f64>()
    }
}

#[derive(Clone, Copy)]
struct State {
    tail_inside: u32,
    head_outside: u32,
    weight: f64,
}

impl State {
    /// The state after a vertex has moved in (`step` is 1) or out (-1), and the change of the cut.
    #[inline(always)]
    fn moved(self, step: i32, in_tail: bool, in_head: bool) -> (Self, f64) {
        let next = Self {
            tail_inside: self.tail_inside.wrapping_add_signed(step * i32::from(in_tail)),
            head_outside: self.head_outside.wrapping_add_signed(-step * i32::from(in_head)),
            weight: self.weight,
        };
        let is_cut = |state: Self| i32::from(state.tail_inside.min(state.head_outside) > 0);
        (next, f64::from(is_cut(next) - is_cut(self)) * self.weight)
    }
}

impl Counting {
    fn new(graph: &Hypergraph) -> Self {
        let heads = graph.is_directed().then(|| Incidence::of_heads(graph));
        let states = graph.edges().map(|edge| State {
            tail_inside: 0,
            head_outside: edge.head().len() as u32,
            weight: edge.weight(),
        });
        Self {
            lists: Lists { tails: Incidence::of_tails(graph), heads },
            states: states.collect(),
            inside: vec![false; graph.vertex_count()],
            value: 0.0,
        }
    }

    fn step(&self, vertex: Vertex) -> i32 {
        if self.inside[vertex as usize] { -1 } else { 1 }
    }
}

impl CutTracker for Counting {
    fn value(&self) -> f64 {
        self.value
    }

    fn gain(&mut self, vertex: Vertex) -> f64 {
        let step = self.step(vertex);
        self.lists.sum(vertex, |edge, tail, head| self.states[edge].moved(step, tail, head).1)
    }

    fn flip(&mut self, vertex: Vertex) {
        let step = self.step(vertex);
        self.inside[vertex as usize] ^= true;
        self.value += self.lists.sum(vertex, |edge, tail, head| {
            let change;
            (self.states[edge], change) = self.states[edge].moved(step, tail, head);
            change
        });
    }
}
