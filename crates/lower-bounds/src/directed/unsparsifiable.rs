use hypergraph_core::{CutFunction, Epsilon, Error, Hypergraph, Result};

use super::layout::Layout;

/// A hypergraph of rank 3 on `2 * side` vertices whose every `epsilon` cut sparsifier keeps all
/// `side^2 / (8 epsilon)` hyperarcs.
///
/// From Oko, Sakaue and Tanigawa, "Nearly Tight Spectral Sparsification of Directed Hypergraphs",
/// section 4.
///
/// ```
/// use hypergraph_core::{Epsilon, Selection};
/// use lower_bounds::directed::Unsparsifiable;
///
/// let family = Unsparsifiable::new(5, Epsilon::new(1.0 / 16.0)?)?;
/// let graph = family.hypergraph()?;
/// let without_first = graph.select(&Selection::new((1..50).map(|arc| (arc, 0.26)))?)?;
/// assert!(family.exposed_error(&without_first, 0)? > 1.0 / 16.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unsparsifiable {
    layout: Layout,
}

impl Unsparsifiable {
    /// Checks the parameters.
    ///
    /// # Errors
    /// Unless `1 / (8 epsilon)` is an integer and `side > 1 / (4 epsilon)`, or past
    /// [`ARC_LIMIT`](super::ARC_LIMIT).
    pub fn new(side: usize, epsilon: Epsilon) -> Result<Self> {
        Ok(Self { layout: Layout::new(side, epsilon, 1)? })
    }

    /// The number of hyperarcs.
    pub fn arc_count(&self) -> usize {
        self.layout.arc_count()
    }

    /// Builds the hypergraph, in time linear in its size. Every weight is `4 epsilon`.
    ///
    /// # Errors
    /// None for parameters that [`new`](Self::new) accepts.
    pub fn hypergraph(&self) -> Result<Hypergraph> {
        let mut graph = Hypergraph::directed(2 * self.layout.side);
        for arc in (0..self.arc_count()).map(|index| self.layout.arc(index)) {
            graph.add_arc(&arc.sources, &[arc.sink], self.layout.weight())?;
        }
        Ok(graph)
    }

    /// Three sets with cuts of 1, 1 and `2 - 4 epsilon`. Only `arc` crosses both of the first two,
    /// and the third is their union, so without `arc` the third cut is the sum of the others.
    ///
    /// # Errors
    /// If there is no such arc.
    pub fn exposing_cuts(&self, arc: usize) -> Result<[Vec<bool>; 3]> {
        Error::check_index("arc", arc, self.arc_count(), "arcs")?;
        Ok(self.layout.cuts(arc))
    }

    /// The oracle's largest relative error on the three [`exposing_cuts`](Self::exposing_cuts).
    /// For any reweighting that lacks `arc`, it is at least `epsilon / (1 - epsilon)`.
    ///
    /// # Errors
    /// If there is no such arc, or the oracle has another number of vertices or fails.
    pub fn exposed_error(&self, oracle: &dyn CutFunction, arc: usize) -> Result<f64> {
        Error::check_index("arc", arc, self.arc_count(), "arcs")?;
        Error::check_vertices("oracle", oracle.vertex_count(), 2 * self.layout.side)?;
        let [first, second, both] = self.layout.values(oracle, arc)?;
        let ratios = [first, second, both / (2.0 - self.layout.weight())];
        Ok(ratios
            .map(|ratio| (ratio - 1.0).abs())
            .into_iter()
            .max_by(f64::total_cmp)
            .unwrap_or(0.0))
    }
}
