//! One edge with its splitting function, and that function's properties.

use std::fmt::{self, Debug};
use std::sync::Arc;

use hypergraph_core::{Edge, MAX_WEIGHT, Result, Vertex};

use crate::Splitting;
use crate::properties::Checker;
use crate::splitting::{Form, Function, Role};

/// A function, and how an edge's sorted pins map to its arguments if they are not in that order.
#[derive(Clone)]
pub(crate) struct Shape {
    pub function: Arc<Function>,
    pub order: Option<Order>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Order {
    argument_of_pin: Box<[u32]>,
    pin_of_argument: Box<[u32]>,
}

impl Order {
    pub fn of(vertices: &[Vertex]) -> Option<Self> {
        let sorting = |keys: &[u32]| {
            let mut indices: Box<[u32]> = (0..keys.len() as u32).collect();
            indices.sort_unstable_by_key(|&index| keys[index as usize]);
            indices
        };
        (!vertices.is_sorted()).then(|| {
            let argument_of_pin = sorting(vertices);
            Self { pin_of_argument: sorting(&argument_of_pin), argument_of_pin }
        })
    }
}

impl Shape {
    #[inline]
    pub fn argument(&self, pin: usize) -> usize {
        self.order.as_ref().map_or(pin, |order| order.argument_of_pin[pin] as usize)
    }

    #[inline]
    pub fn pin(&self, argument: usize) -> usize {
        self.order.as_ref().map_or(argument, |order| order.pin_of_argument[argument] as usize)
    }
}

/// An edge `e` of a [`SubmodularHypergraph`](crate::SubmodularHypergraph), with its function `g`.
///
/// Values and properties are those of `g`, without the weight; only [`cut`](Self::cut) has it.
/// Properties are computed on first use and shared by the edges of one function and size. They
/// are closed forms where there are any, and otherwise come from [`minimize`](crate::minimize) or
/// from trying every set. See [`has_exact_properties`](Self::has_exact_properties) for the limit.
///
/// ```
/// use submodular_hypergraphs::{Splitting, SubmodularHypergraph};
///
/// let mut graph = SubmodularHypergraph::new(6);
/// graph.add_edge(&[0, 1, 2, 3, 4], 1.0, &Splitting::additive(3.0)?)?;
/// let edge = graph.edge(0);
/// assert!(edge.is_monotone() && !edge.is_symmetric());
/// assert_eq!((edge.spread(), edge.min_directed_cut(0, 5)), (3.0, 1.0));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct SplitEdge<'a> {
    pins: &'a [Vertex],
    weight: f64,
    shape: &'a Shape,
}

impl<'a> SplitEdge<'a> {
    #[inline]
    pub(crate) fn new(edge: Edge<'a>, shape: &'a Shape) -> Self {
        Self { pins: edge.pins(), weight: edge.weight(), shape }
    }

