//! A sum of stars as a map from the drops of a [`Forest`] to its flows.
//!
//! A star belongs to the heaviest band whose branches, with the heavier ones, connect its pins. It
//! depends on no lighter drop, and sends nothing through a lighter branch. So each band has its own
//! values and currents on the vertices, and the product is as precise at any span of weights.

use hypergraph_core::{Error, Result};

use super::stars::{Precise, Rounded};
use super::{Block, Forest, Row, Stars, WIDTH};

/// More than all underflows of one product can come to, in units of [`f64::EPSILON`].
const UNDERFLOW: f64 = 1e-280;

/// [`Stars`] in the coordinates of a [`Forest`]. A product takes a pass over the pins, and one over
/// the vertices for each band.
#[derive(Debug)]
pub struct Form<'a> {
    pub(super) forest: &'a Forest,
    /// For each band of the forest.
    parts: Vec<Stars>,
}

impl<'a> Form<'a> {
    /// # Errors
    /// If a star does not lie within one tree of the forest.
    pub fn new(forest: &'a Forest, stars: Stars) -> Result<Self> {
        let roots = Vec::from_iter(forest.bands.iter().map(|&band| forest.roots(band)));
        let is_within = |pins: &[u32], roots: &[u32]| {
            pins.iter().all(|&v| roots[v as usize] == roots[pins[0] as usize])
        };
        let part_of = |pins: &[u32]| roots.partition_point(|roots| !is_within(pins, roots));
        if stars.iter().any(|star| part_of(star.pins) == roots.len()) {
            return Err(Error::numerical("the Laplacian solver", "an edge joins two components"));
        }
        Ok(Self { forest, parts: stars.split(roots.len(), part_of) })
    }

    fn bands(&self) -> impl Iterator<Item = (u32, &Stars)> {
        self.forest.bands.iter().copied().zip(&self.parts)
    }

    /// The flows that these drops drive.
    pub fn times(&self, drops: &Block) -> Block {
        let mut flows = Block::zeros(drops.nrows(), WIDTH);
        for (band, stars) in self.bands() {
            let mut values = vec![Row::default(); self.forest.vertex_count];
            for (row, branch) in self.forest.down_to(band).rev() {
                let above = values[branch.parent];
                values[branch.child] = std::array::from_fn(|j| above[j] + drops[(row, j)]);
            }
            let mut currents = stars.times(&values);
            for (row, branch) in self.forest.down_to(band) {
                for (j, flow) in currents[branch.child].into_iter().enumerate() {
                    currents[branch.parent][j] += flow;
                    flows[(row, j)] += flow;
                }
            }
        }
        flows
    }

    /// The same, with a bound on the forest's norm of each column's rounding error.
    ///
    /// Each operation adds the size of its result to a running bound (Higham, "Accuracy and
    /// Stability of Numerical Algorithms"). That is multiplied by [`f64::EPSILON`], which is twice
    /// the unit of rounding, and so also covers the terms of second order and its own rounding.
    pub(super) fn times_with_error(&self, drops: &Block) -> (Block, Row) {
        let mut flows = Block::zeros(drops.nrows(), WIDTH);
        let mut errors = Block::from_element(drops.nrows(), WIDTH, UNDERFLOW);
        for (band, stars) in self.bands() {
            let (values, doubt) = self.precise_values(band, drops);
            let mut currents = stars.times_with_error(&values, doubt);
            for (row, branch) in self.forest.down_to(band) {
                let Rounded { value: flow, error } = currents[branch.child];
                let above = &mut currents[branch.parent];
                for j in 0..WIDTH {
                    above.value[j] += flow[j];
                    above.error[j] += error[j] + above.value[j].abs();
                    flows[(row, j)] += flow[j];
                    errors[(row, j)] += error[j] + flows[(row, j)].abs();
                }
            }
        }
        (flows, self.forest.norms(&errors).map(|norm| norm * f64::EPSILON))
    }

    /// The values of one band in twice the precision, by Knuth's error-free sum, and the most
    /// that any is off in units of rounding.
    fn precise_values(&self, band: u32, drops: &Block) -> (Vec<Precise>, Row) {
        let mut values = vec![Precise::default(); self.forest.vertex_count];
        let mut doubt = [f64::MIN_POSITIVE; WIDTH];
        for (row, branch) in self.forest.down_to(band).rev() {
            let (above, own) = (values[branch.parent], &mut values[branch.child]);
            for j in 0..WIDTH {
                let (first, second) = (above.high[j], drops[(row, j)]);
                let sum = first + second;
                let of_second = sum - first;
                let lost = (first - (sum - of_second)) + (second - of_second);
                (own.high[j], own.low[j]) = (sum, above.low[j] + lost);
                doubt[j] += own.low[j].abs();
            }
        }
        (values, doubt)
    }
}
