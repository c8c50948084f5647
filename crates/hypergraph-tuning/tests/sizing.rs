//! The choice of size, on laws whose answers are known.

use hypergraph_core::Seed;
use hypergraph_tuning::internal::{Point, Step, TuningParameters, next_step, parent};
use rand::RngExt;

const TARGET: f64 = 0.3;
const SLACK: f64 = 0.04;
const ALL: usize = 100_000_000;

fn step(points: &[Point]) -> Step {
    next_step(points, TARGET, SLACK, &TuningParameters::DEFAULT)
}

fn point(oversampling: f64, estimate: f64, confirmed: Option<f64>) -> Point {
    Point { oversampling, size: ALL.min((1e4 * oversampling) as usize), estimate, confirmed }
}

/// Follows the steps, where `errors` gives the estimated and the confirmed error of an oversampling.
/// Returns all points, and the one accepted.
fn follow(guess: f64, mut errors: impl FnMut(f64) -> [f64; 2]) -> (Vec<Point>, Option<Point>) {
    let (mut points, mut truths, mut next) = (Vec::new(), Vec::new(), Step::Try(guess));
    loop {
        match next {
            Step::Try(oversampling) => {
                assert!(oversampling.is_normal() && oversampling > 0.0, "{points:?}");
                let [estimate, truth] = errors(oversampling);
                points.push(point(oversampling, estimate, None));
                truths.push(truth);
            }
            Step::Confirm(index) => {
                assert_eq!(points[index].confirmed.replace(truths[index]), None)
            }
            Step::Accept(index) => return (points.clone(), Some(points[index])),
            Step::KeepAll => return (points, None),
        }
        next = step(&points);
    }
}

fn confirmations(points: &[Point]) -> usize {
    points.iter().filter(|point| point.confirmed.is_some()).count()
}

#[test]
fn an_estimate_near_the_aim_is_confirmed_and_then_accepted() {
    assert_eq!(step(&[point(5.0, 0.29, None)]), Step::Confirm(0));
    assert_eq!(step(&[point(5.0, 0.29, Some(0.28))]), Step::Accept(0));
    // A smaller one that now seems to pass as well is not worth a second search.
    assert_eq!(step(&[point(4.7, 0.292, None), point(5.0, 0.29, Some(0.28))]), Step::Accept(1));
}

#[test]
fn an_estimate_at_the_target_is_not_worth_a_search_but_a_confirmed_error_there_passes() {
    assert!(matches!(step(&[point(5.0, 0.299, None)]), Step::Try(next) if next > 5.0));
    assert_eq!(step(&[point(5.0, 0.29, Some(0.299))]), Step::Accept(0));
}

#[test]
fn a_step_between_two_trials_starts_from_the_nearer_one() {
    let next = |points: &[Point]| match step(points) {
        Step::Try(next) => next,
        other => panic!("{other:?}"),
    };
    // Several near misses in a row do not send it to the middle.
    let misses = [4.6, 4.8, 5.0].map(|oversampling| point(oversampling, 0.305, None));
    assert!((5.1..6.0).contains(&next(&[&[point(20.0, 0.12, None)], &misses[..]].concat())));
    assert!((4.0..4.9).contains(&next(&[point(5.0, 0.26, None), point(1.0, 0.9, None)])));
    assert_eq!(next(&[point(16.0, 0.01, None), point(4.0, 1.0, None)]), 8.0);
}

#[test]
fn a_miss_moves_the_size_the_right_way() {
    for (estimate, confirmed, grows) in
        [(0.4, None, true), (0.2, None, false), (0.29, Some(0.31), true), (0.29, Some(0.2), false)]
    {
        let Step::Try(next) = step(&[point(5.0, estimate, confirmed)]) else {
            panic!("{estimate}")
        };
        assert_eq!(next > 5.0, grows, "{estimate}, {confirmed:?}: {next}");
    }
}

#[test]
fn a_failed_confirmation_discredits_the_other_estimates() {
    let Step::Try(next) = step(&[point(6.0, 0.285, None), point(5.0, 0.29, Some(0.4))]) else {
        panic!("the first point would fail as the second did")
    };
    assert!(next > 6.0);
}

