use hypergraph_core::{Error, Result, Vertex};

/// Distances between all pairs of points that obey the triangle inequality. They may be 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Metric {
    point_count: usize,
    distances: Vec<f64>,
}

impl Metric {
    /// The most points that a metric can have.
    pub const POINT_LIMIT: usize = 2000;

    /// The shortest-path distances where `u < v` are joined by a link of `length(u, v)`. Takes
    /// cubic time and quadratic memory.
    ///
    /// # Errors
    /// If a length is negative or not finite, or past [`POINT_LIMIT`](Self::POINT_LIMIT).
    ///
    /// ```
    /// let metric = expander_decomposition::Metric::new(3, |u, v| f64::from(v - u).powi(2))?;
    /// assert_eq!(metric.distance(0, 2), 2.0);
    /// # Ok::<(), hypergraph_core::Error>(())
    /// ```
    pub fn new(point_count: usize, mut length: impl FnMut(Vertex, Vertex) -> f64) -> Result<Self> {
        let n = point_count;
        Error::check_limit("the number of points", n, Self::POINT_LIMIT, "use a spectral cut")?;
        let mut distances = vec![0.0; n * n];
        for (u, v) in pairs(n) {
            let length = length(u as Vertex, v as Vertex);
            if !(0.0..f64::INFINITY).contains(&length) {
                return Err(Error::invalid("length", length, "it must be finite and not negative"));
            }
            distances[u * n + v] = length;
            distances[v * n + u] = length;
        }
        for middle in 0..n {
            let onward = distances[middle * n..][..n].to_vec();
            for row in distances.chunks_mut(n) {
                let first = row[middle];
                row.iter_mut().zip(&onward).for_each(|(d, second)| *d = d.min(first + second));
            }
        }
        Ok(Self { point_count, distances })
    }

    /// The number of points.
    pub fn point_count(&self) -> usize {
        self.point_count
    }

    /// The distance between two points.
    ///
    /// # Panics
    /// If a point is out of range, as a slice does.
    pub fn distance(&self, u: Vertex, v: Vertex) -> f64 {
        self.row(u as usize)[v as usize]
    }

    pub(crate) fn row(&self, point: usize) -> &[f64] {
        &self.distances[point * self.point_count..][..self.point_count]
    }
}

/// Every `u < v` below `count`, in the order of [`pair_index`].
pub(crate) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|v| (0..v).map(move |u| (u, v)))
}

pub(crate) fn pair_index(u: usize, v: usize) -> usize {
    u.max(v) * (u.max(v) - 1) / 2 + u.min(v)
}
