//! Sets of integers in which no member is the mean of two others.

use std::collections::BTreeMap;

use hypergraph_core::{Error, Result};

const MAX_RANGE: usize = 1 << 22;

/// A sorted subset of `0..range` without three-term progressions: the larger of [`behrend_set`] and
/// the numbers whose ternary digits are all 0 or 1. The latter has about `range^0.63` members, and
/// wins at small sizes. Takes `O(range log range)` time.
///
/// ```
/// let set = lower_bounds::ruzsa_szemeredi::progression_free_set(14)?;
/// assert_eq!(set, [0, 1, 3, 4, 9, 10, 12, 13]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If `range` is above 2^22.
pub fn progression_free_set(range: usize) -> Result<Vec<u32>> {
    let behrend = behrend_set(range)?;
    let ternary: Vec<_> = (0..range as u32).filter(|&x| squared_norm(x, 3).is_some()).collect();
    Ok(if behrend.len() > ternary.len() { behrend } else { ternary })
}

/// Behrend's sorted subset of `0..range`: numbers whose digits are below half the base and lie on
/// one sphere. They add without carries, and a sphere holds no three points of a line. A few bases
/// are tried for each number of digits, in `O(range log range)` time.
///
/// # Errors
/// If `range` is above 2^22.
pub fn behrend_set(range: usize) -> Result<Vec<u32>> {
    Error::check_limit("the range of the set", range, MAX_RANGE, "use that limit or less")?;
    let mut bases = vec![3];
    for digits in 2..=range.max(1).ilog(3) {
        let base = (range as f64).powf(1.0 / f64::from(digits)) as u32 | 1;
        bases.extend([base, base + 2]);
    }
    bases.sort_unstable();
    bases.dedup();
    let fullest_sphere = |base| {
        let mut spheres = BTreeMap::<u64, Vec<u32>>::new();
        for x in 0..range as u32 {
            if let Some(norm) = squared_norm(x, base) {
                spheres.entry(norm).or_default().push(x);
            }
        }
        spheres.into_values().max_by_key(Vec::len)
    };
    Ok(bases.into_iter().filter_map(fullest_sphere).max_by_key(Vec::len).unwrap_or_default())
}

/// The sum of the squared digits, unless doubling the number would carry.
fn squared_norm(mut number: u32, base: u32) -> Option<u64> {
    let mut norm = 0;
    while number > 0 {
        let digit = number % base;
        if 2 * digit >= base {
            return None;
        }
        norm += u64::from(digit).pow(2);
        number /= base;
    }
    Some(norm)
}
