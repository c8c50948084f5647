//! A lower bound on the error of a sparsifier that shares no code with the library's search.
//!
//! It reads hypergraphs only through their accessors. Weights may span 18 decades, so no energy
//! is trusted that comes from a difference of much larger ones.

mod eigen;
mod energy;
mod enumerate;

use std::fmt;

use hyperthin::{Hypergraph, Vertex};

use energy::{cut, energy, flipped_cuts, threshold_cuts};

/// How many of the lowest and of the highest cuts the greedy search starts from.
const GREEDY_STARTS: usize = 8;
const GREEDY_STEPS: usize = 8;
/// How many step lengths a mixture tries, each half of the last.
const MIXTURE_STEPS: i32 = 8;

/// A way to find vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// One vertex, or all but one.
    Vertex,
    /// A planted set or its complement.
    Planted,
    /// One of those with a vertex added or removed.
    Neighbour,
    /// Every cut, up to 16 vertices.
    Enumeration,
    /// The unions of a few planted blocks.
    Unions,
    /// An extreme generalised eigenvector of the pair expansions.
    Eigenvector,
    /// A threshold set of such a vector.
    Threshold,
    /// Greedy steps of one vertex from the worst of the other cuts.
    Greedy,
    /// The worst vector so far plus multiples of the eigenvectors.
    Mixture,
}

impl fmt::Display for Check {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Vertex => "single vertex",
            Self::Planted => "planted set",
            Self::Neighbour => "planted set with one vertex moved",
            Self::Enumeration => "enumeration",
            Self::Unions => "union of planted blocks",
            Self::Eigenvector => "eigenvector",
            Self::Threshold => "threshold set of an eigenvector",
            Self::Greedy => "greedy steps",
            Self::Mixture => "mixture of eigenvectors",
        })
    }
}

/// A vector, and the sparsifier's energy on it over the original's.
#[derive(Clone, Debug)]
pub struct Finding {
    /// `Q_H(x) / Q_G(x)`, which is infinite if only the original has no energy.
    pub ratio: f64,
    /// The check that found it first.
    pub check: Check,
    /// The vector `x`.
    pub vector: Vec<f64>,
}

/// The extremes of all that the checks found.
#[derive(Clone, Debug)]
pub struct Ratios {
    /// The lowest ratio.
    pub lowest: Finding,
    /// The highest ratio.
    pub highest: Finding,
}

impl Ratios {
    /// The one that is further from 1.
    pub fn worst(&self) -> &Finding {
        if 1.0 - self.lowest.ratio > self.highest.ratio - 1.0 {
            &self.lowest
        } else {
            &self.highest
        }
    }

    /// Its distance from 1.
    pub fn error(&self) -> f64 {
        (self.worst().ratio - 1.0).abs()
    }
}

/// Runs every check. It takes time cubic in the vertices, and a pass over the pins for each
/// planted set.
///
/// # Panics
/// If the vertices differ, no vector has energy, or the eigenvectors cannot be computed.
pub fn ratios(original: &Hypergraph, sparsifier: &Hypergraph, planted: &[Vec<Vertex>]) -> Ratios {
    let vertices = original.vertex_count();
    assert_eq!(vertices, sparsifier.vertex_count(), "the vertex counts differ");
    let mut oracle = Oracle { graphs: [original, sparsifier], found: None, cuts: Vec::new() };
    for side in [false, true] {
        oracle.offer_neighbours(&vec![side; vertices], Check::Vertex);
    }
    let mut sets = Vec::new();
    for set in planted {
        let mut inside = vec![false; vertices];
        set.iter().for_each(|&v| inside[v as usize] = true);
        if original.is_directed() {
            sets.push(inside.iter().map(|inside| !inside).collect());
        }
        sets.push(inside);
    }
    sets.iter().for_each(|set| oracle.offer_cut(set.clone(), Check::Planted));
    sets.iter().for_each(|set| oracle.offer_neighbours(set, Check::Neighbour));
    if vertices <= enumerate::MOST_CELLS {
        oracle.offer_unions(&Vec::from_iter(0..vertices), Check::Enumeration);
    } else {
        for cells in enumerate::partitions(vertices, planted) {
            oracle.offer_unions(&cells, Check::Unions);
        }
    }
    let vectors = eigen::extreme_vectors(original, sparsifier);
    for vector in &vectors {
        oracle.offer_vector(&Vec::from_iter(vector.iter().map(|x| -x)));
        oracle.offer_vector(vector);
    }
    oracle.continue_greedily();
    oracle.mix(&vectors);
    oracle.found.expect("some vector has energy")
}

struct Oracle<'a> {
    graphs: [&'a Hypergraph; 2],
    found: Option<Ratios>,
    /// The cuts offered so far, with their ratios.
    cuts: Vec<(f64, Vec<bool>)>,
}