#[test]
fn only_a_confirmed_failure_ends_the_search_well_under_the_target() {
    let best = point(5.0, 0.21, Some(0.2));
    assert_eq!(step(&[best, point(4.9, 0.33, None)]), Step::Confirm(1));
    assert_eq!(step(&[best, point(4.9, 0.33, Some(0.31))]), Step::Accept(0));
}

#[test]
fn an_unlucky_earlier_trial_is_neither_a_floor_nor_a_parent() {
    let points = [point(4.9, 0.33, None), point(8.0, 0.15, None), point(5.0, 0.21, Some(0.2))];
    assert!(matches!(step(&points), Step::Try(next) if next < 4.0));
    assert_eq!(parent(&points, 4.0, TARGET), Some(2));
    assert_eq!(parent(&points[..1], 4.0, TARGET), Some(0));
    assert_eq!(parent(&points, 9.0, TARGET), None);
}

#[test]
fn a_doubted_trial_that_is_no_smaller_is_not_worth_a_search() {
    let best = point(5.0, 0.21, Some(0.2));
    assert_eq!(step(&[best, Point { size: best.size, ..point(4.9, 0.33, None) }]), Step::Accept(0));
}

#[test]
fn a_size_that_will_not_fall_ends_the_search() {
    let stuck = Point { size: 60_000, ..point(3.0, 0.25, None) };
    assert_eq!(step(&[point(5.0, 0.21, Some(0.2)), stuck]), Step::Accept(0));
}

#[test]
fn trials_that_fail_only_in_hindsight_do_not_lengthen_the_step() {
    let mut points = Vec::from_iter([5.8, 5.6, 5.4, 5.2].map(|size| point(size, 0.29, None)));
    points.push(point(5.0, 0.29, Some(0.32)));
    assert!(matches!(step(&points), Step::Try(next) if (5.8..6.6).contains(&next)));
}

#[test]
fn one_absurd_estimate_does_not_discredit_all_others() {
    let points = [point(1.0, 1e-7, Some(1.0)), point(5.0, 0.05, None)];
    assert!(matches!(step(&points), Step::Try(next) if next < 5.0));
}

#[test]
fn any_power_law_is_met_from_any_guess_with_one_confirmation() {
    for power in [0.25, 0.5, 0.6, 1.0, 2.0] {
        for guess in [1e-4, 0.3, 9.0, 14.0, 200.0, 5e3] {
            let (points, result) = follow(guess, |c| [TARGET * (10.0 / c).powf(power); 2]);
            let error = result.unwrap().confirmed.unwrap();
            assert!((0.27..=TARGET).contains(&error), "{power} from {guess}: {points:?}");
            assert!(points.len() <= 12 && confirmations(&points) == 1, "{points:?}");
        }
    }
}

#[test]
fn noise_and_biased_estimates_land_near_the_target() {
    for (seed, bias) in (0..300).zip([0.75, 1.0, 1.3].into_iter().cycle()) {
        let mut rng = Seed::new(seed).rng();
        let (points, result) = follow(rng.random_range(3.0..30.0), |c| {
            let truth = TARGET * (10.0 / c).powf(0.55) * rng.random_range(0.97..1.03);
            [bias * truth * rng.random_range(0.98..1.02), truth]
        });
        let error = result.unwrap().confirmed.unwrap();
        assert!((0.26..=TARGET).contains(&error), "seed {seed}: {points:?}");
        assert!(confirmations(&points) <= 4, "seed {seed}: {points:?}");
    }
}

#[test]
fn a_cliff_is_cornered() {
    for guess in [0.1, 9.0, 300.0] {
        let (points, result) = follow(guess, |c| [if c < 10.0 { 1.0 } else { 0.1 }; 2]);
        assert!((10.0..11.0).contains(&result.unwrap().oversampling), "{points:?}");
    }
}

#[test]
fn errors_that_ignore_the_size_end_the_search() {
    for error in [0.301, 5.0, f64::INFINITY, f64::NAN] {
        assert_eq!(follow(1.0, |_| [error; 2]).1, None, "{error}");
    }
    assert_eq!(follow(1.0, |_| [0.0; 2]).1.unwrap().size, 0);
}
