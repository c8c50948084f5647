//! The searches for a size and an error, on a sampler and a check whose answers are known.

use hypergraph_core::{Error, Result, Seed, Selection};
use hypergraph_sampling::{Check, Sampler, Scores, fit_error, fit_size};
use rand::RngExt;

const ALL: usize = 10_000;

/// Keeps as many edges as `size` says for the oversampling, and guesses the oversampling.
struct Synthetic {
    size: fn(f64) -> f64,
    guess: f64,
}

impl Sampler for Synthetic {
    fn draw(&self, oversampling: f64, _: Seed) -> Result<Selection> {
        assert!(oversampling >= 0.0, "asked for an oversampling of {oversampling}");
        Selection::new((0..ALL.min((self.size)(oversampling) as usize)).map(|edge| (edge, 1.0)))
    }

    fn oversampling_for_size(&self, _: usize) -> f64 {
        self.guess
    }

    fn oversampling_for_error(&self, _: f64) -> f64 {
        self.guess
    }
}

const SMOOTH: fn(f64) -> f64 = |oversampling| 20.0 + 100.0 * oversampling;
const COARSE: fn(f64) -> f64 = |oversampling| 20.0 + 700.0 * oversampling.floor();
const GUESSES: [f64; 6] = [0.0, 1e-6, 1.0, 30.0, 1e6, f64::INFINITY];

/// The error by size, with noise. A confirmation finds `surprise` times what an estimate does.
struct Law {
    error: fn(usize) -> f64,
    noise: f64,
    surprise: f64,
}

impl Check for Law {
    type Report = f64;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        let noise = 1.0 + self.noise * seed.rng().random_range(-1.0..1.0);
        Ok(if sample.len() == ALL { 0.0 } else { (self.error)(sample.len()) * noise })
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, f64)> {
        let error = self.surprise * self.estimate(&mut sample.clone(), seed)?;
        Ok((error, error))
    }
}

/// Meets 0.3 at 1,000 edges.
const ROOT: fn(usize) -> f64 = |size| 0.3 * (1000.0 / size as f64).sqrt();

fn fitted(size: fn(f64) -> f64, guess: f64, mut law: Law, seed: u64) -> usize {
    let (sample, error) =
        fit_error(&Synthetic { size, guess }, &mut law, 0.3, seed.into()).unwrap();
    assert!(error <= 0.3);
    sample.len()
}

#[test]
fn a_size_is_nearly_used_up_from_any_guess() {
    for guess in GUESSES {
        let kept =
            |size, asked| fit_size(&Synthetic { size, guess }, asked, 0.into()).map(|s| s.len());
        assert!((995..=1000).contains(&kept(SMOOTH, 1000).unwrap()), "guess {guess}");
        assert_eq!(kept(COARSE, 2000), Ok(1420), "guess {guess}");
        assert_eq!(kept(SMOOTH, 2 * ALL), Ok(ALL), "guess {guess}");
        assert_eq!(kept(SMOOTH, 19), Err(Error::SizeTooSmall { asked: 19, works: 20 }));
        assert_eq!(kept(SMOOTH, 20), Ok(20));
    }
}

#[test]
fn an_error_is_met_near_the_least_size_from_any_guess() {
    for guess in GUESSES {
        let law = || Law { error: ROOT, noise: 0.0, surprise: 1.0 };
        let (smooth, coarse) = (fitted(SMOOTH, guess, law(), 0), fitted(COARSE, guess, law(), 0));
        assert!((1000..1150).contains(&smooth), "guess {guess}: {smooth}");
        assert_eq!(coarse, 1420, "guess {guess}");
    }
}

#[test]
fn noise_and_hopeful_estimates_cost_little() {
    for seed in 0..50 {
        let noisy = fitted(SMOOTH, 3.0, Law { error: ROOT, noise: 0.1, surprise: 1.0 }, seed);
        let hopeful = fitted(SMOOTH, 3.0, Law { error: ROOT, noise: 0.02, surprise: 1.3 }, seed);
        assert!(noisy < 2000 && hopeful < 2300, "seed {seed}: {noisy}, {hopeful}");
    }
}

#[test]
fn errors_that_ignore_the_knob_end_the_search() {
    let flat = |error| Law { error, noise: 0.0, surprise: 1.0 };
    for guess in GUESSES {
        assert_eq!(fitted(SMOOTH, guess, flat(|_| 0.301), 0), ALL);
        assert_eq!(fitted(SMOOTH, guess, flat(|_| f64::INFINITY), 0), ALL);
        assert!(fitted(SMOOTH, guess, flat(|_| 0.0), 0) < 100, "guess {guess}");
    }
    let sampler = Synthetic { size: SMOOTH, guess: 1.0 };
    assert!(fit_error(&sampler, &mut flat(ROOT), f64::NAN, 0.into()).is_err());
}

#[test]
fn probabilities_sum_to_the_size() {
    let scores = Scores::new((0..100).map(|n| f64::from(n).powi(6)).collect()).unwrap();
    for size in [0, 1, 50, 98, 99] {
        let sum: f64 = scores.probabilities(scores.oversampling_for(size)).sum();
        assert!((sum - size as f64).abs() < 1e-9);
    }
    assert!(Scores::new(vec![f64::NAN]).is_err());
}
