//! Loops over slices of equal length, in an order that vectorises and never varies.

#[inline]
pub fn add_scaled(to: &mut [f64], factor: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(sum, term)| *sum += factor * term);
}

#[inline]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    sum_of(left, right, |a, b| a * b)
}

#[inline]
pub fn squared_distance(left: &[f64], right: &[f64]) -> f64 {
    sum_of(left, right, |a, b| (a - b) * (a - b))
}

#[inline]
fn sum_of(left: &[f64], right: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<8>(), right.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in left.iter().zip(right) {
        sums = std::array::from_fn(|lane| sums[lane] + term(a[lane], b[lane]));
    }
    left_rest.iter().zip(right_rest).map(|(&a, &b)| term(a, b)).chain(sums).sum()
}