    /// The vertices, sorted and distinct.
    #[inline]
    pub fn pins(&self) -> &'a [Vertex] {
        self.pins
    }

    /// The weight.
    #[inline]
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The function that the edge was given.
    pub fn splitting(&self) -> &'a Splitting {
        &self.shape.function.splitting
    }

    /// `g` of the set of `pins()[i]` with `inside[i]`. NaN unless there is one entry a pin.
    pub fn value(&self, inside: &[bool]) -> f64 {
        if inside.len() != self.pins.len() {
            return f64::NAN;
        }
        self.shape.function.value_where(|argument| inside[self.shape.pin(argument)])
    }

    /// The edge's part of a cut, weight included. `inside` has an entry for every vertex.
    ///
    /// # Panics
    /// If a pin is out of range of `inside`, as a slice does.
    #[inline]
    pub fn cut(&self, inside: &[bool]) -> f64 {
        self.weight * self.value_in(inside)
    }

    #[inline]
    fn value_in(&self, inside: &[bool]) -> f64 {
        match self.by_count() {
            Some(values) => values[self.pins.iter().filter(|&&v| inside[v as usize]).count()],
            None => self.shape.function.value_where(|i| inside[self.vertex(i) as usize]),
        }
    }

    /// As `cut`, but refuses a bad value that the sampled check of a large edge passed over.
    #[inline]
    pub(crate) fn checked_cut(&self, inside: &[bool]) -> Result<f64> {
        let value = self.value_in(inside);
        if !(0.0..=MAX_WEIGHT).contains(&value) {
            let vertices: Vec<_> = (0..self.pins.len()).map(|i| self.vertex(i)).collect();
            let checker = Checker { splitting: self.splitting(), vertices: &vertices };
            checker.value(value, |i| inside[vertices[i] as usize])?;
        }
        Ok(self.weight * value)
    }

    #[inline]
    fn vertex(&self, argument: usize) -> Vertex {
        self.pins[self.shape.pin(argument)]
    }

    fn argument(&self, vertex: Vertex) -> Option<usize> {
        self.pins.binary_search(&vertex).ok().map(|pin| self.shape.argument(pin))
    }

    /// The values for `0..=pins().len()` members, if the family depends only on the count.
    #[inline]
    pub fn by_count(&self) -> Option<&'a [f64]> {
        match &self.shape.function.form {
            Form::ByCount(values) => Some(values),
            _ => None,
        }
    }

    /// The tail and the head, if the function is that of an arc.
    pub(crate) fn sides(&self) -> Option<[Vec<Vertex>; 2]> {
        let Form::Directed(roles) = &self.shape.function.form else { return None };
        let side = |is_on: fn(&Role) -> bool| {
            (0..roles.len()).filter(|&i| is_on(&roles[i])).map(|i| self.vertex(i)).collect()
        };
        Some([side(|role| role.tail), side(|role| role.head)])
    }

    /// Whether the edge adds to any cut. An edge of one vertex can, as under coverage.
    pub fn can_be_cut(&self) -> bool {
        self.weight > 0.0 && !self.shape.function.ends().is_zero
    }

    /// `g({vertex})`, or 0 if `vertex` is not a pin.
    pub fn singleton_value(&self, vertex: Vertex) -> f64 {
        self.argument(vertex).map_or(0.0, |i| self.shape.function.ends().singletons[i])
    }

    /// `g(e)`.
    pub fn full_value(&self) -> f64 {
        self.shape.function.ends().full
    }

    /// The largest value of `g`.
    pub fn max_value(&self) -> f64 {
        self.shape.function.extremes().max_value
    }

    /// The least value of `g`, leaving out the empty set, and `e` if `g(e) = 0`. It is 0 if no
    /// set is left. Takes `2 |e|` minimisations at most.
    pub fn min_value(&self) -> f64 {
        self.shape.function.min_value()
    }

    /// Whether adding a vertex never lowers `g`.
    pub fn is_monotone(&self) -> bool {
        self.shape.function.ends().is_monotone
    }

    /// Whether `g(S) = g(e \ S)` for every `S`.
    pub fn is_symmetric(&self) -> bool {
        let ends = self.shape.function.ends();
        ends.full == 0.0 && self.shape.function.extremes().is_symmetric
    }

    /// [`max_value`](Self::max_value) over [`min_value`](Self::min_value). It may be infinite, as
    /// for a directed edge, and is 1 if `g` is 0 everywhere.
    pub fn spread(&self) -> f64 {
        self.shape.function.spread()
    }

    /// The largest `g(S) / g(e \ S)` over the sets that split the edge: from 1 to infinity.
    pub fn imbalance(&self) -> f64 {
        self.shape.function.extremes().imbalance
    }

    /// `1 - min (g(S + v) - g(S)) / g({v})`, over all `S` and all `v` outside it. It is 0 for a
    /// linear function, at most 1 for a monotone one, and may be infinite otherwise.
    pub fn curvature(&self) -> f64 {
        self.shape.function.curvature()
    }

    /// The least `g(S)` over the sets that hold the vertex `from` and not the vertex `to`, which
    /// need not be a pin. It is 0 if `from` is not a pin, or equals `to`.
    pub fn min_directed_cut(&self, from: Vertex, to: Vertex) -> f64 {
        let source = self.argument(from).filter(|_| from != to);
        source.map_or(0.0, |from| self.shape.function.min_directed_cut(from, self.argument(to)))
    }

    /// False only for a function of more than 20 vertices that is neither monotone, directed nor
    /// a function of the count. Maximising one is NP-hard, so `max_value`, `spread` and
    /// `imbalance` are upper bounds, and `is_symmetric` rests on 1,000 sampled sets.
    pub fn has_exact_properties(&self) -> bool {
        self.shape.function.extremes().are_exact
    }
}

impl Debug for SplitEdge<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SplitEdge")
            .field("pins", &self.pins)
            .field("weight", &self.weight)
            .field("splitting", self.splitting())
            .finish()
    }
}
