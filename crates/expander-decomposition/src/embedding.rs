use hypergraph_core::{Hypergraph, Result, Seed};
use rand::RngExt;

use crate::cut::{best_sweep, sparsity};
use crate::{Cut, Metric};

/// Random sets of each density, for each bit of the number of points.
const SETS_PER_BIT: usize = 8;

/// Bourgain's embedding of a metric: each coordinate is the distance to a random set.
///
/// No coordinate stretches a distance. With `q = floor(log2 n) + 1`, the mean over the coordinates
/// of a pair's difference is, in expectation, at least its distance over `48 q`.
///
/// There are `8 q` sets of each density `2^-j`, for `j` from 1 to `q`. It takes `O(n² log n)` time.
///
/// ```
/// use expander_decomposition::{Embedding, Metric};
///
/// let line = Metric::new(8, |u, v| f64::from(v - u))?;
/// let embedding = Embedding::new(&line, 1.into());
/// assert!(embedding.coordinates().all(|x| (x[2] - x[5]).abs() <= 3.0));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Embedding {
    coordinates: Vec<Vec<f64>>,
}

impl Embedding {
    /// Draws the sets. An empty set gives a coordinate of zeros.
    pub fn new(metric: &Metric, seed: Seed) -> Self {
        let count = metric.point_count();
        let bits = count.max(1).ilog2() as usize + 1;
        let mut rng = seed.rng();
        let coordinate = |index: usize| {
            let density = 0.5f64.powi((index % bits + 1) as i32);
            let mut rows = (0..count).filter(|_| rng.random_bool(density)).map(|v| metric.row(v));
            let mut nearest = rows.next().map_or_else(|| vec![0.0; count], <[f64]>::to_vec);
            for row in rows {
                nearest.iter_mut().zip(row).for_each(|(least, &d)| *least = least.min(d));
            }
            nearest
        };
        Self { coordinates: (0..SETS_PER_BIT * bits * bits).map(coordinate).collect() }
    }

    /// The coordinates, each with one value a point.
    pub fn coordinates(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.coordinates.iter().map(Vec::as_slice)
    }

    /// The sparsest threshold set of any coordinate. Takes one sweep a coordinate.
    ///
    /// # Errors
    /// If the hypergraph is directed, has no edge to cut, or has not one vertex a point.
    pub fn sparsest_cut(&self, graph: &Hypergraph) -> Result<Cut> {
        best_sweep(graph, self.coordinates(), sparsity)
    }
}
