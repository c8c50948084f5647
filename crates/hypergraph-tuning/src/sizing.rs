//! The choice of size, as a pure function of the trials so far.
//!
//! The objective is the least oversampling `c` whose confirmed error meets the target. The update
//! is `c' = c (error / aim)^exponent`. Once a trial has failed and one has passed, it starts from the one
//! nearer to the aim, and goes at most half of the way to the other. This is the secant method, kept
//! safe by bisection (Brent, "Algorithms for Minimization without Derivatives").

use crate::parameters::TuningParameters;

/// What is known of one draw. Its errors include their margins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The oversampling at which it was drawn.
    pub oversampling: f64,
    /// Its number of edges.
    pub size: usize,
    /// The error that a confirmation was expected to find.
    pub estimate: f64,
    /// The error that a confirmation found.
    pub confirmed: Option<f64>,
}

/// What to do next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Make a sample of this oversampling, and estimate its error.
    Try(f64),
    /// Confirm the point with this index.
    Confirm(usize),
    /// The point with this index is the result.
    Accept(usize),
    /// No draw has passed, and none is left.
    KeepAll,
}

/// The step after `points`, of which there is at least one, in the order in which they were drawn.
///
/// It aims at the part `slack` below `target`. It confirms a draw whose estimate is near that aim, and
/// accepts it if its confirmed error is within `slack` of the aim. It settles for less only where no
/// smaller draw passes.
pub fn next_step(points: &[Point], target: f64, slack: f64, parameters: &TuningParameters) -> Step {
    let correction = correction(points, slack, parameters.largest_step);
    let error = |point: &Point| point.confirmed.unwrap_or(correction * point.estimate);
    // A failed confirmation costs a whole search, so an estimate must pass with some room.
    let room = |point: &Point| if point.confirmed.is_some() { 0.0 } else { slack / 2.0 };
    let passes = |point: &Point| error(point) <= target * (1.0 - room(point));
    let by_oversampling = |a: &&Point, b: &&Point| a.oversampling.total_cmp(&b.oversampling);

    let is_in_window = |error: f64| (target * (1.0 - 2.0 * slack)..=target).contains(&error);
    if let Some(index) = points.iter().position(|point| point.confirmed.is_some_and(is_in_window)) {
        return Step::Accept(index);
    }

    let passing = points.iter().enumerate().filter(|(_, point)| passes(point));
    let best = passing.min_by(|(_, a), (_, b)| a.size.cmp(&b.size).then(by_oversampling(a, b)));
    let ceiling = best.map_or(f64::INFINITY, |(_, best)| best.oversampling);
    let is_hardly_smaller = |point: &Point| {
        let (near, size) = (1.0 - slack, best.map_or(usize::MAX, |(_, best)| best.size));
        point.oversampling >= near * ceiling || point.size as f64 >= near * size as f64
    };
    // A best trial that is confirmed lies under the window, or it would have been accepted. An earlier one
    // was not pruned from it, so if that is hardly smaller, its higher error is luck and sets no floor.
    let was_unlucky = |index, point: &Point| {
        let is_outdone = best.is_some_and(|(later, one)| later > index && one.confirmed.is_some());
        is_outdone && is_hardly_smaller(point)
    };
    let below = points.iter().enumerate();
    let below =
        below.filter(|&(index, one)| one.oversampling < ceiling && !was_unlucky(index, one));
    // Below the best one, a trial has failed to pass, or to be any smaller.
    let failed = below.max_by(|(_, a), (_, b)| by_oversampling(a, b));
    let is_smaller = |point: &Point| best.is_some_and(|(_, best)| point.size < best.size);
    let doubted = failed.filter(|(_, point)| point.confirmed.is_none() && is_smaller(point));
    let doubted = doubted.map(|(index, _)| index);
    let failed = failed.map(|(_, point)| point);

    let aim = target * (1.0 - slack);
    let distance = |point: &Point| (error(point) / aim).ln();
    let step_from = |point: &Point| {
        // Further steps in one direction double the limits, in case the error hardly follows the size.
        let is_alike =
            |pair: &&[Point]| (pair[1].oversampling < pair[0].oversampling) == passes(point);
        let steps = points.windows(2).rev().take_while(is_alike).count();
        let growth = 2_f64.powi(steps.saturating_sub(1) as i32);
        let length = exponent(points, parameters.exponent) * distance(point).abs();
        let length = length.min(growth * parameters.largest_step.ln()).max(growth * slack);
        point.oversampling * if passes(point) { -length } else { length }.exp()
    };
    let has_draws = points.len() < parameters.most_draws;
    let Some((index, best)) = best else {
        let next = failed.map(step_from).filter(|next| has_draws && next.is_normal());
        return next.map_or(Step::KeepAll, Step::Try);
    };

    let next = failed.map_or(step_from(best), |failed| {
        let middle = failed.oversampling.sqrt() * ceiling.sqrt();
        match distance(failed) < -distance(best) {
            true => step_from(failed).min(middle),
            false => step_from(best).max(middle),
        }
    });
    // A trial that is hardly smaller has failed, so there is nothing left to gain.
    let is_cornered = failed.is_some_and(is_hardly_smaller);
    let is_near = is_in_window(error(best));
    match best.confirmed {
        _ if has_draws && next.is_normal() && !is_near && !is_cornered => Step::Try(next),
        None if is_near => Step::Confirm(index),
        // A trial that failed only for want of room is then the better bet.
        None => {
            Step::Confirm(doubted.filter(|&one| error(&points[one]) <= target).unwrap_or(index))
        }
        // It is well under the target, so an estimate alone is no reason to stop.
        Some(_) => doubted.filter(|_| is_cornered).map_or(Step::Accept(index), Step::Confirm),
    }
}

/// The point from which to prune to this oversampling: the next larger one, preferably of those whose
/// own error meets `target`.
pub fn parent(points: &[Point], oversampling: f64, target: f64) -> Option<usize> {
    let meets = |point: &Point| point.confirmed.unwrap_or(point.estimate) <= target;
    let larger = points.iter().enumerate().filter(|(_, point)| point.oversampling > oversampling);
    let nearest = larger.min_by(|(_, a), (_, b)| {
        meets(b).cmp(&meets(a)).then(a.oversampling.total_cmp(&b.oversampling))
    });
    nearest.map(|(index, _)| index)
}

/// The power that the last two estimates show, from `least` to the 2 of an error that falls as the root of
/// the size.
fn exponent(points: &[Point], least: f64) -> f64 {
    let [.., old, new] = points else { return least };
    let power = (new.oversampling / old.oversampling).ln() / (old.estimate / new.estimate).ln();
    power.max(least).min(2.0)
}

/// What confirmations have found over their estimates, as a geometric mean. The part `slack` of their
/// product is put down to chance, and a ratio beyond the factor `most` says no more than that does.
fn correction(points: &[Point], slack: f64, most: f64) -> f64 {
    let ratios = points.iter().filter_map(|point| Some(point.confirmed? / point.estimate));
    let ratios = ratios.filter(|ratio| ratio.is_normal());
    let logs = Vec::from_iter(ratios.map(|ratio| ratio.clamp(most.recip(), most).ln()));
    let sum: f64 = logs.iter().sum();
    ((sum.abs() - slack).max(0.0).copysign(sum) / logs.len().max(1) as f64).exp()
}
