use hypergraph_core::{CutFunction, Epsilon, Error, Hypergraph, Result, Seed};
use rand::seq::SliceRandom;

use super::layout::Layout;

/// A family on `2 * side` vertices in which no two members share an `epsilon` approximation of
/// their cuts, so that any data structure for cuts needs of the order of `side^2 / epsilon` bits.
///
/// For each source and sink, a member has half of the `1 / (8 epsilon)` hyperarcs that start there
/// in [`Unsparsifiable`](super::Unsparsifiable), with weight 1. From Kenneth, "Cut Sparsification
/// and Succinct Representation of Submodular Hypergraphs", Theorem 1.13.
///
/// ```
/// use hypergraph_core::Epsilon;
/// use lower_bounds::directed::HalvedArcs;
///
/// let family = HalvedArcs::new(5, Epsilon::new(1.0 / 16.0)?)?;
/// let (one, other) = (family.member(1)?, family.member(2)?);
/// assert!(family.separating_cut(&one, &other)?.is_some());
/// assert_eq!(family.decode(&one)?, one);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HalvedArcs {
    layout: Layout,
}

impl HalvedArcs {
    /// Checks the parameters.
    ///
    /// # Errors
    /// Unless `1 / (16 epsilon)` is an integer and `side > 1 / (4 epsilon)`, or past
    /// [`ARC_LIMIT`](super::ARC_LIMIT).
    pub fn new(side: usize, epsilon: Epsilon) -> Result<Self> {
        Ok(Self { layout: Layout::new(side, epsilon, 2)? })
    }

    /// The binary logarithm of the number of members, rounded down.
    pub fn hidden_bits(&self) -> usize {
        let half = self.layout.reach / 2;
        let choices: f64 = (1..=half).map(|i| ((half + i) as f64 / i as f64).log2()).sum();
        (choices * self.layout.side.pow(2) as f64) as usize
    }

    /// A uniformly random member, in time linear in its size.
    ///
    /// # Errors
    /// None for parameters that [`new`](Self::new) accepts.
    pub fn member(&self, seed: impl Into<Seed>) -> Result<Hypergraph> {
        let (reach, mut rng) = (self.layout.reach, seed.into().rng());
        let mut present: Vec<_> = (0..self.layout.arc_count()).map(|arc| arc % 2 == 0).collect();
        present.chunks_mut(reach).for_each(|group| group.shuffle(&mut rng));
        self.build(&present)
    }

    /// Rebuilds a member from any oracle whose answers are within `epsilon` of its cuts. The oracle
    /// need not be a hypergraph. It is asked three cuts for each candidate hyperarc.
    ///
    /// # Errors
    /// If the oracle has another number of vertices or fails, or its answers fit no member.
    pub fn decode(&self, oracle: &dyn CutFunction) -> Result<Hypergraph> {
        Error::check_vertices("oracle", oracle.vertex_count(), 2 * self.layout.side)?;
        let unfit = |arc: usize| {
            let cause = "its cuts there are not within epsilon of any member's";
            Error::invalid("oracle", format_args!("at candidate hyperarc {arc}"), cause)
        };
        let mut present = Vec::with_capacity(self.layout.arc_count());
        for arc in 0..self.layout.arc_count() {
            // These cuts are integers of at most 3 / (8 epsilon), so rounding removes the error.
            let [first, second, both] = self.layout.values(oracle, arc)?.map(f64::round);
            let shared = first + second - both;
            if shared != 0.0 && shared != 1.0 {
                return Err(unfit(arc));
            }
            present.push(shared == 1.0);
        }
        let reach = self.layout.reach;
        let is_uneven = |group: &[bool]| 2 * group.iter().filter(|&&bit| bit).count() != reach;
        match present.chunks(reach).position(is_uneven) {
            Some(group) => Err(unfit(group * reach)),
            None => self.build(&present),
        }
    }

    /// A set whose two cuts are so far apart that no number is within `epsilon` of both. Two
    /// members have one unless they are equal. Each oracle is asked at most three cuts for each
    /// candidate hyperarc.
    ///
    /// # Errors
    /// If an oracle has another number of vertices, or fails.
    pub fn separating_cut(
        &self,
        one: &dyn CutFunction,
        other: &dyn CutFunction,
    ) -> Result<Option<Vec<bool>>> {
        Error::check_vertices("oracle", one.vertex_count(), 2 * self.layout.side)?;
        Error::check_vertices("oracle", other.vertex_count(), 2 * self.layout.side)?;
        let epsilon = self.layout.weight() / 4.0;
        for inside in (0..self.layout.arc_count()).flat_map(|arc| self.layout.cuts(arc)) {
            let (a, b) = (one.cut(&inside)?, other.cut(&inside)?);
            if (a - b).abs() > epsilon * (a + b) {
                return Ok(Some(inside));
            }
        }
        Ok(None)
    }

    fn build(&self, present: &[bool]) -> Result<Hypergraph> {
        let mut graph = Hypergraph::directed(2 * self.layout.side);
        for index in (0..present.len()).filter(|&index| present[index]) {
            let arc = self.layout.arc(index);
            graph.add_arc(&arc.sources, &[arc.sink], 1.0)?;
        }
        Ok(graph)
    }
}
