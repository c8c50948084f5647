//! The minimum-norm point against enumeration and a closed form.

use hypergraph_core::Seed;
use rand::RngExt;
use submodular_hypergraphs::minimize;

use crate::families::{assert_close, irregular, mask_of};

#[test]
fn it_finds_the_least_of_all_sets_at_any_scale() {
    let mut rng = Seed::default().rng();
    for round in 0..240 {
        let (size, scale) = (round % 12, [1.0, 1e-30, 1e30, 7.0, 1e6][round % 5]);
        let rewards: Vec<f64> = (0..size).map(|_| rng.random_range(-4.0..6.0)).collect();
        let mut values = irregular(size, &mut rng);
        for (set, value) in values.iter_mut().enumerate() {
            *value +=
                3.0 - (0..size).filter(|i| set >> i & 1 == 1).map(|i| rewards[i]).sum::<f64>();
        }
        let found = minimize(size, |inside| scale * values[mask_of(inside)]).unwrap();
        let expected = values.iter().copied().fold(f64::INFINITY, f64::min);
        assert_close(values[mask_of(found.inside())], expected, round);
        assert_close(found.value() / scale, expected, round);
        assert_close(found.lower_bound() / scale, expected, round);
    }
}

#[test]
fn it_finds_the_minimum_cut_of_a_long_path() {
    const SIZE: usize = 100;
    let mut rng = Seed::default().rng();
    let capacities: Vec<f64> = (0..=SIZE).map(|_| rng.random_range(1.0..2.0)).collect();
    // The source is before the first element and the sink after the last.
    let cut = |inside: &[bool]| {
        let sides = [&[true], inside, &[false]].concat();
        sides.windows(2).zip(&capacities).map(|(ends, c)| f64::from(ends[0] != ends[1]) * c).sum()
    };
    let weakest = capacities.iter().copied().fold(f64::INFINITY, f64::min);
    assert_close(minimize(SIZE, cut).unwrap().value(), weakest, "path");
}

#[test]
fn it_refuses_what_it_cannot_minimise() {
    let broken = minimize(3, |inside| if mask_of(inside) == 3 { f64::NAN } else { 0.0 });
    assert!(broken.unwrap_err().to_string().contains("NaN on [0, 1]"));
    let convex = minimize(2, |inside| [0.0, 1.0, -1.0, 0.5][mask_of(inside)]);
    assert!(convex.unwrap_err().to_string().contains("not submodular"));
}
