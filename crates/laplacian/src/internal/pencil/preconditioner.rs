//! Approximate Laplacian solves, from the flows of a [`Forest`] to its drops.

use approx_chol::Factor;
use approx_chol::input::Laplacian;
use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Error, Result, Vertex};

use super::forest::end_of_tier;
use super::{Block, Forest, Stars};

const METHOD: &str = "the Laplacian solver";

/// A tier leaves out the stars that weigh less than this part of its lightest branch. The factor might
/// take the centre of one as its ground, and rounding would then shift all values far from it.
const NEGLIGIBLE: f64 = 1e-7;

/// The approximate Cholesky factor (Kyng and Sachdeva, "Approximate Gaussian Elimination for
/// Laplacians") of [`Stars`] with positive factors. Each tier of weights has its own, with the
/// heavier branches contracted and the lighter ones cut.
#[derive(Debug)]
pub struct Preconditioner {
    forest: Forest,
    tiers: Vec<Tier>,
}

#[derive(Debug)]
struct Tier {
    factor: Factor,
    /// The row of each of its branches, and the nodes of the child and of the parent.
    branches: Vec<(usize, [Vertex; 2])>,
}

impl Preconditioner {
    /// Takes time and memory almost linear in the spokes.
    ///
    /// # Errors
    /// If the weights are too small to factorise in double precision.
    pub fn new(stars: &Stars) -> Result<Self> {
        // The forest sorts a list as long as the spokes, so it is found before a factor takes memory.
        let forest = Forest::heaviest(stars);
        let mut ends = Vec::from_iter(forest.bands.iter().map(|&band| end_of_tier(band)));
        ends.dedup();
        let mut heavier = Vec::from_iter(0..forest.vertex_count as Vertex);
        let tier = |end| {
            let nodes = Partition::from_labels(std::mem::replace(&mut heavier, forest.roots(end)));
            Tier::new(stars, &forest, end, &nodes, &heavier)
        };
        let tiers = ends.into_iter().map(tier).collect::<Result<_>>()?;
        Ok(Self { forest, tiers })
    }

    /// The coordinates of its flows and drops.
    pub fn forest(&self) -> &Forest {
        &self.forest
    }

    /// About the drops that drive `flows`. The map is symmetric and positive definite.
    pub fn solve(&self, flows: &Block) -> Result<Block> {
        let mut drops = flows.clone();
        for Tier { factor, branches } in &self.tiers {
            let (mut nodes, mut scratch) = (vec![0.0; factor.n()], vec![0.0; factor.scratch_len()]);
            for mut column in drops.column_iter_mut() {
                nodes.fill(0.0);
                for &(row, [child, parent]) in branches {
                    nodes[child as usize] += column[row];
                    nodes[parent as usize] -= column[row];
                }
                (factor.solve_in_place(&mut nodes, &mut scratch))
                    .map_err(|error| Error::numerical(METHOD, error))?;
                for &(row, [child, parent]) in branches {
                    column[row] = nodes[child as usize] - nodes[parent as usize];
                }
            }
        }
        Ok(drops)
    }
}

impl Tier {
    /// The tier that ends with the band `end`. `parts` are the trees of the heavier tiers, and `roots`
    /// name the trees with this one.
    fn new(
        stars: &Stars,
        forest: &Forest,
        end: u32,
        parts: &Partition,
        roots: &[Vertex],
    ) -> Result<Self> {
        let node = |v: Vertex| parts.labels()[v as usize];
        let mut count = parts.count();
        let mut links: (Vec<Vertex>, Vec<Vertex>, Vec<f64>) = Default::default();
        let own = || forest.down_to(end).filter(|(_, branch)| end_of_tier(branch.band) == end);
        let lightest = own().map(|(_, branch)| branch.unit.powi(2)).fold(f64::MAX, f64::min);
        for star in stars.iter() {
            let pins = star.pins;
            if (0..pins.len()).all(|i| star.factor * star.conductance(i) < NEGLIGIBLE * lightest) {
                continue;
            }
            // Uneven spokes can give one star branches in two tiers.
            let is_uncut = |&i: &usize| roots[pins[i] as usize] == roots[pins[0] as usize];
            let places = (0..pins.len()).filter(is_uncut);
            if places.clone().all(|i| node(pins[i]) == node(pins[0])) {
                continue;
            }
            if let &[u, v] = pins {
                let (first, second) = (star.conductance(0), star.conductance(1));
                links.extend([(node(u), node(v), star.factor * first * second / (first + second))]);
            } else {
                let spoke = |i| (node(pins[i]), count as Vertex, star.factor * star.conductance(i));
                links.extend(places.map(spoke));
                count += 1;
            }
        }
        let quantity = "the number of vertices and edges";
        Error::check_limit(quantity, count, Vertex::MAX as usize, "split the input")?;
        let laplacian = Laplacian::weighted(count, &links.0, &links.1, &links.2)
            .map_err(|error| Error::numerical(METHOD, error))?;
        let factor =
            approx_chol::factorize(laplacian).map_err(|error| Error::numerical(METHOD, error))?;
        let branches =
            own().map(|(row, one)| (row, [one.child, one.parent].map(|v| node(v as u32))));
        Ok(Self { factor, branches: branches.collect() })
    }
}
