use hypergraph_core::{Error, Hypergraph, Result, Vertex};

/// Weights are summed in bands of sixteen binary exponents, so that the rounding left behind by
/// heavy edges does not swamp a light cut.
fn band(weight: f64) -> usize {
    (weight.to_bits() >> (f64::MANTISSA_DIGITS - 1 + 4)) as usize
}

/// The cuts of all threshold sets of one vector.
///
/// ```
/// let path = hypergraph_core::Hypergraph::from_edges([[0, 1], [1, 2]])?;
/// let sweep = laplacian::Sweep::new(&[0.5, 0.9, 0.1])?;
/// assert_eq!(sweep.order(), [1, 0, 2]);
/// assert_eq!(sweep.cuts(&path)?, [0.0, 2.0, 1.0, 0.0]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sweep {
    order: Vec<Vertex>,
    ranks: Vec<u32>,
}

impl Sweep {
    /// Sorts the vertices by falling value, and by index where values tie.
    ///
    /// # Errors
    /// If a value is NaN.
    pub fn new(values: &[f64]) -> Result<Self> {
        if let Some(value) = values.iter().find(|value| value.is_nan()) {
            return Err(Error::invalid("value", value, "it is not a number"));
        }
        let mut order: Vec<Vertex> = (0..values.len() as Vertex).collect();
        order.sort_by(|&u, &v| values[v as usize].total_cmp(&values[u as usize]));
        let mut ranks = vec![0; order.len()];
        (0..).zip(&order).for_each(|(rank, &v)| ranks[v as usize] = rank);
        Ok(Self { order, ranks })
    }

    /// The vertices, highest first.
    pub fn order(&self) -> &[Vertex] {
        &self.order
    }

    /// For each vertex, whether it is among the `count` highest.
    pub fn set(&self, count: usize) -> Vec<bool> {
        self.ranks.iter().map(|&rank| (rank as usize) < count).collect()
    }

    /// The threshold set with the least `measure(cut, volumes)`, and that value. The volumes sum
    /// the `degrees` on each side, and a set counts only if both are positive.
    #[doc(hidden)]
    pub fn best(
        &self,
        graph: &Hypergraph,
        degrees: &[f64],
        measure: impl Fn(f64, [f64; 2]) -> f64,
    ) -> Result<Option<(f64, Vec<bool>)>> {
        let cuts = self.cuts(graph)?;
        let add =
            |sum: &mut f64, &v: &Vertex| Some(std::mem::replace(sum, *sum + degrees[v as usize]));
        // Summed from both ends, as a difference would lose a light side.
        let inside: Vec<_> = self.order.iter().scan(0.0, add).collect();
        let outside: Vec<_> = self.order.iter().rev().scan(0.0, add).collect();
        let sets = (1..degrees.len()).map(|k| (k, [inside[k], outside[degrees.len() - k]]));
        let values =
            sets.filter(|set| !set.1.contains(&0.0)).map(|(k, both)| (measure(cuts[k], both), k));
        Ok(values.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(value, count)| (value, self.set(count))))
    }

    /// Entry `k` is the cut of the `k` highest vertices, for `k` from 0 to all. Takes one pass
    /// over the pins.
    ///
    /// A cut that no edge crosses is exactly 0. The others are running sums, kept apart by the
    /// size of the weights, so a light cut stays accurate among heavy ones.
    ///
    /// # Errors
    /// If `graph` has another number of vertices.
    pub fn cuts(&self, graph: &Hypergraph) -> Result<Vec<f64>> {
        Error::check_length("values", self.ranks.len(), graph.vertex_count())?;
        let mut cuts = vec![0.0; self.ranks.len() + 1];
        let mut bands = vec![Vec::new(); band(f64::MAX) + 1];
        for edge in graph.edges().filter(|edge| edge.weight() > 0.0) {
            let rank = |&v: &Vertex| self.ranks[v as usize];
            let span = |side: &[Vertex]| {
                let ends = |(least, most): (u32, u32), rank: u32| (least.min(rank), most.max(rank));
                side.iter().map(rank).fold((u32::MAX, 0), ends)
            };
            let (first, mut last) = span(edge.tail());
            if graph.is_directed() {
                last = span(edge.head()).1;
            }
            if first < last {
                let changes = &mut bands[band(edge.weight())];
                if changes.is_empty() {
                    changes.resize(cuts.len(), (0.0, 0i64));
                }
                for (end, sign) in [(first as usize, 1), (last as usize, -1)] {
                    changes[end + 1].0 += sign as f64 * edge.weight();
                    changes[end + 1].1 += sign;
                }
            }
        }
        for changes in bands {
            let (mut sum, mut crossing) = (0.0, 0);
            for (cut, (weight, count)) in cuts.iter_mut().zip(changes) {
                crossing += count;
                sum = if crossing == 0 { 0.0 } else { f64::max(sum + weight, 0.0) };
                *cut += sum;
            }
        }
        Ok(cuts)
    }
}
