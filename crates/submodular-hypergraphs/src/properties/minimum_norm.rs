//! Submodular minimisation by the minimum-norm point of the base polytope (Fujishige and Wolfe).

use hypergraph_core::{Error, Result};
use laplacian::internal::vector::{add_scaled, dot};

use super::Evaluate;

/// The search stops at a gap of this share of the function's scale.
const TARGET_GAP: f64 = 1e-13;
/// Rounding may stall it sooner. A gap above this share is a failure.
const ACCEPTED_GAP: f64 = 1e-7;
const ROUNDS_PER_ELEMENT: usize = 200;

/// The least value of a submodular function, and the evidence for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Minimum {
    inside: Vec<bool>,
    value: f64,
    lower_bound: f64,
    scale: f64,
}

impl Minimum {
    /// A set of least value.
    pub fn inside(&self) -> &[bool] {
        &self.inside
    }

    /// The value of that set.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// No set is worth less, but for rounding, if the function is submodular.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound.min(self.value)
    }

    /// The corner of the base polytope that is least along `direction`. Every prefix of the
    /// order is a candidate for the minimum; a value that is not finite is kept for good.
    fn corner(&mut self, direction: &[f64], empty: f64, function: Evaluate<'_>) -> Vec<f64> {
        let mut order: Vec<usize> = (0..direction.len()).collect();
        order.sort_by(|&a, &b| direction[a].total_cmp(&direction[b]));
        let mut inside = vec![false; direction.len()];
        let mut corner = vec![0.0; direction.len()];
        let mut previous = empty;
        for element in order {
            inside[element] = true;
            let value = function(&inside);
            if self.value.is_finite() && (value < self.value || !value.is_finite()) {
                self.value = value;
                self.inside.copy_from_slice(&inside);
            }
            corner[element] = value - previous;
            previous = value;
        }
        self.scale = corner.iter().fold(self.scale, |scale, gain| scale.max(gain.abs()));
        corner
    }
}

/// Minimises a submodular function on the subsets of `0..size`. It may be negative, and need not
/// be zero on the empty set. Submodularity is assumed: without it the answer may be wrong.
///
/// A round takes `size` evaluations and `O(size^2)` arithmetic, or `O(size^3)` when it drops a
/// corner. A few times `size` rounds are usual. Memory is `O(size^2)`.
///
/// ```
/// // Each member earns its reward, and the set pays 4 sqrt(|S|).
/// let rewards = [3.0, 0.5, 3.0, 2.0];
/// let least = submodular_hypergraphs::minimize(4, |inside| {
///     let members = || (0..4).filter(|&i| inside[i]);
///     4.0 * (members().count() as f64).sqrt() - members().map(|i| rewards[i]).sum::<f64>()
/// })?;
/// assert_eq!(least.inside(), [true, false, true, true]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If a value is not finite, the function is caught being not submodular, or the value and the
/// lower bound stay further apart than `1e-7` of the largest marginal value.
pub fn minimize(size: usize, function: impl Fn(&[bool]) -> f64) -> Result<Minimum> {
    let least = search(size, &function);
    let Minimum { value, lower_bound, scale, .. } = least;
    let refuse = |cause: String| {
        let set: Vec<_> = (0..size).filter(|&i| least.inside[i]).collect();
        Error::invalid("function", format_args!("with value {value} on {set:?}"), cause)
    };
    let tolerance = ACCEPTED_GAP * scale + 4.0 * f64::EPSILON * value.abs();
    if !value.is_finite() {
        Err(refuse("it must be finite".to_owned()))
    } else if lower_bound - value > tolerance {
        Err(refuse(format!("it is not submodular, or no value would be below {lower_bound}")))
    } else if value - lower_bound > tolerance {
        let cause = format!("the minimum is only known to be from {lower_bound} to {value}");
        Err(Error::numerical("minimum-norm point", cause))
    } else {
        Ok(least)
    }
}

