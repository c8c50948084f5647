//! A quick descent on the Rayleigh quotient, for a batch of vectors in single precision.
//!
//! The objective is `R(x) = Q(x) / sum_v d_v x_v^2`, for vectors of mean 0 by degree. The update is
//! `v' = momentum v - step_size (∇Q / (2 d) - R x)` and `x' = x + v'`, which is the heavy-ball method
//! (Polyak, "Some methods of speeding up the convergence of iteration methods"). The step size and
//! the smoothing of the gradient fall as it goes. A pass costs a tenth of one of the exact solver.

use hypergraph_core::{Observer, Result, Seed, parameters};
use laplacian::batch::{Gradients, LANES, Lanes, PackedEdges, Smoothing};
use rand::RngExt;

use crate::support::Support;

// All are fitted on the real sets. A pair holds the values at the first and at the last step.
parameters!(const SMOOTH: SmoothDescent {
    /// The passes over the pins.
    steps: usize = 400,
    /// The part of the velocity that a step keeps.
    momentum: f32 = 0.9,
    /// The factor on the gradient.
    step_size: (f32, f32) = (0.5, 0.005),
    /// See [`Smoothing::softness`].
    smoothing: (f32, f32) = (0.3, 0.003),
});

/// Where sixteen vectors end: the `starts`, and random mixtures of them. Single precision can make
/// a vector worse.
pub fn descend(
    support: &Support,
    starts: &[&[f64]],
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Vec<Vec<f64>>> {
    let total: f64 = support.degrees.iter().sum();
    let packed = PackedEdges::new(&support.graph, total.recip());
    let masses = Vec::from_iter(support.degrees.iter().map(|degree| (degree / total) as f32));
    let mut rng = seed.derive(1).rng();
    let mixtures: [Vec<f64>; LANES] = std::array::from_fn(|lane| {
        let share = |i| {
            if lane < starts.len() { f64::from(i == lane) } else { rng.random_range(-1.0..1.0) }
        };
        (0..starts.len()).map(share).collect()
    });
    let start = |v: usize| {
        Lanes::from_fn(|lane| {
            let sum: f64 = mixtures[lane].iter().zip(starts).map(|(share, x)| share * x[v]).sum();
            (sum * total.sqrt()) as f32
        })
    };
    let mut vectors = Vec::from_iter((0..masses.len()).map(start));
    normalise(&mut vectors, &masses);
    let (mut velocity, mut gradients) =
        (vec![Lanes::default(); masses.len()], Gradients::default());
    for step in 0..SMOOTH.steps {
        observer.report("lowering the Rayleigh quotient", step, SMOOTH.steps)?;
        let progress = step as f32 / SMOOTH.steps as f32;
        let annealed = |(first, last): (f32, f32)| first * (last / first).powf(progress);
        let (step_size, softness) = (annealed(SMOOTH.step_size), annealed(SMOOTH.smoothing));
        let smoothing = Smoothing::default().softness(Lanes::from_fn(|_| softness));
        let quotients = packed.gradients(&vectors, &smoothing, &mut gradients)?;
        let states = vectors.iter_mut().zip(&mut velocity).zip(gradients.halves());
        for (((x, velocity), half), mass) in states.zip(&masses) {
            let slope =
                |l: usize| half[l] / mass.max(f32::MIN_POSITIVE) - quotients[l] as f32 * x[l];
            *velocity = Lanes::from_fn(|l| SMOOTH.momentum * velocity[l] - step_size * slope(l));
            *x = Lanes::from_fn(|lane| x[lane] + velocity[lane]);
        }
        normalise(&mut vectors, &masses);
    }
    let end = |lane: usize| vectors.iter().map(|x| f64::from(x[lane])).collect();
    Ok((0..LANES).map(end).collect())
}

/// Gives each vector the mean 0 and the norm 1.
fn normalise(vectors: &mut [Lanes], masses: &[f32]) {
    let mean = |vectors: &[Lanes], term: &dyn Fn(&Lanes) -> Lanes| {
        let terms = vectors.iter().map(term).zip(masses);
        terms.fold(Lanes::default(), |sum, (x, mass)| Lanes::from_fn(|l| sum[l] + mass * x[l]))
    };
    let centre = mean(vectors, &|x| *x);
    let square = mean(vectors, &|x| Lanes::from_fn(|lane| (x[lane] - centre[lane]).powi(2)));
    let to_unit = Lanes::from_fn(|lane| square[lane].sqrt().recip());
    vectors.iter_mut().for_each(|x| *x = Lanes::from_fn(|l| (x[l] - centre[l]) * to_unit[l]));
}
