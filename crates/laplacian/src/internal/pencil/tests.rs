use hypergraph_core::{Seed, Silent, Vertex};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use rand::RngExt;
use rand::seq::index;

use super::*;

const VERTICES: usize = 14;

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

/// Connected stars with uneven spokes, whose factors span twice this many powers of ten. `sign`
/// multiplies every third one.
fn random_stars(seed: u64, decades: f64, sign: f64) -> Stars {
    let (mut rng, mut stars) = (Seed::new(seed).rng(), Stars::new(VERTICES));
    for star in 1..30 {
        let size = rng.random_range(2..=4);
        let pins = match star < VERTICES {
            true => vec![rng.random_range(0..star), star],
            false => index::sample(&mut rng, VERTICES, size).into_vec(),
        };
        let spokes = Vec::from_iter(pins.iter().map(|_| rng.random_range(0.1..4.0)));
        let factor = 10f64.powf(decades * rng.random_range(-1.0..1.0));
        let pins = Vec::from_iter(pins.into_iter().map(|v| v as Vertex));
        stars.add(&pins, &spokes, if star % 3 == 0 { sign * factor } else { factor });
    }
    stars
}

/// The flows that `drops` drive, in rational numbers and with no bands.
fn exact_flows(forest: &Forest, stars: &Stars, drops: &[f64]) -> Vec<BigRational> {
    let mut values = vec![BigRational::zero(); VERTICES];
    let mut currents = values.clone();
    for (branch, &drop) in forest.branches.iter().zip(drops).rev() {
        values[branch.child] = &values[branch.parent] + exact(drop);
    }
    for star in stars.iter() {
        let spokes = || (0..star.pins.len()).map(|i| (star.pins[i], exact(star.conductance(i))));
        let pull: BigRational = spokes().map(|(v, spoke)| spoke * &values[v as usize]).sum();
        let hub = pull / spokes().map(|(_, spoke)| spoke).sum::<BigRational>();
        for (v, spoke) in spokes() {
            currents[v as usize] += exact(star.factor) * spoke * (&values[v as usize] - &hub);
        }
    }
    let route = |branch: &forest::Branch| {
        let flow = currents[branch.child].clone();
        currents[branch.parent] += &flow;
        flow
    };
    forest.branches.iter().map(route).collect()
}

#[test]
fn a_product_is_precise_at_any_span_and_bounds_its_rounding() {
    for seed in 0..16 {
        let decades = [0.0, 3.0, 20.0, 100.0][seed as usize % 4];
        let solver = Preconditioner::new(&random_stars(seed, decades, 1.0)).unwrap();
        let (forest, stars) = (solver.forest(), random_stars(seed, decades, -0.7));
        let form = Form::new(forest, stars.clone()).unwrap();
        let drops = solver.solve(&forest.random_flows(Seed::new(seed))).unwrap();
        let wanted = exact_flows(forest, &stars, drops.column(0).as_slice());
        let error_of = |flows: &Block| {
            let off = |row: usize, _| (exact(flows[(row, 0)]) - &wanted[row]).to_f64().unwrap();
            forest.norms(&Block::from_fn(wanted.len(), WIDTH, off))[0]
        };
        let (flows, bounds) = form.times_with_error(&drops);
        let error = error_of(&flows);
        assert!(0.0 < error && error <= bounds[0] && bounds[0] < 1e-9, "{error}, {bounds:?}");
        assert!(error_of(&form.times(&drops)) < 1e-9, "seed {seed}");
    }
}

/// A path of 41 vertices whose weights alternate between `tie` and 1, and one more edge that
/// closes a cycle around three light ones. It is positive definite for weights above about -1/3.
fn verdict(tie: f64, closing: f64, reference: impl Fn(f64) -> f64) -> Verdict {
    let path = |weight: &dyn Fn(f64) -> f64| {
        let mut stars = Stars::new(41);
        (0..40).for_each(|v| stars.add(&[v, v + 1], &[2.0; 2], weight([tie, 1.0][v as usize % 2])));
        stars
    };
    let solver = Preconditioner::new(&path(&|weight| weight)).unwrap();
    let mut tested = path(&|weight| weight);
    tested.add(&[11, 16], &[2.0; 2], closing);
    let [form, reference] =
        [tested, path(&reference)].map(|stars| Form::new(solver.forest(), stars).unwrap());
    test_positive(&form, (&reference, &solver), Seed::new(1), &Silent).unwrap()
}

#[test]
fn one_light_direction_decides_the_verdict_beside_ties_of_any_weight() {
    for tie in (8..200).step_by(9).map(|decades| 10f64.powi(decades)) {
        assert_eq!(verdict(tie, -0.333, |weight| weight), Verdict::Positive, "{tie:e}");
        assert!(matches!(verdict(tie, -0.334, |weight| weight), Verdict::Refuted(_)), "{tie:e}");
    }
}

#[test]
fn solves_that_fail_leave_the_test_open() {
    // The light edges are missing from the reference, so no solve can meet its tolerance.
    let without_light = |weight| if weight == 1.0 { 0.0 } else { weight };
    assert_eq!(verdict(1e9, -0.1, without_light), Verdict::Open);
}
