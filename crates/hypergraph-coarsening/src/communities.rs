//! The communities within which nodes merge: clusters of high modularity, by the Louvain method.
//!
//! Modularity also divides a part that has no structure, along arbitrary borders. So the communities
//! are joined, at a lower resolution, into *regions*, whose borders are the far sparser cuts. Each kind
//! of border counts by how few links cross it.

use std::hint::select_unpredictable;
use std::iter::once;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Observer, Result, Seed, Vertex};
use laplacian::internal::louvain::{Links, Louvain};
use laplacian::internal::{Batches, Lists, LocalMoves, Pool, Tally};

use crate::level::{Level, for_each_of};
use crate::parameters::COARSENING;

/// Where a node belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Home {
    pub region: Vertex,
    pub community: Vertex,
}

/// The home of each node of a level, and how much a border counts.
#[derive(Clone, Debug)]
pub struct Communities {
    pub homes: Vec<Home>,
    /// The odds that a link crosses the border of a community, and of a region, up to 1.
    odds: [f64; 2],
    /// Whether no merge at all may cross the border of a region.
    is_strict: bool,
}

impl Communities {
    /// Also returns an order of the nodes in which each community, and each of its parts, lies together.
    pub fn new(level: &Level, seed: Seed, observer: &dyn Observer) -> Result<(Self, Vec<Vertex>)> {
        let (mut groups, degrees) = Groups::new(level, seed, observer)?;
        let (communities, odds) = groups.join_into_regions(seed, observer)?;
        // The two ends of a bridge may have paired up before there was a region on either side.
        let regions = Louvain::new(level, &degrees).with_resolution(COARSENING.region_resolution);
        let start = Partition::from_numbers(groups.labels, groups.degrees.len());
        let regions = local_moves(regions.starting_from(&start), &degrees, seed, observer)?;
        let (start, regions) = (start.labels(), regions.labels());
        let homes = for_each_of(degrees.len(), |node| {
            // A node that has changed its region takes the community of its best neighbour there.
            let (region, mut best) = (regions[node as usize], (node, 0.0));
            if region != start[node as usize] {
                level.visit_links(node, |other, weight| {
                    if start[other as usize] == region && weight > best.1 {
                        best = (other, weight);
                    }
                });
            }
            Home { region, community: communities[best.0 as usize] }
        });
        Ok((Self { homes, odds, is_strict: false }, groups.order))
    }

    /// As [`new`](Self::new), but faster, as no node changes its region afterwards.
    pub fn rough(
        level: &Level,
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<(Self, Vec<Vertex>)> {
        let (mut groups, _) = Groups::new(level, seed, observer)?;
        let (communities, odds) = groups.join_into_regions(seed, observer)?;
        let home = |(community, region)| Home { region, community };
        let homes = communities.into_iter().zip(groups.labels).map(home).collect();
        Ok((Self { homes, odds, is_strict: false }, groups.order))
    }

    /// The weight of the links within communities over that of the others, and at least 1.
    pub fn clarity(&self) -> f64 {
        self.odds[0].recip()
    }

    /// Those of clusters that take the home of their `leaders`.
    pub fn of_clusters(&self, leaders: &[Vertex]) -> Self {
        let homes = leaders.iter().map(|&leader| self.homes[leader as usize]).collect();
        Self { homes, ..*self }
    }

    /// Makes strict regions of the nodes with equal `labels`.
    pub fn within(mut self, labels: &[Vertex]) -> Self {
        self.homes.iter_mut().zip(labels).for_each(|(home, &label)| home.region = label);
        Self { odds: [self.odds[0], 0.0], is_strict: true, ..self }
    }

    #[inline]
    pub fn may_merge(&self, first: Home, second: Home) -> bool {
        !self.is_strict || first.region == second.region
    }

    /// The factor on a link between two homes: the square of the odds of its border. So a clear border
    /// is hardly ever crossed, and one that most links cross forbids nothing.
    #[inline]
    pub fn factor(&self, first: Home, second: Home) -> f64 {
        let odds = select_unpredictable(first.region == second.region, self.odds[0], self.odds[1]);
        select_unpredictable(first == second, 1.0, odds * odds)
    }
}

/// The graph of the groups that the method has found so far.
struct Groups {
    /// The group of each node of the level.
    labels: Vec<Vertex>,
    /// Those nodes, group by group.
    order: Vec<Vertex>,
    degrees: Vec<f64>,
    links: Lists<(Vertex, f64)>,
}

impl Groups {
    /// The communities of `level`, and the degree of each of its nodes.
    fn new(level: &Level, seed: Seed, observer: &dyn Observer) -> Result<(Self, Vec<f64>)> {
        let degrees = for_each_of(level.node_count(), |node| {
            let mut degree = 0.0;
            level.visit_links(node, |_, weight| degree += weight);
            degree
        });
        let parts =
            local_moves(Louvain::new(level, &degrees), &degrees, seed, observer)?.into_partition();
        let nodes = Vec::from_iter(0..degrees.len() as Vertex);
        let links = between(level, &parts);
        let mut groups =
            Self { labels: nodes.clone(), order: nodes, degrees: degrees.clone(), links };
        groups.join(&parts);
        groups.settle(1.0, seed, observer)?;
        Ok((groups, degrees))
    }

    /// Returns the labels from before, and the odds before and after.
    fn join_into_regions(
        &mut self,
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<(Vec<Vertex>, [f64; 2])> {
        let (communities, community_odds) = (self.labels.clone(), self.odds());
        self.settle(COARSENING.region_resolution, seed, observer)?;
        Ok((communities, [community_odds, self.odds()]))
    }

    /// Joins groups until no move raises the modularity at this `resolution`.
    fn settle(&mut self, resolution: f64, seed: Seed, observer: &dyn Observer) -> Result<()> {
        loop {
            let seed = seed.derive(self.degrees.len() as u64);
            let louvain = Louvain::new(&self.links, &self.degrees).with_resolution(resolution);
            let parts = local_moves(louvain, &self.degrees, seed, observer)?.into_partition();
            if parts.count() == self.degrees.len() {
                return Ok(());
            }
            self.links = between(&self.links, &parts);
            self.join(&parts);
        }
    }

    /// Makes one group of each of the `parts`, in all but the links.
    fn join(&mut self, parts: &Partition) {
        self.degrees = parts.sums(self.degrees.iter().copied());
        self.labels.iter_mut().for_each(|label| *label = parts.labels()[*label as usize]);
        let entry =
            |place: usize| once((self.labels[self.order[place] as usize], self.order[place]));
        self.order = Lists::grouped(parts.count(), self.order.len(), entry).items;
    }

    /// The weight of the links between groups over that of the others, up to 1.
    fn odds(&self) -> f64 {
        let across = self.links.items.iter().fold(0.0, |sum, link| sum + link.1);
        let within = self.degrees.iter().sum::<f64>() - across;
        if across < within { across / within } else { 1.0 }
    }
}

fn local_moves<'a, L: Links>(
    mut louvain: Louvain<'a, L>,
    degrees: &[f64],
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Louvain<'a, L>> {
    let is_idle = |node: Vertex| degrees[node as usize] == 0.0;
    let batches = Batches::new(degrees.len(), is_idle, COARSENING.batches, seed);
    for _ in 0..COARSENING.louvain_sweeps {
        observer.report("finding communities", 0, 0)?;
        if louvain.sweep(batches.iter()) as f64 <= COARSENING.settled * degrees.len() as f64 {
            break;
        }
    }
    Ok(louvain)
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