/// The best set that Wolfe's method meets, whatever the gap.
pub(super) fn search(size: usize, function: Evaluate<'_>) -> Minimum {
    let inside = vec![false; size];
    let empty = function(&inside);
    let mut least = Minimum { inside, value: empty, lower_bound: f64::NEG_INFINITY, scale: 0.0 };
    let mut point = vec![0.0; size];
    let mut corral = Corral::default();
    let mut unit = None;
    for _ in 0..ROUNDS_PER_ELEMENT * (size + 1) {
        let corner = least.corner(&point, empty, function);
        if !least.value.is_finite() {
            break;
        }
        let unit = *unit.get_or_insert(least.scale.max(f64::MIN_POSITIVE));
        let lifted = std::iter::once(1.0).chain(corner.iter().map(|gain| gain / unit));
        if !corral.push(lifted.collect(), 0.0) {
            break;
        }
        corral.settle();
        point.fill(0.0);
        for (corner, &weight) in corral.corners.iter().zip(&corral.weights) {
            add_scaled(&mut point, weight, &corner[1..]);
        }
        // Edmonds: the negative part of any point of the polytope bounds the minimum.
        let bound = empty + unit * point.iter().map(|x| x.min(0.0)).sum::<f64>();
        least.lower_bound = least.lower_bound.max(bound);
        if least.value - least.lower_bound <= TARGET_GAP * least.scale {
            break;
        }
    }
    least
}

/// Affinely independent corners, each with a 1 in front, and a convex combination of them.
/// Their QR factors are kept, as the Gram matrix would lose half the digits.
#[derive(Default)]
struct Corral {
    corners: Vec<Vec<f64>>,
    weights: Vec<f64>,
    orthonormal: Vec<Vec<f64>>,
    /// The columns of R, down to the diagonal.
    triangle: Vec<Vec<f64>>,
}

impl Corral {
    /// Adds a corner, unless it is in the affine hull of the others.
    fn push(&mut self, corner: Vec<f64>, weight: f64) -> bool {
        let mut rest = corner.clone();
        let mut column = vec![0.0; self.corners.len()];
        // The second pass removes the rounding errors of the first.
        for _ in 0..2 {
            for (axis, entry) in self.orthonormal.iter().zip(&mut column) {
                let along = dot(axis, &rest);
                add_scaled(&mut rest, -along, axis);
                *entry += along;
            }
        }
        let length = dot(&rest, &rest).sqrt();
        let is_independent = length > TARGET_GAP * dot(&corner, &corner).sqrt();
        if is_independent {
            rest.iter_mut().for_each(|x| *x /= length);
            column.push(length);
            self.corners.push(corner);
            self.weights.push(weight);
            self.orthonormal.push(rest);
            self.triangle.push(column);
        }
        is_independent
    }

    /// The weights of the point of least norm in the affine hull.
    fn affine_minimum(&self) -> Vec<f64> {
        let mut weights: Vec<f64> = self.orthonormal.iter().map(|axis| axis[0]).collect();
        for (index, column) in self.triangle.iter().enumerate().rev() {
            weights[index] /= column[index];
            let weight = weights[index];
            add_scaled(&mut weights[..index], -weight, column);
        }
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    }

    /// Walks towards the affine minimum, and drops each corner whose weight reaches 0 on the way.
    fn settle(&mut self) {
        loop {
            let target = self.affine_minimum();
            let blocking = (0..target.len()).filter(|&i| target[i] < 0.0);
            let steps = blocking.map(|i| (i, self.weights[i] / (self.weights[i] - target[i])));
            let Some((dropped, step)) = steps.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                self.weights = target;
                return;
            };
            for (weight, target) in self.weights.iter_mut().zip(target) {
                *weight = (*weight + step * (target - *weight)).max(0.0);
            }
            let later = self.corners.split_off(dropped).into_iter();
            let later = later.zip(self.weights.split_off(dropped)).skip(1);
            self.orthonormal.truncate(dropped);
            self.triangle.truncate(dropped);
            for (corner, weight) in later {
                self.push(corner, weight);
            }
        }
    }
}
