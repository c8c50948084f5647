//! One iteration of the Leiden method (Traag, Waltman and van Eck, "From Louvain to Leiden").
//!
//! Nodes move as in the Louvain method. Each community is then built up again from single nodes, in
//! connected pieces, and those pieces are the nodes of the next level. So a community can later be
//! split, and none falls apart. A node joins the best piece, where the paper draws one.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Result, Vertex};
use laplacian::internal::Tally;
use laplacian::internal::louvain::{Links, Louvain};
use rand::Rng;
use rand::seq::SliceRandom;

use super::level::Level;
use crate::parameters::LEARNING;

/// Progress is reported after so many nodes.
const REPORT_PERIOD: usize = 1 << 12;

/// Improves the communities `start`, and gives their modularity. An error of `report` ends the work.
pub(super) fn iterate(
    vertices: &Level,
    start: &Partition,
    resolution: f64,
    rng: &mut impl Rng,
    report: &impl Fn() -> Result<()>,
) -> Result<(Partition, f64)> {
    let mut node_of = Vec::from_iter(0..vertices.degrees.len() as Vertex);
    let (mut coarse, mut communities) = (None, start.clone());
    loop {
        let level = coarse.as_ref().unwrap_or(vertices);
        let mut order = Vec::from_iter(0..level.degrees.len() as Vertex);
        order.shuffle(rng);
        // Hubs choose better once the light nodes around them have gathered. Degrees count by their octave.
        order.sort_by_key(|&node| {
            level.degrees[node as usize].to_bits() >> (f64::MANTISSA_DIGITS - 1)
        });
        communities = move_nodes(level, &communities, resolution, order.clone(), report)?;
        let pieces = refine(level, &communities, resolution, &order, report)?;
        if pieces.count() == order.len() {
            // No two nodes of a community gain by joining, so the nodes are as good as the communities.
            return Ok((Partition::from_small_labels(node_of), level.modularity(resolution)));
        }
        node_of.iter_mut().for_each(|node| *node = pieces.labels()[*node as usize]);
        let mut homes = vec![0; pieces.count()];
        for (&piece, &community) in pieces.labels().iter().zip(communities.labels()) {
            homes[piece as usize] = community;
        }
        communities = Partition::from_numbers(homes, communities.count());
        coarse = Some(level.contracted(&pieces));
    }
}

/// Gives each node of the `queue` a turn, and another whenever a neighbour has moved elsewhere.
fn move_nodes(
    level: &Level,
    start: &Partition,
    resolution: f64,
    mut queue: Vec<Vertex>,
    report: &impl Fn() -> Result<()>,
) -> Result<Partition> {
    let count = queue.len();
    let mut louvain =
        Louvain::new(level, &level.degrees).with_resolution(resolution).starting_from(start);
    let mut sizes = start.sums(std::iter::repeat(1u32));
    sizes.resize(count, 0);
    let mut empty = Vec::from_iter(start.count() as Vertex..count as Vertex);
    let (mut is_queued, mut weight_to) = (vec![true; count], Tally::new(count));
    for _ in 0..LEARNING.leiden_sweeps {
        for (turn, node) in std::mem::take(&mut queue).into_iter().enumerate() {
            if turn % REPORT_PERIOD == 0 {
                report()?;
            }
            is_queued[node as usize] = false;
            let own = louvain.labels()[node as usize];
            let (mut best, gain) = louvain.best_cluster(node, &mut weight_to);
            if gain < 0.0 {
                best = if sizes[own as usize] > 1 { empty.pop().unwrap_or(own) } else { own };
            }
            if best == own {
                continue;
            }
            louvain.put(node, best);
            sizes[best as usize] += 1;
            sizes[own as usize] -= 1;
            if sizes[own as usize] == 0 {
                empty.push(own);
            }
            level.visit_links(node, |other, _| {
                if !is_queued[other as usize] && louvain.labels()[other as usize] != best {
                    is_queued[other as usize] = true;
                    queue.push(other);
                }
            });
        }
        queue.sort_unstable();
    }
    Ok(louvain.into_partition())
}

/// The links within communities.
struct Within<'a>(&'a Level, &'a [Vertex]);

impl Links for Within<'_> {
    #[inline]
    fn visit_links(&self, node: Vertex, mut visit: impl FnMut(Vertex, f64)) {
        let Self(level, communities) = self;
        let own = communities[node as usize];
        level.visit_links(node, |other, weight| {
            visit(other, weight * f64::from(communities[other as usize] == own));
        });
    }
}

/// Connected pieces of the `communities`: each node that is still alone joins the best one beside it.
fn refine(
    level: &Level,
    communities: &Partition,
    resolution: f64,
    order: &[Vertex],
    report: &impl Fn() -> Result<()>,
) -> Result<Partition> {
    let links = Within(level, communities.labels());
    let mut louvain = Louvain::new(&links, &level.degrees).with_resolution(resolution);
    let (mut is_joined, mut weight_to) = (vec![false; order.len()], Tally::new(order.len()));
    for nodes in order.chunks(REPORT_PERIOD) {
        report()?;
        for &node in nodes {
            if !is_joined[node as usize] {
                let (piece, _) = louvain.best_cluster(node, &mut weight_to);
                louvain.put(node, piece);
                is_joined[piece as usize] = true;
            }
        }
    }
    Ok(louvain.into_partition())
}
