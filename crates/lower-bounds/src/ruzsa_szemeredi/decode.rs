//! Subset sums from cuts, and the string from subset sums.

use hypergraph_core::{CutFunction, CutTracker, Error, Result, Vertex, refuse_if};

use super::Graph;

/// Edges decoded together. Independent noise shrinks by the root of this, and time grows with it.
const BLOCK: usize = 127;

impl Graph {
    /// Estimates how many of the bits marked in `query` are set, with one cut for each matching
    /// that the query meets. Each cut takes time linear in the size of the graph.
    ///
    /// The cut holds the query's left ends, and the right vertices outside the matching. Its
    /// estimate is off by at most the sum of three terms: the matching's left vertices with fewer
    /// than two set bits; the distance from its mean, over random strings, of the number of cut
    /// hyperedges of other left vertices; and the oracle's own additive error.
    ///
    /// # Errors
    /// If `query` does not have one entry a bit, or the oracle has other vertices or fails.
    pub fn subset_sum(&self, oracle: &dyn CutFunction, query: &[bool]) -> Result<f64> {
        Error::check_vertices("oracle", oracle.vertex_count(), self.vertex_count())?;
        Error::check_length("query", query.len(), self.bit_count())?;
        let (mut sum, mut rest) = (0.0, query);
        for matching in self.matchings() {
            let (asked, later) = rest.split_at(matching.len());
            rest = later;
            if !asked.contains(&true) {
                continue;
            }
            let mut inside: Vec<_> =
                (0..self.vertex_count()).map(|v| v >= self.left_count).collect();
            for (&(u, v), &asked) in matching.iter().zip(asked) {
                (inside[u as usize], inside[v as usize]) = (asked, false);
            }
            let mut uncut_chance = vec![1.0; self.left_count];
            for &(u, _) in self.matchings().iter().flatten().filter(|(_, v)| inside[*v as usize]) {
                uncut_chance[u as usize] *= 0.5;
            }
            // In the matching, a hyperedge counts as cut unless it is asked about.
            for (&(u, _), &asked) in matching.iter().zip(asked) {
                uncut_chance[u as usize] = f64::from(asked);
            }
            sum += oracle.cut(&inside)? - uncut_chance.iter().map(|p| 1.0 - p).sum::<f64>();
        }
        Ok(sum)
    }

    /// Reconstructs the string from the cuts of [`subset_sum`](Self::subset_sum).
    ///
    /// The subsets asked in a matching are the rows of a Hadamard matrix. Inverting it cancels the
    /// hyperedges outside the matching and averages the oracle's noise. From exact cuts, the only
    /// wrong bits are those of left vertices with no set bit at all.
    ///
    /// Asks at most two cuts a bit, each at most 64 moves of a tracker from the last.
    ///
    /// # Errors
    /// If the oracle has another number of vertices, or gives a value that is not finite.
    pub fn decode(&self, oracle: &dyn CutFunction) -> Result<Vec<bool>> {
        Error::check_vertices("oracle", oracle.vertex_count(), self.vertex_count())?;
        let mut tracker = oracle.tracker();
        (self.left_count..self.vertex_count()).for_each(|v| tracker.flip(v as Vertex));
        let mut bits = Vec::with_capacity(self.bit_count());
        for matching in self.matchings() {
            matching.iter().for_each(|&(_, v)| tracker.flip(v));
            for block in matching.chunks(BLOCK) {
                // Asking about an edge takes its hyperedge out of the cut only if its bit is clear.
                bits.extend(effects(tracker.as_mut(), block)?.iter().map(|&effect| effect > -0.5));
            }
            matching.iter().for_each(|&(_, v)| tracker.flip(v));
        }
        Ok(bits)
    }
}

/// The least-squares effect on the cut of moving each left end. Leaves the tracker as it was.
fn effects(tracker: &mut dyn CutTracker, block: &[(Vertex, Vertex)]) -> Result<Vec<f64>> {
    // Column 0 is constant, and takes up the part of the cut that no subset changes.
    let order = (block.len() + 1).next_power_of_two();
    let holds = |row: usize, edge: usize| (row & (edge + 1)).count_ones() % 2 == 1;
    let mut effects = vec![0.0; block.len()];
    for row in 0..order {
        let value = tracker.value();
        refuse_if!(!value.is_finite(), "cut value", value, "the oracle must give finite values");
        let share = 2.0 * value / order as f64;
        for (edge, (effect, &(u, _))) in effects.iter_mut().zip(block).enumerate() {
            *effect += if holds(row, edge) { share } else { -share };
            if holds(row, edge) != holds((row + 1) % order, edge) {
                tracker.flip(u);
            }
        }
    }
    Ok(effects)
}
