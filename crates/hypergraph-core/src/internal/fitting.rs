/// One sweep of iterative proportional fitting. A sum is a list of edges with factors, and a
/// target. Its weights are scaled to meet it, by a factor between `least` and `most`, unless they
/// are within `tolerance` already. Returns whether all sums were.
pub fn fit_proportionally<'a>(
    weights: &mut [f64],
    sums: impl Iterator<Item = (&'a [(u32, f32)], f64)>,
    (least, most): (f64, f64),
    tolerance: f64,
) -> bool {
    let mut is_settled = true;
    for (terms, target) in sums.filter(|(terms, _)| !terms.is_empty()) {
        let value = |&(edge, factor): &(u32, f32)| weights[edge as usize] * f64::from(factor);
        let scale = (target / terms.iter().map(value).sum::<f64>()).clamp(least, most);
        if (scale - 1.0).abs() > tolerance {
            is_settled = false;
            terms.iter().for_each(|term| weights[term.0 as usize] *= scale);
        }
    }
    is_settled
}
