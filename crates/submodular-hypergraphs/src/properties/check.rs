//! Refuses a function that is not a splitting function, with the sets that show it.

use std::fmt::Display;

use hypergraph_core::{Error, MAX_WEIGHT, Result, Seed, Vertex};
use rand::seq::SliceRandom;

use super::{Evaluate, ROUNDING, all_values, minimum_norm};
use crate::Splitting;

/// Up to this size every inequality is checked.
const EXHAUSTIVE_LIMIT: usize = 14;
const CHAINS: usize = 64;

pub(crate) struct Checker<'a> {
    pub splitting: &'a Splitting,
    pub vertices: &'a [Vertex],
}

/// Whether values on `S`, `S + a`, `S + b` and `S + a + b` break submodularity beyond rounding.
fn is_violation([base, first, second, both]: [f64; 4], scale: f64) -> bool {
    base + both - first - second > ROUNDING * scale
}

fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

impl Checker<'_> {
    /// Checks the values for `0..=size` members.
    pub fn by_count(&self, values: &[f64]) -> Result<()> {
        for (count, &value) in values.iter().enumerate() {
            self.value(value, |i| i < count)?;
        }
        let scale = largest(values);
        for (count, run) in values.windows(3).enumerate() {
            let square = [run[0], run[1], run[1], run[2]];
            if is_violation(square, scale) {
                return Err(self.not_submodular(square, |i| i < count, count, count + 1));
            }
        }
        Ok(())
    }

    pub fn oracle(&self, function: Evaluate<'_>) -> Result<()> {
        let size = self.vertices.len();
        if size <= EXHAUSTIVE_LIMIT {
            return self.every_set(&all_values(size, function));
        }
        self.chains(function)?;
        let least = minimum_norm::search(size, function);
        self.value(least.value(), |i| least.inside()[i]).map(drop)
    }

    /// A submodular function gains least from the last vertex to enter.
    pub fn monotone(&self, function: Evaluate<'_>) -> Result<()> {
        let mut inside = vec![true; self.vertices.len()];
        let full = function(&inside);
        for last in 0..inside.len() {
            inside[last] = false;
            let rest = function(&inside);
            if rest > full {
                let (part, whole) = (self.name(|i| i != last), self.name(|_| true));
                return Err(self.refuse(format_args!(
                    "it is not monotone: g({part}) = {rest} is more than g({whole}) = {full}"
                )));
            }
            inside[last] = true;
        }
        Ok(())
    }

    fn every_set(&self, values: &[f64]) -> Result<()> {
        for (mask, &value) in values.iter().enumerate() {
            self.value(value, |i| mask >> i & 1 == 1)?;
        }
        let scale = largest(values);
        for mask in 0..values.len() {
            let outside = |end: usize| (0..end).filter(move |i| mask >> i & 1 == 0);
            for b in outside(self.vertices.len()) {
                for a in outside(b) {
                    let square = [0, 1 << a, 1 << b, 1 << a | 1 << b].map(|i| values[mask | i]);
                    if is_violation(square, scale) {
                        return Err(self.not_submodular(square, |i| mask >> i & 1 == 1, a, b));
                    }
                }
            }
        }
        Ok(())
    }

    /// Along a random chain of growing sets, the gain of a vertex kept aside must never rise.
    fn chains(&self, function: Evaluate<'_>) -> Result<()> {
        let size = self.vertices.len();
        let mut rng = Seed::default().rng();
        let checked = |inside: &[bool]| self.value(function(inside), |i| inside[i]);
        let mut scale = 0.0f64;
        for aside in (0..size).cycle().take(CHAINS.max(size)) {
            let mut order: Vec<usize> = (0..size).filter(|&i| i != aside).collect();
            order.shuffle(&mut rng);
            let mut inside = vec![false; size];
            let without_and_with = |inside: &mut [bool]| -> Result<[f64; 2]> {
                inside[aside] = true;
                let with = checked(inside)?;
                inside[aside] = false;
                Ok([checked(inside)?, with])
            };
            let mut before = without_and_with(&mut inside)?;
            for next in order {
                inside[next] = true;
                let after = without_and_with(&mut inside)?;
                let square = [before[0], before[1], after[0], after[1]];
                scale = scale.max(largest(&square));
                if is_violation(square, scale) {
                    let base = |i: usize| inside[i] && i != next;
                    return Err(self.not_submodular(square, base, aside, next));
                }
                before = after;
            }
        }
        Ok(())
    }

    /// Checks the value of one set, and hands it back.
    pub fn value(&self, value: f64, set: impl Fn(usize) -> bool) -> Result<f64> {
        let fault = match value {
            _ if value.is_nan() => "it is not a number",
            _ if value != 0.0 && !(0..self.vertices.len()).any(&set) => {
                "it is not zero on the empty set"
            }
            _ if value < 0.0 => "it is negative",
            _ if value > MAX_WEIGHT => "it is above the limit of 1e100",
            _ => return Ok(value),
        };
        Err(self.refuse(format_args!("{fault}: g({}) = {value:?}", self.name(set))))
    }

    fn not_submodular(
        &self,
        [base, first, second, both]: [f64; 4],
        set: impl Fn(usize) -> bool,
        a: usize,
        b: usize,
    ) -> Error {
        let with = |extra: &[usize]| self.name(|i| set(i) || extra.contains(&i));
        self.refuse(format_args!(
            "it is not submodular: g({}) + g({}) = {first} + {second} is less than \
             g({}) + g({}) = {both} + {base}",
            with(&[a]),
            with(&[b]),
            with(&[a, b]),
            with(&[]),
        ))
    }

    fn name(&self, set: impl Fn(usize) -> bool) -> String {
        let members = self.vertices.iter().enumerate().filter(|&(i, _)| set(i));
        format!("{{{}}}", members.map(|(_, v)| v.to_string()).collect::<Vec<_>>().join(", "))
    }

    fn refuse(&self, cause: impl Display) -> Error {
        let value = format!("{} on the edge {}", self.splitting, self.name(|_| true));
        Error::invalid("splitting function", value, cause)
    }
}
