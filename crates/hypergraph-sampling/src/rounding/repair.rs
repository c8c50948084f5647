//! Adds edges to a sample until every cut that is positive in the original is positive in it.
//!
//! The objective is the fewest edges that restore the components, or reachability if directed. The
//! update adds the edges that join the most components, highest score first, at their original
//! weights. This is greedy covering with a falling threshold (Badanidiyuru and Vondrák, "Fast
//! algorithms for maximizing submodular functions").

use hypergraph_core::connectivity::{DisjointSets, lost_paths, strong_components};
use hypergraph_core::{Hypergraph, Result, Selection, Vertex};

use crate::Scores;

/// Adds edges of `graph` until `sample` connects all that it does. `known` is the number of its
/// components, which saves a pass where no edge is lacking.
pub fn connect(
    graph: &Hypergraph,
    scores: &Scores,
    known: Option<usize>,
    sample: Selection,
) -> Result<Selection> {
    if graph.is_directed() {
        restore_paths(graph, scores, sample)
    } else {
        restore_components(graph, scores, known, sample)
    }
}

fn with_added(graph: &Hypergraph, sample: &Selection, added: &[usize]) -> Result<Selection> {
    Selection::new(sample.iter().chain(added.iter().map(|&index| (index, graph.weights()[index]))))
}

fn sort_by_falling_score(edges: &mut [usize], scores: &Scores) {
    edges.sort_by(|&a, &b| scores.0[b].total_cmp(&scores.0[a]));
}

/// Prefers edges that join many components at once, so that few are needed.
fn restore_components(
    graph: &Hypergraph,
    scores: &Scores,
    components: Option<usize>,
    sample: Selection,
) -> Result<Selection> {
    let mut sets = DisjointSets::new(graph.vertex_count());
    for &index in sample.indices() {
        sets.join_all(graph.edge(index).pins());
    }
    if Some(sets.count()) == components {
        return Ok(sample);
    }
    let mut roots = Vec::new();
    let mut joins = |sets: &mut DisjointSets, index: usize| {
        roots.clear();
        roots.extend(graph.edge(index).pins().iter().map(|&v| sets.find(v)));
        roots.sort_unstable();
        roots.dedup();
        roots.len() - 1
    };
    let parts = sets.partition();
    let is_useful = |&index: &usize| {
        let (pins, part) = (graph.edge(index).pins(), |&v: &Vertex| parts.labels()[v as usize]);
        scores.0[index] > 0.0 && pins.iter().any(|v| part(v) != part(&pins[0]))
    };
    let mut candidates: Vec<usize> = (0..graph.edge_count()).filter(is_useful).collect();
    sort_by_falling_score(&mut candidates, scores);
    let mut wanted = candidates.iter().map(|&index| joins(&mut sets, index)).max().unwrap_or(0);
    let mut added = Vec::new();
    while !candidates.is_empty() {
        candidates.retain(|&index| {
            let count = joins(&mut sets, index);
            if count >= wanted.max(1) {
                sets.join_all(graph.edge(index).pins());
                added.push(index);
            }
            (1..wanted).contains(&count)
        });
        wanted /= 2;
    }
    with_added(graph, &sample, &added)
}

/// Each round gives every strong component of the sample at most one new way out and one way in.
fn restore_paths(graph: &Hypergraph, scores: &Scores, mut sample: Selection) -> Result<Selection> {
    // A round should halve the strong components. If these do not suffice, all lost arcs are added.
    let greedy_rounds = usize::BITS - graph.vertex_count().leading_zeros();
    for round in 0.. {
        let sparse = graph.select(&sample)?;
        let mut lost: Vec<usize> =
            lost_paths(graph, &sparse)?.iter().map(|path| path.edge).collect();
        if lost.is_empty() {
            break;
        }
        if round < greedy_rounds {
            sort_by_falling_score(&mut lost, scores);
            let parts = strong_components(&sparse);
            let mut lacks = [vec![true; parts.count()], vec![true; parts.count()]];
            lost.retain(|&index| {
                let edge = graph.edge(index);
                let mut helps = false;
                for (side, lacks) in [edge.tail(), edge.head()].into_iter().zip(&mut lacks) {
                    for &v in side {
                        helps |= std::mem::take(&mut lacks[parts.labels()[v as usize] as usize]);
                    }
                }
                helps
            });
        }
        sample = with_added(graph, &sample, &lost)?;
    }
    Ok(sample)
}
