//! The edges of each family.

use std::ops::Range;

use rand::seq::{SliceRandom, index};
use rand::{Rng, RngExt};

use super::{Family, Plan};
use crate::{Hypergraph, Result, Seed, Vertex};

/// The share of the planted family's edges that are drawn inside a cluster.
const INSIDE_SHARE: f64 = 0.9;

pub(super) fn hypergraph(plan: &Plan, seed: Seed) -> Result<Hypergraph> {
    match plan.family {
        Family::Bipartite => bipartite(plan),
        Family::Subsets => subsets(plan),
        Family::Directed => directed(plan, &mut seed.rng()),
        _ => undirected(plan, &mut seed.rng()),
    }
}

fn undirected(plan: &Plan, rng: &mut impl Rng) -> Result<Hypergraph> {
    let mut graph = Hypergraph::undirected(plan.vertices);
    let everywhere = 0..plan.vertices as Vertex;
    let mut pins = Vec::new();
    for index in 0..plan.edges - plan.bridges() {
        let size = match plan.family {
            Family::Uniform => plan.rank,
            _ => rng.random_range(2..=plan.rank),
        };
        let range = match plan.family {
            Family::Barbell | Family::Ring => plan.cluster(index % plan.clusters),
            Family::Planted if rng.random_bool(INSIDE_SHARE) => {
                plan.cluster(rng.random_range(0..plan.clusters))
            }
            _ => everywhere.clone(),
        };
        match plan.family {
            Family::HeavyTailed => skewed_set(plan.vertices, size, rng, &mut pins),
            _ => uniform_set(range, size, rng, &mut pins),
        }
        graph.add_edge(&pins, 1.0)?;
    }
    for cluster in 0..plan.bridges() {
        let next = plan.cluster((cluster + 1) % plan.clusters);
        graph.add_edge(&[plan.cluster(cluster).end - 1, next.start], 1.0)?;
    }
    Ok(graph)
}

fn directed(plan: &Plan, rng: &mut impl Rng) -> Result<Hypergraph> {
    let mut graph = Hypergraph::directed(plan.vertices);
    let mut pins = Vec::new();
    for _ in 0..plan.edges {
        let size = rng.random_range(2..=plan.rank);
        uniform_set(0..plan.vertices as Vertex, size, rng, &mut pins);
        pins.shuffle(rng);
        let (tail, head) = pins.split_at(rng.random_range(1..size));
        graph.add_arc(tail, head, 1.0)?;
    }
    Ok(graph)
}

fn bipartite(plan: &Plan) -> Result<Hypergraph> {
    let mut graph = Hypergraph::directed(plan.vertices);
    for from in plan.cluster(0) {
        for to in plan.cluster(1) {
            graph.add_arc(&[from], &[to], 1.0)?;
        }
    }
    Ok(graph)
}

fn subsets(plan: &Plan) -> Result<Hypergraph> {
    let mut graph = Hypergraph::undirected(plan.vertices);
    for size in 2..=plan.rank {
        let mut set: Vec<Vertex> = (0..size as Vertex).collect();
        loop {
            graph.add_edge(&set, 1.0)?;
            let can_rise = |&place: &usize| (set[place] as usize) < plan.vertices - size + place;
            let Some(place) = (0..size).rfind(can_rise) else { break };
            let rising = set[place] + 1..;
            set[place..].iter_mut().zip(rising).for_each(|(slot, vertex)| *slot = vertex);
        }
    }
    Ok(graph)
}

fn uniform_set(range: Range<Vertex>, size: usize, rng: &mut impl Rng, set: &mut Vec<Vertex>) {
    set.clear();
    if size > 32 {
        let chosen = index::sample(rng, range.len(), size);
        return set.extend(chosen.iter().map(|offset| range.start + offset as Vertex));
    }
    // Floyd's algorithm, which spares small edges an allocation each.
    for last in range.end - size as Vertex..range.end {
        let vertex = rng.random_range(range.start..=last);
        set.push(if set.contains(&vertex) { last } else { vertex });
    }
}

/// Vertex `v` comes up in proportion to about `v^(-2/3)`.
fn skewed_set(vertices: usize, size: usize, rng: &mut impl Rng, set: &mut Vec<Vertex>) {
    set.clear();
    set.extend((0..size).map(|_| {
        let uniform: f64 = rng.random();
        (uniform * uniform * uniform * vertices as f64) as Vertex
    }));
    // Moving repeats apart, unlike drawing again, ends at once even if the edge holds every vertex.
    set.sort_unstable();
    let mut least = 0;
    for (vertex, most) in set.iter_mut().zip((vertices - size) as Vertex..) {
        *vertex = (*vertex).clamp(least, most);
        least = *vertex + 1;
    }
}
