//! The adversary of the degrees. It has one vector for each vertex, so it needs no search.

use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_tuning::internal::{Adversary, Response};

pub struct Degrees<'a> {
    original: &'a Hypergraph,
    /// One over each degree of the original, or 0.
    inverses: Vec<f64>,
    sample: Hypergraph,
    weights: Vec<f64>,
}

impl<'a> Degrees<'a> {
    pub fn new(original: &'a Hypergraph) -> Self {
        let inverse = |degree: f64| if degree.is_normal() { degree.recip() } else { 0.0 };
        let inverses = original.degrees().into_iter().map(inverse).collect();
        Self { original, inverses, sample: Hypergraph::undirected(0), weights: Vec::new() }
    }
}

impl Adversary for Degrees<'_> {
    fn set_sample(&mut self, sample: &Selection) -> Result<()> {
        self.sample = self.original.select(sample)?;
        Ok(())
    }

    fn climb(&mut self, weights: &[f64], _: f64) -> Result<Vec<Response>> {
        weights.clone_into(&mut self.weights);
        let mut sums = vec![[0.0; 2]; self.inverses.len()];
        for (edge, weight) in self.sample.edges().zip(weights) {
            for &v in edge.pins() {
                let [degree, squares] = &mut sums[v as usize];
                (*degree, *squares) = (*degree + weight, *squares + weight * weight);
            }
        }
        let response = |([degree, squares], &inverse): ([f64; 2], &f64)| {
            let ratio = if inverse > 0.0 { degree * inverse } else { 1.0 };
            Response { sign: (ratio - 1.0).signum(), ratio, squares: squares * inverse * inverse }
        };
        Ok(sums.into_iter().zip(&self.inverses).map(response).collect())
    }

    /// No edge is exposed here, as pruning restores the degrees by itself.
    fn energies(&self, factors: &[f32], energies: &mut [[f32; 2]]) -> Result<()> {
        let pulls =
            factors.iter().zip(&self.inverses).map(|(&one, inverse)| f64::from(one) * inverse);
        let pulls = Vec::from_iter(pulls);
        for ((edge, weight), energy) in self.sample.edges().zip(&self.weights).zip(energies) {
            let pull: f64 = edge.pins().iter().map(|&v| pulls[v as usize]).sum();
            *energy = [(weight * pull) as f32, 0.0];
        }
        Ok(())
    }

    fn learn(&mut self, _: [&[f64]; 2]) {}

    fn work(&self) -> usize {
        self.sample.pin_count()
    }

    fn is_auxiliary(&self) -> bool {
        false
    }
}
