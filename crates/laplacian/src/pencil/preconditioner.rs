//! Approximate Laplacian solves, and a spanning forest that measures currents exactly.

use approx_chol::Factor;
use approx_chol::input::Laplacian;
use hypergraph_core::connectivity::DisjointSets;
use hypergraph_core::internal::group;
use hypergraph_core::{Error, Result, Seed, Vertex};
use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Block, Stars, WIDTH};

const METHOD: &str = "the Laplacian solver";

/// The approximate Cholesky factor (Kyng and Sachdeva, "Approximate Gaussian Elimination for
/// Laplacians") of [`Stars`] with positive factors, and their heaviest spanning forest.
#[derive(Debug)]
pub struct Preconditioner {
    vertex_count: usize,
    factor: Factor,
    /// A branch comes before those above it.
    branches: Vec<Branch>,
}

#[derive(Debug)]
struct Branch {
    child: usize,
    parent: usize,
    /// The current that has energy 1 in this branch: the root of its weight.
    unit: f64,
}

impl Preconditioner {
    /// Takes time and memory almost linear in the spokes.
    ///
    /// # Errors
    /// If the weights are too small to factorise in double precision.
    pub fn new(stars: &Stars) -> Result<Self> {
        // The forest sorts a list as long as the spokes, so it is found before the factor takes memory.
        let (vertex_count, branches) = (stars.vertex_count(), heaviest_forest(stars));
        let mut nodes = vertex_count;
        let mut links: (Vec<Vertex>, Vec<Vertex>, Vec<f64>) = Default::default();
        for (pins, spoke, factor) in stars.iter() {
            if let &[u, v] = pins {
                let (first, second) = (spoke(0), spoke(1));
                links.extend([(u, v, factor * f64::from(first * second / (first + second)))]);
            } else {
                let hub = nodes as Vertex;
                links.extend((0..pins.len()).map(|i| (pins[i], hub, factor * f64::from(spoke(i)))));
                nodes += 1;
            }
        }
        let quantity = "the number of vertices and edges";
        Error::check_limit(quantity, nodes, Vertex::MAX as usize, "split the input")?;
        let laplacian = Laplacian::weighted(nodes, &links.0, &links.1, &links.2)
            .map_err(|error| Error::numerical(METHOD, error))?;
        let factor =
            approx_chol::factorize(laplacian).map_err(|error| Error::numerical(METHOD, error))?;
        Ok(Self { vertex_count, factor, branches })
    }

    /// About the potentials that drive `currents`. The map is symmetric and positive definite.
    pub fn solve(&self, currents: &Block) -> Result<Block> {
        let mut values = currents.clone();
        let mut nodes = vec![0.0; self.factor.n()];
        let mut scratch = vec![0.0; self.factor.scratch_len()];
        for mut column in values.column_iter_mut() {
            nodes[..self.vertex_count].copy_from_slice(column.as_slice());
            nodes[self.vertex_count..].fill(0.0);
            (self.factor.solve_in_place(&mut nodes, &mut scratch))
                .map_err(|error| Error::numerical(METHOD, error))?;
            column.copy_from_slice(&nodes[..self.vertex_count]);
        }
        Ok(values)
    }

    /// Gaussian currents whose covariance is the forest's Laplacian. They reach every scale of
    /// weight alike.
    pub fn random_currents(&self, seed: Seed) -> Block {
        let (mut currents, mut rng) = (Block::zeros(self.vertex_count, WIDTH), seed.rng());
        for mut column in currents.column_iter_mut() {
            for branch in &self.branches {
                let current = branch.unit * rng.sample::<f64, _>(StandardNormal);
                column[branch.child] += current;
                column[branch.parent] -= current;
            }
        }
        currents
    }

    /// For each column, the root of the energy that it takes to route it through the forest.
    pub(super) fn forest_norms(&self, currents: &Block) -> [f64; WIDTH] {
        std::array::from_fn(|lane| {
            let mut flows = currents.column(lane).into_owned();
            let mut energy = 0.0;
            for branch in &self.branches {
                energy += (flows[branch.child] / branch.unit).powi(2);
                flows[branch.parent] += flows[branch.child];
            }
            energy.sqrt()
        })
    }
}

/// Kruskal's method, where a star offers a link from its first vertex to each other one.
fn heaviest_forest(stars: &Stars) -> Vec<Branch> {
    let count = stars.vertex_count();
    let mut links = Vec::new();
    for (pins, spoke, factor) in stars.iter() {
        links.extend((1..pins.len()).map(|i| (pins[0], pins[i], factor * f64::from(spoke(i)))));
    }
    links.sort_by(|a, b| b.2.total_cmp(&a.2));
    let mut sets = DisjointSets::new(count);
    links.retain(|&(u, v, _)| sets.join_all(&[u, v]) > 0);
    let both_ways =
        links.iter().flat_map(|&(u, v, w)| [(u as usize, (v, w)), (v as usize, (u, w))]);
    let (offsets, neighbours) = group(count, both_ways);

    let (mut branches, mut is_placed) = (Vec::new(), vec![false; count]);
    let mut waiting: Vec<usize> = (0..count).collect();
    while let Some(parent) = waiting.pop() {
        is_placed[parent] = true;
        for &(child, weight) in &neighbours[offsets[parent]..offsets[parent + 1]] {
            if !std::mem::replace(&mut is_placed[child as usize], true) {
                branches.push(Branch { child: child as usize, parent, unit: weight.sqrt() });
                waiting.push(child as usize);
            }
        }
    }
    branches.reverse();
    branches
}
