//! Lloyd's k-means from a greedy k-means++ start, for the columns of a matrix.

use hypergraph_core::{Seed, Vertex};
use laplacian::internal::vector::squared_distance;
use nalgebra::DMatrix;
use rand::RngExt;

use super::{least, sizes};

const MOST_ROUNDS: usize = 50;
/// Each new centre is the best of this many draws.
const DRAWS: usize = 4;

/// One a column.
pub(super) struct Centres(DMatrix<f64>);

impl Centres {
    /// `count` centres for the `points`, of which there are at least as many.
    pub fn fit(points: &DMatrix<f64>, count: usize, seed: Seed) -> Self {
        let first = first_centres(&Vec::from_iter(columns(points)), count, seed);
        let mut centres = Self(DMatrix::from_vec(points.nrows(), count, first.concat()));
        let mut labels = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let next = centres.assign(points);
            if next == labels {
                break;
            }
            labels = next;
            let sizes = sizes(&labels, count);
            centres.0.fill(0.0);
            for (&label, point) in labels.iter().zip(points.column_iter()) {
                let share = (sizes[label as usize] as f64).recip();
                centres.0.column_mut(label as usize).axpy(share, &point, 1.0);
            }
        }
        centres
    }

    /// The nearest centre of each point. A centre that would have none takes the point that fits worst.
    pub fn assign(&self, points: &DMatrix<f64>) -> Vec<Vertex> {
        let halves = Vec::from_iter(self.0.column_iter().map(|centre| centre.norm_squared() / 2.0));
        let nearest =
            |products: &[f64]| least(halves.iter().zip(products).map(|(h, p)| h - p)) as Vertex;
        let mut labels = Vec::from_iter(columns(&(self.0.transpose() * points)).map(nearest));
        let mut sizes = sizes(&labels, halves.len());
        while let Some(empty) = sizes.iter().position(|&size| size == 0) {
            let misfits = self.distances(points, &labels).zip(&labels);
            let farthest =
                least(misfits.map(|(far, &own)| if sizes[own as usize] > 1 { -far } else { 1.0 }));
            sizes[labels[farthest] as usize] -= 1;
            (labels[farthest], sizes[empty]) = (empty as Vertex, 1);
        }
        labels
    }

    /// The sum of the squared distances from the `points` to their centres, which k-means lowers.
    pub fn spread(&self, points: &DMatrix<f64>) -> f64 {
        self.distances(points, &self.assign(points)).sum()
    }

    fn distances(&self, points: &DMatrix<f64>, labels: &[Vertex]) -> impl Iterator<Item = f64> {
        let pairs = columns(points).zip(labels);
        pairs.map(|(point, &label)| {
            squared_distance(point, self.0.column(label as usize).as_slice())
        })
    }
}

fn columns(matrix: &DMatrix<f64>) -> impl Iterator<Item = &[f64]> {
    matrix.as_slice().chunks(matrix.nrows())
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
            let closer =
                points.iter().zip(&gaps).map(|(p, &gap)| squared_distance(p, centre).min(gap));
            (centre, closer.collect::<Vec<_>>())
        }));
        let (centre, closer) = draws.swap_remove(least(draws.iter().map(|d| d.1.iter().sum())));
        gaps = closer;
        centre.to_vec()
    };
    (0..count).map(next_centre).collect()
}
