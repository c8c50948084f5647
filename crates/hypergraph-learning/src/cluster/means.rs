//! Lloyd's k-means from a greedy k-means++ start.

use hypergraph_core::{Seed, Vertex};
use nalgebra::DMatrix;
use rand::RngExt;

use super::least;

const MOST_ROUNDS: usize = 50;
/// Each new centre is the best of this many draws.
const DRAWS: usize = 4;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// Groups the columns, of which there are at least `count`, into `count` parts, none empty.
pub(super) fn k_means(columns: &DMatrix<f64>, count: usize, seed: Seed) -> Vec<Vertex> {
    let points: Vec<_> = columns.as_slice().chunks(columns.nrows()).collect();
    let mut centres = first_centres(&points, count, seed);
    let mut labels = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let nearest = |point: &&[f64]| least(centres.iter().map(|c| distance(c, point)));
        let mut next: Vec<_> = points.iter().map(nearest).collect();
        let mut sizes = vec![0usize; count];
        next.iter().for_each(|&label| sizes[label] += 1);
        while let Some(empty) = sizes.iter().position(|&size| size == 0) {
            let farthest = least(next.iter().zip(&points).map(|(&label, point)| {
                if sizes[label] > 1 { -distance(&centres[label], point) } else { f64::INFINITY }
            }));
            sizes[next[farthest]] -= 1;
            (next[farthest], sizes[empty]) = (empty, 1);
        }
        if next == labels {
            break;
        }
        labels = next;
        centres.iter_mut().for_each(|centre| centre.fill(0.0));
        for (&label, &point) in labels.iter().zip(&points) {
            centres[label].iter_mut().zip(point).for_each(|(c, x)| *c += x / sizes[label] as f64);
        }
    }
    labels.into_iter().map(|label| label as Vertex).collect()
}

fn first_centres(points: &[&[f64]], count: usize, seed: Seed) -> Vec<Vec<f64>> {
    let mut rng = seed.rng();
    // Points lie on the unit sphere, so no squared distance is above 4.
    let mut gaps = vec![4.0; points.len()];
    let next_centre = |_| {
        let total: f64 = gaps.iter().sum();
        let mut draws = Vec::from_iter((0..DRAWS).map(|_| {
            let mut left = rng.random::<f64>() * total;
            let drawn = gaps.iter().position(|gap| {
                left -= gap;
                left < 0.0
            });
            let centre = points[drawn.unwrap_or(0)];
            let closer = points.iter().zip(&gaps).map(|(p, &gap)| distance(p, centre).min(gap));
            (centre, closer.collect::<Vec<_>>())
        }));
        let (centre, closer) = draws.swap_remove(least(draws.iter().map(|d| d.1.iter().sum())));
        gaps = closer;
        centre.to_vec()
    };
    (0..count).map(next_centre).collect()
}
