//! Expansion and sparsity of vertex sets.

use hypergraph_core::{Error, Hypergraph, Result, refuse_if};
use laplacian::Sweep;

/// A vertex set with a positive volume on both sides.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    inside: Vec<bool>,
    weight: f64,
    volumes: [f64; 2],
}

impl Cut {
    /// Measures the set `inside`, in time linear in the pins.
    ///
    /// # Errors
    /// If the hypergraph is directed, there is not one entry a vertex, or a side has no volume.
    ///
    /// ```
    /// let path = hypergraph_core::Hypergraph::from_edges([[0, 1], [1, 2], [2, 3]])?;
    /// let cut = expander_decomposition::Cut::new(&path, vec![true, true, false, false])?;
    /// assert_eq!((cut.expansion(), cut.sparsity()), (1.0 / 3.0, 1.0 / 9.0));
    /// # Ok::<(), hypergraph_core::Error>(())
    /// ```
    pub fn new(graph: &Hypergraph, inside: Vec<bool>) -> Result<Self> {
        check_undirected(graph)?;
        let weight = laplacian::cut(graph, &inside)?;
        let mut volumes = [0.0; 2];
        for (degree, &is_inside) in graph.energy_degrees().into_iter().zip(&inside) {
            volumes[usize::from(is_inside)] += degree;
        }
        if volumes.contains(&0.0) {
            let size = inside.iter().filter(|&&is_inside| is_inside).count();
            let cause = "each side needs a vertex that lies in an edge";
            return Err(Error::invalid("set", format_args!("of {size} vertices"), cause));
        }
        Ok(Self { inside, weight, volumes })
    }

    /// For each vertex, whether the set holds it.
    pub fn inside(&self) -> &[bool] {
        &self.inside
    }

    /// The weight of the edges with a vertex on each side.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The weight over the smaller volume.
    pub fn expansion(&self) -> f64 {
        expansion(self.weight, self.volumes)
    }

    /// The weight over the product of the two volumes.
    pub fn sparsity(&self) -> f64 {
        sparsity(self.weight, self.volumes)
    }
}

pub(crate) fn expansion(weight: f64, [one, other]: [f64; 2]) -> f64 {
    weight / one.min(other)
}

pub(crate) fn sparsity(weight: f64, volumes: [f64; 2]) -> f64 {
    expansion(weight, volumes) / volumes[0].max(volumes[1])
}

/// The threshold set of `values` with the least expansion. Takes a sort and a few passes over the
/// pins.
///
/// # Errors
/// If the hypergraph is directed or has no edge to cut, or there is not one number a vertex.
///
/// ```
/// let path = hypergraph_core::Hypergraph::from_edges([[0, 1], [1, 2], [2, 3]])?;
/// let cut = expander_decomposition::sweep_cut(&path, &[3.0, 2.0, 1.0, 0.0])?;
/// assert_eq!(cut.inside(), [true, true, false, false]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn sweep_cut(graph: &Hypergraph, values: &[f64]) -> Result<Cut> {
    best_sweep(graph, [values], expansion)
}

/// The threshold set, over all these vectors, that is least by `measure(weight, volumes)`.
pub(crate) fn best_sweep<'a>(
    graph: &Hypergraph,
    vectors: impl IntoIterator<Item = &'a [f64]>,
    measure: fn(f64, [f64; 2]) -> f64,
) -> Result<Cut> {
    check_can_be_cut(graph)?;
    let degrees = graph.energy_degrees();
    let sweep = |values| Sweep::new(values)?.best(graph, &degrees, measure);
    let found: Vec<_> = vectors.into_iter().map(sweep).collect::<Result<_>>()?;
    let best = found.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0));
    Cut::new(graph, best.unwrap_or_default().1)
}

/// Cheeger's inequality for hypergraphs, `r Φ² / 32`.
///
/// If every cut has at least this `expansion` (Φ) and every edge at least `edge_size` (r)
/// vertices, then a vector `x` with `sum_v d(v) x_v = 0` has an energy of at least the result
/// times `sum_v d(v) x_v²`. An expansion above `2 / r` counts as `2 / r`.
///
/// # Errors
/// If `expansion` is negative or NaN.
///
/// ```
/// assert_eq!(expander_decomposition::cheeger_bound(0.5, 4)?, 1.0 / 32.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn cheeger_bound(expansion: f64, edge_size: usize) -> Result<f64> {
    if expansion.is_nan() || expansion < 0.0 {
        return Err(Error::invalid("expansion", expansion, "it must be a number from 0 up"));
    }
    let size = edge_size.max(2) as f64;
    Ok(size * expansion.min(2.0 / size).powi(2) / 32.0)
}

pub(crate) fn check_undirected(graph: &Hypergraph) -> Result<()> {
    let cause = "expanders are defined for undirected hypergraphs only";
    refuse_if!(graph.is_directed(), "hypergraph kind", "directed", cause);
    Ok(())
}

pub(crate) fn check_can_be_cut(graph: &Hypergraph) -> Result<()> {
    check_undirected(graph)?;
    if graph.edges().any(|edge| edge.can_have_energy()) {
        return Ok(());
    }
    let value = format_args!("of {} edges", graph.edge_count());
    Err(Error::invalid("hypergraph", value, "no edge of positive weight joins two vertices"))
}
