//! The search for clusters: merge level by level, and then refine on the way back.

use std::borrow::Cow;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, MAX_WEIGHT, Observer, Result, Seed, Selection, Vertex};
use laplacian::internal::without_directions;

use crate::goal::Goal;
use crate::guides::Guides;
use crate::level::Level;
use crate::mass::Mass;
use crate::merging::{merge, merge_whole_communities};
use crate::packing::pack;
use crate::parameters::COARSENING;
use crate::refinement::Clusters;

/// What the search found.
pub struct Found {
    /// The cluster of each vertex.
    pub clusters: Partition,
    /// The merges that led there, each of the parts of the one before. Later moves have broken some.
    pub merges: Vec<Partition>,
}

/// What a level may do. Each is used until it stalls.
#[derive(Clone, Copy)]
enum Step {
    /// Merges neighbours, up to this weight.
    Neighbours(f64),
    WholeCommunities,
}

/// Goes on from the `twins` of `graph` to the `goal`.
pub fn find_clusters(
    graph: &Hypergraph,
    (weights, twins): (&[f64], Partition),
    goal: Goal,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Found> {
    let graph = with_room_for_sums(without_directions(graph)?)?;
    let masses = Mass::of_vertices(&graph, weights);
    let level = Level::new(&graph, &masses, &twins)?;
    let (mut guides, places, mut level) = Guides::new(level, &masses, seed, observer)?;
    let nodes = twins.labels().iter().map(|&node| places.labels()[node as usize]).collect();
    let twins = Partition::from_numbers(nodes, places.count());

    let mean = weights.iter().sum::<f64>() / goal.vertices as f64;
    let even_cap = goal.cap.min(COARSENING.growth * mean);
    let neighbours = [Step::Neighbours(even_cap), Step::Neighbours(goal.cap)];
    // Whole communities are alike where their hubs and leaves were not, so they can pair up.
    let steps = neighbours.into_iter().chain([Step::WholeCommunities]).chain(neighbours);
    let (mut steps, mut finer) = (steps.peekable(), Vec::new());
    while let Some(&step) = steps.peek().filter(|_| level.node_count() > goal.vertices) {
        let count = level.node_count();
        observer.report(
            "merging vertices",
            twins.count() - count,
            twins.count() - goal.vertices,
        )?;
        let (vertices, seed) = (next_count(count, goal.vertices), seed.derive(count as u64));
        let (parts, leaders) = match step {
            Step::Neighbours(cap) => merge(&level, &guides, Goal { vertices, cap }, seed),
            Step::WholeCommunities => merge_whole_communities(&level, &guides.communities, goal),
        };
        if ((count - parts.count()) as f64) < COARSENING.stall * (count - vertices) as f64 {
            steps.next();
        }
        if parts.count() < count {
            let coarser = guides.coarser(&level, &parts, &leaders)?;
            finer.push((level, parts, guides.communities));
            (level, guides) = coarser;
        }
    }

    let Guides { communities, densities, .. } = guides;
    let mut clusters = Clusters::new(&level, &communities, densities, even_cap);
    let (mut merges, levels) = (Vec::new(), finer.len());
    while let Some((level, parts, communities)) = finer.pop() {
        observer.report("improving the clusters", merges.len(), levels)?;
        clusters.refine(&level, &parts, &communities, seed.derive(2).derive(merges.len() as u64));
        merges.insert(0, parts);
    }
    let labels: Vec<Vertex> =
        twins.labels().iter().map(|&node| clusters.labels()[node as usize]).collect();
    let mut clusters = Partition::from_small_labels(labels);
    if clusters.count() > goal.vertices {
        clusters = pack(&graph, (&masses, densities, twins.labels()), &clusters, goal, observer)?;
    }
    merges.insert(0, twins);
    Ok(Found { clusters, merges })
}

/// The count of the next level, so that all levels down to `last` shrink by the same factor.
fn next_count(count: usize, last: usize) -> usize {
    let ratio = count as f64 / last as f64;
    let levels = ratio.log(COARSENING.shrink).ceil();
    if levels <= 1.0 {
        last
    } else {
        last.max((count as f64 / ratio.powf(levels.recip())) as usize)
    }
}

/// Scales the weights down if some sum of them could pass the limit. The search sees only ratios.
fn with_room_for_sums(graph: Cow<'_, Hypergraph>) -> Result<Cow<'_, Hypergraph>> {
    let factor = MAX_WEIGHT / 2.0 / graph.total_weight();
    if factor >= 1.0 {
        return Ok(graph);
    }
    Ok(Cow::Owned(graph.select(&Selection::with_energy(&graph).scaled(factor)?)?))
}
