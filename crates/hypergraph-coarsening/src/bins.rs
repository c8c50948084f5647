//! Bin packing by weight alone. The method is first-fit decreasing.

use hypergraph_core::Vertex;
use hypergraph_core::connectivity::Partition;

/// The weights of some bins, in a tree that finds one with room.
pub struct Bins {
    /// Each node has the least weight below it. The second half holds the bins.
    tree: Vec<f64>,
    cap: f64,
}

impl Bins {
    /// No bin is open, so none has room.
    pub fn new(most: usize, cap: f64) -> Self {
        Self { tree: vec![f64::INFINITY; 2 * most.next_power_of_two()], cap: cap.min(f64::MAX) }
    }

    pub fn weight(&self, bin: usize) -> f64 {
        self.tree[self.tree.len() / 2 + bin]
    }

    pub fn set(&mut self, bin: usize, weight: f64) {
        let mut node = self.tree.len() / 2 + bin;
        self.tree[node] = weight;
        while node > 1 {
            node /= 2;
            self.tree[node] = self.tree[2 * node].min(self.tree[2 * node + 1]);
        }
    }

    /// A bin with room for `weight`, from the smallest subtree around `bin` that has one.
    pub fn fit_near(&self, bin: usize, weight: f64) -> Option<usize> {
        let fits = |node: usize| self.tree[node] + weight <= self.cap;
        let start = self.tree.len() / 2 + bin;
        let mut node = (0..=start.ilog2()).map(|up| start >> up).find(|&node| fits(node))?;
        while node < self.tree.len() / 2 {
            let is_left_of_start = node < start >> (start.ilog2() - node.ilog2());
            let nearer = 2 * node + usize::from(is_left_of_start);
            node = if fits(nearer) { nearer } else { nearer ^ 1 };
        }
        Some(node - self.tree.len() / 2)
    }
}

pub fn heaviest_first(mut vertices: Vec<usize>, weights: &[f64]) -> Vec<usize> {
    vertices.sort_by(|&u, &v| weights[v].total_cmp(&weights[u]));
    vertices
}

/// Packs the `vertices` by their weights alone, into as few clusters as it can, but at least `least`.
pub fn by_weight(vertices: Vec<usize>, weights: &[f64], cap: f64, least: usize) -> Partition {
    let (mut bins, mut labels, mut count) =
        (Bins::new(weights.len(), cap), vec![0; weights.len()], 0);
    for (placed, vertex) in heaviest_first(vertices, weights).into_iter().enumerate() {
        let may_share = count + (weights.len() - placed) > least;
        let bin = bins.fit_near(0, weights[vertex]).filter(|_| may_share).unwrap_or(count);
        bins.set(bin, if bin < count { bins.weight(bin) } else { 0.0 } + weights[vertex]);
        (labels[vertex], count) = (bin as Vertex, count.max(bin + 1));
    }
    Partition::from_small_labels(labels)
}

/// The number of clusters that can always be reached. With equal weights, none can do better.
pub fn clusters_needed(weights: &[f64], cap: f64) -> usize {
    by_weight((0..weights.len()).collect(), weights, cap, 0).count()
}
