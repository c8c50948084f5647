//! The communities within which nodes merge: clusters of high modularity, by the Louvain method.

use std::iter::once;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Observer, Result, Seed, Vertex};
use laplacian::internal::louvain::{Links, Louvain};
use laplacian::internal::{Batches, Lists, LocalMoves, Pool, Tally};

use crate::level::{Level, for_each_of};
use crate::parameters::COARSENING;

/// The community of each node of a level, and how much a border between two counts.
#[derive(Clone, Debug)]
pub struct Communities {
    pub labels: Vec<Vertex>,
    /// The factor on a link between two communities: the square of the odds that a link is one, up
    /// to 1. So clear communities are hardly ever crossed, and those that most links leave, whose
    /// borders are arbitrary, forbid nothing.
    crossing: f64,
}

impl Communities {
    /// Also returns an order of the nodes in which each community, and each of its parts, lies together.
    pub fn new(level: &Level, seed: Seed, observer: &dyn Observer) -> Result<(Self, Vec<Vertex>)> {
        let mut degrees = for_each_of(level.node_count(), |node| {
            let mut degree = 0.0;
            level.visit_links(node, |_, weight| degree += weight);
            degree
        });
        let mut parts = local_moves(level, &degrees, seed, observer)?;
        let (mut labels, mut links) = (parts.labels().to_vec(), between(level, &parts));
        let mut order = Vec::from_iter(0..labels.len() as Vertex);
        while parts.count() < degrees.len() {
            let entry = |place: usize| once((labels[order[place] as usize], order[place]));
            order = Lists::grouped(parts.count(), order.len(), entry).items;
            let mut sums = vec![0.0; parts.count()];
            parts.labels().iter().zip(degrees).for_each(|(&part, own)| sums[part as usize] += own);
            degrees = sums;
            parts = local_moves(&links, &degrees, seed.derive(degrees.len() as u64), observer)?;
            labels.iter_mut().for_each(|label| *label = parts.labels()[*label as usize]);
            links = between(&links, &parts);
        }
        let across: f64 = links.items.iter().map(|link| link.1).sum();
        let within = degrees.iter().sum::<f64>() - across;
        let crossing = if across < within { (across / within).powi(2) } else { 1.0 };
        Ok((Self { labels, crossing }, order))
    }

    /// The weight of the links within communities over that of the others, and at least 1.
    pub fn clarity(&self) -> f64 {
        self.crossing.sqrt().recip()
    }

    /// Those of clusters that take the community of their `leaders`.
    pub fn of_clusters(&self, leaders: &[Vertex]) -> Self {
        let labels = leaders.iter().map(|&leader| self.labels[leader as usize]).collect();
        Self { labels, crossing: self.crossing }
    }

    /// The factor on a link between two communities, which may be the same.
    #[inline]
    pub fn factor(&self, first: Vertex, second: Vertex) -> f64 {
        std::hint::select_unpredictable(first == second, 1.0, self.crossing)
    }
}

fn local_moves(
    links: &impl Links,
    degrees: &[f64],
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Partition> {
    let is_idle = |node: Vertex| degrees[node as usize] == 0.0;
    let batches = Batches::new(degrees.len(), is_idle, COARSENING.batches, seed);
    let mut louvain = Louvain::new(links, degrees);
    for _ in 0..COARSENING.louvain_sweeps {
        observer.report("finding communities", 0, 0)?;
        if louvain.sweep(batches.iter()) as f64 <= COARSENING.settled * degrees.len() as f64 {
            break;
        }
    }
    Ok(louvain.into_partition())
}

/// The links between the `parts`.
fn between(links: &impl Links, parts: &Partition) -> Lists<(Vertex, f64)> {
    let (labels, count) = (parts.labels(), parts.count());
    let members = Lists::grouped(count, labels.len(), |node| once((labels[node], node as Vertex)));
    let pool = Pool::default();
    Lists::collect(count, |part, all| {
        pool.lend(
            || Tally::new(count),
            |weight_to| {
                weight_to.clear();
                for &node in members.of(part) {
                    links.visit_links(node, |other, weight| {
                        weight_to.add(labels[other as usize], weight)
                    });
                }
                all.extend(weight_to.iter().filter(|link| link.0 as usize != part));
            },
        );
    })
}