impl Oracle<'_> {
    fn record(&mut self, ratio: f64, check: Check, vector: Vec<f64>) {
        let finding = Finding { ratio, check, vector };
        let first = || Ratios { lowest: finding.clone(), highest: finding.clone() };
        let found = self.found.get_or_insert_with(first);
        // A later check gets no credit for the rounding error on a vector that is known.
        if ratio < found.lowest.ratio - 1e-12 {
            found.lowest = finding;
        } else if ratio > found.highest.ratio + 1e-12 {
            found.highest = finding;
        }
    }

    /// Every set is scored afresh here, so the faster sums only choose sets and cannot accuse.
    fn offer_cut(&mut self, inside: Vec<bool>, check: Check) {
        if let Some(ratio) = ratio(self.graphs.map(|graph| cut(graph, &inside))) {
            self.record(ratio, check, inside.iter().map(|&inside| f64::from(inside)).collect());
            self.cuts.push((ratio, inside));
        }
    }

    fn offer_neighbours(&mut self, inside: &[bool], check: Check) {
        let cuts = self.graphs.map(|graph| flipped_cuts(graph, inside));
        for (vertex, _) in extremes(&cuts).into_iter().flatten() {
            let mut inside = inside.to_vec();
            inside[vertex] ^= true;
            self.offer_cut(inside, check);
        }
    }

    fn offer_unions(&mut self, cells: &[usize], check: Check) {
        let cuts = self.graphs.map(|graph| enumerate::union_cuts(graph, cells));
        for (union, _) in extremes(&cuts).into_iter().flatten() {
            self.offer_cut(cells.iter().map(|cell| union >> cell & 1 == 1).collect(), check);
        }
    }

    fn offer_vector(&mut self, vector: &[f64]) {
        let mut order = Vec::from_iter(0..vector.len());
        order.sort_by(|&u, &v| vector[v].total_cmp(&vector[u]));
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &v)| places[v] = place);
        let cuts = self.graphs.map(|graph| threshold_cuts(graph, &places));
        for (last, _) in extremes(&cuts).into_iter().flatten() {
            self.offer_cut(places.iter().map(|&place| place <= last).collect(), Check::Threshold);
        }
        if let Some(ratio) = ratio(self.graphs.map(|graph| energy(graph, vector))) {
            self.record(ratio, Check::Eigenvector, vector.to_vec());
        }
    }

    /// The pair expansion only approximates the energy, so its eigenvectors lie beside the extremes.
    fn mix(&mut self, directions: &[Vec<f64>]) {
        let Some(found) = self.found.clone() else { return };
        let original = self.graphs[0];
        let norm = |vector: &[f64]| energy(original, vector).sqrt();
        let lengths = Vec::from_iter(directions.iter().map(|direction| norm(direction)));
        for (sign, Finding { ratio: mut best, mut vector, .. }) in
            [(-1.0, found.lowest), (1.0, found.highest)]
        {
            for halvings in 1..=MIXTURE_STEPS {
                let step = norm(&vector) / 2f64.powi(halvings);
                for (direction, length) in directions.iter().zip(&lengths).filter(|d| *d.1 > 0.0) {
                    for step in [step / length, -step / length] {
                        let moved =
                            Vec::from_iter(vector.iter().zip(direction).map(|(x, d)| x + step * d));
                        let next = ratio(self.graphs.map(|graph| energy(graph, &moved)));
                        if let Some(next) = next.filter(|next| sign * next > sign * best) {
                            (best, vector) = (next, moved);
                        }
                    }
                }
            }
            self.record(best, Check::Mixture, vector);
        }
    }

    fn continue_greedily(&mut self) {
        let mut cuts = std::mem::take(&mut self.cuts);
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        cuts.dedup_by(|a, b| a.0 == b.0);
        for (end, sign) in [(0, -1.0), (1, 1.0)] {
            for (mut ratio, mut inside) in cuts.iter().take(GREEDY_STARTS).cloned() {
                for _ in 0..GREEDY_STEPS {
                    let flipped = self.graphs.map(|graph| flipped_cuts(graph, &inside));
                    let best = extremes(&flipped).map(|ends| ends[end]);
                    let Some((vertex, next)) = best.filter(|best| sign * best.1 > sign * ratio)
                    else {
                        break;
                    };
                    inside[vertex] ^= true;
                    ratio = next;
                }
                self.offer_cut(inside, Check::Greedy);
            }
            cuts.reverse();
        }
    }
}

fn ratio([original, sparsifier]: [f64; 2]) -> Option<f64> {
    (original > 0.0 || sparsifier > 0.0).then(|| sparsifier / original)
}

/// The index and value of the lowest and of the highest ratio.
fn extremes([original, sparsifier]: &[Vec<f64>; 2]) -> Option<[(usize, f64); 2]> {
    let ratios =
        (0..original.len()).filter_map(|i| Some((i, ratio([original[i], sparsifier[i]])?)));
    let by_ratio = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
    Some([ratios.clone().min_by(by_ratio)?, ratios.max_by(by_ratio)?])
}
