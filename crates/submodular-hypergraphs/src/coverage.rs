//! Coverage functions: shrinking the ground set, and greedy maximisation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hypergraph_core::{
    CutFunction, Epsilon, Error, Hypergraph, Incidence, Result, Seed, Selection, Vertex, refuse_if,
};
use hypergraph_distortion::Search;
use hypergraph_sampling::fit_size;

use crate::fitting::smallest_within;
use crate::{DefaultSampler, Gauge, Splitting, SubmodularHypergraph};

/// The weight of the elements that a set of items covers.
///
/// Items are vertices, and each element of the ground set is the hyperedge of the items that cover
/// it, as a basket is of its products. Sparsifying so shrinks the ground set (Kenneth, Appendix B).
///
/// ```
/// use hypergraph_core::Hypergraph;
/// use submodular_hypergraphs::Coverage;
///
/// let baskets = Hypergraph::from_edges([vec![0, 1], vec![0, 1], vec![1], vec![2]])?;
/// let coverage = Coverage::new(baskets)?;
/// assert_eq!(coverage.greedy(2), [1, 2]);
/// assert_eq!(coverage.value(&[1, 2])?, 4.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Coverage {
    graph: SubmodularHypergraph,
}

impl Coverage {
    /// The function with one element for each hyperedge, at its weight.
    ///
    /// # Errors
    /// If the hypergraph is directed.
    pub fn new(elements: Hypergraph) -> Result<Self> {
        let cause = "they must be sets";
        refuse_if!(elements.is_directed(), "elements", "of a directed hypergraph", cause);
        Ok(Self { graph: SubmodularHypergraph::uniform(elements, &Splitting::coverage())? })
    }

    /// The ground set: one hyperedge an element.
    pub fn elements(&self) -> &Hypergraph {
        self.graph.support()
    }

    /// The weight that these items cover, in time linear in the pins.
    ///
    /// # Errors
    /// If an item is out of range.
    pub fn value(&self, items: &[Vertex]) -> Result<f64> {
        let mut chosen = vec![false; self.graph.vertex_count()];
        for &item in items {
            Error::check_index("item", item as usize, chosen.len(), "items")?;
            chosen[item as usize] = true;
        }
        self.graph.cut(&chosen)
    }

    /// At most `size` reweighted elements with nearly the same function. The error is unchecked.
    ///
    /// # Errors
    /// If so few elements cannot leave every item something to cover.
    pub fn shrink_to_size(&self, size: usize, seed: Seed) -> Result<Selection> {
        fit_size(&DefaultSampler::new(&self.graph, seed)?, size, seed)
    }

    /// Few reweighted elements, and their measured relative error, which is at most `epsilon`.
    ///
    /// # Errors
    /// If a new weight overflows.
    pub fn shrink_to_error(&self, epsilon: Epsilon, seed: Seed) -> Result<(Selection, f64)> {
        let gauge = Gauge::new(&self.graph, seed)?;
        smallest_within(&DefaultSampler::from_gauge(&gauge, seed)?, epsilon, seed, |kept, seed| {
            Ok(gauge.measure(&self.graph.select(kept)?, &Search::new().seed(seed))?.error())
        })
    }

    /// The function on the selected elements.
    ///
    /// # Errors
    /// If an element is out of range.
    pub fn select(&self, elements: &Selection) -> Result<Self> {
        Ok(Self { graph: self.graph.select(elements)? })
    }

    /// Up to `budget` items, each adding the most weight to those before it, the lowest among
    /// equals. They cover at least `1 - 1/e` of what the best `budget` items do. It stops early
    /// when no item adds anything.
    ///
    /// Gains only fall, so only the leading item's is ever refreshed. That takes
    /// `O(budget (pins + n log n))` time at worst and usually a few passes, in `O(pins)` space.
    pub fn greedy(&self, budget: usize) -> Vec<Vertex> {
        let incidence = Incidence::of_tails(self.elements());
        let mut uncovered = self.elements().weights().to_vec();
        // The bits of floats that are not negative sort as the floats do.
        let entry = |item: Vertex, uncovered: &[f64]| {
            let weights = incidence.edges_of(item).iter().map(|&e| uncovered[e as usize]);
            (weights.fold(0.0, |sum, weight| sum + weight).to_bits(), Reverse(item))
        };
        let items = (0..self.graph.vertex_count()).map(|item| entry(item as Vertex, &uncovered));
        let mut queue: BinaryHeap<_> = items.collect();
        let mut chosen = Vec::new();
        while chosen.len() < budget
            && let Some((1.., Reverse(item))) = queue.pop()
        {
            let fresh = entry(item, &uncovered);
            if fresh.0 > 0 && queue.peek().is_none_or(|next| fresh > *next) {
                incidence.edges_of(item).iter().for_each(|&e| uncovered[e as usize] = 0.0);
                chosen.push(item);
            } else {
                queue.push(fresh);
            }
        }
        chosen
    }
}
