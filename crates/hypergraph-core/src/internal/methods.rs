//! Methods of public types that only our own crates may call.

use crate::{Edge, Error, Hypergraph, MAX_WEIGHT, Objective, Result, Selection, refuse_if};

#[doc(hidden)]
impl Error {
    /// Checks that an index is below `count`, the number of these `things`.
    pub fn check_index(name: &'static str, index: usize, count: usize, things: &str) -> Result<()> {
        refuse_if!(index >= count, name, index, format!("out of range for {count} {things}"));
        Ok(())
    }

    /// Checks that an argument has as many vertices as what it goes with.
    pub fn check_vertices(argument: &'static str, count: usize, expected: usize) -> Result<()> {
        let value = format_args!("on {count} vertices");
        refuse_if!(count != expected, argument, value, format!("it must have {expected}"));
        Ok(())
    }

    /// The value, if it lies strictly between 0 and 1.
    pub fn check_fraction(argument: &'static str, value: f64) -> Result<f64> {
        let is_inside = value > 0.0 && value < 1.0;
        refuse_if!(!is_inside, argument, value, "it must lie strictly between 0 and 1");
        Ok(value)
    }
}

#[doc(hidden)]
impl Objective {
    /// Whether leaving out `edge` changes anything that this objective looks at.
    #[inline]
    pub fn counts(self, edge: Edge<'_>) -> bool {
        edge.can_have_energy() || (self == Self::Linear && edge.is_loop())
    }
}

#[doc(hidden)]
impl Edge<'_> {
    /// Whether it has one vertex and a weight, and so adds to a degree but to no energy.
    #[inline]
    pub fn is_loop(&self) -> bool {
        self.pins.len() == 1 && self.weight > 0.0
    }
}

#[doc(hidden)]
impl Hypergraph {
    /// The number of pairs of pins, summed over the edges that can have energy.
    pub fn pair_count(&self) -> usize {
        let sizes = self.edges().filter(Edge::can_have_energy).map(|edge| edge.pins().len());
        sizes.map(|size| size.saturating_mul(size - 1) / 2).fold(0, usize::saturating_add)
    }

    /// As [`degrees`](Self::degrees), without the edges that can have no energy.
    pub fn energy_degrees(&self) -> Vec<f64> {
        self.sum_at_pins(self.edges().filter(Edge::can_have_energy))
    }
}

#[doc(hidden)]
impl Selection {
    /// Each edge with the summed weight of its copies, where a refusal says that it is a sum.
    pub fn of_sums(sums: Vec<f64>) -> Result<Self> {
        Self::check_sums(&sums)?;
        Self::new(sums.into_iter().enumerate())
    }

    /// Checks the summed weights of equal edges against the limit.
    pub fn check_sums(sums: &[f64]) -> Result<()> {
        if let Some(sum) = sums.iter().find(|&&sum| sum > MAX_WEIGHT) {
            let cause = format_args!(
                "the copies of one hyperedge weigh {sum:.3e} together, which is above the limit of \
                 {MAX_WEIGHT:e}; divide all weights by one number, which changes no ratio"
            );
            return Err(Error::invalid("weights", "of equal hyperedges", cause));
        }
        Ok(())
    }

    /// Every edge that can have energy, unchanged.
    pub fn with_energy(graph: &Hypergraph) -> Self {
        let edges = graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy());
        let (indices, weights) = edges.map(|(index, edge)| (index, edge.weight())).unzip();
        Self::of_rising(indices, weights)
    }

    /// The same edges, with each weight multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Result<Self> {
        Self::new(self.iter().map(|(edge, weight)| (edge, weight * factor)))
    }
}
