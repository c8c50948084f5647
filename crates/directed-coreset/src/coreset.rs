//! Algorithms 1 and 2 of Oko, Sakaue and Tanigawa.

use std::cmp::Reverse;

use hypergraph_core::{Hypergraph, Result, Seed, Selection, Vertex, refuse_if};
use hypergraph_sampling::halving::halve;

use crate::directed_pairs;

/// For each vertex pair, its heaviest hyperarcs among those that no other pair has taken.
///
/// It has at most `strength` (the paper's λ) hyperarcs a pair, in disjoint [`parts`](Self::parts)
/// that meet the three conditions of the paper's Lemma 3.2:
///
/// 1. every hyperarc in a pair's part has that pair;
/// 2. each pair of a hyperarc outside the coreset has a part of `strength` hyperarcs;
/// 3. none of which is lighter than the one outside.
///
/// ```
/// use directed_coreset::Coreset;
/// use hypergraph_core::{Hypergraph, Seed};
///
/// let mut graph = Hypergraph::directed(2);
/// for weight in [1.0, 5.0, 2.0, 4.0] {
///     graph.add_arc(&[0], &[1], weight)?;
/// }
/// let coreset = Coreset::new(&graph, 2)?;
/// assert_eq!(coreset.edges(), [1, 3]);
/// assert!(coreset.halve(Seed::default())?.iter().any(|kept| kept == (1, 5.0)));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Coreset<'g> {
    graph: &'g Hypergraph,
    edges: Vec<usize>,
    /// Each pair that took a hyperarc, and how many it took.
    parts: Vec<((Vertex, Vertex), usize)>,
}

impl<'g> Coreset<'g> {
    /// Finds a coreset greedily, in time `O(P + n² log n)` and memory `O(P)` for `P` pairs summed
    /// over the hyperarcs.
    ///
    /// # Errors
    /// If the hypergraph is undirected or has too many pairs, or `strength` is 0.
    pub fn new(graph: &'g Hypergraph, strength: usize) -> Result<Self> {
        refuse_if!(strength == 0, "strength", strength, "it must be at least 1");
        let pairs = directed_pairs(graph)?;
        let edges_by_pair = pairs.edges_by_pair();
        let popularity = |pair: u32| edges_by_pair[pair as usize].len();
        // The paper leaves the order and the ties open. Popular pairs go first and prefer what a
        // rare pair would have to take anyway, so that the rare pairs add less.
        let rarest: Vec<_> = (0..graph.edge_count())
            .map(|edge| pairs.pairs_of(edge).iter().map(|&pair| popularity(pair)).min())
            .collect();
        let mut order: Vec<u32> = (0..pairs.pair_count() as u32).collect();
        order.sort_by_key(|&pair| Reverse(popularity(pair)));

        let weights = graph.weights();
        let heaviest_first = |&a: &usize, &b: &usize| {
            weights[b].total_cmp(&weights[a]).then((rarest[a], a).cmp(&(rarest[b], b)))
        };
        let mut is_free: Vec<_> = graph.edges().map(|edge| edge.can_have_energy()).collect();
        let (mut edges, mut parts, mut part) = (Vec::new(), Vec::new(), Vec::new());
        for pair in order {
            let holders = edges_by_pair[pair as usize].iter().map(|&edge| edge as usize);
            part.extend(holders.filter(|&edge| is_free[edge]));
            if part.len() > strength {
                part.select_nth_unstable_by(strength, heaviest_first);
                part.truncate(strength);
            }
            if !part.is_empty() {
                part.sort_unstable();
                part.iter().for_each(|&edge| is_free[edge] = false);
                parts.push((pairs.pair(pair as usize), part.len()));
                edges.append(&mut part);
            }
        }
        Ok(Self { graph, edges, parts })
    }

    /// The indices of the coreset's hyperarcs, part after part.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }

    /// Each `(tail vertex, head vertex)` that took hyperarcs, with their indices.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = ((Vertex, Vertex), &[usize])> {
        let mut end = 0;
        self.parts.iter().map(move |&(pair, length)| {
            end += length;
            (pair, &self.edges[end - length..end])
        })
    }

    /// The paper's single step: keeps the coreset, and each other hyperarc with probability 1/2 at
    /// twice its weight. Takes time linear in the hyperarcs.
    ///
    /// # Errors
    /// If a doubled weight is too large.
    pub fn halve(&self, seed: Seed) -> Result<Selection> {
        halve(self.graph, &self.edges, seed)
    }
}
