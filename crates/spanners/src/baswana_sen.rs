//! The clustering spanner of Baswana and Sen, with each round parallel over the vertices.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hypergraph_core::{Result, Seed};
use petgraph::visit::{GraphProp, IntoEdgeReferences, NodeIndexable};
use rand::RngExt;
use rayon::prelude::*;

use crate::links::{Link, check_stretch, choose_edges};

/// A round is split into at most this many pieces, as each needs a mark for every cluster.
const MOST_PIECES: usize = 32;
/// Below this many links a piece is not worth a thread.
const LINKS_PER_PIECE: usize = 4096;

/// The edges of a subgraph in which no distance is more than `stretch` times what it was.
///
/// With `2k - 1` the largest odd number up to `stretch`, it keeps `O(k n^(1 + 1/k))` edges on
/// average, in a sort and `k` passes over the edges, at most `log2 n` of them. Memory is linear.
/// It keeps more edges than [`greedy_spanner`](crate::greedy_spanner), but its time does not
/// depend on the graph's shape. Parallel edges and loops are allowed.
///
/// # Errors
/// If the graph is directed, `stretch` is below 1, or a length is negative or not finite.
///
/// ```
/// use hypergraph_core::Seed;
/// use spanners::{baswana_sen_spanner, petgraph::graph::UnGraph};
///
/// let pairs = (0..100).flat_map(|u| (0..u).map(move |v| (u, v)));
/// let complete = UnGraph::<(), ()>::from_edges(pairs);
/// let kept = baswana_sen_spanner(&complete, 5.0, |_| 1.0, Seed::default())?;
/// assert!(kept.len() < complete.edge_count() / 2);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn baswana_sen_spanner<G>(
    graph: G,
    stretch: f64,
    length: impl FnMut(G::EdgeRef) -> f64,
    seed: Seed,
) -> Result<Vec<G::EdgeId>>
where
    G: IntoEdgeReferences + NodeIndexable + GraphProp,
{
    check_stretch(stretch, 1.0)?;
    choose_edges(graph, length, |vertex_count, links| choose(vertex_count, links, stretch, seed))
}

/// A link as one of its ends sees it.
#[derive(Clone, Copy)]
struct Exit {
    to: u32,
    link: u32,
}

/// The places of the links to keep.
pub fn choose(vertex_count: usize, links: &[Link], stretch: f64, seed: Seed) -> Vec<usize> {
    let mut exits = vec![Vec::new(); vertex_count];
    for (link, &Link { ends: [u, v], .. }) in (0..).zip(links) {
        exits[u as usize].push(Exit { to: v, link });
        exits[v as usize].push(Exit { to: u, link });
    }
    let linked = exits.iter().filter(|exits| !exits.is_empty()).count().max(2) as f64;
    let rounds = ((stretch + 1.0) / 2.0).min(linked.log2()) as usize;
    let chance = linked.powf(-1.0 / rounds as f64);
    let pieces = (links.len() / LINKS_PER_PIECE).clamp(1, MOST_PIECES);
    let piece_length = vertex_count.div_ceil(pieces).max(1);
    let flags = || links.iter().map(|_| AtomicBool::new(false)).collect::<Vec<_>>();
    let (kept, spanned) = (flags(), flags());
    let mut clusters: Vec<u32> = (0..vertex_count as u32).collect();
    let mut rng = seed.rng();
    for rounds_left in (0..rounds).rev() {
        let survives: Vec<bool> =
            (0..vertex_count).map(|_| rounds_left > 0 && rng.random_bool(chance)).collect();
        let round = Round { clusters: &clusters, survives, kept: &kept, spanned: &spanned };
        clusters = (exits.par_iter().enumerate().with_min_len(piece_length))
            .map_init(
                || vec![usize::MAX; vertex_count],
                |marks, (vertex, exits)| round.settle(vertex, exits, marks),
            )
            .collect();
        let vertices = exits.par_iter_mut().zip(&clusters).with_min_len(piece_length);
        vertices.for_each(|(exits, &own)| {
            exits.retain(|exit| {
                clusters[exit.to as usize] != own && !spanned[exit.link as usize].load(Relaxed)
            });
        });
    }
    (0..links.len()).filter(|&link| kept[link].load(Relaxed)).collect()
}

/// During a round the flags are only raised and never read, so the order of work cannot matter.
struct Round<'a> {
    clusters: &'a [u32],
    survives: Vec<bool>,
    kept: &'a [AtomicBool],
    spanned: &'a [AtomicBool],
}

impl Round<'_> {
    /// Moves a vertex whose cluster dissolves to the nearest surviving one, and keeps its shortest
    /// link to that cluster and to each nearer one. Returns its cluster. A vertex that finds none
    /// is left without links, so its cluster no longer matters.
    fn settle(&self, vertex: usize, exits: &[Exit], marks: &mut [usize]) -> u32 {
        let mut own = self.clusters[vertex];
        if self.survives[own as usize] {
            return own;
        }
        let mut has_joined = false;
        for exit in exits {
            let cluster = self.clusters[exit.to as usize];
            if !has_joined && marks[cluster as usize] != vertex {
                marks[cluster as usize] = vertex;
                self.kept[exit.link as usize].store(true, Relaxed);
                if self.survives[cluster as usize] {
                    (own, has_joined) = (cluster, true);
                }
            }
            if marks[cluster as usize] == vertex {
                self.spanned[exit.link as usize].store(true, Relaxed);
            }
        }
        own
    }
}
