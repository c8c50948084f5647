use hypergraph_core::internal::fit_proportionally;
use hypergraph_core::{Error, MAX_WEIGHT, Result, Selection};

use crate::parameters::SamplingParameters;

/// Weighted sums of a sample's weights that should have given values, such as the cuts around
/// vertices.
///
/// The objective is `sum_e a_ie w_e = t_i` for every sum `i`. The update multiplies the weights of
/// one sum by `t_i / sum_e a_ie w_e`. This is iterative proportional fitting (Deming and Stephan,
/// "On a Least Squares Adjustment of a Sampled Frequency Table When the Expected Marginal Totals
/// are Known").
#[derive(Clone, Debug)]
pub struct Calibration {
    targets: Vec<f64>,
    terms: Vec<Vec<(u32, f32)>>,
}

impl Calibration {
    /// One sum for each target, with no terms yet. The first are met most closely.
    pub fn new(targets: Vec<f64>) -> Self {
        Self { terms: vec![Vec::new(); targets.len()], targets }
    }

    /// Adds `factor` times the weight of the sample's edge at `position` to a sum.
    ///
    /// # Panics
    /// If there is no such sum, as a slice does.
    #[inline]
    pub fn add(&mut self, sum: usize, position: usize, factor: f32) {
        self.terms[sum].push((position as u32, factor));
    }

    /// Fits each sum in turn, up to fifteen times over. `original` has the weights of all edges.
    ///
    /// # Errors
    /// If a term or an edge is out of range.
    pub fn fit(&self, sample: &Selection, original: &[f64]) -> Result<Selection> {
        self.clone().into_fitted(sample, original, &SamplingParameters::DEFAULT)
    }

    /// As [`fit`](Self::fit), without a copy of the terms. They are most of a draw's memory.
    pub(crate) fn into_fitted(
        mut self,
        sample: &Selection,
        original: &[f64],
        parameters: &SamplingParameters,
    ) -> Result<Selection> {
        let SamplingParameters { calibration_sweeps, negligible, tolerance, .. } = *parameters;
        // The limits of a factor only keep a weight positive and finite.
        let factors = (f64::from(f32::EPSILON), MAX_WEIGHT);
        let check = |index, count| Error::check_index("edge index", index, count, "edges");
        sample.indices().iter().try_for_each(|&index| check(index, original.len()))?;
        self.terms.iter().flatten().try_for_each(|term| check(term.0 as usize, sample.len()))?;
        let floors = Vec::from_iter(sample.indices().iter().map(|&e| negligible * original[e]));
        let mut weights = sample.weights().to_vec();
        for (terms, target) in self.terms.iter_mut().zip(&mut self.targets) {
            set_aside_negligible(terms, target, &weights, negligible);
        }
        for _ in 0..calibration_sweeps {
            let sums = self.terms.iter().map(Vec::as_slice).zip(self.targets.iter().copied()).rev();
            let is_settled = fit_proportionally(&mut weights, sums, factors, tolerance);
            weights.iter_mut().zip(&floors).for_each(|(w, &floor)| *w = w.max(floor));
            if is_settled {
                break;
            }
        }
        Selection::new(sample.indices().iter().copied().zip(weights))
    }
}

/// Takes the negligible terms out of a sum and its target. An edge that is negligible here can be
/// all of a lighter cut, which scaling it with the rest would spoil.
fn set_aside_negligible(terms: &mut Vec<(u32, f32)>, target: &mut f64, weights: &[f64], part: f64) {
    let value = |term: &(u32, f32)| f64::from(term.1) * weights[term.0 as usize];
    let total: f64 = terms.iter().map(value).sum();
    let least = part * total.min(*target) / terms.len() as f64;
    *target -=
        terms.extract_if(.., |term| value(term) < least).map(|term| value(&term)).sum::<f64>();
}
