//! Real weights as the 32-bit integers that partitioners take.

use hypergraph_core::{Hypergraph, MAX_WEIGHT};

use crate::text::{check_weight, excerpt, parse_number, parse_weight, push_number};
use crate::{Error, Result};

/// Mt-KaHyPar sums weights in 32 signed bits, and overflows silently.
const MAX_TOTAL: f64 = i32::MAX as f64;

/// The factor between a weight and the integer that stands for it in a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale(f64);

impl Scale {
    pub(super) const ONE: Self = Self(1.0);

    /// A scale that keeps the sum of weight times size below 2^31.
    pub(crate) fn for_edges(graph: &Hypergraph) -> Result<Self> {
        Self::choose(graph.edges().map(|edge| (edge.weight(), edge.pins().len() as f64)))
    }

    /// A scale that keeps the sum of the weights below 2^31.
    pub(super) fn for_vertices(weights: &[f64]) -> Result<Self> {
        Self::choose(weights.iter().map(|&weight| (weight, 1.0)))
    }

    /// The least power of ten that loses nothing, if one fits. Otherwise the largest scale of three
    /// digits that fits. Each item is a weight and the number of times that it counts.
    fn choose(items: impl Iterator<Item = (f64, f64)> + Clone) -> Result<Self> {
        let items = items.filter(|&(weight, times)| weight > 0.0 && times > 0.0);
        let sum = |value: &dyn Fn(f64) -> f64| -> f64 {
            items.clone().map(|(weight, times)| value(weight) * times).sum()
        };
        let is_exact =
            |scale: &Self| items.clone().all(|(weight, _)| scale.round(weight) == weight);
        let fits = |scale: &Self| sum(&|weight| scale.integer(weight)) <= MAX_TOTAL;
        let mut powers = (0..=22).map(|exponent| Self(10f64.powi(exponent)));
        if let Some(scale) = powers.find(is_exact).filter(fits) {
            return Ok(scale);
        }
        // Rounding adds at most 1 to each integer.
        let capacity = MAX_TOTAL - sum(&|_| 1.0);
        if capacity <= 0.0 {
            let cause = "it is too large for the 32-bit sums of hmetis; use list (.txt)";
            return Err(Error::new(cause));
        }
        // Taking 0.5% off first makes up for rounding to three digits.
        let largest = (capacity / sum(&|weight| weight)).min(1e300) * 0.995;
        Ok(Self(format!("{largest:.2e}").parse().unwrap_or(largest)))
    }

    pub(super) fn factor(self) -> f64 {
        self.0
    }

    /// The integer written for a weight. A positive weight never becomes zero.
    pub(super) fn integer(self, weight: f64) -> f64 {
        if weight == 0.0 {
            return 0.0;
        }
        let integer = (weight * self.0).round().max(1.0);
        if integer / self.0 > MAX_WEIGHT { integer - 1.0 } else { integer }
    }

    /// The weight that is read back.
    pub(crate) fn round(self, weight: f64) -> f64 {
        (self.integer(weight) / self.0).min(MAX_WEIGHT)
    }

    pub(super) fn parse(text: &[u8]) -> Result<Self, String> {
        let scale = parse_number(text).filter(|scale| scale.is_finite() && *scale > 0.0);
        let invalid = || format!("invalid scale {}: it must be a positive number", excerpt(text));
        scale.map(Self).ok_or_else(invalid)
    }

    /// The weight that a number in the file stands for.
    #[inline]
    pub(super) fn read(self, text: &[u8]) -> Result<f64, String> {
        check_weight(parse_weight(text)? / self.0)
            .map_err(|cause| format!("invalid weight {}: once scaled, {cause}", excerpt(text)))
    }

    /// Appends the comment that declares the scale, unless it is 1.
    pub(super) fn declare(self, directive: &str, text: &mut Vec<u8>) {
        if self != Self::ONE {
            text.extend_from_slice(directive.as_bytes());
            text.push(b' ');
            push_number(text, self.0);
            text.push(b'\n');
        }
    }
}
