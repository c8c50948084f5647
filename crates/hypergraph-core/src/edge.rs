use crate::Vertex;

/// One hyperedge, as every algorithm sees it. An undirected one is its own tail and head.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge<'a> {
    pub(crate) pins: &'a [Vertex],
    pub(crate) tail: &'a [Vertex],
    pub(crate) head: &'a [Vertex],
    pub(crate) weight: f64,
}

impl<'a> Edge<'a> {
    /// The vertices that the edge leaves, sorted and distinct.
    #[inline]
    pub fn tail(&self) -> &'a [Vertex] {
        self.tail
    }

    /// The vertices that the edge enters, sorted and distinct.
    #[inline]
    pub fn head(&self) -> &'a [Vertex] {
        self.head
    }

    /// The vertices of an undirected edge, or the tail and then the head of a directed one.
    /// A vertex in both sides of a directed edge appears twice.
    #[inline]
    pub fn pins(&self) -> &'a [Vertex] {
        self.pins
    }

    /// The weight: finite and not negative.
    #[inline]
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Whether some vector gives this edge a positive energy.
    #[inline]
    pub fn can_have_energy(&self) -> bool {
        let is_loop = self.tail.len() == 1 && self.tail == self.head;
        self.weight > 0.0 && !self.tail.is_empty() && !self.head.is_empty() && !is_loop
    }

    /// How far the highest tail vertex lies above the lowest head vertex, or zero if it does not.
    /// The edge's energy is its weight times the square of this.
    ///
    /// # Panics
    /// If `values` has no entry for one of the edge's vertices.
    #[inline]
    pub fn gap(&self, values: &[f64]) -> f64 {
        let value = |&v: &Vertex| values[v as usize];
        let high = self.tail.iter().map(value).fold(f64::NEG_INFINITY, f64::max);
        let low = self.head.iter().map(value).fold(f64::INFINITY, f64::min);
        (high - low).max(0.0)
    }

    /// Whether the tail has a vertex inside the set and the head has one outside.
    ///
    /// # Panics
    /// If `inside` has no entry for one of the edge's vertices.
    #[inline]
    pub fn is_cut(&self, inside: &[bool]) -> bool {
        self.tail.iter().any(|&v| inside[v as usize])
            && self.head.iter().any(|&v| !inside[v as usize])
    }
}
