//! Scores for arcs in a hypergraph with few cycles, where a handful of backward arcs joins all
//! vertices into one strong component, but the cuts are still nearly those of a one-way order.
//!
//! Take a suffix of a [`Ranking`] with one of an arc's tail vertices moved in, or one of its head
//! vertices moved out. For each side, take the most by which the arc's share of such a cut exceeds
//! its share of that vertex's degree. The arc scores at least the sum of the two. A backward arc
//! also scores `cluster_factor` times its largest share of the cut of a suffix.

use hypergraph_core::{Hypergraph, Seed, Vertex};
use laplacian::internal::ranking::Ranking;

use crate::parameters::Scoring;

/// Raises each arc's score to its shares of those cuts.
pub fn raise_scores(graph: &Hypergraph, scores: &mut [f64], scoring: Scoring<'_>) {
    Ranking::all(graph, scoring.structure, Seed::default())
        .iter()
        .for_each(|ranking| raise_for(ranking, graph, scores, scoring.own.cluster_factor));
}

fn raise_for(ranking: &Ranking, graph: &Hypergraph, scores: &mut [f64], factor: f64) {
    let suffixes = ranking.suffix_cuts(graph).expect("the ranking is this hypergraph's own");
    let (offsets, arcs) = ranking.short_arcs(graph);
    let weight = |index: u32| graph.weights()[index as usize];
    let mut shares = vec![[0.0_f64; 2]; graph.edge_count()];
    for (list, ends) in offsets.windows(2).enumerate() {
        let mut so_far = 0.0;
        let degree: f64 = arcs[ends[0]..ends[1]].iter().map(|arc| weight(arc.index)).sum();
        for tied in arcs[ends[0]..ends[1]].chunk_by(|a, b| a.start == b.start) {
            so_far += tied.iter().map(|arc| weight(arc.index)).sum::<f64>();
            for arc in tied {
                let (cut, weight) = (so_far + suffixes[arc.start as usize], weight(arc.index));
                let share = &mut shares[arc.index as usize][list % 2];
                *share = share.max(weight / cut - weight / degree);
            }
        }
    }

    let lightest = RangeMinima::new(suffixes);
    let place = |&v: &Vertex| ranking.places()[v as usize] as usize;
    for ((score, edge), [tail, head]) in scores.iter_mut().zip(graph.edges()).zip(shares) {
        *score = score.max(tail + head);
        let first_head = edge.head().iter().map(place).min();
        let last_tail = edge.tail().iter().map(place).max();
        if let Some((first, last)) = first_head.zip(last_tail).filter(|(first, last)| first < last)
            && edge.weight() > 0.0
        {
            let share = edge.weight() / lightest.of(first + 1, last + 1).max(edge.weight());
            *score = score.max(factor * share);
        }
    }
}

/// Row `k` holds the least of each `2^k` values in a row.
struct RangeMinima(Vec<Vec<f64>>);

impl RangeMinima {
    fn new(values: Vec<f64>) -> Self {
        let mut rows = vec![values];
        while let Some(last) = rows.last().filter(|row| row.len() > 1 << (rows.len() - 1)) {
            let later = &last[1 << (rows.len() - 1)..];
            rows.push(last.iter().zip(later).map(|(a, b)| a.min(*b)).collect());
        }
        Self(rows)
    }

    fn of(&self, start: usize, end: usize) -> f64 {
        let row = (end - start).ilog2() as usize;
        self.0[row][start].min(self.0[row][end - (1 << row)])
    }
}
